#pragma once

#include "core/shader_check/instrument.h"

// Rewrites a fragment shader so that its mediump and lowp values have only the precision that GLSL ES
// promises.
namespace fragmill::shader_check {

inline constexpr float kLargestMediump = 65504;
inline constexpr float kSmallestMediump = 0x1p-14F;

// The ways in which a value is rounded. Only variables are rounded to lowp, since SPIR-V does not tell it
// from mediump.
enum class Rounding { Mediump, Lowp, MediumpInt, MediumpUint };

enum class RoundedOutput {
    Color,
    // The shader does only the first fragmillRoundingsWanted roundings of each pixel. It reports the colour
    // as four bytes, the site of the last rounding done, and how many it could have done. With
    // fragmillShowsValue, it reports what that site rounded.
    Location,
};

struct Rounded {
    Instrumented shader;              // each site's subject is the expression that it rounds
    std::vector<Rounding> roundings;  // one for each site
};

// Throws SetupError if the shader is not GLSL ES.
Rounded instrumentRounding(const glsl::Preprocessed& shader, RoundedOutput output, const SiteFilter& filter);

}  // namespace fragmill::shader_check
