#include "filters/builtin/catalogue.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const StepText text = StepText::parse(asText(input));
    const BuiltInFilter& filter = builtInFilter(text.name);
    Frame frame;
    ChainBuilder builder({13, 7}, frame, 100'000);
    const std::unique_ptr<Step> step =
        filter.makeStep(Arguments(filter.declaration.parameters, text.assignments));
    step->plan(builder);
    require(builder.size().area() > 0);
}
