// Breaks the picture into flat blocks.
//
// @formula each block takes its mean, weighted by alpha, or its first pixel
// @example pixelate
// @param int size = 8 in 1..16384: The side of a block in pixels, counted from the top left.
// @param int cells in 1..1000000: Instead of size, a grid of this many blocks each way.
// @param choice sample = mean in mean|corner: Corner is harsher, and keeps the original colours.

// Drawn by the shaders in resample/, and by kernel/gather.glsl.
