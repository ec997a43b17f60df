#include "filters/multipass/retroarch/settings.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/support/error.h"
#include "core/support/text.h"
#include "filters/multipass/retroarch/limits.h"

namespace fragmill::multipass::retroarch {
namespace {

constexpr std::string_view kReference = "#reference";

// A value is in quotes, or else ends at a space or a comment.
std::string_view valueAtStartOf(std::string_view text) {
    text = trim(text);
    if (!text.starts_with('"')) return text.substr(0, text.find_first_of(" \t#"));
    text.remove_prefix(1);
    return takeUntil(text, '"');
}

// RetroArch passes over any other line, and authors rely on that for prose.
std::optional<Setting> settingIn(std::string_view line) {
    line = trim(line);
    if (line.starts_with(kReference)) {
        const std::string_view path = trim(line.substr(kReference.size()));
        return Setting{.key = std::string(kReference),
                       .value = std::string(path.starts_with('"') ? valueAtStartOf(path) : path)};
    }
    const bool assigns = line.find('=') != std::string_view::npos;
    const std::string_view key = trim(takeUntil(line, '='));
    const auto belongsInKey = [](char c) { return isWordCharacter(c) || c == '-'; };
    if (!assigns || key.empty() || !std::ranges::all_of(key, belongsInKey)) return std::nullopt;
    return Setting{.key = std::string(key), .value = std::string(valueAtStartOf(line))};
}

// What the wildcards in a path stand for when nothing is rotated. Those about the game have no meaning here.
std::string withWildcardsFilled(std::string path, const Path& preset) {
    const std::vector<std::pair<std::string_view, std::string>> wildcards{
        {"$PRESET$", preset.stem()},
        {"$PRESET-DIR$", std::filesystem::absolute(preset).lexically_normal().parent_path().filename()},
        {"$VID-DRV$", extensionOf(preset) == "glslp" ? "gl" : "glcore"},
        {"$VID-DRV-PRESET-EXT$", extensionOf(preset)},
        {"$VID-DRV-SHADER-EXT$", extensionOf(preset) == "glslp" ? "glsl" : "slang"},
        {"$CORE-REQ-ROT$", "CORE-REQ-ROT-0"},
        {"$VID-USER-ROT$", "VID-USER-ROT-0"},
        {"$VID-FINAL-ROT$", "VID-FINAL-ROT-0"},
        {"$VID-ALLOW-CORE-ROT$", "VID-ALLOW-CORE-ROT-ON"},
        {"$SCREEN-ORIENT$", "SCREEN-ORIENT-0"},
        {"$VIEW-ASPECT-ORIENT$", "VIEW-ASPECT-ORIENT-HORZ"},
        {"$CORE-ASPECT-ORIENT$", "CORE-ASPECT-ORIENT-HORZ"}};
    for (const auto& [wildcard, text] : wildcards) path = replaceAll(std::move(path), wildcard, text);
    return path;
}

}  // namespace

std::optional<double> leadingNumber(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double number = 0;
    const bool isRead = std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{};
    return isRead && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

Path shortened(const Path& path) {
    const Path shorter = path.lexically_normal();
    return identityOf(shorter) == identityOf(path) ? shorter : path;
}

std::string Setting::place() const {
    return fmt::format("{}:{}", nameOf(preset), line);
}

double Setting::number() const {
    if (const std::optional<double> read = leadingNumber(trim(value))) return *read;
    throw SetupError("{}: {}: '{}' is not a number", place(), key, value);
}

bool Setting::truth() const {
    if (value == "true" || value == "1") return true;
    if (value == "false" || value == "0") return false;
    throw SetupError("{}: {}: '{}' is not true or false", place(), key, value);
}

Path Setting::file() const {
    const std::string written = replaceAll(value, "\\", "/");
    for (const std::string& name : {withWildcardsFilled(written, preset), written}) {
        const Path path = preset.parent_path() / name;
        if (modificationTimeOf(path)) return shortened(path);
    }
    throw SetupError("{}: {}: there is no file {}", place(), key,
                     nameOf((preset.parent_path() / written).lexically_normal()));
}

bool looksLikePreset(std::string_view text) {
    if (text.find("shaders") == std::string_view::npos && text.find(kReference) == std::string_view::npos)
        return false;
    std::vector<std::string> keys;
    for (const std::string_view line : split(text, '\n')) {
        if (const std::optional<Setting> setting = settingIn(line)) keys.push_back(setting->key);
    }
    const auto has = [&](std::string_view key) { return std::ranges::count(keys, key) > 0; };
    return (has("shaders") && has("shader0")) || has(kReference);
}

Settings::Settings(const glsl::SourceFile& preset, const RunContext& run) {
    read(preset, 0, run);
    const auto listsPasses = [](const Preset& other) { return other.contains("shaders"); };
    withPasses_ = static_cast<std::size_t>(std::ranges::find_if(presets_, listsPasses) - presets_.begin());
    if (withPasses_ == presets_.size())
        throw SetupError("{}: no line says how many passes there are, as in 'shaders = 1'", preset.name());
}

// Of two lines with the same key, the first counts.
void Settings::read(const glsl::SourceFile& file, std::size_t depth, const RunContext& run) {
    Preset own;
    int number = 0;
    for (const std::string_view line : split(file.text, '\n')) {
        ++number;
        std::optional<Setting> setting = settingIn(line);
        if (!setting) continue;
        setting->preset = file.path;
        setting->line = number;
        if (setting->key != kReference) {
            own.try_emplace(setting->key, Entry{*setting});
        } else if (depth < limits::kPresetReferenceDepth && ++filesOpened_ <= limits::kPresetFiles) {
            read(glsl::SourceFile::load(setting->file(), run), depth + 1, run);
        } else {
            throw SetupError("{}: references form a cycle, or exceed the limit of {} deep or {} in all",
                             setting->place(), limits::kPresetReferenceDepth, limits::kPresetFiles);
        }
    }
    presets_.push_back(std::move(own));
}

const Setting* Settings::use(Preset& preset, const std::string& key) {
    const auto entry = preset.find(key);
    if (entry == preset.end()) return nullptr;
    entry->second.isUsed = true;
    return entry->second.setting.value.empty() ? nullptr : &entry->second.setting;
}

const Setting* Settings::ofPasses(const std::string& key) {
    return use(presets_[withPasses_], key);
}

const Setting* Settings::overridden(const std::string& key) {
    const Setting* last = nullptr;
    for (Preset& preset : presets_) {
        if (const Setting* setting = use(preset, key)) last = setting;
    }
    return last;
}

std::vector<Setting> Settings::unused() const {
    std::vector<Setting> settings;
    for (const Preset& preset : presets_) {
        std::vector<Setting> own;
        for (const auto& [key, entry] : preset) {
            if (!entry.isUsed) own.push_back(entry.setting);
        }
        std::ranges::sort(own, {}, &Setting::line);
        settings.insert(settings.begin(), own.begin(), own.end());
    }
    return settings;
}

}  // namespace fragmill::multipass::retroarch
