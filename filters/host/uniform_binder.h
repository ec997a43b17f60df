#pragma once

#include "core/system/run_context.h"
#include "filters/host/host_program.h"
#include "filters/step/image_texture.h"
#include "filters/step/layered_texture.h"

// Gives values and textures to the uniforms of a user's program.
namespace fragmill {

// What the host has for one draw. Its textures follow the dialect's conventions already.
struct HostState {
    struct Texture {
        TextureRef texture;
        Size size;
        Sampling::Filter filter = Sampling::Filter::Linear;
    };

    SemanticValues values;
    FrameTime frameTime;
    std::optional<Texture> input;
    std::optional<Texture> previousFrame;

    // What a multipass shader's description gives to uniforms by name. It comes before all else.
    std::map<std::string, std::vector<double>> named;
    std::map<std::string, TextureInput> channels;
    std::optional<Geometry> quad;  // for a vertex shader, in place of the dialect's
};

// Decides where each uniform of a user's program gets its value: from the user, else from a declared
// default, else from the host, else zero with a warning.
class UniformBinder {
public:
    // `aliases` give the host's values to uniforms with the author's own names. Throws SetupError.
    UniformBinder(std::shared_ptr<const HostProgram> program, const std::vector<Assignment>& assignments,
                  std::map<std::string, UniformSemantic> aliases, const RunContext& run);

    [[nodiscard]] const HostProgram& program() const { return *program_; }
    // Returns null if the shader does not read the input.
    [[nodiscard]] const glsl::Variable* inputSampler() const { return inputSampler_; }
    [[nodiscard]] bool reads(std::initializer_list<UniformSemantic> anyOf) const;
    [[nodiscard]] bool readsPreviousFrame() const { return reads({UniformSemantic::PreviousFrame}); }

    // The result is empty if nothing sets the uniform.
    [[nodiscard]] std::optional<std::vector<double>> valuesFor(const HostState& host,
                                                               const glsl::Variable& uniform) const;
    // Returns the uniforms that the shader uses and that get no value or picture.
    [[nodiscard]] std::vector<const glsl::Variable*> unsetUniforms(const HostState& host) const;
    // Adds the value or the texture of every uniform to the draw.
    void bind(DrawContext& context, const HostState& host, Draw& draw) const;

private:
    [[nodiscard]] std::optional<UniformSemantic> semanticOf(const glsl::Variable& uniform) const;
    [[nodiscard]] bool isSet(const HostState& host, const glsl::Variable& uniform) const;
    void loadSampler(const glsl::Variable& sampler, const RunContext& run);
    [[nodiscard]] const glsl::Variable* findInputSampler() const;
    [[nodiscard]] std::optional<HostState::Texture> pictureFor(DrawContext& context, const HostState& host,
                                                               const glsl::Variable& sampler) const;
    [[nodiscard]] std::vector<double> sizeOfSampler(const HostState& host, std::string_view name) const;
    [[nodiscard]] TextureRef clearTexture(DrawContext& context) const;

    std::shared_ptr<const HostProgram> program_;
    Arguments arguments_;
    std::map<std::string, UniformSemantic> aliases_;
    std::map<std::string, ImageTexture, std::less<>> images_;
    std::map<std::string, LayeredTexture, std::less<>> layered_;
    const glsl::Variable* inputSampler_ = nullptr;
    CacheHandle<TextureRef> clearTexture_;
};

}  // namespace fragmill
