#include "core/pipeline/chain.h"

#include <algorithm>
#include <utility>

#include "core/image/read_ahead.h"
#include "core/pipeline/tiling.h"
#include "core/support/error.h"
#include "core/support/remedy.h"
#include "core/system/memory_cap.h"
#include "core/system/thread.h"

namespace fragmill {
namespace {

bool canBeTiled(const std::shared_ptr<const Stage>& stage) {
    return stage->canBeTiled();
}

int textureLimitOf(const Workspace& workspace) {
    return workspace.withDeviceLocked([](DrawContext& context) { return context.executor.textureLimit(); });
}

Tile wholeTile(Stages stages, const ImageHeader& input) {
    return tileFor(stages, input.size, input.depth, Rect::of(stages.back()->outputSize()));
}

Surface drawTile(DrawContext& context, Stages stages, const Tile& tile, Surface surface) {
    for (std::size_t i = 0; i < stages.size(); ++i) {
        StageInputs inputs{.main = std::move(surface)};
        for (const SideInput& side : stages[i]->sideInputs()) {
            const SurfaceShape& shape = tile.sides[i][inputs.sides.size()];
            inputs.sides.push_back(upload(context.executor, *side.image, shape.region, shape.layout));
        }
        surface = stages[i]->draw(context, inputs, tile.line[i + 1]);
    }
    return surface;
}

// Draws one tile from `pixels` into a band of the result, whose first row is `top`.
void drawInto(Image& band, int top, const Workspace& workspace, Stages stages, const Tile& tile,
              const Rows& pixels, bool isOpaque) {
    workspace.withDeviceLocked([&](DrawContext& context) {
        Surface source = upload(context.executor, pixels, tile.line.front(), isOpaque);
        download(drawTile(context, stages, tile, std::move(source)), band, top);
    });
}

// Draws a row of tiles at a time, and holds only the input rows that are still to be read.
class TiledRun final : public BandSource {
public:
    TiledRun(Workspace workspace, Stages stages, ImageStream input)
        : workspace_(std::move(workspace)), stages_(stages.begin(), stages.end()), input_(std::move(input)) {
        const ImageHeader& header = input_.header();
        regions_ = planTiles(stages_, header.size, header.depth, textureLimitOf(workspace_));
        firstRowStillNeeded_.resize(regions_.size() + 1, header.size.height);
        for (std::size_t i = regions_.size(); i-- > 0;) {
            firstRowStillNeeded_[i] = std::min(firstRowStillNeeded_[i + 1], tileAt(i).line.front().region.y);
        }
    }

    Image band(int top, int rows) override {
        // The band is made of whole strips: as many as fit in the rows that were asked for, and at least one.
        int bottom = regions_[next_].bottom();
        for (const Rect region : std::span(regions_).subspan(next_)) {
            if (region.bottom() > top + rows) break;
            bottom = region.bottom();
        }

        Image band({stages_.back()->outputSize().width, bottom - top}, input_.header().depth);
        for (; next_ < regions_.size() && regions_[next_].y < bottom; ++next_) {
            const Tile tile = tileAt(next_);
            const SurfaceShape& source = tile.line.front();
            input_.releaseAbove(firstRowStillNeeded_[next_]);
            drawInto(band, top, workspace_, stages_, tile,
                     input_.rows(source.region.y, source.region.bottom()), input_.header().knownOpaque);
        }
        if (next_ == regions_.size()) input_.finish();
        return band;
    }

private:
    [[nodiscard]] Tile tileAt(std::size_t index) const {
        return tileFor(stages_, input_.header().size, input_.header().depth, regions_[index]);
    }

    Workspace workspace_;
    Chain stages_;
    RowWindow input_;
    std::vector<Rect> regions_;
    std::vector<int> firstRowStillNeeded_;  // by each tile and those after it
    std::size_t next_ = 0;
};

ImageStream runTiled(const Workspace& workspace, Stages stages, ImageStream input) {
    ImageHeader header = input.header;
    header.size = stages.back()->outputSize();
    for (const auto& stage : stages) header.knownOpaque = stage->drawsOpaque(header.knownOpaque);
    return {std::move(header), std::make_unique<TiledRun>(workspace, stages, std::move(input))};
}

// Bands that miss the stage's changed area pass through untouched.
ImageStream runWithinChangedArea(const Workspace& workspace, const std::shared_ptr<const Stage>& stage,
                                 ImageStream input) {
    const ImageHeader header = input.header;
    const Rect changed = *stage->changedArea();
    // A texel is read and written whole.
    const Rect area =
        Rect::between(changed.x - changed.x % kPackedPixels, changed.y,
                      divideRoundingUp(changed.right(), kPackedPixels) * kPackedPixels, changed.bottom());
    const int side = textureLimitOf(workspace) / kPackedPixels * kPackedPixels;
    ImageStream result = mapBands(inShortBands(std::move(input)), [=, bottom = 0](Image band) mutable {
        const int top = std::exchange(bottom, bottom + band.height());
        const Rect part = area.clippedTo(Rect::of(band.size()).moved(0, top));
        if (part.empty()) return band;
        Image drawn = band.clone();
        drawn.knownOpaque = false;
        const Rows pixels = Rows::of(band, top);
        for (int y = part.y; y < part.bottom(); y += side) {
            for (int x = part.x; x < part.right(); x += side) {
                const Tile tile =
                    tileFor({&stage, 1}, header.size, header.depth, Rect{x, y, side, side}.clippedTo(part));
                drawInto(drawn, top, workspace, {&stage, 1}, tile, pixels, header.knownOpaque);
            }
        }
        return drawn;
    });
    result.header.knownOpaque = stage->drawsOpaque(header.knownOpaque);
    return result;
}

void checkFitsWhole(Stages stages, const Tile& tile, int limit) {
    for (std::size_t i = 0; i < stages.size(); ++i) {
        const Tile own{.line = {tile.line[i], tile.line[i + 1]}, .sides = {tile.sides[i]}};
        if (own.largestSides().longerSide() <= limit) continue;
        const std::string problem =
            fmt::format("{} cannot be tiled, and {} is beyond this device's limit of {} pixels a side",
                        stages[i]->name(), toString(own.largestSides()), limit);
        if (tile.line[i].picture.area() > 0) throw Error("{}; resize or crop first", problem);
        throw Error(Remedy::ChooseSmallerSize, "{}", problem);
    }
}

ImageStream runWhole(const Workspace& workspace, Stages stages, ImageStream input) {
    workspace.settleOnContext();
    const Tile tile = wholeTile(stages, input.header);
    checkFitsWhole(stages, tile, textureLimitOf(workspace));
    Image image = std::move(input).whole();
    Metadata metadata = std::move(image.metadata);
    Image result = workspace.withDeviceLocked([&](DrawContext& context) {
        Surface surface{.shape = tile.line.front()};
        if (image.size().area() > 0)
            surface = upload(context.executor, std::exchange(image, {}), surface.shape.region,
                             surface.shape.layout);
        return download(drawTile(context, stages, tile, std::move(surface)));
    });
    result.metadata = std::move(metadata);
    return result;
}

ImageStream runOnDevice(const Workspace& workspace, Stages chain, ImageStream input) {
    if (!std::all_of(chain.begin(), chain.end(), canBeTiled) &&
        wholeTile(chain, input.header).largestSides().longerSide() <= textureLimitOf(workspace)) {
        return runWhole(workspace, chain, std::move(input));
    }
    // Each run of stages that can be tiled, or that cannot, goes from memory to memory.
    for (auto first = chain.begin(); first != chain.end();) {
        const bool tiled = canBeTiled(*first);
        const auto last =
            std::find_if(first, chain.end(), [&](const auto& stage) { return canBeTiled(stage) != tiled; });
        input = (tiled ? runTiled : runWhole)(workspace, Stages(first, last), std::move(input));
        first = last;
    }
    return input;
}

// Starting a device takes as long as decoding a photograph, so the two are done side by side.
ImageStream readWhileStarting(Device& device, ImageStream input) {
    if (device.hasStarted() || !input.hasMore() || memoryCap()) return input;
    std::jthread reader = tryStartingThread([&](const std::stop_token& stop) {
        input = readAheadWhile([&] { return !stop.stop_requested(); }, std::move(input));
    });
    device.info();
    reader = {};
    return input;
}

// Whether the device must be asked before the stage can be run, in either way.
bool needsDevice(const Stage& stage) {
    const std::optional<ProcessorPath> path = stage.processorPath();
    return !path || path->matches != ProcessorPath::Matches::AnyDevice;
}

// `followsDevice` says that the stage's input is drawn by the device. A GPU then keeps it.
bool runsOnProcessor(const Stage& stage, Device& device, bool followsDevice) {
    if (!stage.processorPath() || device.hasTextureLimit()) return false;
    return (!needsDevice(stage) && !followsDevice) || device.info().isLlvmpipe();
}

}  // namespace

ImageStream runChain(const Workspace& workspace, const Chain& chain, ImageStream input) {
    Device& device = workspace.contexts().firstDevice();
    workspace.startFrame();
    for (auto first = chain.begin(); first != chain.end();) {
        const Stage& stage = **first;
        auto last = std::next(first);
        if (needsDevice(stage)) input = readWhileStarting(device, std::move(input));
        if (runsOnProcessor(stage, device, false)) {
            const bool isOpaque = stage.drawsOpaque(input.header.knownOpaque);
            input = stage.processorPath()->run(std::move(input));
            input.header.knownOpaque = isOpaque;
        } else if (stage.changedArea()) {
            input = runWithinChangedArea(workspace, *first, std::move(input));
        } else {
            last = std::find_if(last, chain.end(), [&](const auto& next) {
                return next->changedArea() || runsOnProcessor(*next, device, true);
            });
            input = runOnDevice(workspace, Stages(first, last), std::move(input));
        }
        first = last;
    }
    return input;
}

}  // namespace fragmill
