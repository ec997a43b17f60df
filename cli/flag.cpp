#include "cli/flag.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill::cli {

std::int64_t parseIntegerIn(const std::string& text, std::int64_t least, std::int64_t most) {
    const auto value = parseInteger(text);
    if (!value || *value < least || *value > most) {
        throw SetupError("'{}' is not a whole number from {} to {}", text, least, most);
    }
    return *value;
}

double parseNumberIn(const std::string& text, double least, double most) {
    const auto value = parseNumber(text);
    if (!value || *value < least || *value > most) {
        throw SetupError("'{}' is not a number from {} to {}", text, least, most);
    }
    return *value;
}

std::size_t parseChoiceOf(const std::string& text, std::string_view choices) {
    const auto names = split(choices, '|');
    const auto chosen = std::find(names.begin(), names.end(), text);
    if (chosen == names.end()) {
        throw SetupError("{}", unknownName("choice", text, {names.begin(), names.end()}));
    }
    return static_cast<std::size_t>(chosen - names.begin());
}

}  // namespace fragmill::cli
