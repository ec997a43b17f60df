#include "tests/reference/filters.h"

#include <cmath>
#include <functional>
#include <numbers>

#include "tests/reference/pixels.h"

namespace fragmill::reference {
namespace {

// The weight of each pixel along an axis, for one output.
using AxisWeights = std::function<std::vector<double>(int output, int length)>;

Image weightedMean(const Image& image, Size size, const AxisWeights& across, const AxisWeights& down) {
    std::vector<std::vector<double>> columns;
    std::vector<std::vector<double>> rows;
    columns.reserve(static_cast<std::size_t>(size.width));
    rows.reserve(static_cast<std::size_t>(size.height));
    for (int x = 0; x < size.width; ++x) columns.push_back(across(x, image.width()));
    for (int y = 0; y < size.height; ++y) rows.push_back(down(y, image.height()));
    const double faintest = image.depth() == Depth::Bits8 ? 0.5 / 255 : 0.5 / 65'535;
    return generate(size, image.depth(), [&](int x, int y) {
        Color sum{};
        double total = 0;
        for (int j = 0; j < image.height(); ++j) {
            const double rowWeight = rows[static_cast<std::size_t>(y)][static_cast<std::size_t>(j)];
            for (int i = 0; i < image.width() && rowWeight != 0; ++i) {
                const double weight =
                    rowWeight * columns[static_cast<std::size_t>(x)][static_cast<std::size_t>(i)];
                if (weight == 0) continue;
                const Color c = image.pixel(i, j);
                sum = {sum[0] + weight * c[3] * c[0], sum[1] + weight * c[3] * c[1],
                       sum[2] + weight * c[3] * c[2], sum[3] + weight * c[3]};
                total += weight;
            }
        }
        return sum[3] / total < faintest
                   ? Color{}
                   : Color{sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], sum[3] / total};
    });
}

std::vector<double> clampedWindow(double centre, double reach, int length,
                                  const std::function<double(double)>& window) {
    std::vector<double> weights(static_cast<std::size_t>(length));
    for (auto i = static_cast<int>(centre - reach) - 1; i <= centre + reach + 1; ++i) {
        if (std::abs(i - centre) <= reach) {
            weights[static_cast<std::size_t>(std::clamp(i, 0, length - 1))] += window(i - centre);
        }
    }
    return weights;
}

}  // namespace

Image threshold(const Image& image, int thousandths) {
    const long full = image.depth() == Depth::Bits8 ? 255 : 65'535;
    return perChannel(image, [&](int x, int y, std::size_t) {
        const auto level = [&](std::size_t c) {
            return std::lround(image.pixel(x, y)[c] * static_cast<double>(full));
        };
        return 299 * level(0) + 587 * level(1) + 114 * level(2) > thousandths * full ? 1 : 0;
    });
}

Image edge(const Image& image, double strength) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        double sum = 9 * at(image, x, y)[c];
        for (int i = 0; i < 9; ++i) sum -= at(image, x + i % 3 - 1, y + i / 3 - 1)[c];
        return strength * sum;
    });
}

Image emboss(const Image& image, double strength) {
    return perChannel(image, [&](int x, int y, std::size_t) {
        const auto l = [&](int dx, int dy) { return luma(at(image, x + dx, y + dy)); };
        return 0.5 + strength * (l(-1, -1) + l(0, -1) + l(-1, 0) - l(1, 0) - l(0, 1) - l(1, 1));
    });
}

Image vignette(const Image& image, double amount, double radius, double softness, bool round) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        const double aspect = round ? 1.0 * image.width() / image.height() : 1;
        const double length =
            std::hypot(((x + 0.5) / image.width() - 0.5) * aspect, (y + 0.5) / image.height() - 0.5);
        const double t = std::clamp((length - (radius - softness)) / softness, 0.0, 1.0);
        return mix(image.pixel(x, y)[c], image.pixel(x, y)[c] * (1 - t * t * (3 - 2 * t)), amount);
    });
}

Image sepia(const Image& image, double amount, std::array<double, 3> tint) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        return mix(image.pixel(x, y)[c], luma(image.pixel(x, y)) * tint.at(c), amount);
    });
}

Image grayscale(const Image& image, double amount) {
    return sepia(image, amount, {1, 1, 1});
}

Image invert(const Image& image) {
    return perChannel(image, [&](int x, int y, std::size_t c) { return 1 - image.pixel(x, y)[c]; });
}

Image posterize(const Image& image, int levels) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        return std::round(image.pixel(x, y)[c] * (levels - 1)) / (levels - 1);
    });
}

Image adjust(const Image& image, double brightness, double contrast, double saturation, double gamma) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        Color toned = image.pixel(x, y);
        for (double& channel : toned) channel = (channel + brightness - 0.5) * contrast + 0.5;
        return std::pow(std::clamp(mix(luma(toned), toned[c], saturation), 0.0, 1.0), 1 / gamma);
    });
}

Image sharpen(const Image& image, double amount) {
    return convolve(image, {{-1, -2, -1}, {-2, 12 + 16 / amount, -2}, {-1, -2, -1}}, 16 / amount, 0);
}

Image convolve(const Image& image, const std::vector<std::vector<double>>& rows, double divisor,
               double bias) {
    return perChannel(image, [&](int x, int y, std::size_t c) {
        double sum = 0;
        int j = y - static_cast<int>(rows.size() / 2);
        for (const std::vector<double>& row : rows) {
            int i = x - static_cast<int>(row.size() / 2);
            for (const double weight : row) {
                const Color neighbour = at(image, i++, j);
                const Color own = at(image, x, y);
                sum += weight * (neighbour[3] == 0 && own[3] > 0 ? own : neighbour)[c];
            }
            ++j;
        }
        return sum / divisor + bias;
    });
}

Image crop(const Image& image, Rect region) {
    return generate(region.size(), image.depth(),
                    [&](int x, int y) { return image.pixel(region.x + x, region.y + y); });
}

Image blur(const Image& image, double sigma) {
    const AxisWeights gaussian = [&](int output, int length) {
        return clampedWindow(output, 6 * sigma + 1, length,
                             [&](double d) { return std::exp(-d * d / (2 * sigma * sigma)); });
    };
    return weightedMean(image, image.size(), gaussian, gaussian);
}

Image lanczos(const Image& image, Size size) {
    const auto axis = [](int outputs) -> AxisWeights {
        return [=](int output, int length) {
            const double scale = std::max(1.0, 1.0 * length / outputs);
            return clampedWindow((output + 0.5) * length / outputs - 0.5, 3 * scale, length, [&](double d) {
                const double x = std::numbers::pi * d / scale;
                return std::abs(x) < 1e-9 ? 1 : 3 * std::sin(x) * std::sin(x / 3) / (x * x);
            });
        };
    };
    return weightedMean(image, size, axis(size.width), axis(size.height));
}

Image nearest(const Image& image, Size size) {
    return generate(size, image.depth(), [&](int x, int y) {
        return image.pixel(static_cast<int>((x + 0.5) * image.width() / size.width),
                           static_cast<int>((y + 0.5) * image.height() / size.height));
    });
}

Image pixelate(const Image& image, Blocks blocks, int number, BlockSample sample) {
    const auto blockOf = [&](int position, int length) {
        return blocks == Blocks::OfSize ? position / number
                                        : static_cast<int>((position + 0.5) * number / length);
    };
    const auto startOf = [&](int position, int length) {
        while (position > 0 && blockOf(position - 1, length) == blockOf(position, length)) --position;
        return position;
    };
    if (sample == BlockSample::Corner) {
        return generate(image.size(), image.depth(), [&](int x, int y) {
            return image.pixel(startOf(x, image.width()), startOf(y, image.height()));
        });
    }
    const AxisWeights sameBlock = [&](int output, int length) {
        return clampedWindow(0, length - 1, length, [&](double i) {
            return i >= 0 && blockOf(static_cast<int>(i), length) == blockOf(output, length) ? 1 : 0;
        });
    };
    return weightedMean(image, image.size(), sameBlock, sameBlock);
}

}  // namespace fragmill::reference
