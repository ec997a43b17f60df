#include "core/glsl/value_type.h"

#include <array>

#include <fmt/core.h>

#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

using Kind = ValueType::Kind;

std::string elementSpelling(const ValueType& type) {
    constexpr std::array kScalars{"float", "int", "uint", "bool", "sampler2D", "choice", "text"};
    constexpr std::array kVectors{"vec", "ivec", "uvec", "bvec"};
    const auto kind = static_cast<std::size_t>(type.kind);
    if (type.rows == 1) return kScalars.at(kind);
    if (type.columns == 1) return fmt::format("{}{}", kVectors.at(kind), type.rows);
    return type.rows == type.columns ? fmt::format("mat{}", type.rows)
                                     : fmt::format("mat{}x{}", type.columns, type.rows);
}

std::vector<ValueType> elementTypes() {
    std::vector<ValueType> types{{Kind::Sampler}, {Kind::Choice}, {Kind::Text}};
    for (int rows = 1; rows <= 4; ++rows) {
        for (const Kind kind : {Kind::Float, Kind::Int, Kind::Uint, Kind::Bool}) {
            types.push_back({kind, rows});
        }
        for (int columns = 2; rows > 1 && columns <= 4; ++columns) {
            types.push_back({Kind::Float, rows, columns});
        }
    }
    return types;
}

}  // namespace

std::optional<ValueType> ValueType::parse(std::string_view text) {
    const std::string_view element = text.substr(0, text.find('['));
    text.remove_prefix(element.size());
    std::int64_t length = 0;
    if (text == "[]") {
        length = kAnyLength;
    } else if (!text.empty()) {
        length = text.ends_with(']') ? parseInteger(text.substr(1, text.size() - 2)).value_or(0) : 0;
        if (length < 1 || length > std::int64_t{limits::kUniformValues}) return std::nullopt;
    }
    static const std::vector<ValueType> elements = elementTypes();
    for (ValueType type : elements) {
        type.arrayLength = static_cast<int>(length);
        if (elementSpelling(type) == element && (length == 0 || type.isNumeric())) return type;
    }
    return std::nullopt;
}

std::string ValueType::spelling() const {
    if (arrayLength == 0) return elementSpelling(*this);
    return fmt::format("{}[{}]", elementSpelling(*this),
                       arrayLength == kAnyLength ? "" : std::to_string(arrayLength));
}

}  // namespace fragmill
