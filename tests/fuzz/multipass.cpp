#include "filters/multipass/readers.h"
#include "filters/multipass/screen.h"
#include "filters/multipass/size_expression.h"
#include "tests/fuzz/fuzz.h"

// Every reader of multipass shaders, short of compiling them.
void fragmill::fuzz(ByteView input) {
    const std::optional<multipass::MultipassShader> read = multipass::readMultipassShader(
        {.run = smallRun(), .fragment = {"nowhere/input", std::string(asText(input))}});
    if (!read) return;
    require(!read->passes.empty() && read->dialect != nullptr);
    for (const multipass::Buffer& buffer : read->buffers)
        multipass::evaluate(buffer.width, [](const std::string&) { return 2; });
    if (read->screen) multipass::planFrame(*read, {}, {5, 3}, multipass::ScreenSize().of(*read, {5, 3}), {});
}
