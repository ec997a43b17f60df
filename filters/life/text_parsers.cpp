#include "core/support/error.h"
#include "core/support/text.h"
#include "filters/life/pattern_builder.h"

// The formats that spell out every cell: .cells, Life 1.05 and Life 1.06.
namespace fragmill::life {
namespace {

Position parsePair(std::string_view text) {
    const auto numbers = splitAtSpaces(text);
    if (numbers.size() != 2) throw Error("expected two whole numbers, x and y");
    return {parseCoordinate(numbers[0]), parseCoordinate(numbers[1])};
}

// "#R 23/3" is a rule, but XLife also wrote "#R x y" for a position.
void readRuleComment(std::string_view line, PatternBuilder& builder) {
    if (line == "#N") builder.setRule("B3/S23");
    if ((line.starts_with("#R ") || line.starts_with("#r ")) && splitAtSpaces(line).size() == 2) {
        builder.setRule(line.substr(2));
    }
}

// Life 1.05 is .cells with other comments, and with blocks that have positions.
class PlaintextParser final : public PatternParser {
public:
    explicit PlaintextParser(PatternBuilder& builder) : builder_(builder) {}

    void readLine(std::string_view line) override {
        if (line.starts_with("#P")) {
            rowStart_ = line == "#P" ? Position{} : parsePair(line.substr(2));
            builder_.facts.origin = Position{};
        } else if (line.starts_with('#')) {
            readRuleComment(line, builder_);
        } else if (!line.starts_with('!')) {
            readRow(line);
        }
    }

private:
    void readRow(std::string_view line) {
        for (std::size_t x = 0; x < line.size(); ++x) {
            if (line[x] == 'O' || line[x] == '*' || line[x] == 'o') {
                builder_.addRun(rowStart_ + Position{static_cast<std::int64_t>(x), 0}, 1);
            } else if (line[x] != '.') {
                throw Error("unexpected '{}'; a row has . for a dead cell and O or * for a living one",
                            line[x]);
            }
        }
        ++rowStart_.y;
        if (line.empty() || builder_.facts.origin) return;
        Size& declared = builder_.facts.declaredSize;
        declared = {std::max(declared.width, static_cast<int>(line.size())), static_cast<int>(rowStart_.y)};
    }

    PatternBuilder& builder_;
    Position rowStart_;
};

class Life106Parser final : public PatternParser {
public:
    explicit Life106Parser(PatternBuilder& builder) : builder_(builder) { builder.facts.origin = Position{}; }

    void readLine(std::string_view line) override {
        if (line.starts_with('#')) return readRuleComment(line, builder_);
        if (!line.empty()) builder_.addRun(parsePair(line), 1);
    }

private:
    PatternBuilder& builder_;
};

}  // namespace

std::unique_ptr<PatternParser> makePlaintextParser(PatternBuilder& builder) {
    return std::make_unique<PlaintextParser>(builder);
}

std::unique_ptr<PatternParser> makeLife106Parser(PatternBuilder& builder) {
    return std::make_unique<Life106Parser>(builder);
}

}  // namespace fragmill::life
