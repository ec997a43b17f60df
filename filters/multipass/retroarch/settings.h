#pragma once

#include <map>

#include "core/glsl/source_files.h"

// The "key = value" lines of a RetroArch preset, and of the presets that it names with #reference.
namespace fragmill::multipass::retroarch {

struct Setting {
    std::string key;
    std::string value;
    Path preset;
    int line = 0;

    // Returns "crt.slangp:12", to stand before a message.
    [[nodiscard]] std::string place() const;

    // These throw SetupError with the place. As in RetroArch, text after a number is ignored.
    [[nodiscard]] double number() const;
    [[nodiscard]] bool truth() const;
    // The value is relative to the preset, and must name a regular file.
    [[nodiscard]] Path file() const;
};

// Reads the number that the text starts with, as C's strtod() does.
std::optional<double> leadingNumber(std::string_view text);

// Removes each ".." from the path of a file, unless a link on the way makes that another file.
Path shortened(const Path& path);

// Whether the text lists passes, or has a #reference.
bool looksLikePreset(std::string_view text);

class Settings {
public:
    // Throws SetupError.
    Settings(const glsl::SourceFile& preset, const RunContext& run);

    // Looks only in the preset that lists the passes. Each of these gives null for a key that has no value.
    const Setting* ofPasses(const std::string& key);
    // Looks in all the presets, of which one that refers to another overrides that other.
    const Setting* overridden(const std::string& key);

    // Returns the settings that neither of those has been asked for, the user's own preset's first.
    [[nodiscard]] std::vector<Setting> unused() const;

private:
    struct Entry {
        Setting setting;
        bool isUsed = false;
    };
    using Preset = std::map<std::string, Entry>;

    void read(const glsl::SourceFile& file, std::size_t depth, const RunContext& run);
    static const Setting* use(Preset& preset, const std::string& key);

    std::vector<Preset> presets_;  // each comes after those that it refers to
    std::size_t filesOpened_ = 0;
    std::size_t withPasses_ = 0;
};

}  // namespace fragmill::multipass::retroarch
