#include "core/support/enum_names.h"
#include "filters/builtin/gather.h"
#include "filters/builtin/placement.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/resample_stages.h"

namespace fragmill {
namespace {

enum class ResizeMethod { Lanczos, Nearest };
constexpr auto kResizeMethodNames =
    enumNames<ResizeMethod>({{"lanczos", ResizeMethod::Lanczos}, {"nearest", ResizeMethod::Nearest}});

void addResize(ChainBuilder& chain, Size to, Rect kept, ResizeMethod method, Averaging averaging) {
    const Size from = chain.size();
    if (to == from && kept == Rect::of(from)) return;
    chain.noteTransform(PictureTransform::scaling(from, to));
    chain.noteTransform(PictureTransform::cropping(to, kept));
    if (method == ResizeMethod::Nearest || to == from) {
        return addGather(chain, "resize", keeping(nearestPicks(from.width, to.width), kept.x, kept.width),
                         keeping(nearestPicks(from.height, to.height), kept.y, kept.height));
    }
    addResampling(chain, "resize",
                  {{keeping(lanczosWeights(from.width, to.width), kept.x, kept.width),
                    keeping(lanczosWeights(from.height, to.height), kept.y, kept.height)}},
                  chain.color().isLinear() ? Averaging::Stored : averaging);
}

}  // namespace

std::unique_ptr<Step> makeResizeStep(const Arguments& arguments) {
    const auto plan = [sizing = Sizing(arguments, arguments.flag("enlarge")),
                       method = arguments.choice("method", kResizeMethodNames),
                       averaging = arguments.flag("linear") ? Averaging::Light
                                                            : Averaging::Stored](ChainBuilder& chain) {
        const Sizing::Result size = sizing.of(chain.size());
        chain.checkSize(size.width, size.height);
        addResize(chain, size.scaled(), sizing.kept(size), method, averaging);
    };
    return stepThat(plan, kKeepsColors);
}

}  // namespace fragmill
