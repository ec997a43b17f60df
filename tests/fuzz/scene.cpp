#include "filters/scene/scene_reader.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    constexpr std::int64_t kMostPixels = 1 << 16;
    scene::readScene(TomlValue::parse(asText(input), "nowhere/scene.toml"), {}, kMostPixels);
}
