#include "core/pipeline/tiling.h"

#include "core/support/error.h"

namespace fragmill {
namespace {

// Strips of about this many pixels reuse a few small textures, where a photograph would fault in large ones.
constexpr std::int64_t kStripPixels = 2'000'000;
// Smaller strips are not worth more than this share of repeated work in their overlaps.
constexpr double kMostRepeatedWork = 1.15;

Rect alignedLeft(Rect region) {
    return Rect::between(region.x - region.x % kPackedPixels, region.y, region.right(), region.bottom());
}

class TilePlanner {
public:
    TilePlanner(Stages stages, Size input, Depth depth) : stages_(stages), input_(input), depth_(depth) {}

    // The size that each surface needs, over all the tiles of this size.
    struct Demand {
        Size texture;
        std::int64_t largestSurface = 0;
        std::int64_t totalPixels = 0;
    };

    [[nodiscard]] std::vector<Rect> regions(Size tile) const {
        const Size output = stages_.back()->outputSize();
        std::vector<Rect> regions;
        for (int y = 0; y < output.height; y += tile.height) {
            for (int x = 0; x < output.width; x += tile.width) {
                regions.push_back(Rect{x, y, tile.width, tile.height}.clippedTo(Rect::of(output)));
            }
        }
        return regions;
    }

    [[nodiscard]] Demand demand(Size tile) const {
        Demand demand;
        for (const Rect region : regions(tile)) {
            const Tile shapes = tileFor(stages_, input_, depth_, region);
            for (const SurfaceShape& shape : shapes) {
                demand.texture.width = std::max(demand.texture.width, shape.region.width);
                demand.texture.height = std::max(demand.texture.height, shape.region.height);
                demand.largestSurface = std::max(demand.largestSurface, shape.region.size().area());
                demand.totalPixels += shape.region.size().area();
            }
        }
        return demand;
    }

    // Halves one side until the textures fit. Rows and columns are independent, so a probe along
    // one axis tells, and stays cheap however small the tiles get.
    [[nodiscard]] int shrinkToFit(int Size::*side, int unit, int limit) const {
        Size probe = stages_.back()->outputSize();
        while (demand(probe).texture.*side > limit) {
            if (probe.*side <= unit) failToTile(probe, side, limit);
            probe.*side = divideRoundingUp(probe.*side, 2 * unit) * unit;
        }
        return probe.*side;
    }

private:
    [[noreturn]] void failToTile(Size probe, int Size::*side, int limit) const {
        const Stage& culprit = [&]() -> const Stage& {
            for (std::size_t first = stages_.size() - 1; first > 0; --first) {
                const TilePlanner tail(stages_.subspan(first), stages_[first - 1]->outputSize(), depth_);
                if (tail.demand(probe).texture.*side > limit) return *stages_[first];
            }
            return *stages_.front();
        }();
        throw Error(
            "{} cannot be tiled: the smallest tile reads {} pixels across, and this device's limit is {}",
            culprit.name(), demand(probe).texture.*side, limit);
    }

    Stages stages_;
    Size input_;
    Depth depth_;
};

}  // namespace

Tile tileFor(Stages stages, Size input, Depth depth, Rect region) {
    Tile tile(stages.size() + 1);
    tile.back() = {stages.back()->outputSize(), region, depth, fastestLayout(depth)};
    for (std::size_t i = stages.size(); i-- > 0;) {
        const Size picture = i == 0 ? input : stages[i - 1]->outputSize();
        // A stage that cannot be tiled also makes the one after it start from a whole picture.
        const bool takesWhole = i > 0 && !stages[i - 1]->canBeTiled();
        const Rect needed = takesWhole ? Rect::of(picture)
                                       : stages[i]->footprint(tile[i + 1].region).value_or(Rect::of(picture));
        tile[i] = {picture, alignedLeft(needed.clippedTo(Rect::of(picture))), depth,
                   stages[i]->preferredInput(depth)};
    }
    return tile;
}

bool fitsTextures(const Tile& tile, int textureLimit) {
    return std::all_of(tile.begin(), tile.end(), [&](const SurfaceShape& shape) {
        return shape.region.size().longerSide() <= textureLimit;
    });
}

std::vector<Rect> planTiles(Stages stages, Size input, Depth depth, int textureLimit) {
    const TilePlanner planner(stages, input, depth);
    Size tile{planner.shrinkToFit(&Size::width, kPackedPixels, textureLimit),
              planner.shrinkToFit(&Size::height, 1, textureLimit)};
    TilePlanner::Demand demand = planner.demand(tile);
    const double mostPixels = static_cast<double>(demand.totalPixels) * kMostRepeatedWork;
    while (demand.largestSurface > kStripPixels && tile.height > 1) {
        const Size thinner{tile.width, divideRoundingUp(tile.height, 2)};
        demand = planner.demand(thinner);
        if (static_cast<double>(demand.totalPixels) > mostPixels) break;
        tile = thinner;
    }
    return planner.regions(tile);
}

}  // namespace fragmill
