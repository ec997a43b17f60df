#include "core/golden/words.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill {

std::vector<std::string> splitCommandLine(std::string_view line) {
    std::vector<std::string> words;
    bool inWord = false;
    char quote = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char c = line[at];
        if (quote == 0 && isSpace(c)) {
            inWord = false;
            continue;
        }
        if (!std::exchange(inWord, true)) words.emplace_back();
        const char next = at + 1 < line.size() ? line[at + 1] : '\0';
        if (c == '\\' && quote != '\'' &&
            (next == '\\' || next == '"' || (quote == 0 && (next == '\'' || next == ' ')))) {
            words.back() += line[++at];
        } else if (quote == 0 ? c == '\'' || c == '"' : c == quote) {
            quote = quote == 0 ? c : '\0';
        } else {
            words.back() += c;
        }
    }
    if (quote != 0) throw SetupError("a {} quote is never closed", quote);
    return words;
}

std::string joinCommandLine(std::vector<std::string> words) {
    for (std::string& word : words) {
        const auto isSpecial = [](char c) { return isSpace(c) || c == '\'' || c == '"' || c == '\\'; };
        if (word.empty() || std::ranges::any_of(word, isSpecial))
            word = fmt::format("'{}'", replaceAll(word, "'", R"('\'')"));
    }
    return join(words, " ");
}

}  // namespace fragmill
