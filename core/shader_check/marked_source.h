#pragma once

#include "core/glsl/tokens.h"

// Keeps in a shader's code two things that the compiler would erase before a probe could see them.
namespace fragmill::shader_check {

// A local that is declared without a value is given this variable, which is zero.
inline constexpr std::string_view kNoValue = "fragmillNoValue";
// A checked function that is called with constants is called once more, with its first argument passed
// through this identity function. The result of that call is dropped, so the shader computes what it did.
inline constexpr std::string_view kUnfolded = "fragmillUnfolded";

glsl::Tokens withUnwrittenLocalsMarked(const glsl::Tokens& tokens);
glsl::Tokens withConstantCallsRepeated(const glsl::Tokens& tokens);

}  // namespace fragmill::shader_check
