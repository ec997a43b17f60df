#include "core/support/color.h"

#include <charconv>

namespace fragmill {

namespace {

// CSS's basic colours, and ImageMagick's word for transparent.
constexpr auto kNamedColors = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"aqua", "#00ffff"},    {"black", "#000000"},   {"blue", "#0000ff"},   {"cyan", "#00ffff"},
    {"fuchsia", "#ff00ff"}, {"gray", "#808080"},    {"green", "#008000"},  {"grey", "#808080"},
    {"lime", "#00ff00"},    {"magenta", "#ff00ff"}, {"maroon", "#800000"}, {"navy", "#000080"},
    {"none", "#00000000"},  {"olive", "#808000"},   {"orange", "#ffa500"}, {"purple", "#800080"},
    {"red", "#ff0000"},     {"silver", "#c0c0c0"},  {"teal", "#008080"},   {"transparent", "#00000000"},
    {"white", "#ffffff"},   {"yellow", "#ffff00"},
});

}  // namespace

std::optional<Color> parseColor(std::string_view text) {
    for (const auto& [name, digits] : kNamedColors) {
        if (text == name) text = digits;
    }
    if (!text.starts_with('#')) return std::nullopt;
    text.remove_prefix(1);
    if (text.size() != 3 && text.size() != 6 && text.size() != 8) return std::nullopt;

    const std::size_t digits = text.size() == 3 ? 1 : 2;
    Color color{0, 0, 0, 1};
    for (std::size_t channel = 0; channel * digits < text.size(); ++channel) {
        const char* first = text.data() + channel * digits;
        unsigned level = 0;
        if (std::from_chars(first, first + digits, level, 16).ptr != first + digits) return std::nullopt;
        color.at(channel) = level / (digits == 1 ? 15.0 : 255.0);
    }
    return color;
}

}  // namespace fragmill
