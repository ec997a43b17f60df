#include "core/life/objects/apgcode.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "core/life/cells/measure.h"

namespace fragmill::life {
namespace {

// A neighbour that leaves the 3 x 3 square must be one that does not matter.
bool keeps(const RuleTree& rule, Orientation orientation) {
    for (unsigned bits = 0; bits <= Neighbourhood::kAllAlive; ++bits) {
        const Neighbourhood cells = Neighbourhood::ofBits(bits);
        Neighbourhood turned;
        for (std::size_t place = 0; place < cells.cells.size(); ++place) {
            const auto [x, y] = orientation(offsetOf(static_cast<Place>(place)));
            if (std::abs(x) <= 1 && std::abs(y) <= 1)
                turned[static_cast<Place>(3 * (y + 1) + x + 1)] = cells.cells[place];
        }
        if (rule(turned) != rule(cells)) return false;
    }
    return true;
}

bool keeps(const LargerThanLife& rule, Orientation orientation) {
    for (const auto& [dy, left, right, weight] : rule.spans) {
        for (int dx = left; dx <= right; ++dx) {
            if (rule.weightAt(orientation({dx, dy})) != weight) return false;
        }
    }
    return true;
}

constexpr std::string_view kWechslerDigits = "0123456789abcdefghijklmnopqrstuvwxyz";

// Two are w, three are x, and y with a digit is from four to 39.
void addBlankColumns(std::int64_t count, std::string& code) {
    constexpr std::int64_t kFewestAfterY = 4;
    constexpr std::int64_t kMostAfterY = 39;
    while (count >= kFewestAfterY) {
        const std::int64_t taken = std::min(count, kMostAfterY);
        code += {'y', kWechslerDigits[static_cast<std::size_t>(taken - kFewestAfterY)]};
        count -= taken;
    }
    if (count > 0) code += std::string_view("0wx")[static_cast<std::size_t>(count - 1)];
}

// Strips of five rows with z between them, and a digit for each column, whose lowest bit is its top cell.
std::string wechslerCodeOf(const QuadTree& cells, Orientation orientation) {
    constexpr std::int64_t kStripRows = 5;
    std::vector<Position> turned;
    Box bounds;
    cells.forEachCell(QuadTree::boxOfRoot(cells.root().level), [&](Position cell, CellState) {
        turned.push_back(orientation(cell));
        bounds = bounds.joinedWith(Box::square(turned.back(), 1));
    });
    std::map<std::pair<std::int64_t, std::int64_t>, std::size_t> digits;  // by strip and column
    for (const Position cell : turned) {
        const auto [x, y] = cell - bounds.corner;
        digits[{y / kStripRows, x}] |= std::size_t{1} << y % kStripRows;
    }
    std::string code;
    std::int64_t strip = 0;
    std::int64_t column = 0;
    for (const auto& [place, digit] : digits) {
        for (; strip < place.first; ++strip, column = 0) code += 'z';
        addBlankColumns(place.second - column, code);
        code += kWechslerDigits[digit];
        column = place.second + 1;
    }
    return code;
}

struct NamedObject {
    std::string_view apgcode;
    std::string_view name;
};

// The objects that soups of Conway's Life leave most often, and some famous ones.
constexpr auto kNamedObjects = std::to_array<NamedObject>({
    {"xs4_33", "block"},
    {"xs4_252", "tub"},
    {"xs5_253", "boat"},
    {"xs6_696", "beehive"},
    {"xs6_356", "ship"},
    {"xs6_25a4", "barge"},
    {"xs6_39c", "aircraft carrier"},
    {"xs6_bd", "snake"},
    {"xs7_2596", "loaf"},
    {"xs7_25ac", "long boat"},
    {"xs7_178c", "eater 1"},
    {"xs7_3lo", "long snake"},
    {"xs8_6996", "pond"},
    {"xs8_69ic", "mango"},
    {"xs8_25ak8", "long barge"},
    {"xs8_35ac", "long ship"},
    {"xs8_3pm", "shillelagh"},
    {"xs8_178k8", "tub with tail"},
    {"xs8_312ko", "canoe"},
    {"xs9_31ego", "integral sign"},
    {"xs9_4aar", "hat"},
    {"xs9_25ako", "very long boat"},
    {"xs9_178ko", "trans-boat with tail"},
    {"xs9_178kc", "cis-boat with tail"},
    {"xs10_g8o652z01", "boat-tie"},
    {"xs10_35ako", "very long ship"},
    {"xs11_g8o652z11", "boat-ship-tie"},
    {"xs11_g0s453z11", "elevener"},
    {"xs12_g8o653z11", "ship-tie"},
    {"xs12_raar", "table on table"},
    {"xs14_g88m952z121", "half-bakery"},
    {"xs14_69bqic", "paperclip"},
    {"xs14_g88b96z123", "big S"},
    {"xs16_g88m996z1221", "bipond"},
    {"xp2_7", "blinker"},
    {"xp2_7e", "toad"},
    {"xp2_318c", "beacon"},
    {"xp2_2a54", "clock"},
    {"xp2_31ago", "bipole"},
    {"xp2_g0k053z11", "quadpole"},
    {"xp3_co9nas0san9oczgoldlo0oldlogz1047210127401", "pulsar"},
    {"xp4_37bkic", "mold"},
    {"xp5_idiidiz01w1", "octagon 2"},
    {"xp8_gk2gb3z11", "figure eight"},
    {"xp15_4r4z4r4", "pentadecathlon"},
    {"xq4_153", "glider"},
    {"xq4_6frc", "lightweight spaceship"},
    {"xq4_27dee6", "middleweight spaceship"},
    {"xq4_27deee6", "heavyweight spaceship"},
});

}  // namespace

std::vector<Orientation> symmetriesOf(const Rule& rule) {
    constexpr Orientation kQuarterTurn{{0, 1}, {-1, 0}};
    constexpr Orientation kSixthTurn{{1, 1}, {-1, 0}};
    std::vector<Orientation> symmetries;
    for (const Orientation turn : {kQuarterTurn, kSixthTurn}) {
        Orientation turned{{1, 0}, {0, 1}};
        for (int i = 0; i < 6; ++i) {
            turned = {turn(turned.right), turn(turned.down)};
            for (const Orientation each : {turned, Orientation{turned.down, turned.right}}) {
                if (std::ranges::count(symmetries, each) > 0) continue;
                if (rule.largerThanLife ? keeps(*rule.largerThanLife, each) : keeps(*rule.tree, each))
                    symmetries.push_back(each);
            }
        }
    }
    return symmetries;
}

std::string apgcodeOf(std::span<const QuadTree> phases, bool moves, std::span<const Orientation> symmetries) {
    std::string best;
    for (const QuadTree& phase : phases) {
        for (const Orientation orientation : symmetries) {
            std::string code = wechslerCodeOf(phase, orientation);
            if (best.empty() || code.size() < best.size() || (code.size() == best.size() && code < best))
                best = std::move(code);
        }
    }
    if (!moves && phases.size() == 1) return fmt::format("xs{}_{}", populationOf(phases.front()), best);
    return fmt::format("x{}{}_{}", moves ? 'q' : 'p', phases.size(), best);
}

std::string_view commonNameOf(std::string_view apgcode) {
    const auto* found = std::ranges::find(kNamedObjects, apgcode, &NamedObject::apgcode);
    return found == kNamedObjects.end() ? std::string_view() : found->name;
}

}  // namespace fragmill::life
