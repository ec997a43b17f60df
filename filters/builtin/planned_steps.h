#pragma once

#include "filters/step/step.h"

// The filters that change the size, take several passes or need a table, and so need some C++.
namespace fragmill {

std::unique_ptr<Step> makeBlurStep(const Arguments& arguments);
std::unique_ptr<Step> makeConvolveStep(const Arguments& arguments);
std::unique_ptr<Step> makeCropStep(const Arguments& arguments);
std::unique_ptr<Step> makeExplodeStep(const Arguments& arguments);
std::unique_ptr<Step> makePixelateStep(const Arguments& arguments);
std::unique_ptr<Step> makeResizeStep(const Arguments& arguments);

// Makes each pixel a square of this side.
std::unique_ptr<Step> makeMagnifyStep(int factor);

}  // namespace fragmill
