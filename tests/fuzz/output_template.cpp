#include "core/batch/output_template.h"

#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const std::string text(asText(input));
    require(OutputTemplate(OutputTemplate::literal(text)).expand({}).native() == text);
    const OutputTemplate parsed(text);
    require(parsed.hasFields() || parsed.expand({"dir", "name", "ext", 7, 100}) == parsed.expand({}));
}
