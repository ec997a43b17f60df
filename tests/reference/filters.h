#pragma once

#include "core/image/image.h"

// The filters straight from their definitions, in doubles, with no regard for speed and no code shared
// with the product.
namespace fragmill::reference {

Image threshold(const Image& image, int thousandths);
Image edge(const Image& image, double strength);
Image emboss(const Image& image, double strength);
Image vignette(const Image& image, double amount, double radius, double softness, bool round);
Image sepia(const Image& image, double amount, std::array<double, 3> tint);
Image grayscale(const Image& image, double amount);
Image invert(const Image& image);
Image posterize(const Image& image, int levels);
Image adjust(const Image& image, double brightness, double contrast, double saturation, double gamma);
Image sharpen(const Image& image, double amount);
Image convolve(const Image& image, const std::vector<std::vector<double>>& rows, double divisor, double bias);
Image crop(const Image& image, Rect region);
Image blur(const Image& image, double sigma);
Image lanczos(const Image& image, Size size);
Image nearest(const Image& image, Size size);

enum class Blocks { OfSize, InGrid };
enum class BlockSample { Mean, Corner };
Image pixelate(const Image& image, Blocks blocks, int number, BlockSample sample);

}  // namespace fragmill::reference
