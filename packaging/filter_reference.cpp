#include "filters/builtin/catalogue.h"
#include "packaging/help.h"

namespace fragmill::help {
namespace {

constexpr std::string_view kIntroduction = R"(# Filters

<!-- `./dev docs` writes this page from the declarations in shaders/. -->

In the formulas, `c` is the colour from 0 to 1, `p` is the pixel's centre over the picture's size, and
`luma(c)` is 0.299 r + 0.587 g + 0.114 b. Results are clamped to 0..1. [Steps and pixels](images.md#steps)
has the syntax and the rules that all filters share. Each picture is the example applied to this chart:

![The test chart](../test_images/chart.png)
)";

std::string section(const BuiltInFilter& filter) {
    const Declaration& declaration = filter.declaration;
    std::string text = fmt::format("\n## {0}\n\n{1}\n\n![{0}](../golden/filters/{0}.png)\n\n`-f {2}`\n",
                                   filter.name, declaration.description, declaration.example);
    if (!declaration.formula.empty()) text += fmt::format("\nResult: {}\n", declaration.formula);
    if (!declaration.parameters.empty()) {
        text += "\n| Parameter | Type | Default | Range | |\n|---|---|---|---|---|\n";
    }
    for (const Parameter& parameter : declaration.parameters) {
        text += fmt::format("| `{}` | {} | {} | {} | {} |\n", parameter.name, parameter.type.spelling(),
                            parameter.defaultText.value_or(""), replaceAll(parameter.allowed(), "|", ", "),
                            parameter.help);
    }
    return text;
}

}  // namespace

std::string filterReference() {
    std::string page(kIntroduction);
    for (const BuiltInFilter& filter : builtInFilters()) page += section(filter);
    return page;
}

}  // namespace fragmill::help
