#include "filters/multipass/mpv/parameter_blocks.h"

#include <cfloat>

#include "core/support/text.h"

namespace fragmill::multipass::mpv {
namespace {

using Kind = ValueType::Kind;

// "[ENUM] [DYNAMIC | CONSTANT] float | int | uint", or "[ENUM] DEFINE".
Kind kindIn(const Directive& type) {
    const std::vector<std::string_view> words = splitAtSpaces(type.argument);
    const std::string_view last = words.empty() ? "" : words.back();
    if (type.argument.starts_with("ENUM")) return Kind::Choice;
    if (last == "int" || last == "DEFINE") return Kind::Int;
    if (last != "float" && last != "uint") type.fail("'{}' is not float, int, uint or DEFINE", type.argument);
    return last == "float" ? Kind::Float : Kind::Uint;
}

std::optional<Parameter::Range> rangeIn(const Block& block, Kind kind) {
    if (block.find("MINIMUM") == nullptr && block.find("MAXIMUM") == nullptr) return std::nullopt;
    const auto bound = [&](std::string_view name, double otherwise) {
        const Directive* directive = block.find(name);
        if (directive == nullptr) return otherwise;
        const std::optional<double> number = parseNumber(directive->argument);
        if (!number) directive->fail("'{}' is not a number", directive->argument);
        return *number;
    };
    const double most = kind == Kind::Float ? static_cast<double>(FLT_MAX) : INT32_MAX;
    return Parameter::Range{bound("MINIMUM", kind == Kind::Uint ? 0 : -most), bound("MAXIMUM", most)};
}

Parameter parameterIn(const Block& block) {
    block.allowOnly("PARAM DESC TYPE MINIMUM MAXIMUM");
    const Directive& named = block.require("PARAM");
    Parameter parameter{.name = identifierIn(named), .type = {kindIn(block.require("TYPE"))}};
    if (const Directive* description = block.find("DESC")) parameter.help = description->argument;

    // A comment before the next block is no part of the value.
    std::vector<std::string> values;
    for (const std::string_view line : split(block.body, '\n')) {
        const std::string_view value = trim(line.substr(0, line.find("//")));
        if (!value.empty()) values.emplace_back(value);
    }
    if (values.empty()) named.fail("no value follows these lines");
    parameter.defaultText = values.front();
    if (parameter.type.kind == Kind::Choice) {
        for (const std::string& choice : values)
            parameter.choices.push_back(identifierIn({named.name, choice, named.place}));
    } else {
        parameter.range = rangeIn(block, parameter.type.kind);
    }
    withContext(named.place, [&] { return parameter.parse(values.front()); });
    return parameter;
}

std::string asLiteral(Kind kind, double value) {
    if (kind == Kind::Float) return fmt::format("({:#})", static_cast<float>(value));
    const auto whole = static_cast<std::int64_t>(value);
    return whole < 0 ? fmt::format("({})", whole) : fmt::format("{}{}", whole, kind == Kind::Uint ? "u" : "");
}

}  // namespace

BoundParameters bindParameters(const glsl::SourceFile& file, const std::vector<Block>& blocks,
                               const std::vector<Assignment>& assignments) {
    BoundParameters bound;
    for (const Block& block : blocks) {
        if (block.find("PARAM") != nullptr) bound.parameters.push_back(parameterIn(block));
    }
    const Arguments arguments =
        withContext(file.name(), [&] { return Arguments(bound.parameters, assignments); });
    const auto define = [&](const std::string& name, Kind kind, double value) {
        bound.constants[name] = value;
        bound.macros.push_back({name, asLiteral(kind, value)});
    };
    for (const Parameter& parameter : bound.parameters) {
        define(parameter.name, parameter.type.kind, arguments.number(parameter.name));
        for (std::size_t i = 0; i < parameter.choices.size(); ++i)
            define(parameter.choices[i], Kind::Int, static_cast<double>(i));
    }
    return bound;
}

}  // namespace fragmill::multipass::mpv
