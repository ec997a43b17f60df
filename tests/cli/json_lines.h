#pragma once

#include <nlohmann/json.hpp>

#include "core/support/text.h"

namespace fragmill::test {

inline std::vector<nlohmann::json> jsonLines(std::string_view text) {
    std::vector<nlohmann::json> lines;
    while (!text.empty()) lines.push_back(nlohmann::json::parse(takeUntil(text, '\n')));
    return lines;
}

}  // namespace fragmill::test
