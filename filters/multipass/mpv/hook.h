#pragma once

#include "filters/multipass/description/multipass_shader.h"
#include "filters/multipass/mpv/parameter_blocks.h"

// The HOOK blocks of an mpv shader, each of which makes a pass on every stage that it names.
namespace fragmill::multipass::mpv {

const Dialect& hookDialect();

// One file, with all that its blocks share.
struct HookFile {
    // Throws SetupError.
    HookFile(const ProgramRequest& given, const std::vector<Assignment>& assignments);

    ProgramRequest request;  // without the text
    std::shared_ptr<const glsl::SourceFiles> source;
    std::vector<Block> hooks;
    BoundParameters parameters;
    std::vector<Channel> textures;
};

struct HookedPass {
    Pass pass;
    std::vector<std::string> boundBuffers;
    // How far the pass moves the picture, in its own pixels. The next scaler moves the picture back.
    std::array<double, 2> offset{};
};

// Throws SetupError.
HookedPass passOf(const HookFile& file, const Block& hook, std::string_view stage);

}  // namespace fragmill::multipass::mpv
