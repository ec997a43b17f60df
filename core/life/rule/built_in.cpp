#include "core/life/rule/built_in.h"

#include <array>

#include "core/life/rule/notation.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

Rule wireWorld() {
    enum : CellState { Empty, Head, Tail, Wire };
    const auto next = [](const Neighbourhood& cells) -> CellState {
        const int heads = cells.neighboursIn(Head);
        switch (cells[Place::Centre]) {
            case Head: return Tail;
            case Tail: return Wire;
            case Wire: return heads == 1 || heads == 2 ? Head : Wire;
            default: return Empty;
        }
    };
    return {.name = "WireWorld",
            .states = 4,
            .tree = std::make_shared<RuleTree>(RuleTree::of({Empty, Head, Empty, Empty}, next)),
            .colors = {colorOfBytes(48, 48, 48), colorOfBytes(0, 128, 255), colorOfBytes(255, 255, 255),
                       colorOfBytes(255, 128, 0)}};
}

// Each name is in lower case, and has only letters and digits.
struct CommonName {
    std::string_view names;  // with spaces between them
    std::string_view notation;
};

constexpr auto kCommonNames = std::to_array<CommonName>({
    {"life conway conwayslife", kConwaysRule},
    {"2x2", "B36/S125"},
    {"34life", "B34/S34"},
    {"amoeba", "B357/S1358"},
    {"anneal", "B4678/S35678"},
    {"antilife", "B0123478/S01234678"},
    {"assimilation", "B345/S4567"},
    {"coagulations", "B378/S235678"},
    {"coral", "B3/S45678"},
    {"dayandnight daynight", "B3678/S34678"},
    {"diamoeba", "B35678/S5678"},
    {"dotlife", "B3/S023"},
    {"drylife", "B37/S23"},
    {"eightlife", "B3/S238"},
    {"flock", "B3/S12"},
    {"fredkin", "B1357/S02468"},
    {"gnarl", "B1/S1"},
    {"highlife", "B36/S23"},
    {"honeylife", "B38/S238"},
    {"justfriends", "B2-a/S12"},
    {"lifewithoutdeath", "B3/S012345678"},
    {"livefreeordie", "B2/S0"},
    {"longlife", "B345/S5"},
    {"maze", "B3/S12345"},
    {"mazectric", "B3/S1234"},
    {"morley move", "B368/S245"},
    {"pedestrianlife", "B38/S23"},
    {"persianrug serviettes", "B234/S"},
    {"plowworld", "B378/S012345678"},
    {"pseudolife", "B357/S238"},
    {"replicator", "B1357/S1357"},
    {"seeds", "B2/S"},
    {"stains", "B3678/S235678"},
    {"tlife", "B3/S2-i34q"},
    {"vote", "B5678/S45678"},
    {"walledcities", "B45678/S2345"},
    {"briansbrain", "/2/3"},
    {"starwars", "345/2/4"},
    {"bosco boscosrule bugs", "R5,C0,M1,S34..58,B34..45,NM"},
    {"bugsmovie", "R10,C0,M1,S123..212,B123..170,NM"},
    {"globe", "R8,C0,M0,S163..223,B74..252,NM"},
    {"majority", "R4,C0,M1,S41..81,B41..81,NM"},
    {"waffle", "R7,C0,M1,S100..200,B75..170,NM"},
});

}  // namespace

std::optional<Rule> builtInRule(std::string_view name) {
    std::string plain = toLower(name);
    std::erase_if(plain, [](char c) { return std::string_view(" -_'&").find(c) != std::string_view::npos; });
    if (plain == "wireworld") return wireWorld();
    for (const auto& [names, notation] : kCommonNames) {
        if (isAmongWords(plain, names)) return parseNotation(notation);
    }
    return std::nullopt;
}

}  // namespace fragmill::life
