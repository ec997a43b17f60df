#include "filters/multipass/retroarch/targets.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

namespace fragmill::multipass::retroarch {
namespace {

bool isPadded(Language language, Size input) {
    return language == Language::Glsl && input.longerSide() <= kLongestPaddedInput;
}

int powerOfTwoFor(int side) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(side)));
}

// RetroArch multiplies in single precision. Its GLSL driver then cuts the fraction off, and the others round.
double scaledSide(Language language, Scale scale, int source, int viewport) {
    if (scale.type == Scale::Type::Absolute) return scale.factor;
    const double factor = std::clamp<double>(scale.factor, 0, INT32_MAX);
    const float side = static_cast<float>(factor) *
                       static_cast<float>(scale.type == Scale::Type::Source ? source : viewport);
    return language == Language::Glsl ? side : std::round(side);
}

Size scaledThrough(const Preset& preset, std::size_t passes, Size size, Size viewport) {
    for (const PresetPass& pass : std::span(preset.passes).first(passes)) {
        const auto [x, y] = pass.scale.value_or(TargetScale{});
        size = bufferSize(scaledSide(preset.language, x, size.width, viewport.width),
                          scaledSide(preset.language, y, size.height, viewport.height));
    }
    return size;
}

}  // namespace

std::string bufferOfPicture(std::size_t picture) {
    return picture == 0 ? std::string(kInputBuffer) : fmt::format("pass {}", picture - 1);
}

bool drawsOnScreen(const Preset& preset, std::size_t pass) {
    return pass + 1 == preset.passes.size() && !preset.passes[pass].scale;
}

std::optional<TextureFormat> formatOfTarget(const Preset& preset, std::size_t pass) {
    if (drawsOnScreen(preset, pass)) return std::nullopt;
    const PresetPass& own = preset.passes[pass];
    if (preset.language == Language::Glsl && own.isFloat) return TextureFormat::Rgba32Float;
    if (own.isSrgb) return TextureFormat::Srgb8Alpha8;
    return own.isFloat ? TextureFormat::Rgba16Float : own.shader->format.value_or(TextureFormat::Rgba8);
}

Size inputTextureOf(Language language, Size input) {
    constexpr int kLeastSide = 256;
    const int side = powerOfTwoFor(std::clamp(input.longerSide(), kLeastSide, kLongestPaddedInput));
    return isPadded(language, input) ? Size{side, side} : input;
}

Extent extentOfPicture(const Preset& preset, std::size_t picture, const FrameState& frame) {
    const Size inputTexture = inputTextureOf(preset.language, frame.input);
    if (picture == 0) return {frame.input, inputTexture};
    if (drawsOnScreen(preset, picture - 1)) return Extent::unpadded(frame.output);
    const Size size = scaledThrough(preset, picture, frame.input, frame.output);
    if (!isPadded(preset.language, frame.input)) return Extent::unpadded(size);

    // A texture has room for what the pass would make of an input that filled its own.
    const Size room = scaledThrough(preset, picture, inputTexture, frame.output);
    return {size, {powerOfTwoFor(room.width), powerOfTwoFor(room.height)}};
}

}  // namespace fragmill::multipass::retroarch
