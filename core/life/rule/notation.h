#pragma once

#include "core/life/rule/rule.h"

// Rules that are spelled out in their own names.
namespace fragmill::life {

// Reads B/S perhaps with letters and V or H, and MAP, each perhaps with the states of Generations; Wolfram's
// rules; and Larger than Life. Gives none if the text is in none of these notations. Throws if it is in one,
// but its numbers are out of range.
std::optional<Rule> parseNotation(std::string_view text);

// The part of parseNotation() that reads Larger than Life, from text in lower case: as MCell writes it, as
// Kellie Evans does, or in HROT notation.
std::optional<Rule> parseWideNotation(std::string_view text);

// Removes `expected` from the start of the text, if it is there.
bool takePrefix(std::string_view& text, std::string_view expected);
// Gives none unless the text is nine digits at most, and nothing else.
std::optional<int> wholeNumber(std::string_view text);
// Throws if no rule can have this many states.
int checkedStates(int states);

}  // namespace fragmill::life
