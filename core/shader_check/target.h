#pragma once

#include <set>

#include "core/support/enum_names.h"

// The platforms on which an author wants a shader to work.
namespace fragmill::shader_check {

// Mobile is OpenGL ES with the least precision that its specification allows.
enum class Target { WebGl1, WebGl2, Gles, Gl, Mobile };
inline constexpr auto kTargetNames = enumNames<Target>({{"webgl1", Target::WebGl1},
                                                        {"webgl2", Target::WebGl2},
                                                        {"gles", Target::Gles},
                                                        {"gl", Target::Gl},
                                                        {"mobile", Target::Mobile}});

using Targets = std::set<Target>;

constexpr bool isWebGl(Target target) {
    return target == Target::WebGl1 || target == Target::WebGl2;
}

// Reads a list such as "webgl2, mobile". Throws SetupError with the nearest name.
Targets parseTargets(std::string_view list);

}  // namespace fragmill::shader_check
