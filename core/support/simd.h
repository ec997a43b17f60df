#pragma once

// Sets Highway up for a source whose name ends in _simd.cpp. Such a source is compiled by itself and without
// fused multiply-add, so that its sums are the same on every processor. It begins:
//
//     #include "core/support/simd.h"
//     #define HWY_TARGET_INCLUDE "path/of/this_simd.cpp"
//     #include <hwy/foreach_target.h>
//     #include <hwy/highway.h>
//
// Only Highway's headers are used. Loading its library calibrates a timer, which would add 7 ms to every run.

// The debug checks call the library.
#define HWY_IS_DEBUG_BUILD 0
// The fallback then has vectors of 128 bits, and not of one lane. Highway avoids it under GCC 12.2 for a
// fault in MulHigh, which nothing here calls.
#define HWY_BROKEN_EMU128 0
// Each target adds to the build's time, so x86-64 has only AVX2 beside its baseline; the bits below AVX2's
// are those of AVX-512. Vectors without a fixed size cannot be kept in arrays.
#define HWY_DISABLED_TARGETS \
    ((HWY_AVX2 - 1) | HWY_SSE4 | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#include "core/support/vector_width.h"

// FRAGMILL_DISPATCH(function) is the version of a function in HWY_NAMESPACE that suits this processor.
#ifdef __x86_64__
#define FRAGMILL_DISPATCH(function) \
    (fragmill::usesWideVectors() ? N_AVX2::function : HWY_STATIC_DISPATCH(function))
#else
#define HWY_COMPILE_ONLY_STATIC
#define FRAGMILL_DISPATCH(function) HWY_STATIC_DISPATCH(function)
#endif
