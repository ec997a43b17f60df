#include "core/pipeline/tiling.h"

#include "core/support/error.h"

namespace fragmill {
namespace {

// Strips of about this many pixels stay in the cache from the decoder to the encoder.
constexpr std::int64_t kStripPixels = 600'000;
// Smaller strips are not worth more than this share of repeated work in their overlaps.
constexpr double kMostRepeatedWork = 1.15;

// Reads past an edge get the pixels on it, so a footprint that misses the picture still needs those.
Rect regionFor(Rect footprint, Size picture) {
    const int left = std::clamp(footprint.x, 0, std::max(picture.width - 1, 0));
    const int top = std::clamp(footprint.y, 0, std::max(picture.height - 1, 0));
    return Rect::between(left - left % kPackedPixels, top,
                         std::min(std::max(footprint.right(), left + 1), picture.width),
                         std::min(std::max(footprint.bottom(), top + 1), picture.height));
}

Size larger(Size a, Size b) {
    return {std::max(a.width, b.width), std::max(a.height, b.height)};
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
            demand.texture = larger(demand.texture, shapes.largestSides());
            for (const SurfaceShape& shape : shapes.line) {
                demand.largestSurface = std::max(demand.largestSurface, shape.region.size().area());
                demand.totalPixels += shape.region.size().area();
            }
        }
        return demand;
    }

    // Halves the tile until its textures fit, each time along the side that helps more.
    [[nodiscard]] Size largestThatFits(int limit) const {
        Size tile = stages_.back()->outputSize();
        const auto excess = [&](Size candidate) {
            const Size texture = demand(candidate).texture;
            return std::max(texture.width - limit, 0) + std::max(texture.height - limit, 0);
        };
        if (excess(tile) == 0) return tile;
        checkSmallestFits(limit);
        do {
            const Size narrower{
                std::min(tile.width, divideRoundingUp(tile.width, 2 * kPackedPixels) * kPackedPixels),
                tile.height};
            const Size shorter{tile.width, divideRoundingUp(tile.height, 2)};
            if (narrower == tile && shorter == tile)
                failToTile(*stages_.front(), demand(tile).texture, limit);
            const bool narrows =
                shorter == tile || (narrower != tile && std::pair(excess(narrower), tile.height) <
                                                            std::pair(excess(shorter), tile.width));
            tile = narrows ? narrower : shorter;
        } while (excess(tile) > 0);
        return tile;
    }

private:
    // A tile in the middle has the widest reach. The last stage that it is too wide for gets the blame.
    void checkSmallestFits(int limit) const {
        const Size output = stages_.back()->outputSize();
        const Rect middle =
            Rect{output.width / 2 / kPackedPixels * kPackedPixels, output.height / 2, kPackedPixels, 1}
                .clippedTo(Rect::of(output));
        const Tile smallest = tileFor(stages_, input_, depth_, middle);
        for (std::size_t i = stages_.size(); i-- > 0;) {
            if (smallest.line[i].region.size().longerSide() > limit)
                failToTile(*stages_[i], smallest.largestSides(), limit);
        }
    }

    [[noreturn]] static void failToTile(const Stage& culprit, Size needed, int limit) {
        throw Error(
            "{} cannot be tiled: the smallest tile reads {} pixels across, and this device's limit is {}",
            culprit.name(), needed.longerSide(), limit);
    }

    Stages stages_;
    Size input_;
    Depth depth_;
};

}  // namespace

Tile tileFor(Stages stages, Size input, Depth depth, Rect region) {
    Tile tile{.line = std::vector<SurfaceShape>(stages.size() + 1),
              .sides = std::vector<std::vector<SurfaceShape>>(stages.size())};
    tile.line.back() = {.picture = stages.back()->outputSize(),
                        .region = region,
                        .depth = depth,
                        .layout = fastestLayout(depth)};
    for (std::size_t i = stages.size(); i-- > 0;) {
        const Rect output = tile.line[i + 1].region;
        const Size picture = i == 0 ? input : stages[i - 1]->outputSize();
        // A stage that cannot be tiled also makes the one after it start from a whole picture.
        const bool takesWhole = i > 0 && !stages[i - 1]->canBeTiled();
        const Rect needed =
            takesWhole ? Rect::of(picture) : stages[i]->footprint(output).value_or(Rect::of(picture));
        tile.line[i] = {.picture = picture,
                        .region = regionFor(needed, picture),
                        .depth = depth,
                        .layout = stages[i]->preferredInput(depth)};
        for (const auto& [image, footprint] : stages[i]->sideInputs()) {
            tile.sides[i].push_back({.picture = image->size(),
                                     .region = regionFor(footprint(output), image->size()),
                                     .depth = image->depth()});
        }
    }
    return tile;
}

Size Tile::largestSides() const {
    Size largest;
    for (const SurfaceShape& shape : line) largest = larger(largest, shape.region.size());
    for (const std::vector<SurfaceShape>& ofStage : sides) {
        for (const SurfaceShape& shape : ofStage) largest = larger(largest, shape.region.size());
    }
    return largest;
}

std::vector<Rect> planTiles(Stages stages, Size input, Depth depth, int textureLimit) {
    const TilePlanner planner(stages, input, depth);
    Size tile = planner.largestThatFits(textureLimit);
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
