#pragma once

#include <bitset>
#include <optional>
#include <string>

// The lists after B and S: counts of neighbours, each perhaps narrowed by letters for their shapes, which are
// Alan Hensel's on squares and Paul Callahan's on hexagons.
namespace fragmill::life {

// A bit for each arrangement of the neighbours, numbered as Neighbourhood::ofBits() does, the centre being
// dead.
using Conditions = std::bitset<512>;

// The neighbours that count, in those bits. Each octal digit is a row.
enum class NeighbourMask : unsigned { Moore = 0757, Hexagonal = 0653, VonNeumann = 0252 };
inline constexpr unsigned kCentreBit = 0020;

// Reads a list in lower case, such as "2-a34q". Gives none if the text is not such a list.
std::optional<Conditions> parseConditions(std::string_view text, NeighbourMask neighbours);
// The shortest spelling, as Golly chooses it.
std::string toString(const Conditions& conditions, NeighbourMask neighbours);

}  // namespace fragmill::life
