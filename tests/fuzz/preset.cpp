#include <fstream>

#include <unistd.h>

#include "core/support/text.h"
#include "filters/multipass/retroarch/retroarch.h"
#include "filters/multipass/screen.h"
#include "tests/fuzz/fuzz.h"

namespace {

// A preset is read only as far as its first missing file, so it gets a folder with one shader.
class ShaderFolder {
public:
    ShaderFolder() { std::filesystem::create_directories(path_); }
    ShaderFolder(const ShaderFolder&) = delete;
    ShaderFolder& operator=(const ShaderFolder&) = delete;
    ~ShaderFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const fragmill::Path& path() const { return path_; }

private:
    fragmill::Path path_ = std::filesystem::temp_directory_path() / fmt::format("fuzz-preset-{}", getpid());
};

}  // namespace

// A RetroArch preset, a NUL, and the shader s.slang: read, planned, and rewritten for the compiler.
void fragmill::fuzz(ByteView input) {
    static const ShaderFolder folder;
    std::string_view text = asText(input);
    const std::string preset(takeUntil(text, '\0'));
    std::ofstream(folder.path() / "s.slang") << text;
    const std::optional<multipass::MultipassShader> read =
        multipass::readRetroArch({.run = smallRun(), .fragment = {folder.path() / "p.slangp", preset}});
    require(read.has_value() && read->screen.has_value());
    multipass::planFrame(*read, {}, {5, 3}, multipass::ScreenSize().of(*read, {5, 3}), {});
    for (const glsl::ShaderStage stage : {glsl::ShaderStage::Fragment, glsl::ShaderStage::Vertex})
        read->passes.front().program.preprocess(stage, {});
}
