#include "core/life/rule/wide_neighbourhood.h"

#include <algorithm>
#include <array>

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// The places' weights are asked for within a square, whose range is `widening` times the rule's.
struct NamedNeighbourhood {
    char letter;
    int (*weightAt)(int x, int y, int range);
    Lattice lattice = Lattice::Square;
    int widestRange = limits::kLifeRange;
    int widening = 1;
};

int oneIf(bool condition) {
    return condition ? 1 : 0;
}

// This is the neighbourhood of a triangle that points down. Its widest row is the one above it.
int triangularWeight(int x, int y, int range) {
    const int reach = 2 * range - (y < 0 ? -y - 1 : y);
    return oneIf(std::abs(y) <= range && std::abs(x) <= reach);
}

int gaussianWeight(int x, int y, int range) {
    return (range + 1 - std::abs(x)) * (range + 1 - std::abs(y));
}

int tripodWeight(int x, int y, int /*range*/) {
    return oneIf((x == 0 && y < 0) || (y == 0 && x < 0) || (x == y && x > 0));
}

constexpr int kWidestGaussian = 50;

constexpr std::array<NamedNeighbourhood, 15> kNamedNeighbourhoods{{
    {'m', [](int, int, int) { return 1; }},
    {'n', [](int x, int y, int r) { return oneIf(std::abs(x) + std::abs(y) <= r); }},
    {'c', [](int x, int y, int r) { return oneIf(x * x + y * y <= r * r + r); }},
    {'2', [](int x, int y, int r) { return oneIf(x * x + y * y <= r * r); }},
    {'b', [](int x, int y, int) { return oneIf((x + y) % 2 != 0); }},
    {'d', [](int x, int y, int) { return oneIf((x + y) % 2 == 0); }},
    {'+', [](int x, int y, int) { return oneIf(x * y == 0); }},
    {'x', [](int x, int y, int) { return oneIf(x * x == y * y); }},
    {'*', [](int x, int y, int) { return oneIf(x * y == 0 || x * x == y * y); }},
    {'#', [](int x, int y, int) { return oneIf(x * x == 1 || y * y == 1); }},
    {'h', [](int x, int y, int r) { return oneIf(std::abs(x - y) <= r); }, Lattice::Hexagonal},
    {'a', [](int x, int y, int) { return oneIf(x * y == 0 || x == y); }, Lattice::Hexagonal},
    {'3', tripodWeight, Lattice::Hexagonal},
    {'l', triangularWeight, Lattice::Triangular, limits::kLifeRange / 2, 2},
    {'g', gaussianWeight, Lattice::Square, kWidestGaussian},
}};

void checkRange(int range, int widest) {
    if (range < 1 || range > widest)
        throw Error("the range {} is outside the range from 1 to {}", range, widest);
}

LargerThanLife namedNeighbourhood(std::string_view text, NeighbourhoodFields fields) {
    const auto* named = std::ranges::find(kNamedNeighbourhoods, text.size() == 1 ? text[0] : '\0',
                                          &NamedNeighbourhood::letter);
    if (named == kNamedNeighbourhoods.end())
        throw Error("after N comes one of M N C 2 B D + X * # H A 3 L G, or @ or W and its digits");
    checkRange(fields.range, named->widestRange);
    // In Golly, a Gaussian neighbourhood has its peak whether or not the cell counts itself.
    const int own =
        oneIf(fields.countsItself) + (named->letter == 'g' ? gaussianWeight(0, 0, fields.range) : 0);
    const int range = fields.range * named->widening;
    return {.range = range,
            .spans = LargerThanLife::spansOf(
                range,
                [&](int x, int y) { return x == 0 && y == 0 ? own : named->weightAt(x, y, fields.range); }),
            .lattice = named->lattice};
}

Lattice takeLattice(std::string_view& text) {
    if (!text.ends_with('h') && !text.ends_with('l')) return Lattice::Square;
    const Lattice lattice = text.ends_with('h') ? Lattice::Hexagonal : Lattice::Triangular;
    text.remove_suffix(1);
    return lattice;
}

std::vector<std::uint8_t> hexadecimalDigitsOf(std::string_view text) {
    std::vector<std::uint8_t> digits;
    for (const char character : text) {
        const std::size_t digit = std::string_view("0123456789abcdef").find(character);
        if (digit == std::string_view::npos) throw Error("a neighbourhood is written in hexadecimal digits");
        digits.push_back(static_cast<std::uint8_t>(digit));
    }
    return digits;
}

std::size_t placesWithin(int range) {
    const std::size_t side = 2 * static_cast<std::size_t>(range) + 1;
    return side * side;
}

// In reading order.
std::size_t numberOfPlace(int x, int y, int range) {
    const int number = (y + range) * (2 * range + 1) + x + range;
    return static_cast<std::size_t>(number);
}

// A bit for each place but the centre, the highest bit first.
LargerThanLife customNeighbourhood(std::string_view text, NeighbourhoodFields fields) {
    const Lattice lattice = takeLattice(text);
    const std::vector<std::uint8_t> digits = hexadecimalDigitsOf(text);
    const std::size_t neighbours = placesWithin(fields.range) - 1;
    if (digits.size() != neighbours / 4)
        throw Error("with range {}, N@ takes {} digits, not {}", fields.range, neighbours / 4, digits.size());
    const auto weightAt = [&](int x, int y) {
        const std::size_t place = numberOfPlace(x, y, fields.range);
        if (place == neighbours / 2) return oneIf(fields.countsItself);
        const std::size_t bit = place > neighbours / 2 ? place - 1 : place;
        return digits[bit / 4] >> (3 - bit % 4) & 1;
    };
    return {
        .range = fields.range, .spans = LargerThanLife::spansOf(fields.range, weightAt), .lattice = lattice};
}

// One digit or two for each place, whose highest bit is a sign; then perhaps a comma and a digit for each
// state.
LargerThanLife weightedNeighbourhood(std::string_view text, NeighbourhoodFields fields) {
    const Lattice lattice = takeLattice(text);
    const bool weighsStates = text.find(',') != std::string_view::npos;
    const std::vector<std::uint8_t> digits = hexadecimalDigitsOf(takeUntil(text, ','));
    const std::size_t places = placesWithin(fields.range);
    if (digits.size() != places && digits.size() != 2 * places)
        throw Error("with range {}, NW takes {} or {} digits, not {}", fields.range, places, 2 * places,
                    digits.size());
    if (weighsStates && std::ssize(text) != fields.states)
        throw Error("{} states take as many weights, not {}", fields.states, text.size());
    const auto weightAt = [&](int x, int y) {
        const std::size_t place = numberOfPlace(x, y, fields.range);
        const bool isShort = digits.size() == places;
        const int bits = isShort ? digits[place] : digits[2 * place] << 4 | digits[2 * place + 1];
        const int sign = isShort ? 0x8 : 0x80;
        return bits < sign ? bits : sign - bits;
    };
    return {.range = fields.range,
            .spans = LargerThanLife::spansOf(fields.range, weightAt),
            .lattice = lattice,
            .stateWeights = hexadecimalDigitsOf(text)};
}

LargerThanLife anyNeighbourhood(std::string_view text, NeighbourhoodFields fields) {
    if (!text.starts_with('@') && !text.starts_with('w')) return namedNeighbourhood(text, fields);
    checkRange(fields.range, limits::kLifeRange);
    return (text.starts_with('@') ? customNeighbourhood : weightedNeighbourhood)(text.substr(1), fields);
}

}  // namespace

LargerThanLife parseWideNeighbourhood(std::string_view text, NeighbourhoodFields fields) {
    LargerThanLife rule = anyNeighbourhood(text, fields);
    if (rule.stateWeights.empty()) {
        rule.stateWeights.resize(static_cast<std::size_t>(fields.states));
        rule.stateWeights[1] = 1;
    }
    return rule;
}

}  // namespace fragmill::life
