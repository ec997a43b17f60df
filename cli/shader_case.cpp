#include "cli/shader_case.h"

#include <mutex>

#include "core/codec/codec_table.h"
#include "core/codec/writing.h"
#include "core/support/text.h"
#include "filters/host/terminal.h"
#include "filters/shader_file/test_picture.h"

namespace fragmill::cli {
namespace {

struct Timing {
    std::string_view flags;
    std::string_view description;
};

// The odd rate keeps a shader with a round period from showing the same picture twice.
Timing timingFor(ShaderNeeds::Motion motion) {
    using enum ShaderNeeds::Motion;
    switch (motion) {
        case Clock: return {"--time 1 --frames 3 --fps 0.7", "at 3 moments"};
        case Cursor: return {"--time 1 --frames 3 --fps 25", "at 3 moments after the cursor moves"};
        case Transition: return {"--frames 4", "at 4 stages of its progress"};
        case Feedback: return {"--time 1 --warm-up 20 --frames 2", "for 2 frames after a warm-up"};
        case Still: break;
    }
    return {};
}

std::string asPartOfStep(const Path& file) {
    return replaceAll(file.native().starts_with('-') ? Path(".") / file : file, ":", "\\:");
}

}  // namespace

std::vector<std::string> commandFor(const Path& shader, const ShaderNeeds& needs) {
    std::string step = asPartOfStep(shader);
    if (!needs.vertexShader.empty())
        step += fmt::format(":vertex={}", asPartOfStep(shader.parent_path() / needs.vertexShader));
    const std::string size = fmt::format("{}x{}", kTestPictureSize.width, kTestPictureSize.height);
    std::vector<std::string> words =
        needs.input == ShaderNeeds::Input::None
            ? std::vector<std::string>{"render", step, "--size", size}
            : std::vector<std::string>{"apply", inputPictureFor(needs), "-f", step};
    for (const std::string_view flag : splitAtSpaces(timingFor(needs.motion).flags)) words.emplace_back(flag);
    if (needs.readsMouse) words.insert(words.end(), {"--mouse", "160,90"});
    return words;
}

std::string describeCase(const ShaderNeeds& needs) {
    std::vector<std::string> parts{needs.input == ShaderNeeds::Input::None
                                       ? "drawn by itself"
                                       : fmt::format("applied to {}", nameOf(inputPictureFor(needs)))};
    if (!needs.vertexShader.empty()) parts.push_back(fmt::format("with {}", nameOf(needs.vertexShader)));
    if (needs.motion != ShaderNeeds::Motion::Still) parts.emplace_back(timingFor(needs.motion).description);
    return join(parts, ", ");
}

Path inputPictureFor(const ShaderNeeds& needs) {
    if (needs.input == ShaderNeeds::Input::None) return {};
    return needs.input == ShaderNeeds::Input::Terminal ? "test-terminal.png" : "test-picture.png";
}

void provideInputPicture(const ShaderNeeds& needs, const Path& folder) {
    static std::mutex writing;
    const std::scoped_lock lock(writing);
    const Path path = folder / inputPictureFor(needs);
    if (needs.input == ShaderNeeds::Input::None || identityOf(path)) return;
    writePicture(
        needs.input == ShaderNeeds::Input::Terminal ? terminalPicture(kTestPictureSize) : testPicture(), path,
        writableCodec("png"), {.run = RunContext::silent()});
}

}  // namespace fragmill::cli
