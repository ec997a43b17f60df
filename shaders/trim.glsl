// Cuts off a plain border.
//
// @formula the smallest rectangle around the pixels that differ from the border by more than tolerance in a channel
// @example trim
// @param float tolerance = 0.04 in 0..1: The default overlooks JPEG's noise.
// @param vec4 color in 0..1: The border's; by default that of the top left pixel.
//
// The size depends on the pixels, so it works on the rows, in filters/builtin/trim.cpp.
