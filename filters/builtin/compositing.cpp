#include <cmath>

#include "core/codec/reading.h"
#include "core/color/side_input.h"
#include "core/image/convert.h"
#include "core/image/resample.h"
#include "core/kernel/shader_files.h"
#include "core/support/error.h"
#include "core/support/text.h"
#include "filters/builtin/placement.h"
#include "filters/builtin/planned_steps.h"

// The steps that bring a second picture.
namespace fragmill {
namespace {

class LayerStep : public Step {
public:
    LayerStep(const Arguments& arguments, const RunContext& run)
        : name_(nameOf(Path(arguments.at("file").text))),
          run_(run),
          image_(orAbortRun([&] { return readImage(arguments.at("file").text, run); })) {
        image_.knownOpaque = isOpaque(image_);
    }

    [[nodiscard]] Traits traits() const override { return kKeepsRange; }

protected:
    [[nodiscard]] const Image& image() const { return image_; }

    // Gives the picture at this size and in this space. The last one is kept, since the pictures of a batch
    // are often alike.
    [[nodiscard]] std::shared_ptr<const Image> prepared(StepCache& cache, Size size,
                                                        const WorkingSpace& space) const {
        Prepared& kept = cache.get(prepared_);
        if (kept.image && kept.image->size() == size && kept.space == space) return kept.image;
        ImageStream picture = image_.shared();
        if (size != image_.size()) {
            picture = resampled(std::move(picture), {lanczosWeights(image_.width(), size.width),
                                                     lanczosWeights(image_.height(), size.height)});
        }
        kept = {space,
                std::make_shared<const Image>(matchedTo(space, std::move(picture).whole(), name_, run_))};
        return kept.image;
    }

private:
    struct Prepared {
        WorkingSpace space;
        std::shared_ptr<const Image> image;
    };

    std::string name_;
    RunContext run_;
    Image image_;
    CacheHandle<Prepared> prepared_;
};

// An overlay that covers much of the picture costs less if it shares a pass. Floats are clamped everywhere.
std::optional<Rect> changedAreaOf(Rect overlay, const ChainBuilder& chain) {
    const Rect covered = overlay.clippedTo(Rect::of(chain.size()));
    if (chain.depth() == Depth::Float || 2 * covered.size().area() > chain.size().area()) return std::nullopt;
    return covered.empty() ? Rect{} : covered;
}

class OverlayStep final : public LayerStep {
public:
    OverlayStep(const Arguments& arguments, const RunContext& run)
        : LayerStep(arguments, run), arguments_(arguments) {
        const Value* width = arguments.find("width");
        if (width != nullptr && arguments.wasGiven("scale"))
            throw SetupError("give either scale or width, not both");
        const std::string& text = (width != nullptr ? *width : arguments.at("scale")).text;
        const std::optional<double> share = parsePercentage(text);
        const double number = share ? *share : parseNumber(text).value_or(0);
        if (number <= 0 || number > limits::kImageSide)
            throw SetupError("'{}' is not a number or a percentage above 0", text);
        scale_ = width != nullptr ? number / image().width() : number;
        followsWidth_ = width != nullptr && share;
    }

    void plan(ChainBuilder& chain) const override {
        const double scale = scale_ * (followsWidth_ ? chain.size().width : 1);
        const auto side = [&](int own) { return std::max<std::int64_t>(1, std::llround(own * scale)); };
        chain.checkSize(side(image().width()), side(image().height()));
        const Size size{static_cast<int>(side(image().width())), static_cast<int>(side(image().height()))};
        const Rect area =
            placed(size, chain.size(), arguments_.choice("at", kAnchorNames), arguments_.integer("margin"))
                .moved(arguments_.integer("x"), arguments_.integer("y"));
        chain.add(
            {.step = "overlay",
             .function = "overlay",
             .source = shaderFile("overlay.glsl"),
             .alpha = AlphaEffect::KeepsOpaque,
             .inputs = fixedInputs({.arguments = {KernelArgument::pair(area.x, area.y),
                                                  KernelArgument::number(arguments_.number("opacity")),
                                                  KernelArgument::integer(arguments_.integer("blend"))}}),
             .side = SideInput{prepared(chain.cache(), size, {chain.color(), chain.depth()}),
                               [area](Rect tile) { return tile.moved(-area.x, -area.y); }},
             .changedArea = changedAreaOf(area, chain)});
    }

private:
    Arguments arguments_;
    double scale_ = 1;
    bool followsWidth_ = false;  // the scale is then for each pixel of the picture's width
};

class MaskStep final : public LayerStep {
public:
    MaskStep(const Arguments& arguments, const RunContext& run)
        : LayerStep(arguments, run),
          usesAlpha_(arguments.wasGiven("use") ? arguments.at("use").text == "alpha" : !image().knownOpaque),
          inverts_(arguments.flag("invert")) {}

    void plan(ChainBuilder& chain) const override {
        const WorkingSpace asData{.color = {.kind = ColorEncoding::Kind::Data}};
        chain.add({.step = "mask",
                   .function = "mask",
                   .source = shaderFile("mask.glsl"),
                   .alpha = AlphaEffect::Any,
                   .inputs = fixedInputs(
                       {.arguments = {KernelArgument::flag(usesAlpha_), KernelArgument::flag(inverts_)}}),
                   .side = SideInput{prepared(chain.cache(), chain.size(), asData), std::identity()}});
    }

private:
    bool usesAlpha_;
    bool inverts_;
};

}  // namespace

std::unique_ptr<Step> makeOverlayStep(const Arguments& arguments, const RunContext& run) {
    return std::make_unique<OverlayStep>(arguments, run);
}

std::unique_ptr<Step> makeMaskStep(const Arguments& arguments, const RunContext& run) {
    return std::make_unique<MaskStep>(arguments, run);
}

}  // namespace fragmill
