#pragma once

#include <optional>

#include <nlohmann/json.hpp>

#include "core/system/run_context.h"

// Reads the JSON of published shaders, which is loose with types: true may be "true" or 1, and a number may
// be a string.
namespace fragmill::multipass {

using Json = nlohmann::ordered_json;

// Throws SetupError with the line. `text` starts on `firstLine` of the file.
Json parseJson(std::string_view text, std::string_view file, std::size_t firstLine = 1);

// Returns a null value if `object` is not one, or lacks the key.
const Json& memberOf(const Json& object, std::string_view key);
// Warns of each key of the object that is not among the words of `known`, since it may be meant to change the
// picture. `subject` names the object.
void warnOfUnknownKeys(const Json& object, std::string_view known, std::string_view subject,
                       const RunContext& run);

// These give an empty result for null, arrays and objects.
std::string textOf(const Json& value);
std::optional<double> numberOf(const Json& value);
inline bool truthOf(const Json& value) {
    return numberOf(value).value_or(0) != 0;
}

}  // namespace fragmill::multipass
