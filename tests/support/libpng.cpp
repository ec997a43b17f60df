#include "tests/support/libpng.h"

#include <png.h>

namespace fragmill::test {

Image decodeWithLibpng(ByteView file) {
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, [](png_structp, png_const_charp) {});
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &file, [](png_structp reading, png_bytep target, std::size_t count) {
        ByteView& rest = *static_cast<ByteView*>(png_get_io_ptr(reading));
        std::copy_n(rest.begin(), count, target);
        rest = rest.subspan(count);
    });
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    png_read_png(png, info, PNG_TRANSFORM_EXPAND | PNG_TRANSFORM_EXPAND_16 | PNG_TRANSFORM_GRAY_TO_RGB,
                 nullptr);

    Image image(
        {static_cast<int>(png_get_image_width(png, info)), static_cast<int>(png_get_image_height(png, info))},
        Depth::Bits16);
    for (int y = 0; y < image.height(); ++y) {
        const png_byte* bigEndian = png_get_rows(png, info)[y];
        for (std::uint16_t& sample : image.row<std::uint16_t>(y)) {
            sample = static_cast<std::uint16_t>(bigEndian[0] << 8 | bigEndian[1]);
            bigEndian += 2;
        }
    }
    png_destroy_read_struct(&png, &info, nullptr);
    return image;
}

}  // namespace fragmill::test
