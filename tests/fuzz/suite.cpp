#include "core/golden/suite.h"

#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const std::vector<GoldenCase> cases =
        readSuite(TomlValue::parse(asText(input), "nowhere/suite.toml"), "nowhere");
    require(!cases.empty());
    for (const GoldenCase& one : cases) {
        require(!one.words.empty() && one.golden.is_relative());
        for (const Path& part : one.golden.lexically_normal()) require(part != "..");
    }
}
