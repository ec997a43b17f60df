#include "filters/multipass/loose_json.h"

#include <algorithm>

#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/escape.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::multipass {

Json parseJson(std::string_view text, std::string_view file, std::size_t firstLine) {
    const auto limitDepth = [&](int depth, Json::parse_event_t, const Json&) {
        if (static_cast<std::size_t>(depth) <= limits::kMultipassNesting) return true;
        throw SetupError("{}: its JSON nests deeper than the limit of {}", file, limits::kMultipassNesting);
    };
    // A legacy code page in a credit or a comment is no reason to refuse the shader.
    const std::string utf8 = latin1ToUtf8(text);
    text = utf8;
    try {
        return Json::parse(text, limitDepth, true, true);
    } catch (const Json::parse_error& error) {
        const auto lines = static_cast<std::size_t>(std::ranges::count(text.substr(0, error.byte - 1), '\n'));
        const std::string_view message = error.what();
        throw SetupError("{}:{}: this is not valid JSON: {}", file, firstLine + lines,
                         message.substr(message.find(": ") + 2, 200));
    } catch (const Json::out_of_range&) {
        throw SetupError("{}: its JSON has a number that is too large", file);
    }
}

const Json& memberOf(const Json& object, std::string_view key) {
    static const Json kNull;
    const auto found = object.find(key);
    return found != object.end() ? *found : kNull;
}

void warnOfUnknownKeys(const Json& object, std::string_view known, std::string_view subject,
                       const RunContext& run) {
    if (!object.is_object()) return;
    for (const auto& entry : object.items()) {
        if (!isAmongWords(entry.key(), known))
            run.warn("{} has the unknown key '{}', which is ignored", subject, printableLine(entry.key()));
    }
}

std::string textOf(const Json& value) {
    if (value.is_string()) return value.get<std::string>();
    return value.is_number() || value.is_boolean() ? value.dump() : "";
}

std::optional<double> numberOf(const Json& value) {
    const std::string text = toLower(textOf(value));
    if (text == "true" || text == "false") return text == "true" ? 1 : 0;
    return parseNumber(text);
}

}  // namespace fragmill::multipass
