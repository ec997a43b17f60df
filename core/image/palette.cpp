#include "core/image/palette.h"

#include <unordered_map>

namespace fragmill {
namespace {

using Rgb = std::array<std::uint8_t, 3>;

struct ColorUse {
    Rgb color{};
    std::int64_t pixels = 0;
    std::uint8_t index = 0;
};

// A group of colours that will share one palette entry.
struct ColorBox {
    std::span<ColorUse*> colors;
    Rgb mean{};
    std::size_t widestChannel = 0;
    double error = 0;  // squared, along that channel

    explicit ColorBox(std::span<ColorUse*> members) : colors(members) {
        for (std::size_t channel = 0; channel < 3; ++channel) {
            double weight = 0;
            double sum = 0;
            double squares = 0;
            for (const ColorUse* use : colors) {
                const auto pixels = static_cast<double>(use->pixels);
                weight += pixels;
                sum += pixels * use->color[channel];
                squares += pixels * use->color[channel] * use->color[channel];
            }
            mean[channel] = toSample<std::uint8_t>(sum / weight / 255);
            if (const double spread = squares - sum * sum / weight; colors.size() > 1 && spread > error) {
                error = spread;
                widestChannel = channel;
            }
        }
    }
};

std::vector<ColorBox> cutIntoBoxes(std::span<ColorUse*> colors, std::size_t most) {
    std::vector<ColorBox> boxes;
    if (!colors.empty()) boxes.emplace_back(colors);
    while (boxes.size() < std::min(most, colors.size())) {
        ColorBox& worst = *std::max_element(boxes.begin(), boxes.end(),
                                            [](const auto& a, const auto& b) { return a.error < b.error; });
        const std::span<ColorUse*> all = worst.colors;
        const auto level = [&](const ColorUse* use) { return use->color[worst.widestChannel]; };
        const std::uint8_t highest = level(
            *std::max_element(all.begin(), all.end(), [&](auto* a, auto* b) { return level(a) < level(b); }));
        const int cut = std::min<int>(worst.mean[worst.widestChannel], highest - 1);
        const auto middle =
            std::partition(all.begin(), all.end(), [&](const ColorUse* use) { return level(use) <= cut; });
        worst = ColorBox({all.begin(), middle});
        boxes.emplace_back(std::span(middle, all.end()));
    }
    return boxes;
}

}  // namespace

IndexedImage toIndexed(const Image& image) {
    constexpr std::uint32_t kTransparent = UINT32_MAX;
    std::unordered_map<std::uint32_t, ColorUse> uses;
    std::vector<ColorUse*> opaqueColors;
    std::vector<const ColorUse*> pixels;
    pixels.reserve(static_cast<std::size_t>(image.size().area()));
    for (int y = 0; y < image.height(); ++y) {
        const auto row = image.row<std::uint8_t>(y);
        for (std::size_t i = 0; i < row.size(); i += 4) {
            const std::uint32_t key = row[i + 3] < 128 ? kTransparent : readBigEndian32(row.subspan(i)) >> 8;
            ColorUse& use = uses[key];
            if (use.pixels++ == 0 && key != kTransparent) {
                use.color = {row[i], row[i + 1], row[i + 2]};
                opaqueColors.push_back(&use);
            }
            pixels.push_back(&use);
        }
    }

    IndexedImage indexed;
    if (uses.contains(kTransparent)) {
        indexed.transparentIndex = 0;
        indexed.palette.emplace_back();
    }
    constexpr std::size_t kPaletteSize = 256;
    for (const ColorBox& box : cutIntoBoxes(opaqueColors, kPaletteSize - indexed.palette.size())) {
        for (ColorUse* use : box.colors) use->index = static_cast<std::uint8_t>(indexed.palette.size());
        indexed.palette.push_back(box.mean);
    }
    indexed.indices.reserve(pixels.size());
    for (const ColorUse* use : pixels) indexed.indices.push_back(use->index);
    return indexed;
}

}  // namespace fragmill
