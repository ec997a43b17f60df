#include "core/life/rule/conditions.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "core/support/text.h"

namespace fragmill::life {
namespace {

struct Shape {
    char letter;
    unsigned example;  // an octal digit for each row
};

// Five, six and seven neighbours take the letter of the cells that they leave empty.
constexpr std::array<Shape, 31> kShapes{{
    {'c', 0400}, {'e', 0200}, {'a', 0600}, {'c', 0500}, {'e', 0240}, {'i', 0050}, {'k', 0410}, {'n', 0104},
    {'a', 0640}, {'c', 0504}, {'e', 0250}, {'i', 0700}, {'j', 0340}, {'k', 0214}, {'n', 0540}, {'q', 0304},
    {'r', 0450}, {'y', 0414}, {'a', 0740}, {'c', 0505}, {'e', 0252}, {'i', 0550}, {'j', 0254}, {'k', 0614},
    {'n', 0704}, {'q', 0314}, {'r', 0650}, {'t', 0454}, {'w', 0344}, {'y', 0514}, {'z', 0154},
}};

// Paul Callahan's ortho, meta and para. Four neighbours take the letter of the two cells that they leave
// empty.
constexpr std::array<Shape, 6> kHexagonalShapes{
    {{'o', 0600}, {'m', 0410}, {'p', 0050}, {'o', 0640}, {'m', 0601}, {'p', 0412}}};

// The cell at each place comes from the place that `from` names.
unsigned rearranged(unsigned bits, const std::array<int, 9>& from) {
    unsigned result = 0;
    for (const int place : from) result = result << 1 | (bits >> (8 - place) & 1);
    return result;
}

// The arrangements that are `example` turned or mirrored, whatever the cells that do not count.
Conditions everyTurnOf(unsigned example, NeighbourMask neighbours) {
    constexpr std::array kQuarterTurn{6, 3, 0, 7, 4, 1, 8, 5, 2};
    constexpr std::array kSixthTurn{3, 0, 2, 7, 4, 1, 6, 8, 5};
    constexpr std::array kMirror{0, 3, 6, 1, 4, 7, 2, 5, 8};
    Conditions turns;
    for (int turn = 0; turn < 6; ++turn) {
        example = rearranged(example, neighbours == NeighbourMask::Hexagonal ? kSixthTurn : kQuarterTurn);
        turns.set(example).set(rearranged(example, kMirror));
    }
    for (unsigned bits = 0; bits < turns.size(); ++bits)
        turns[bits] = turns[bits & (static_cast<unsigned>(neighbours) | kCentreBit)];
    return turns;
}

// In the order in which they are written.
std::vector<std::pair<char, Conditions>> lettersFor(int count, NeighbourMask neighbours) {
    std::span<const Shape> shapes;
    if (neighbours == NeighbourMask::Moore) shapes = kShapes;
    if (neighbours == NeighbourMask::Hexagonal) shapes = kHexagonalShapes;
    const auto all = static_cast<unsigned>(neighbours);
    const int empty = std::popcount(all) - count;
    std::vector<std::pair<char, Conditions>> letters;
    for (const auto [letter, example] : shapes) {
        if (std::popcount(example) == std::min(count, empty))
            letters.emplace_back(letter, everyTurnOf(count > empty ? example ^ all : example, neighbours));
    }
    return letters;
}

Conditions everyWith(int count, NeighbourMask neighbours) {
    Conditions all;
    for (unsigned bits = 0; bits < all.size(); ++bits) {
        all[bits] =
            (bits & kCentreBit) == 0 && std::popcount(bits & static_cast<unsigned>(neighbours)) == count;
    }
    return all;
}

}  // namespace

std::optional<Conditions> parseConditions(std::string_view text, NeighbourMask neighbours) {
    Conditions conditions;
    while (!text.empty()) {
        const int count = text.front() - '0';
        if (count < 0 || count > std::popcount(static_cast<unsigned>(neighbours))) return std::nullopt;
        std::string_view given = text.substr(1, text.find_first_of("0123456789", 1) - 1);
        text.remove_prefix(1 + given.size());
        const bool excludes = given.empty() || given.starts_with('-');
        if (given.starts_with('-')) given.remove_prefix(1);
        const auto letters = lettersFor(count, neighbours);
        Conditions named;
        for (const char letter : given) {
            const auto found = std::ranges::find(letters, letter, &std::pair<char, Conditions>::first);
            if (found == letters.end()) return std::nullopt;
            named |= found->second;
        }
        conditions |= excludes ? everyWith(count, neighbours) & ~named : named;
    }
    return conditions;
}

std::string toString(const Conditions& conditions, NeighbourMask neighbours) {
    std::string text;
    for (int count = 0; count <= 8; ++count) {
        if ((conditions & everyWith(count, neighbours)).none()) continue;
        std::string present;
        std::string absent = "-";
        for (const auto& [letter, shapes] : lettersFor(count, neighbours)) {
            std::string& letters = (conditions & shapes).any() ? present : absent;
            letters += letter;
        }
        text += static_cast<char>('0' + count);
        if (absent != "-") text += present.size() <= absent.size() ? present : absent;
    }
    return text;
}

}  // namespace fragmill::life
