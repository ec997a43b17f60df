#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace fragmill {

// Red, green, blue and straight alpha, each from 0 to 1.
using Color = std::array<double, 4>;

// #rgb, #rrggbb, #rrggbbaa, white, black or transparent.
std::optional<Color> parseColor(std::string_view text);

}  // namespace fragmill
