#pragma once

#include <variant>

#include "core/system/run_context.h"
#include "filters/multipass/description/multipass_shader.h"
#include "filters/step/layered_texture.h"

// Finds and loads the pictures, cube maps and volumes that the channels of a multipass shader read.
namespace fragmill::multipass {

// Where the pictures that a shader needs may come from.
struct MediaSources {
    const Arguments& arguments;  // a sampler's name gives a file
    std::vector<Path> folders;   // for the names that the description has
    bool hasInput = false;
    RunContext run;
};

// A texture with the size that its shader is told.
struct BoundTexture {
    TextureRef texture;
    Size size;
    int slices = 1;
};

// The media of all of a shader's channels: given by the user, the step's input, found by name, or stood in
// for.
class MediaSet {
public:
    // Throws SetupError. `name` is the shader's, for warnings.
    MediaSet(const MultipassShader& shader, const MediaSources& sources, const std::string& name);

    [[nodiscard]] BoundTexture textureFor(DrawContext& context, const Channel& channel,
                                          const Surface& input) const;
    [[nodiscard]] bool readsInput() const { return input_.has_value(); }

private:
    // The same media may be read in several ways.
    using Key = std::tuple<std::string, TextureKind, Layout, bool>;
    static Key keyOf(const Channel& channel);
    void load(const Channel& channel, const std::vector<Path>& files, const RunContext& run);

    std::optional<std::string> input_;  // the media that the step's input stands for
    std::map<Key, std::variant<ImageTexture, LayeredTexture>> textures_;
};

}  // namespace fragmill::multipass
