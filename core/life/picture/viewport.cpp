#include "core/life/picture/viewport.h"

#include <cmath>

#include "core/image/image.h"
#include "core/life/picture/hexagons.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/remedy.h"

namespace fragmill::life {
namespace {

std::int64_t quotientRoundedUp(std::int64_t value, std::int64_t divisor) {
    return (value + divisor - 1) / divisor;
}

Viewport fitted(const Box& subject, Size picture) {
    Viewport view{.picture = picture, .shown = subject};
    view.cellsPerPixel = std::max(quotientRoundedUp(subject.width(), picture.width),
                                  quotientRoundedUp(subject.height(), picture.height));
    view.pixelsPerCell = static_cast<int>(std::max<std::int64_t>(
        1, std::min(picture.width / subject.width(), picture.height / subject.height())));
    if (view.cellsPerPixel > limits::kLifeCoordinate / picture.longerSide() * 3) {
        throw Error(Remedy::FitSquarer, "a pattern of {} cells is too long for a picture of this shape",
                    sizeOf(subject));
    }
    const Position span{quotientRoundedUp(picture.width, view.pixelsPerCell) * view.cellsPerPixel,
                        quotientRoundedUp(picture.height, view.pixelsPerCell) * view.cellsPerPixel};
    // The margins are whole pixels, so that the subject's corner is a pixel's.
    const auto margin = [&](int pixels, std::int64_t cells) {
        return (pixels / view.pixelsPerCell - quotientRoundedUp(cells, view.cellsPerPixel)) / 2 *
               view.cellsPerPixel;
    };
    const Position corner = subject.corner - Position{margin(picture.width, subject.width()),
                                                      margin(picture.height, subject.height())};
    view.cells = {corner, corner + span};
    return view;
}

// The width and the height of some rows of hexagons that are one wide.
std::pair<double, double> extentOfHexagons(const Box& cells) {
    return {static_cast<double>(cells.width()) + 0.5,
            static_cast<double>(cells.height() - 1) * kHexagonPitch + 1 / kHexagonPitch};
}

Viewport inHexagons(const Box& subject, Size picture, int scale) {
    const auto beyond = [](double visible, std::int64_t cells) {
        return static_cast<std::int64_t>(std::ceil((visible - static_cast<double>(cells)) / 2)) + 2;
    };
    const Position more{beyond(static_cast<double>(picture.width) / scale, subject.width()),
                        beyond(picture.height / (scale * kHexagonPitch), subject.height())};
    return {.cells = {subject.corner - more, subject.end + more},
            .picture = picture,
            .pixelsPerCell = scale,
            .shown = subject,
            .hasHexagons = true};
}

// Hexagons that are smaller than this look no different from squares.
constexpr int kNarrowestHexagon = 2;
constexpr int kUsualHexagon = 12;

}  // namespace

Viewport Viewport::of(const Box& subject, const DrawOptions& drawing, const RunLimits& runLimits) {
    const auto [width, height] = extentOfHexagons(subject);
    if (drawing.fit) {
        checkImageSize(drawing.fit->width, drawing.fit->height, runLimits);
        const auto scale =
            static_cast<int>(std::min(drawing.fit->width / width, drawing.fit->height / height));
        if (drawing.hasHexagons && scale >= kNarrowestHexagon)
            return inHexagons(subject, *drawing.fit, scale);
        return fitted(subject, *drawing.fit);
    }
    try {
        checkImageSize(subject.width(), subject.height(), runLimits);
        if (drawing.hasHexagons) {
            const int scale = drawing.scale < kNarrowestHexagon ? kUsualHexagon : drawing.scale;
            const Box picture{
                {}, {std::llround(std::ceil(width * scale)), std::llround(std::ceil(height * scale))}};
            checkImageSize(picture.width(), picture.height(), runLimits);
            return inHexagons(subject, picture.size(), scale);
        }
        checkImageSize(subject.width() * drawing.scale, subject.height() * drawing.scale, runLimits);
    } catch (Error& error) {
        error.addAdvice(Remedy::FitOrView);
        throw;
    }
    const Size size = subject.size();
    return {.cells = subject,
            .picture = {size.width * drawing.scale, size.height * drawing.scale},
            .pixelsPerCell = drawing.scale,
            .shown = subject};
}

}  // namespace fragmill::life
