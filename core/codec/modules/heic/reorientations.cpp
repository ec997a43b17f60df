#include "core/codec/modules/heic/reorientations.h"

namespace fragmill {
namespace {

Reorientation anticlockwise(int quarterTurns) {
    switch (quarterTurns) {
        case 1: return {.transposes = true, .mirrorsX = true};
        case 2: return {.mirrorsX = true, .mirrorsY = true};
        case 3: return {.transposes = true, .mirrorsY = true};
        default: return {};
    }
}

}  // namespace

std::vector<Reorientation> reorientationsOf(const HeifItem& item) {
    std::vector<Reorientation> reorientations;
    for (const auto& [property, isEssential] : item.properties) {
        if (property.data.empty()) continue;
        const int value = property.data.front();
        const bool swapsLeftAndRight = (value & 1) != 0;
        if (property.type == "irot") reorientations.push_back(anticlockwise(value & 3));
        if (property.type == "imir")
            reorientations.push_back({.mirrorsX = swapsLeftAndRight, .mirrorsY = !swapsLeftAndRight});
    }
    return reorientations;
}

}  // namespace fragmill
