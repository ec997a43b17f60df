#include "core/support/error.h"
#include "filters/builtin/planned_steps.h"
#include "filters/kernel/shader_files.h"

namespace fragmill {
namespace {

// A side of zero reaches to the picture's edge.
Rect requestedRegion(const Arguments& arguments) {
    const Rect separate{arguments.integer("x"), arguments.integer("y"),
                        arguments.optionalInteger("width").value_or(0),
                        arguments.optionalInteger("height").value_or(0)};
    const Value* region = arguments.find("region");
    if (region == nullptr) return separate;

    const bool hasCorner = region->text.find(',') != std::string::npos;
    if (separate.size() != Size{} || (hasCorner && separate != Rect{})) {
        throw SetupError("the region already gives that; leave one out");
    }
    return hasCorner ? parseRect(region->text)
                     : Rect::of(parseSize(region->text)).moved(separate.x, separate.y);
}

}  // namespace

std::unique_ptr<Step> makeCropStep(const Arguments& arguments) {
    return stepThat(
        [requested = requestedRegion(arguments)](ChainBuilder& chain) {
            const Size picture = chain.size();
            const Rect region = Rect::between(requested.x, requested.y,
                                              requested.width > 0 ? requested.right() : picture.width,
                                              requested.height > 0 ? requested.bottom() : picture.height);
            if (region.empty() || region.clippedTo(Rect::of(picture)) != region) {
                throw Error("{} at {},{} does not lie inside the {} picture", toString(region.size()),
                            region.x, region.y, toString(picture));
            }
            chain.add({.step = "crop",
                       .function = "crop",
                       .source = shaderFile("crop.glsl"),
                       .reads = Reads::Anywhere,
                       .alpha = AlphaEffect::KeepsOpaque,
                       .inputs = fixedInputs({{KernelArgument::pair(region.x, region.y)}, {}}),
                       .outputSize = region.size(),
                       .footprint = [=](Rect tile) { return tile.moved(region.x, region.y); }});
        },
        kKeepsRange);
}

}  // namespace fragmill
