#include <algorithm>

#include "core/glsl/include_guards.h"
#include "core/glsl/modernize.h"
#include "core/glsl/preprocess.h"
#include "core/support/encoding.h"
#include "filters/parameter/declaration.h"
#include "tests/fuzz/fuzz.h"

// All that we do to a shader's text before glslang parses it.
void fragmill::fuzz(ByteView input) {
    const glsl::SourceFile file{"/absent/input.frag", decodeText(input)};
    const glsl::Preprocessed shader = glsl::preprocess(file, {}, {}, smallRun());
    for (const auto stage : {glsl::ShaderStage::Vertex, glsl::ShaderStage::Fragment}) {
        require(glsl::render(modernize(shader.tokens, stage, {true, true}).tokens).ends_with('\n'));
    }
    const glsl::RepeatedInclude repeated =
        glsl::withoutGuardedBlocks(file.text, glsl::macrosUndefinedIn(file.text));
    require(std::ranges::count(repeated.code, '\n') >= std::ranges::count(file.text, '\n'));
    parseDeclaration(file.text, "input");
}
