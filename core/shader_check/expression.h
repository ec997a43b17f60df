#pragma once

#include "core/shader_check/module.h"

// Spells a SPIR-V value as the GLSL that it came from, for messages.
namespace fragmill::shader_check {

// Returns text such as "dot(p, p)". What lies more than a few operations deep becomes "...".
std::string expressionOf(const Module& module, Id value);

// Returns a number as an author would write it: "0.25", "3.6e6".
std::string numberText(double number, int digits);

}  // namespace fragmill::shader_check
