#include "tests/reference/editing.h"

#include <cmath>
#include <map>
#include <numbers>

#include "tests/reference/filters.h"
#include "tests/reference/pixels.h"

namespace fragmill::reference {
namespace {

// Keys's cubic with a = -1/2.
double cubic(double distance) {
    const double d = std::abs(distance);
    if (d <= 1) return 1.5 * d * d * d - 2.5 * d * d + 1;
    return d < 2 ? -0.5 * d * d * d + 2.5 * d * d - 4 * d + 2 : 0;
}

Color laidOver(Color over, Color under) {
    const double alpha = over[3] + under[3] * (1 - over[3]);
    Color result{0, 0, 0, alpha};
    for (std::size_t c = 0; c < 3 && alpha > 0; ++c)
        result[c] = (over[c] * over[3] + under[c] * under[3] * (1 - over[3])) / alpha;
    return result;
}

int bayer(int x, int y, int side) {
    if (side == 1) return 0;
    const int half = side / 2;
    const int quadrant = y < half ? (x < half ? 0 : 2) : (x < half ? 3 : 1);
    return 4 * bayer(x % half, y % half, half) + quadrant;
}

double blended(double under, double over, std::string_view mode) {
    const auto screen = [](double a, double b) { return 1 - (1 - a) * (1 - b); };
    const auto hard = [&](double b, double s) { return s <= 0.5 ? b * 2 * s : screen(b, 2 * s - 1); };
    const double lifted = under <= 0.25 ? ((16 * under - 12) * under + 4) * under : std::sqrt(under);
    return std::map<std::string_view, double>{
        {"normal", over},
        {"multiply", under * over},
        {"screen", screen(under, over)},
        {"overlay", hard(over, under)},
        {"darken", std::min(under, over)},
        {"lighten", std::max(under, over)},
        {"difference", std::abs(under - over)},
        {"add", under + over},
        {"hard-light", hard(under, over)},
        {"soft-light", over <= 0.5 ? under - (1 - 2 * over) * under * (1 - under)
                                   : under + (2 * over - 1) * (lifted - under)},
    }
        .at(mode);
}

Image throughCurve(const Image& image, Depth depth, double (*curve)(double)) {
    return generate(image.size(), depth, [&](int x, int y) {
        const Color c = image.pixel(x, y);
        return Color{curve(c[0]), curve(c[1]), curve(c[2]), c[3]};
    });
}

}  // namespace

Image mirrored(const Image& image) {
    return generate(image.size(), image.depth(),
                    [&](int x, int y) { return image.pixel(image.width() - 1 - x, y); });
}

Image turnedRight(const Image& image, int quarters) {
    if (quarters == 0) return image.clone();
    return turnedRight(generate({image.height(), image.width()}, image.depth(),
                                [&](int x, int y) { return image.pixel(y, image.height() - 1 - x); }),
                       quarters - 1);
}

Image rotate(const Image& image, double degrees, Size size, Color behind) {
    return generate(size, image.depth(), [&](int x, int y) {
        const double dx = x - (size.width - 1) / 2.0;
        const double dy = y - (size.height - 1) / 2.0;
        const double angle = std::atan2(dy, dx) - degrees * std::numbers::pi / 180;
        const double u = (image.width() - 1) / 2.0 + std::hypot(dx, dy) * std::cos(angle);
        const double v = (image.height() - 1) / 2.0 + std::hypot(dx, dy) * std::sin(angle);
        Color sum{};
        for (int j = 0; j < image.height(); ++j) {
            for (int i = 0; i < image.width(); ++i) {
                const Color c = image.pixel(i, j);
                const double weight = cubic(i - u) * cubic(j - v) * c[3];
                sum = {sum[0] + weight * c[0], sum[1] + weight * c[1], sum[2] + weight * c[2],
                       sum[3] + weight};
            }
        }
        return laidOver(sum[3] > 0
                            ? Color{sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], std::min(sum[3], 1.0)}
                            : Color{},
                        behind);
    });
}

Image pad(const Image& image, Size size, int left, int top, Color color) {
    return generate(size, image.depth(), [&](int x, int y) {
        return isInside(image, x - left, y - top) ? image.pixel(x - left, y - top) : color;
    });
}

Image flatten(const Image& image, Color behind) {
    return generate(image.size(), image.depth(),
                    [&](int x, int y) { return laidOver(image.pixel(x, y), behind); });
}

Image levels(const Image& image, double black, double white, double gamma, double outBlack, double outWhite) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        return mix(
            outBlack, outWhite,
            std::pow(std::clamp((image.pixel(x, y)[c] - black) / (white - black), 0.0, 1.0), 1 / gamma));
    });
}

Image median(const Image& image, int side) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        const Color own = image.pixel(x, y);
        std::vector<double> window;
        for (int i = 0; i < side * side; ++i) {
            const Color neighbour = at(image, x + i % side - side / 2, y + i / side - side / 2);
            window.push_back((neighbour[3] == 0 && own[3] > 0 ? own : neighbour)[c]);
        }
        std::sort(window.begin(), window.end());
        return window[window.size() / 2];
    });
}

Image dither(const Image& image, int tones) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        return std::floor(image.pixel(x, y)[c] * (tones - 1) + (bayer(x % 8, y % 8, 8) + 0.5) / 64) /
               (tones - 1);
    });
}

Image lanczosInLight(const Image& image, Size size) {
    const Image light = throughCurve(image, Depth::Float, [](double v) {
        return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
    });
    return throughCurve(lanczos(light, size), image.depth(), [](double v) {
        return v <= 0.0031308 ? v * 12.92 : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
    });
}

Image overlay(const Image& under, const Image& over, int left, int top, double opacity,
              std::string_view blend) {
    return generate(under.size(), under.depth(), [&](int x, int y) {
        const Color backdrop = under.pixel(x, y);
        Color source = isInside(over, x - left, y - top) ? over.pixel(x - left, y - top) : Color{};
        for (std::size_t c = 0; c < 3; ++c)
            source[c] = mix(source[c], blended(backdrop[c], source[c], blend), backdrop[3]);
        source[3] *= opacity;
        return source[3] > 0 ? laidOver(source, backdrop) : backdrop;
    });
}

Image mask(const Image& image, const Image& stencil, const std::function<double(Color)>& kept) {
    return generate(image.size(), image.depth(), [&](int x, int y) {
        Color color = image.pixel(x, y);
        color[3] *= kept(stencil.pixel(x, y));
        return color;
    });
}

Image tetrahedral(const Image& image, int side, const std::function<Color(std::array<int, 3>)>& entry) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        std::array<int, 3> node{};
        std::vector<std::pair<double, std::size_t>> axes;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double place = image.pixel(x, y)[axis] * (side - 1);
            node.at(axis) = std::min(static_cast<int>(place), side - 2);
            axes.emplace_back(place - node.at(axis), axis);
        }
        std::sort(axes.rbegin(), axes.rend());
        double value = entry(node)[c];
        for (const auto& [share, axis] : axes) {
            const double before = entry(node)[c];
            ++node.at(axis);
            value += share * (entry(node)[c] - before);
        }
        return value;
    });
}

}  // namespace fragmill::reference
