#pragma once

// Compiles a hot loop a second time for AVX2; the loader picks the version that the processor can run.
#if defined(__x86_64__) && !defined(__clang__)
#define FRAGMILL_VECTORIZED __attribute__((target_clones("avx2", "default"), flatten))
// Also for AVX-512, which has any logic of three inputs as one instruction. Not for floats, where it would
// bring fused multiplication, and so other pixels.
#define FRAGMILL_VECTORIZED_LOGIC __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define FRAGMILL_VECTORIZED
#define FRAGMILL_VECTORIZED_LOGIC
#endif
