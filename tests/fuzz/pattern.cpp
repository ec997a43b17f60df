#include "filters/life/pattern_writer.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    using namespace life;
    const Pattern pattern = parsePattern(input, "input");
    // Larger boards are valid, but slow.
    if (pattern.cells.size().area() > 100'000 ||
        (pattern.spec.bounds && pattern.spec.bounds->size.area() > 100'000)) {
        return;
    }
    const Universe universe = placePattern(pattern, {});
    MemorySink rle;
    writePattern(universe, PatternFormat::Rle, rle);
    require(placePattern(parsePattern(rle.bytes(), "output"), {}).cells == universe.cells);
    placePattern(pattern, {.size = Size{40, 30}});
}
