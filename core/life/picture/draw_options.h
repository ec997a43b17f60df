#pragma once

#include <optional>
#include <vector>

#include "core/life/cells/box.h"
#include "core/support/color.h"
#include "core/support/enum_names.h"

// What the user says about the pictures of a run.
namespace fragmill::life {

// The red of the history style has faded to nothing after this many generations, so earlier generations can
// be painted all at once.
inline constexpr std::int64_t kHistoryFade = 20;

enum class Style { Mono, History, Age };
inline constexpr auto kStyleNames =
    enumNames<Style>({{"mono", Style::Mono}, {"history", Style::History}, {"age", Style::Age}});

struct DrawOptions {
    Style style = Style::Mono;
    std::optional<Box> view;             // the cells to show; by default, all
    std::optional<Size> fit;             // the picture's size, from which the scale then follows
    int scale = 1;                       // pixels along a cell's side
    std::optional<std::int64_t> margin;  // in cells, around what would be shown without it
    bool follows = false;                // whether each frame is centred on the pattern
    bool hasHexagons = false;
    bool hasGrid = false;
    std::vector<Color> colors;  // the dead one first; none for the rule's own
};

}  // namespace fragmill::life
