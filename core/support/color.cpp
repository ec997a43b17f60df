#include "core/support/color.h"

#include <charconv>

namespace fragmill {

std::optional<Color> parseColor(std::string_view text) {
    if (text == "white") return Color{1, 1, 1, 1};
    if (text == "black") return Color{0, 0, 0, 1};
    if (text == "transparent") return Color{0, 0, 0, 0};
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
