#pragma once

// Compiles a hot loop a second time for AVX2; the loader picks the version that the processor can run.
#if defined(__x86_64__) && !defined(__clang__)
#define FRAGMILL_VECTORIZED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define FRAGMILL_VECTORIZED
#endif
