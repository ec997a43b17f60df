#pragma once

#include "filters/step/step.h"

namespace fragmill {

// A file directly in shaders/.
struct BuiltInFilter {
    std::string name;
    std::string_view source;
    Declaration declaration;

    [[nodiscard]] std::unique_ptr<Step> makeStep(const Arguments& arguments) const;
};

// In alphabetical order.
const std::vector<BuiltInFilter>& builtInFilters();

// Throws SetupError with the nearest name.
const BuiltInFilter& builtInFilter(std::string_view name);

}  // namespace fragmill
