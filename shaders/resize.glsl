// Scales the picture, without aliasing.
//
// @formula Lanczos with three lobes, widened when shrinking and weighted by alpha; or the pixel under each centre
// @example resize:120
// @param int size in 1..1000000: The longer side; the other keeps the proportions.
// @param int width in 1..1000000: Alone, it keeps the proportions. With height, the size is exact.
// @param int height in 1..1000000: Alone, it keeps the proportions.
// @param choice method = lanczos in lanczos|nearest: Nearest keeps pixel art hard-edged.
// @param bool enlarge = true: False leaves a picture alone that would grow.

// Drawn by the shaders in resample/, or by kernel/gather.glsl.
