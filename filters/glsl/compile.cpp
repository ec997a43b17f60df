#include "filters/glsl/compile.h"

#include <glslang/SPIRV/GlslangToSpv.h>

#include "core/support/error.h"
#include "filters/glsl/glslang_shader.h"
#include "filters/glsl/modernize.h"
#include "filters/shader_files.h"

namespace fragmill::glsl {
namespace {

struct Attempt {
    Spirv spirv;
    std::string log;  // if it failed
};

Attempt attempt(const Preprocessed& shader, ShaderStage stage, OwnFunctions functions) {
    const Modernized modern = modernize(shader.tokens, stage, functions);
    std::string text = std::string(kSupersetHeader) + render(modern.tokens);
    if (stage == ShaderStage::Fragment) {
        // Without a colour, the code's own errors still come first: they are the likelier cause.
        text +=
            fmt::format("#define AUTHORS_MAIN {}\n#define AUTHORS_COLOR {}\n{}", kAuthorsMain,
                        modern.color.empty() ? "vec4(0.0)" : modern.color, shaderFile("host/finish.glsl"));
    }

    GlslangShader parsed(stage, std::move(text));
    parsed.targetSpirv();
    glslang::TProgram program;
    if (!parsed.parse()) return {.log = parsed.log()};
    program.addShader(&parsed.get());
    if (!program.link(EShMsgDefault)) return {.log = program.getInfoLog()};
    if (stage == ShaderStage::Fragment && modern.color.empty())
        return {.log = "it writes no colour: set gl_FragColor, or an 'out vec4'"};

    Attempt result;
    glslang::GlslangToSpv(*program.getIntermediate(parsed.get().getStage()), result.spirv);
    return result;
}

}  // namespace

Spirv compileToSpirv(const Preprocessed& shader, ShaderStage stage) {
    Attempt result = attempt(shader, stage, OwnFunctions::KeepNames);
    // Renaming cannot come first: it would cut an overload off from the built-in that it extends.
    if (!result.log.empty()) {
        Attempt renamed = attempt(shader, stage, OwnFunctions::Rename);
        if (renamed.log.empty() || result.log.find("overloaded functions") != std::string::npos)
            result = std::move(renamed);
    }
    if (!result.log.empty())
        throw SetupError("{}", describeErrors(shader.files, withAuthorsNames(result.log)));
    return std::move(result.spirv);
}

void checkAsEs(const std::string& source, const SourceFiles& files) {
    GlslangShader parsed(ShaderStage::Fragment, source);
    if (!parsed.parse()) {
        throw SetupError("{}", describeErrors(files, parsed.log()));
    }
}

}  // namespace fragmill::glsl
