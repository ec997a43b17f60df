#include "core/support/escape.h"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

#include "core/support/text.h"

namespace fragmill {
namespace {

// The length of the harmless UTF-8 character that starts `text`, or 0.
std::size_t harmlessLength(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return (lead >= 0x20 && lead != 0x7F) || lead == '\n' || lead == '\t' ? 1 : 0;

    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > 4 || length > text.size()) return 0;
    char32_t code = lead & (0x7FU >> length);
    for (const char c : text.substr(1, length - 1)) {
        if ((c & 0xC0) != 0x80) return 0;
        code = code << 6 | static_cast<char32_t>(c & 0x3F);
    }
    // The two-byte floor also rules out the C1 controls, which terminals obey.
    constexpr std::array<char32_t, 5> kLeastCode{0, 0, 0xA0, 0x800, 0x10000};
    const bool isSurrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool isCharacter = !isSurrogate && code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
    return code >= kLeastCode.at(length) && isCharacter ? length : 0;
}

}  // namespace

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::size_t length = harmlessLength(text);
        if (length == 0) shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
        shown += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return shown;
}

std::string printableLine(std::string_view text) {
    return replaceAll(printable(text), "\n", "\\n");
}

std::string escapeMarkup(std::string_view text) {
    std::string escaped;
    for (const char c : printable(text)) {
        switch (c) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default: escaped += c;
        }
    }
    return escaped;
}

std::string quoteForShell(std::string_view word) {
    const auto isPlain = [](char c) {
        return isWordCharacter(c) || std::string_view("-+./:=,@%").find(c) != std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), isPlain)) return std::string(word);
    return fmt::format("'{}'", replaceAll(std::string(word), "'", R"('\'')"));
}

}  // namespace fragmill
