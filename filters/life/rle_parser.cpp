#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "filters/life/pattern_builder.h"

namespace fragmill::life {
namespace {

bool isStateLetter(char c) {
    return c >= 'A' && c <= 'X';
}

class RleParser final : public PatternParser {
public:
    explicit RleParser(PatternBuilder& builder) : builder_(builder) {}

    void readLine(std::string_view line) override {
        if (hasEnded_ || line.empty()) return;
        if (line.starts_with('#')) return readComment(line);
        const bool isHeader = (line[0] == 'x' || line[0] == 'X') && trim(line.substr(1)).starts_with('=');
        if (isHeader) return readHeader(line);
        readCells(line);
    }

    // The closing ! is optional, and headers may be wrong, but both at once are suspicious.
    [[nodiscard]] bool looksCutOff() const override {
        return !hasEnded_ && next_.y + 1 < builder_.facts.declaredSize.height;
    }

private:
    void readComment(std::string_view line) {
        if (line.starts_with("#r") && line.size() > 2 && isSpace(line[2]) && !builder_.hasRule()) {
            builder_.setRule(line.substr(2));
        }
        if (!line.starts_with("#CXRLE")) return;
        const std::string fields =
            replaceAll(replaceAll(replaceAll(std::string(line), " =", "="), "= ", "="), ", ", ",");
        for (std::string_view field : splitAtSpaces(fields)) {
            const std::string_view key = takeUntil(field, '=');
            if (key == "Pos") {
                builder_.facts.origin =
                    Position{parseCoordinate(takeUntil(field, ',')), parseCoordinate(field)};
            }
            if (key == "Gen") builder_.facts.generation = parseGeneration(field);
        }
    }

    static std::int64_t parseGeneration(std::string_view text) {
        const auto value = parseInteger(text);
        if (value && *value >= 0 && *value <= limits::kLifeGeneration) return *value;
        throw Error("Gen={} is not a generation from 0 to {}", text.substr(0, 40), limits::kLifeGeneration);
    }

    void readHeader(std::string_view line) {
        const auto side = [](std::string_view text) {
            return static_cast<int>(std::clamp<std::int64_t>(parseCoordinate(text), 0, INT32_MAX));
        };
        while (!trim(line).empty()) {
            const std::string key = toLower(trim(takeUntil(line, '=')));
            if (key == "rule") {
                return builder_.setRule(line);  // to the end of the line: a grid has a comma too
            }
            if (key != "x" && key != "y") throw Error("the header should read 'x = W, y = H, rule = B3/S23'");
            line = trim(line);
            const std::string_view value = line.substr(0, line.find_first_of(", \t"));
            (key == "x" ? builder_.facts.declaredSize.width : builder_.facts.declaredSize.height) =
                side(value);
            line = trim(line.substr(value.size()));
            if (line.starts_with(',')) line.remove_prefix(1);
        }
    }

    void readCells(std::string_view line) {
        for (std::size_t at = 0; at < line.size() && !hasEnded_; ++at) {
            const std::int64_t count = isDigit(line[at]) ? takeCount(line, at) : 1;
            const char symbol = line[at];
            if (symbol == 'b' || symbol == '.') {
                next_.x += count;
            } else if (symbol == 'o' || symbol == 'A' || isLoneLivingLetter(line, at)) {
                builder_.addRun(next_, count);
                next_.x += count;
            } else {
                readOtherSymbol(symbol, count);
            }
            if (std::max(next_.x, next_.y) > limits::kLifeCoordinate) {
                throw Error("a cell lies beyond the limit of {}", limits::kLifeCoordinate);
            }
        }
    }

    // Leaves `at` on the symbol.
    static std::int64_t takeCount(std::string_view line, std::size_t& at) {
        if (line[at] == '0') throw Error("a count cannot start with 0");
        std::int64_t count = 0;
        for (; at < line.size() && isDigit(line[at]); ++at) {
            count = count * 10 + (line[at] - '0');
            if (count > limits::kLifeCoordinate) {
                throw Error("a count is beyond the limit of {}", limits::kLifeCoordinate);
            }
        }
        if (at == line.size() || isSpace(line[at])) {
            throw Error("the count {} must be followed directly by b, o or $", count);
        }
        return count;
    }

    static bool isLoneLivingLetter(std::string_view line, std::size_t at) {
        return line[at] >= 'p' && line[at] <= 'y' && (at + 1 == line.size() || !isStateLetter(line[at + 1]));
    }

    void readOtherSymbol(char symbol, std::int64_t count) {
        if (symbol == '$') {
            next_ = {0, next_.y + count};
        } else if (symbol == '!') {
            hasEnded_ = true;
        } else if (isStateLetter(symbol) || (symbol >= 'p' && symbol <= 'y')) {
            throw Error("'{}' is a cell of a higher state; fragmill runs two-state patterns", symbol);
        } else if (!isSpace(symbol)) {
            throw Error("unexpected '{}'; RLE has b, o, $ and !, each perhaps after a count", symbol);
        }
    }

    PatternBuilder& builder_;
    Position next_;
    bool hasEnded_ = false;
};

}  // namespace

std::unique_ptr<PatternParser> makeRleParser(PatternBuilder& builder) {
    return std::make_unique<RleParser>(builder);
}

}  // namespace fragmill::life
