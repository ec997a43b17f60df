#pragma once

#include "filters/life/board.h"

namespace fragmill::life {

// A picture of part of a board, a pixel to a cell, kept in step with it.
class Painter {
public:
    // Starts from `picture`, which is the size of `view`; its alpha, and what history does not change, stay.
    Painter(Executor& executor, Board& board, Rect view, Style style, Surface picture);
    // Starts from the living cells, white on black.
    Painter(Executor& executor, Board& board, Rect view, Style style);

    // Advances the board and paints the result.
    void advance(std::int64_t generations);
    [[nodiscard]] const Surface& picture() const { return picture_; }

private:
    void advanceHistory(std::int64_t generations);

    Executor& executor_;
    Board& board_;
    Rect view_;
    Style style_;
    Surface picture_;
};

}  // namespace fragmill::life
