#include <cmath>

#include "core/support/error.h"
#include "filters/builtin/gather.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/resample.h"

namespace fragmill {
namespace {

enum class ResizeMethod { Lanczos, Nearest };

void addResize(ChainBuilder& chain, std::int64_t width, std::int64_t height, ResizeMethod method) {
    chain.checkSize(width, height);
    const Size from = chain.size();
    const Size to{static_cast<int>(width), static_cast<int>(height)};
    if (to == from) return;
    if (method == ResizeMethod::Nearest) {
        addGather(chain, "resize", nearestPicks(from.width, to.width), nearestPicks(from.height, to.height));
    } else {
        addResampling(chain, "resize",
                      {{lanczosWeights(from.width, to.width), lanczosWeights(from.height, to.height)}});
    }
}

std::int64_t inProportion(int side, int otherNew, int otherOld) {
    return std::max<std::int64_t>(1, std::llround(static_cast<double>(side) * otherNew / otherOld));
}

}  // namespace

std::unique_ptr<Step> makeResizeStep(const Arguments& arguments) {
    const auto longer = arguments.optionalInteger("size");
    const auto width = arguments.optionalInteger("width");
    const auto height = arguments.optionalInteger("height");
    if (longer.has_value() == (width || height)) {
        throw SetupError("give either the longer side, as in resize:1600, or width= and height=");
    }

    return stepThat(
        [=, method = arguments.choice<ResizeMethod>("method"),
         enlarges = arguments.flag("enlarge")](ChainBuilder& chain) {
            const Size from = chain.size();
            const bool isWide = from.width >= from.height;
            const auto fixedWidth = isWide && longer ? longer : width;
            const auto fixedHeight = !isWide && longer ? longer : height;
            const std::int64_t toWidth =
                fixedWidth ? *fixedWidth : inProportion(from.width, *fixedHeight, from.height);
            const std::int64_t toHeight =
                fixedHeight ? *fixedHeight : inProportion(from.height, *fixedWidth, from.width);
            if (enlarges || (toWidth <= from.width && toHeight <= from.height)) {
                addResize(chain, toWidth, toHeight, method);
            }
        },
        kKeepsRange);
}

std::unique_ptr<Step> makeMagnifyStep(int factor) {
    return stepThat([factor = std::int64_t{factor}](ChainBuilder& chain) {
        addResize(chain, factor * chain.size().width, factor * chain.size().height, ResizeMethod::Nearest);
    });
}

}  // namespace fragmill
