#include "filters/multipass/retroarch/shader_file.h"

#include <algorithm>
#include <cfloat>
#include <set>

#include "core/glsl/diagnostics.h"
#include "core/support/enum_names.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "filters/multipass/retroarch/limits.h"
#include "filters/multipass/retroarch/settings.h"

namespace fragmill::multipass::retroarch {
namespace {

constexpr auto kFormatNames =
    enumNames<TextureFormat>({{"R8_UNORM", TextureFormat::R8},
                              {"R8G8_UNORM", TextureFormat::Rg8},
                              {"R8G8B8A8_UNORM", TextureFormat::Rgba8},
                              {"R8G8B8A8_SRGB", TextureFormat::Srgb8Alpha8},
                              {"A2B10G10R10_UNORM_PACK32", TextureFormat::Rgb10Alpha2},
                              {"R16_SFLOAT", TextureFormat::R16Float},
                              {"R16G16_SFLOAT", TextureFormat::Rg16Float},
                              {"R16G16B16A16_SFLOAT", TextureFormat::Rgba16Float},
                              {"R32_SFLOAT", TextureFormat::R32Float},
                              {"R32G32_SFLOAT", TextureFormat::Rg32Float},
                              {"R32G32B32A32_SFLOAT", TextureFormat::Rgba32Float}});

constexpr auto kStageNames = enumNames<glsl::ShaderStage>(
    {{"vertex", glsl::ShaderStage::Vertex}, {"fragment", glsl::ShaderStage::Fragment}});

// Removes the first word, and the spaces around it.
std::string_view takeFirstWord(std::string_view& text) {
    text = trim(text);
    const std::string_view word(text.begin(), std::ranges::find_if_not(text, isWordCharacter));
    text = trim(text.substr(word.size()));
    return word;
}

// NAME "label" default minimum maximum [step]. The result is empty for a line of another form.
std::optional<Parameter> parameterIn(std::string_view text) {
    const std::string_view name = trim(takeUntil(text, '"'));
    const std::string_view label = trim(takeUntil(text, '"'));
    std::vector<double> numbers;
    for (const std::string_view word : splitAtSpaces(text)) {
        const std::optional<double> number = leadingNumber(word);
        if (!number) break;
        numbers.push_back(*number);
    }
    if (name.empty() || numbers.empty()) return std::nullopt;
    Parameter parameter{.name = std::string(name), .help = std::string(label)};
    if (numbers.size() > 2)
        parameter.range = {std::min(numbers[1], numbers[2]), std::max(numbers[1], numbers[2])};
    setDefault(parameter, numbers[0]);
    return parameter;
}

// RetroArch reads directives line by line, before any comment or condition can hide them.
class ShaderFileReader {
public:
    ShaderFileReader(ShaderFile& shader, const RunContext& run) : shader_(shader), run_(run) {}

    void read(std::size_t file, std::size_t depth) {
        // An include may move the files.
        const std::string text = shader_.files[file].text;
        bytes_ += text.size();
        glsl::Place place{static_cast<int>(file) + 1, 0};
        for (const std::string_view line : split(text, '\n')) {
            ++place.line;
            const std::string_view code = obeyDirective(line, place, depth) ? "" : line;
            if (stage_ != glsl::ShaderStage::Fragment) shader_.vertex.addLine(code, place);
            if (stage_ != glsl::ShaderStage::Vertex) shader_.fragment.addLine(code, place);
        }
    }

    [[nodiscard]] bool hasStages() const { return stage_.has_value(); }

private:
    [[noreturn]] void fail(glsl::Place place, std::string_view message) const {
        throw glsl::CompileError({glsl::diagnosticAt(shader_.files, place, message)});
    }

    // Returns false for a line that is left to the compiler.
    bool obeyDirective(std::string_view line, glsl::Place place, std::size_t depth) {
        line = trim(line);
        if (!line.starts_with('#')) return false;
        line.remove_prefix(1);
        const std::string_view directive = takeFirstWord(line);
        const std::string_view pragma = directive == "pragma" ? takeFirstWord(line) : "";
        if (pragma == "parameter") {
            addParameter(line, place);
            return true;
        }
        // RetroArch replaces a GLSL shader's #version line with its own.
        if (shader_.language == Language::Glsl) return directive == "version";
        if (directive == "include" || pragma == "include_optional") {
            include(line, directive == "include", place, depth);
            return true;
        }
        if (pragma == "name") shader_.name = takeFirstWord(line);
        if (pragma == "stage") stage_ = valueAt(place, kStageNames, takeFirstWord(line), "stage");
        if (pragma == "format") setFormat(takeFirstWord(line), place);
        return false;
    }

    template <typename Enum, std::size_t Count>
    [[nodiscard]] Enum valueAt(glsl::Place place, const EnumNames<Enum, Count>& table, std::string_view name,
                               std::string_view kind) const {
        if (const std::optional<Enum> value = valueIn(table, name)) return *value;
        fail(place, unknownName(kind, name, namesOf(table)));
    }

    void setFormat(std::string_view name, glsl::Place place) {
        if (name.find("INT") != std::string_view::npos)
            fail(place, fmt::format("fragmill does not draw into targets of integers, such as {}", name));
        shader_.format = valueAt(place, kFormatNames, name, "format");
    }

    void addParameter(std::string_view text, glsl::Place place) {
        std::optional<Parameter> parameter = parameterIn(text);
        if (!parameter) {
            const glsl::SourceFile& file = shader_.files[static_cast<std::size_t>(place.file - 1)];
            const std::string where = fmt::format("{}:{}", file.name(), place.line);
            return run_.warnOnce(where, "{}: this is no parameter; write NAME \"label\" DEFAULT LEAST MOST",
                                 where);
        }
        if (shader_.parameters.size() == limits::kPresetParameters)
            fail(place,
                 fmt::format("there are more parameters than the limit of {}", limits::kPresetParameters));
        if (parameterNames_.insert(parameter->name).second)
            shader_.parameters.push_back(std::move(*parameter));
    }

    void include(std::string_view quoted, bool isRequired, glsl::Place place, std::size_t depth) {
        takeUntil(quoted, '"');
        const Path folder = shader_.files[static_cast<std::size_t>(place.file - 1)].path.parent_path();
        const Path path = folder / replaceAll(std::string(takeUntil(quoted, '"')), "\\", "/");
        const std::optional<FileIdentity> identity =
            modificationTimeOf(path) ? identityOf(path) : std::nullopt;
        if (!identity && isRequired)
            fail(place, fmt::format("there is no file {}", nameOf(path.lexically_normal())));
        if (!identity) return;
        if (depth >= limits::kIncludeDepth || ++includes_ > limits::kIncludeCount ||
            bytes_ > 2 * limits::kShaderBytes) {
            fail(place,
                 fmt::format("includes form a cycle, or exceed the limit of {} deep, {} in all or {} bytes",
                             limits::kIncludeDepth, limits::kIncludeCount, 2 * limits::kShaderBytes));
        }
        const auto [known, isNew] = included_.try_emplace(*identity, shader_.files.size());
        if (isNew) shader_.files.push_back(glsl::SourceFile::load(shortened(path), run_));
        read(known->second, depth + 1);
    }

    ShaderFile& shader_;
    const RunContext& run_;
    std::optional<glsl::ShaderStage> stage_;  // empty while lines go to both
    std::map<FileIdentity, std::size_t> included_;
    std::set<std::string> parameterNames_;
    std::size_t includes_ = 0;
    std::size_t bytes_ = 0;
};

}  // namespace

std::optional<Language> languageOf(const glsl::SourceFile& file) {
    const auto mentions = [&](std::string_view word) { return file.text.find(word) != std::string::npos; };
    if (extensionOf(file.path) == "slang") return Language::Slang;
    // A port from slang may have kept that language's pragmas.
    if (mentions("VERTEX") && mentions("FRAGMENT") && mentions("MVPMatrix")) return Language::Glsl;
    if (mentions("\n#pragma stage vertex")) return Language::Slang;
    return std::nullopt;
}

ShaderFile::ShaderFile(glsl::SourceFile file, Language written, const RunContext& run)
    : language(written), files{std::move(file)} {
    ShaderFileReader reader(*this, run);
    reader.read(0, 0);
    if (language == Language::Slang && !reader.hasStages()) {
        throw glsl::CompileError(
            {glsl::diagnosticAt(files, {}, "no line says '#pragma stage', as in RetroArch's slang shaders")});
    }
}

void setDefault(Parameter& parameter, double value) {
    value = std::clamp<double>(value, -FLT_MAX, FLT_MAX);
    parameter.defaultText = fmt::format("{}", value);
    if (parameter.range)
        parameter.range = {std::min(parameter.range->least, value), std::max(parameter.range->most, value)};
}

}  // namespace fragmill::multipass::retroarch
