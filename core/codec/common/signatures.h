#pragma once

#include <string_view>

// Tells formats by their first bytes, where that takes more than a prefix.
namespace fragmill::signature {

constexpr bool hasAt(std::string_view start, std::size_t offset, std::string_view bytes) {
    return start.size() >= offset && start.substr(offset).starts_with(bytes);
}

bool isBmp(std::string_view start);
bool isTga(std::string_view start);
bool isSvg(std::string_view start);
bool isTiff(std::string_view start);
bool isIco(std::string_view start);
bool isCameraRaw(std::string_view start);
// `kinds` are the digits that may follow the P.
bool isNetpbm(std::string_view start, std::string_view kinds);
bool isPam(std::string_view start);

bool isAvif(std::string_view start);
bool isHeic(std::string_view start);
bool isQuickTime(std::string_view start);
bool isMatroska(std::string_view start);
bool isTransportStream(std::string_view start);

}  // namespace fragmill::signature
