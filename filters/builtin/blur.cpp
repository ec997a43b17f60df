#include <cmath>
#include <numbers>

#include "core/image/resample.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/resample_stages.h"

namespace fragmill {
namespace {

// A Gaussian is two narrower ones in a row, and after the first, samples this many sigmas apart lose
// under a tenth of an 8-bit level. Going down to that grid and back up costs the same for any sigma.
constexpr double kCoarseSpacing = 1 / 1.3;

std::pair<AxisWeights, AxisWeights> downAndUp(int length, double sigma, double spacing) {
    const double half = sigma / std::numbers::sqrt2;
    // The grid reaches past both ends, so that the edge is clamped once and not in each round.
    const double margin = std::ceil(gaussianRadius(half / spacing));
    const auto coarse = static_cast<int>(std::ceil((length - 1) / spacing) + 2 * margin + 1);
    return {gaussianWeights({length, coarse, -margin * spacing, spacing}, half),
            gaussianWeights({coarse, length, margin, 1 / spacing}, half / spacing)};
}

Resampling inOneRound(Size size, double sigma) {
    return {gaussianWeights({size.width, size.width}, sigma),
            gaussianWeights({size.height, size.height}, sigma)};
}

// A software renderer takes several times as long over these sums as plain vector code does.
class RowBlurStep final : public RowStep {
public:
    explicit RowBlurStep(double sigma) : sigma_(sigma) {}

    [[nodiscard]] ImageStream apply(ImageStream picture) const override {
        Resampling weights = inOneRound(picture.size(), sigma_);
        return resampled(std::move(picture), std::move(weights));
    }

private:
    double sigma_;
};

std::vector<Resampling> blurRounds(Size size, double sigma) {
    const double spacing = std::floor(sigma * kCoarseSpacing);
    if (spacing < 2) return {inOneRound(size, sigma)};
    auto [downAcross, upAcross] = downAndUp(size.width, sigma, spacing);
    auto [downDown, upDown] = downAndUp(size.height, sigma, spacing);
    return {{std::move(downAcross), std::move(downDown)}, {std::move(upAcross), std::move(upDown)}};
}

}  // namespace

AnyStep makeBlurStep(const Arguments& arguments) {
    constexpr double kWidestOnRows = 5;  // beyond this, the coarse grid saves more
    const double sigma = arguments.number("sigma");
    if (arguments.flag("fast") && sigma > 0 && sigma <= kWidestOnRows)
        return std::make_unique<RowBlurStep>(sigma);
    return stepThat(
        [sigma](ChainBuilder& chain) {
            if (sigma > 0) addResampling(chain, "blur", blurRounds(chain.size(), sigma));
        },
        kKeepsColors);
}

}  // namespace fragmill
