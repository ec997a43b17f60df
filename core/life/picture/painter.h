#pragma once

#include "core/image/image.h"
#include "core/life/cells/quad_tree.h"
#include "core/life/picture/viewport.h"
#include "core/life/rule/rule.h"

// The styles in which a run is drawn. A painter advances the run itself, since some styles must see the
// generations between two frames.
namespace fragmill::life {

// A run, as far as a painter needs to know it.
class RunningPattern {
public:
    virtual ~RunningPattern() = default;
    // If `births` is not null, it must be empty, and gets every cell that was born on the way.
    virtual void advance(std::int64_t generations, QuadTree* births) = 0;
    [[nodiscard]] virtual QuadTree cells() const = 0;
};

// Draws a run with a pixel to each cell, or when zoomed out, to each square of cells.
class Painter {
public:
    virtual ~Painter() = default;
    // Advances the pattern, in as many parts as the style needs, and paints the result.
    virtual Image paintAfter(RunningPattern& subject, std::int64_t generations) = 0;
    // Carries what the painter remembers over to another view, which is not zoomed out. `present` is the last
    // generation that it painted. Returns false if a new painter would do as well.
    virtual bool moveTo(const Viewport& /*view*/, const QuadTree& /*present*/) { return false; }
};

// What a painter paints on.
struct Canvas {
    Viewport view;
    std::vector<Color> colors;  // as DrawOptions has them
    // The seed's picture, or null. Its depth and alpha are kept, as is whatever the history style does not
    // change.
    std::shared_ptr<const Image> backdrop;

    // The size of what a painter gives, before it is magnified.
    [[nodiscard]] Size size() const {
        return Box{{}, {view.cells.width() / view.cellsPerPixel, view.cells.height() / view.cellsPerPixel}}
            .size();
    }
};

// Gives each state a colour.
std::unique_ptr<Painter> makeStatePainter(Canvas canvas, const Rule& rule);
// Shades each pixel by the share of its cells that are alive, for a view that is zoomed out.
std::unique_ptr<Painter> makeDensityPainter(const Canvas& canvas, const Rule& rule);
// Shows recent change in red, life in green and past life in blue, as the life step does.
std::unique_ptr<Painter> makeHistoryPainter(const Canvas& canvas, const QuadTree& start);
// Colours living cells by their age, and gives dead ones a fading trail.
std::unique_ptr<Painter> makeAgePainter(const Canvas& canvas);

// A colour for each state. If fewer are given, the first is the dead cells', and the rest are spread as a
// gradient over the living states. The rule supplies what is not given.
std::vector<Color> paletteFor(const Rule& rule, const std::vector<Color>& given);

// An image with a pixel for each index, row by row, in that entry of the palette.
Image imageOfIndices(std::span<const CellState> indices, Size size, std::span<const Color> palette);

}  // namespace fragmill::life
