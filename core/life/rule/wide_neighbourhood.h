#pragma once

#include <string_view>

#include "core/life/rule/larger_than_life.h"

// The neighbourhoods of Larger than Life, which follow the N of a rule.
namespace fragmill::life {

// What the text before the N says about a neighbourhood.
struct NeighbourhoodFields {
    int range = 1;
    int states = 2;
    bool countsItself = false;
};

// Reads a letter in lower case, with the digits that follow @ or w, and gives a rule that still lacks its
// counts. Throws if the text is no neighbourhood, or does not suit the fields.
LargerThanLife parseWideNeighbourhood(std::string_view text, NeighbourhoodFields fields);

}  // namespace fragmill::life
