#pragma once

#include "filters/life/cells/cells.h"
#include "filters/life/rule/world.h"

namespace fragmill::life {

// All that it takes to carry on a run.
struct Universe {
    World world;
    Cells cells;
    std::int64_t generation = 0;
};

}  // namespace fragmill::life
