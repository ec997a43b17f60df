#include "core/pipeline/chain.h"

#include "core/pipeline/tiling.h"
#include "core/support/error.h"

namespace fragmill {
namespace {

bool canBeTiled(const std::unique_ptr<const Stage>& stage) {
    return stage->canBeTiled();
}

Tile wholeTile(Stages stages, const Image& input) {
    return tileFor(stages, input.size(), input.depth(), Rect::of(stages.back()->outputSize()));
}

void drawTile(Executor& executor, Stages stages, const Tile& tile, const Image& input, Image& output) {
    Surface surface{.shape = tile.front()};
    if (input.size().area() > 0) surface = upload(executor, input, tile.front().region, tile.front().layout);
    for (std::size_t i = 0; i < stages.size(); ++i) surface = stages[i]->draw(executor, surface, tile[i + 1]);
    download(surface, output);
}

// True when no tile reads pixels that another writes, so that the output can overwrite the input.
bool worksInPlace(const std::vector<Tile>& tiles) {
    return std::all_of(tiles.begin(), tiles.end(), [](const Tile& tile) {
        return tile.front().picture == tile.back().picture && tile.front().region == tile.back().region;
    });
}

Image drawTiles(Executor& executor, Stages stages, const std::vector<Tile>& tiles, Image input) {
    Image fresh = worksInPlace(tiles) ? Image() : Image(stages.back()->outputSize(), input.depth());
    Image& output = worksInPlace(tiles) ? input : fresh;
    const bool inputIsOpaque = input.knownOpaque;
    for (const Tile& tile : tiles) {
        input.knownOpaque = inputIsOpaque;
        drawTile(executor, stages, tile, input, output);
    }
    if (&output != &input) output.metadata = std::move(input.metadata);
    return std::move(output);
}

Image runTiled(Executor& executor, Stages stages, Image input) {
    std::vector<Tile> tiles;
    for (const Rect region : planTiles(stages, input.size(), input.depth(), executor.textureLimit())) {
        tiles.push_back(tileFor(stages, input.size(), input.depth(), region));
    }
    return drawTiles(executor, stages, tiles, std::move(input));
}

Image runWhole(Executor& executor, Stages stages, Image input) {
    const Tile tile = wholeTile(stages, input);
    for (std::size_t i = 0; i < stages.size(); ++i) {
        if (fitsTextures({tile[i], tile[i + 1]}, executor.textureLimit())) continue;
        const Size size = std::max(tile[i].picture, tile[i + 1].picture,
                                   [](Size a, Size b) { return a.longerSide() < b.longerSide(); });
        throw Error("{} cannot be tiled, and {} is beyond this device's limit of {} pixels a side; {}",
                    stages[i]->name(), toString(size), executor.textureLimit(),
                    tile[i].picture.area() > 0 ? "resize or crop first" : "choose a smaller --size");
    }
    return drawTiles(executor, stages, {tile}, std::move(input));
}

}  // namespace

Image runChain(Executor& executor, const Chain& chain, Image input) {
    if (!std::all_of(chain.begin(), chain.end(), canBeTiled) &&
        fitsTextures(wholeTile(chain, input), executor.textureLimit())) {
        return runWhole(executor, chain, std::move(input));
    }
    // Each run of stages that can be tiled, or that cannot, goes from memory to memory.
    for (auto first = chain.begin(); first != chain.end();) {
        const bool tiled = canBeTiled(*first);
        const auto last =
            std::find_if(first, chain.end(), [&](const auto& stage) { return canBeTiled(stage) != tiled; });
        input = (tiled ? runTiled : runWhole)(executor, Stages(first, last), std::move(input));
        first = last;
    }
    return input;
}

}  // namespace fragmill
