#pragma once

#include <nlohmann/json.hpp>

#include "core/support/log.h"

namespace fragmill::cli {

using Json = nlohmann::ordered_json;

// One line of ASCII. Bytes in a name that are not UTF-8 become U+FFFD, which JSON cannot avoid.
inline void printJson(const Json& value) {
    log::result(value.dump(-1, ' ', true, Json::error_handler_t::replace));
}

}  // namespace fragmill::cli
