#pragma once

#include <span>

#include "core/life/cells/bit_grid.h"
#include "core/life/rule/circuit.h"

// A generation of any two-state rule of range 1, for 64 cells in each word and several words in each vector.
namespace fragmill::life {

// Numbers of words are multiples of this, which is the widest vector.
inline constexpr std::size_t kVectorWords = 4;

// Where the neighbours of a run of words lie. Beside own[i] are west[i] and east[i], and the rows above and
// below are `pitch` words before and after all three.
struct WordNeighbours {
    const BitGrid::Word* west;
    const BitGrid::Word* own;
    const BitGrid::Word* east;
    std::ptrdiff_t pitch;
};

// Writes the next generation of as many words as `next` holds.
void stepWords(const BitLogic& logic, const WordNeighbours& cells, std::span<BitGrid::Word> next);

// The same for whole rows of `pitch` words, which is faster because each row is summed once. The rows before
// and after them are read, and one more word at each end.
void stepRows(const BitLogic& logic, const BitGrid::Word* cells, std::size_t pitch,
              std::span<BitGrid::Word> next);

// The same as stepWords() for a rule of the kind ByCells, a pitch of 1 and an even number of rows, but only
// these columns are right. It looks up the cells near living ones, which is faster than a circuit for all of
// them.
void stepColumns(const BitLogic& logic, const WordNeighbours& cells, BitGrid::Word columns,
                 std::span<BitGrid::Word> next);

// Takes any number of words.
std::int64_t countLiving(std::span<const BitGrid::Word> words);

}  // namespace fragmill::life
