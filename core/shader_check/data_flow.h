#pragma once

#include "core/shader_check/module.h"

// Finds, without running a shader, where its values may go.
namespace fragmill::shader_check {

// Whether a flow goes on when a scalar, a vector or a matrix is loaded from a variable.
enum class Loads { PassItOn, EndIt };

// Returns the sources, and every value, variable, parameter and function whose content may depend on them. It
// takes no account of the order of the code, nor of which call of a function is which.
Ids dependentsOf(const Module& module, Ids sources, Loads loads);

// Whether the instruction loads a scalar, a vector or a matrix, and not an array or a struct.
bool loadsNumbers(const Module& module, const Instruction& instruction);

// Returns the functions that the entry point calls, directly or not, and the entry point itself.
Ids calledFunctions(const Module& module);

}  // namespace fragmill::shader_check
