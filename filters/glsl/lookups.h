#pragma once

#include <map>
#include <string>

#include "core/support/geometry.h"
#include "filters/glsl/affine.h"
#include "filters/glsl/spirv.h"

// Proves where a shader reads a texture, by following its coordinates through the code.
namespace fragmill::glsl {

// From the most that can be known to the least.
enum class Reach {
    OwnTexel,      // each fragment reads only the texel at its own x, y
    FixedOffsets,  // or centres of texels at the same distances for all: filters and mipmaps play no part
    TexelCentres,  // or centres that may differ, so that only a mipmap could show
    Anywhere,
};

// The components of scalars and vectors, by the author's names for them.
using KnownValues = std::map<std::string, std::vector<MaybeAffine>>;

// `flat` comes from flattened(). The sampler's texture has the given size, and x, y count its texels.
Reach reachOf(const Spirv& flat, const std::string& sampler, Size texture, const KnownValues& inputs);

}  // namespace fragmill::glsl
