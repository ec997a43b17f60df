#include "filters/multipass/mpv_list_step.h"

#include <algorithm>

#include "core/codec/common/text_signatures.h"
#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/system/input_file.h"
#include "filters/host/shader_step.h"
#include "filters/multipass/multipass_step.h"
#include "filters/multipass/screen.h"

namespace fragmill {
namespace {

// A pipe cannot be read a second time, so only a regular file is looked at.
bool joinsMpvList(const std::string& text) {
    StepText step = StepText::parse(text);
    if (!step.namesAFile() || step.take("repeat") || !modificationTimeOf(step.name)) return false;
    return signature::isMpvShader(
        orAbortRun([&] { return decodeText(peekAtFile(step.name, limits::kShaderBytes)); }));
}

}  // namespace

std::size_t countListedMpvShaders(std::span<const std::string> steps) {
    return static_cast<std::size_t>(std::ranges::find_if_not(steps, joinsMpvList) - steps.begin());
}

std::unique_ptr<Step> makeMpvListStep(std::vector<multipass::ListedShader> list, std::optional<Size> canvas) {
    StepText whole{.name = list.front().request.fragment.path};
    for (multipass::ListedShader& shader : list) {
        StepText step{shader.request.fragment.path, shader.assignments};
        if (const std::optional<std::string> size = multipass::takeScreenSize(step)) {
            if (!whole.assignments.empty() && whole.assignments.front().text != *size) {
                throw SetupError("{}: mpv shaders in a row share one size, which is {} already",
                                 nameOf(step.name), whole.assignments.front().text);
            }
            whole.assignments = {{"size", *size}};
        }
        unescapeUniformNames(step);
        shader.assignments = step.assignments;
    }
    return makeMultipassStep(multipass::readMpvList(list), whole, canvas, list.front().request.run);
}

}  // namespace fragmill
