#include "core/image/convert.h"

#include <cstring>

#include "core/image/reorient.h"
#include "core/support/picture_transform.h"
#include "core/support/vectorize.h"

namespace fragmill {
namespace {

template <typename RowTest>
bool everyRow(const Image& image, RowTest test) {
    return withSampleType(image.depth(), [&]<typename Sample>(Sample) {
        for (int y = 0; y < image.height(); ++y) {
            if (!test(image.row<Sample>(y))) return false;
        }
        return true;
    });
}

Image blankLike(const Image& image, Size size, Depth depth) {
    Image blank(size, depth);
    blank.metadata = image.metadata;
    blank.knownOpaque = image.knownOpaque;
    return blank;
}

// Few pixels of most pictures are partly transparent, and the others need no arithmetic.
template <typename From, typename To>
void flattenRow(std::span<const From> row, const Color& background, std::span<To> flat) {
    constexpr double kScale = kFullScale<From>;
    const std::array<To, Image::kChannels> behind{toSample<To>(background[0]), toSample<To>(background[1]),
                                                  toSample<To>(background[2]), kFullScale<To>};
    for (std::size_t i = 0; i < row.size(); i += Image::kChannels) {
        const From alpha = row[i + 3];
        if constexpr (std::is_integral_v<From> && std::is_same_v<From, To>) {
            if (alpha == kFullScale<From> || alpha == 0) {
                std::memcpy(&flat[i], alpha == 0 ? behind.data() : &row[i], sizeof behind);
                continue;
            }
        }
        for (std::size_t c = 0; c < 3; ++c)
            flat[i + c] =
                toSample<To>(background[c] + (row[i + c] / kScale - background[c]) * (alpha / kScale));
        flat[i + 3] = kFullScale<To>;
    }
}

}  // namespace

FRAGMILL_VECTORIZED bool isOpaque(const Image& image) {
    return image.knownOpaque || everyRow(image, []<typename Sample>(std::span<const Sample> row) {
               Sample least = kFullScale<Sample>;
               for (std::size_t i = 0; i < row.size(); i += 4) least = std::min(least, row[i + 3]);
               return least == kFullScale<Sample>;
           });
}

bool isInvisible(const Image& image) {
    return everyRow(image, [](auto row) {
        for (std::size_t i = 0; i < row.size(); i += 4) {
            if (row[i + 3] > 0) return false;
        }
        return true;
    });
}

bool isGrey(const Image& image) {
    return everyRow(image, [](auto row) {
        for (std::size_t i = 0; i < row.size(); i += 4) {
            if (row[i] != row[i + 1] || row[i] != row[i + 2]) return false;
        }
        return true;
    });
}

bool hasPartialAlpha(const Image& image) {
    return !image.knownOpaque && !everyRow(image, []<typename Sample>(std::span<const Sample> row) {
        for (std::size_t i = 3; i < row.size(); i += 4) {
            if (row[i] > 0 && row[i] < kFullScale<Sample>) return false;
        }
        return true;
    });
}

bool exceedsUnitRange(const Image& image) {
    constexpr double kRounding = 0.002;
    return image.depth() == Depth::Float && !everyRow(image, [](auto row) {
               return std::none_of(row.begin(), row.end(), [](double sample) {
                   return sample < -kRounding || sample > 1 + kRounding;
               });
           });
}

void unpremultiply(Image& image) {
    removeMatte(image, {0, 0, 0, 1});
}

void removeMatte(Image& image, const Color& matte) {
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const Color matted = image.pixel(x, y);
            const double alpha = matted[3];
            const auto own = [&](std::size_t c) { return (matted[c] - matte[c] + matte[c] * alpha) / alpha; };
            if (alpha > 0 && alpha < 1) image.setPixel(x, y, {own(0), own(1), own(2), alpha});
        }
    }
}

void makeOpaque(Image& image) {
    withSampleType(image.depth(), [&]<typename Sample>(Sample) {
        for (int y = 0; y < image.height(); ++y) {
            const std::span<Sample> row = image.row<Sample>(y);
            for (std::size_t i = 3; i < row.size(); i += 4) row[i] = kFullScale<Sample>;
        }
    });
    image.knownOpaque = true;
}

void widenSamples(Image& image, int bits) {
    if (bits >= 16) return;
    const std::uint32_t most = (1U << bits) - 1;
    for (int y = 0; y < image.height(); ++y) {
        for (std::uint16_t& sample : image.row<std::uint16_t>(y)) {
            sample = static_cast<std::uint16_t>(
                (std::min<std::uint32_t>(sample, most) * UINT16_MAX + most / 2) / most);
        }
    }
}

Image convertedTo(Depth depth, const Image& image) {
    Image converted = blankLike(image, image.size(), depth);
    withSampleType(image.depth(), [&]<typename From>(From) {
        withSampleType(depth, [&]<typename To>(To) {
            for (int y = 0; y < image.height(); ++y) {
                const auto row = image.row<From>(y);
                std::transform(row.begin(), row.end(), converted.row<To>(y).begin(),
                               [](From sample) { return toSample<To>(sample * (1.0 / kFullScale<From>)); });
            }
        });
    });
    return converted;
}

Image atDepth(Depth depth, Image image) {
    if (image.depth() == depth) return image;
    return convertedTo(depth, image);
}

Image flattened(const Image& image, const Color& background, Depth depth) {
    Image flat = blankLike(image, image.size(), depth);
    withSampleType(image.depth(), [&]<typename From>(From) {
        withSampleType(depth, [&]<typename To>(To) {
            for (int y = 0; y < image.height(); ++y)
                flattenRow(image.row<From>(y), background, flat.row<To>(y));
        });
    });
    flat.knownOpaque = true;
    return flat;
}

Image upright(Image image, int orientation) {
    const Reorientation how = Reorientation::undoing(orientation);
    if (how == Reorientation{}) return image;
    Image shown = blankLike(image, how.outputSize(image.size()), image.depth());
    reorientBand(Rows::of(image), image.size(), how, 0, shown);
    return shown;
}

void paste(const Image& source, Image& target, int top) {
    const std::size_t rowBytes = static_cast<std::size_t>(source.width()) * source.bytesPerPixel();
    for (int y = 0; y < source.height(); ++y) {
        std::memcpy(target.address(0, top + y), source.address(0, y), rowBytes);
    }
}

Image cropped(const Image& image, Rect region) {
    if (region == Rect::of(image.size())) return image.shared();
    Image part = blankLike(image, region.size(), image.depth());
    for (int y = 0; y < region.height; ++y) {
        std::copy(image.address(region.x, region.y + y), image.address(region.right(), region.y + y),
                  part.address(0, y));
    }
    return part;
}

Image imageFromRows(const void* samples, Size size, Depth depth) {
    Image image(size, depth);
    const std::size_t rowBytes = static_cast<std::size_t>(size.width) * image.bytesPerPixel();
    const auto* source = static_cast<const std::uint8_t*>(samples);
    for (int y = 0; y < size.height; ++y, source += rowBytes) {
        std::memcpy(image.address(0, y), source, rowBytes);
    }
    return image;
}

}  // namespace fragmill
