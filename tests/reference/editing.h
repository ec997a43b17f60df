#pragma once

#include <functional>

#include "core/image/image.h"

// As filters.h, for the steps that arrange, combine and grade pictures.
namespace fragmill::reference {

Image mirrored(const Image& image);
Image turnedRight(const Image& image, int quarters);
Image rotate(const Image& image, double degrees, Size size, Color behind);
Image pad(const Image& image, Size size, int left, int top, Color color);
Image flatten(const Image& image, Color behind);
Image levels(const Image& image, double black, double white, double gamma, double outBlack, double outWhite);
Image median(const Image& image, int side);
Image dither(const Image& image, int tones);
Image lanczosInLight(const Image& image, Size size);
Image overlay(const Image& under, const Image& over, int left, int top, double opacity,
              std::string_view blend);
Image mask(const Image& image, const Image& stencil, const std::function<double(Color)>& kept);
// `entry` gives the colour at a node of the grid.
Image tetrahedral(const Image& image, int side, const std::function<Color(std::array<int, 3>)>& entry);

}  // namespace fragmill::reference
