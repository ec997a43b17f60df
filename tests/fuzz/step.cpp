#include "filters/builtin/catalogue.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const StepText text = StepText::parse(asText(input));
    const BuiltInFilter& filter = builtInFilter(text.name);
    Resources resources;
    ChainBuilder builder({.size = {13, 7}, .maxPixels = 100'000}, resources);
    const std::unique_ptr<Step> step =
        filter.makeStep(Arguments(filter.declaration.parameters, text.assignments));
    step->plan(builder);
    require(builder.size().area() > 0);
}
