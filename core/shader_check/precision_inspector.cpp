#include "core/shader_check/precision_inspector.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <fmt/core.h>

#include "core/shader_check/expression.h"
#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

// An error is visible if it is more than this many 8-bit levels, in at least one pixel of this many.
constexpr int kInvisibleLevels = 8;
constexpr std::int64_t kPixelsPerVisibleError = 500;
// The pixels that are traced back to a line, and how many of them must agree on any line but the commonest.
constexpr std::size_t kPixelsTraced = 8;
constexpr std::size_t kLeastAgreeing = 2;

using Bytes4 = std::array<std::uint8_t, Image::kChannels>;
using Levels = std::array<int, Image::kChannels>;

// Premultiplied, since the colour of what is transparent cannot be seen.
Levels levelsOf(const Bytes4& color) {
    const auto [red, green, blue, alpha] = color;
    constexpr int kFull = kFullScale<std::uint8_t>;
    return {red * alpha / kFull, green * alpha / kFull, blue * alpha / kFull, alpha};
}

Bytes4 bytesAt(const Image& image, int x, int y) {
    Bytes4 color{};
    std::memcpy(color.data(), image.address(x, y), color.size());
    return color;
}

bool isFarOutside(const Levels& levels, const Levels& least, const Levels& most) {
    for (std::size_t i = 0; i < levels.size(); ++i) {
        if (levels[i] < least[i] - kInvisibleLevels || levels[i] > most[i] + kInvisibleLevels) return true;
    }
    return false;
}

// An edge that moves by less than a pixel cannot be seen, so a pixel may take any value that its neighbours
// span.
bool isVisiblyWrong(const Image& exact, int x, int y, const Levels& levels) {
    Levels least = levelsOf(bytesAt(exact, x, y));
    Levels most = least;
    if (!isFarOutside(levels, least, most)) return false;
    for (int row = std::max(y - 1, 0); row <= std::min(y + 1, exact.height() - 1); ++row) {
        for (int column = std::max(x - 1, 0); column <= std::min(x + 1, exact.width() - 1); ++column) {
            const Levels neighbour = levelsOf(bytesAt(exact, column, row));
            for (std::size_t i = 0; i < neighbour.size(); ++i) {
                least[i] = std::min(least[i], neighbour[i]);
                most[i] = std::max(most[i], neighbour[i]);
            }
        }
    }
    return isFarOutside(levels, least, most);
}

std::vector<std::size_t> visiblyWrongPixels(const Image& exact, const Image& rounded) {
    std::vector<std::size_t> pixels;
    std::size_t index = 0;
    for (int y = 0; y < exact.height(); ++y) {
        for (int x = 0; x < exact.width(); ++x, ++index) {
            const Bytes4 color = bytesAt(rounded, x, y);
            if (color != bytesAt(exact, x, y) && isVisiblyWrong(exact, x, y, levelsOf(color)))
                pixels.push_back(index);
        }
    }
    return pixels;
}

// `values` are the components that were rounded.
std::string lossIn(const std::array<float, 4>& values, Rounding rounding) {
    constexpr int kFewDigits = 2;
    constexpr int kManyDigits = 6;
    const float largest = *std::ranges::max_element(values, {}, [](float value) { return std::abs(value); });
    const auto beyond = [&](std::string_view limit) {
        return fmt::format("reaches {}, beyond {}",
                           numberText(largest, std::abs(largest) < 1e5F ? kManyDigits : kFewDigits), limit);
    };
    if (rounding == Rounding::MediumpInt) return beyond("the 32767 of a mediump int");
    if (rounding == Rounding::MediumpUint) return beyond("the 65535 of a mediump uint");
    if (rounding == Rounding::Lowp && std::abs(largest) > 2) return beyond("lowp's 2");
    if (rounding == Rounding::Lowp)
        return fmt::format("is {}, where lowp has steps of 1/256", numberText(largest, kManyDigits));
    if (std::abs(largest) > kLargestMediump) return beyond("mediump's 65504");
    for (const float value : values) {
        if (value != 0 && std::abs(value) < kSmallestMediump)
            return fmt::format("falls to {}, which mediump may flush to zero", numberText(value, kFewDigits));
    }
    constexpr int kFractionBits = 10;
    const float step = largest != 0 ? std::ldexp(1.0F, std::ilogb(largest) - kFractionBits) : 0;
    return fmt::format("is {}, where mediump has steps of {}", numberText(largest, kManyDigits),
                       numberText(step, kFewDigits));
}

std::vector<Uniform> locating(int roundings, bool showsValue) {
    return {Uniform::ofIntegers("fragmillRoundingsWanted", {roundings}),
            Uniform::ofIntegers("fragmillShowsValue", {showsValue ? 1 : 0})};
}

}  // namespace

void PrecisionInspector::prepare(const ProbeDrawer& drawer) {
    shader_ = drawer.shader();
    const SiteFilter filter = drawer.filterFor(shader_->files);
    if (filter.policy.allowed.contains(kPrecisionCheck.kind)) return;
    try {
        if (drawer.subject().fragmentForEs) shader_ = drawer.subject().fragmentForEs();
        Instrumented rounded = instrumentRounding(*shader_, RoundedOutput::Color, filter).shader;
        if (rounded.sites.size() == 1) return;
        InstrumentedProgram program = drawer.programOf(std::move(rounded));
        for (const glsl::Variable& input : program.interface.inputs) {
            if (input.isUsed && drawer.draw().program->vertex.find(input.glName) == std::string::npos)
                throw SetupError("only its code for OpenGL ES reads {}", input.name);
        }
        rounded_ = std::move(program);
    } catch (const SetupError& error) {
        std::string_view reason = error.what();
        filter.run.warn("{}: its precision on mobile is not checked: {}", shader_->files.front().name(),
                        takeUntil(reason, '\n'));
    }
}

void PrecisionInspector::check(const ProbeDrawer& drawer) {
    if (!shader_) prepare(drawer);
    if (!rounded_.source) return;
    Image exact = drawer.picture({.source = drawer.draw().program});
    Image rounded = drawer.picture(rounded_);
    const std::vector<std::size_t> pixels = visiblyWrongPixels(exact, rounded);
    if (std::ssize(pixels) * kPixelsPerVisibleError < exact.size().area() || !blame(drawer, pixels)) return;

    for (const std::size_t pixel : pixels) drawer.mark(pixel);
    Inspection& inspection = drawer.inspection();
    if (inspection.marksPixels && !inspection.precisionPictures) {
        inspection.precisionPictures = std::make_shared<const Inspection::PrecisionPictures>(
            Inspection::PrecisionPictures{std::move(exact), std::move(rounded)});
    }
}

// A search for each pixel would take too long, so a few stand for the rest.
bool PrecisionInspector::blame(const ProbeDrawer& drawer, const std::vector<std::size_t>& pixels) {
    if (!locator_.source) {
        Rounded locator =
            instrumentRounding(*shader_, RoundedOutput::Location, drawer.filterFor(shader_->files));
        locator_ = drawer.programOf(std::move(locator.shader));
        roundings_ = std::move(locator.roundings);
    }
    const std::size_t traced = std::min(kPixelsTraced, pixels.size());
    if (traced == 0) return false;
    std::map<std::pair<int, int>, std::vector<Culprit>> byLine;
    std::size_t mostAgreeing = 0;
    for (std::size_t i = 0; i < traced; ++i) {
        // Even steps would stay in one column of a picture that is wrong all over, so each is moved along.
        const std::size_t stride = pixels.size() / traced;
        const std::optional<Culprit> culprit =
            culpritAt(drawer, pixels[i * stride + i * (stride / (traced + 1) + 1) % stride]);
        if (!culprit) continue;
        const glsl::Place place = locator_.sites.at(culprit->site).place;
        std::vector<Culprit>& culprits = byLine[{place.file, place.line}];
        culprits.push_back(*culprit);
        mostAgreeing = std::max(mostAgreeing, culprits.size());
    }
    bool isAnyBlamed = false;
    for (const auto& [line, culprits] : byLine) {
        if (culprits.size() < (isAnyBlamed ? kLeastAgreeing : std::min(mostAgreeing, kLeastAgreeing)))
            continue;
        isAnyBlamed = true;
        const Culprit& first = culprits.front();
        const auto count = static_cast<std::int64_t>(pixels.size() * culprits.size() / traced);
        Finding finding = drawer.findingAt(shader_->files, locator_.sites[first.site], {count, first.pixel});
        finding.targets = {Target::Mobile};
        finding.isCountEstimated = culprits.size() < traced;
        if (drawer.inspection().earlier(finding) == nullptr) finding.message = explain(drawer, first);
        drawer.inspection().add(std::move(finding));
    }
    return isAnyBlamed;
}

// Bisects on how many of the pixel's roundings are done, in the order in which the shader comes to them.
std::optional<PrecisionInspector::Culprit> PrecisionInspector::culpritAt(const ProbeDrawer& drawer,
                                                                         std::size_t pixel) const {
    struct Outcome {
        Levels color;
        std::size_t lastSite;
        int roundings;
    };
    const auto outcomeWith = [&](int roundings) {
        const auto [color, site, count, unused] =
            drawer.reportAt(pixel, locator_, locating(roundings, false));
        return Outcome{levelsOf(std::bit_cast<Bytes4>(color)), site, static_cast<int>(count)};
    };
    const Levels exact = outcomeWith(0).color;
    const auto isWrong = [&](const Outcome& outcome) { return isFarOutside(outcome.color, exact, exact); };
    const Outcome whole = outcomeWith(std::numeric_limits<int>::max());
    if (!isWrong(whole)) return std::nullopt;
    int sound = 0;
    int wrong = whole.roundings;
    while (wrong - sound > 1) {
        const int middle = sound + (wrong - sound) / 2;
        (isWrong(outcomeWith(middle)) ? wrong : sound) = middle;
    }
    const std::size_t site = outcomeWith(wrong).lastSite;
    if (site == 0) return std::nullopt;
    return Culprit{pixel, site, wrong};
}

std::string PrecisionInspector::explain(const ProbeDrawer& drawer, const Culprit& culprit) const {
    const Report bits = drawer.reportAt(culprit.pixel, locator_, locating(culprit.position, true));
    return fmt::format("{} {}", locator_.sites[culprit.site].subject,
                       lossIn(std::bit_cast<std::array<float, 4>>(bits), roundings_[culprit.site]));
}

}  // namespace fragmill::shader_check
