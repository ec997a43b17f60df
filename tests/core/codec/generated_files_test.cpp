#include <algorithm>
#include <random>

#include <png.h>

#include "tests/support/images.h"
#include "tests/support/libpng.h"
#include "tests/support/sandbox.h"

// Every kind of PNG and JPEG, made here, so that a fresh clone tests them without the public files.
namespace fragmill::test {
namespace {

struct PngKind {
    int colorType;
    int bits;
    int interlace;
    bool hasTransparency;
};

// Of an odd size, so that rows end within a byte and the interlaced passes are ragged.
Bytes randomPng(PngKind kind) {
    constexpr png_uint_32 kWidth = 19;
    constexpr png_uint_32 kHeight = 11;
    std::mt19937 random(1);
    const auto randomBytes = [&](std::size_t count) {
        Bytes bytes(count);
        std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<std::uint8_t>(random()); });
        return bytes;
    };
    Bytes file;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(
        png, &file,
        [](png_structp writing, png_bytep data, std::size_t count) {
            std::copy_n(data, count, std::back_inserter(*static_cast<Bytes*>(png_get_io_ptr(writing))));
        },
        [](png_structp) {});
    png_set_IHDR(png, info, kWidth, kHeight, kind.bits, kind.colorType, kind.interlace, 0, 0);
    png_set_filter(png, 0, PNG_ALL_FILTERS);
    if (kind.colorType == PNG_COLOR_TYPE_PALETTE) {
        const Bytes palette = randomBytes(3 * std::size_t{256});
        png_set_PLTE(png, info, reinterpret_cast<png_const_colorp>(palette.data()), 1 << kind.bits);
        if (kind.hasTransparency) png_set_tRNS(png, info, palette.data(), 1 << (kind.bits - 1), nullptr);
    } else if (kind.hasTransparency) {
        const png_color_16 black{};
        png_set_tRNS(png, info, nullptr, 0, &black);
    }
    std::vector<Bytes> rows(kHeight);
    std::vector<png_bytep> starts(kHeight);
    for (std::size_t y = 0; y < kHeight; ++y) {
        const std::size_t length = png_get_rowbytes(png, info);
        rows[y] = y == 3 ? Bytes(length) : randomBytes(length);
        starts[y] = rows[y].data();
    }
    png_set_rows(png, info, starts.data());
    png_write_png(png, info, PNG_TRANSFORM_IDENTITY, nullptr);
    png_destroy_write_struct(&png, &info);
    return file;
}

void expectReadAndWrittenExactly(PngKind kind) {
    SCOPED_TRACE(fmt::format("colour type {}, {} bits, interlace {}, tRNS {}", kind.colorType, kind.bits,
                             kind.interlace, kind.hasTransparency));
    const Bytes file = randomPng(kind);
    const Image expected = decodeWithLibpng(file);
    EXPECT_TRUE(isIdentical(expected, decoded(file)));
    EXPECT_TRUE(isIdentical(expected, decodeWithLibpng(encoded(decoded(file), "png"))));
}

TEST(GeneratedPngs, OfEveryKindAreReadAsLibpngReadsThem) {
    const std::map<int, std::vector<int>> depths{{PNG_COLOR_TYPE_GRAY, {1, 2, 4, 8, 16}},
                                                 {PNG_COLOR_TYPE_PALETTE, {1, 2, 4, 8}},
                                                 {PNG_COLOR_TYPE_RGB, {8, 16}},
                                                 {PNG_COLOR_TYPE_GRAY_ALPHA, {8, 16}},
                                                 {PNG_COLOR_TYPE_RGB_ALPHA, {8, 16}}};
    for (const auto& [colorType, allowed] : depths) {
        for (const int bits : allowed) {
            for (const int interlace : {PNG_INTERLACE_NONE, PNG_INTERLACE_ADAM7}) {
                expectReadAndWrittenExactly({colorType, bits, interlace, false});
                if ((colorType & PNG_COLOR_MASK_ALPHA) == 0)
                    expectReadAndWrittenExactly({colorType, bits, interlace, true});
            }
        }
    }
}

class GeneratedJpegs : public Sandbox {
protected:
    void SetUp() override {
        Sandbox::SetUp();
        save("source.png", noise({37, 21}));
    }
};

// jpegtran reorders the coefficients and changes none.
TEST_F(GeneratedJpegs, ProgressiveAndArithmeticOnesEqualTheirBaselineTwins) {
    for (const char* kind : {"-sampling-factor 1x1", "-sampling-factor 2x2", "-sampling-factor 2x1",
                             "-colorspace gray", "-colorspace cmyk"}) {
        run(fmt::format("/usr/bin/convert source.png {} baseline.jpg", kind));
        for (const char* coding :
             {"-progressive", "-arithmetic", "-progressive -arithmetic", "-progressive -restart 1"}) {
            run(fmt::format("jpegtran {} baseline.jpg > twin.jpg && ! cmp -s baseline.jpg twin.jpg", coding));
            EXPECT_TRUE(isIdentical(readImage("baseline.jpg"), readImage("twin.jpg")))
                << kind << " " << coding;
        }
    }
}

TEST_F(GeneratedJpegs, InksBecomeTheirColours) {
    // Pillow writes plain CMYK, and ImageMagick YCCK.
    run("/usr/bin/python3 -c \"from PIL import Image; Image.new('CMYK', (8, 8), (255, 102, 0, "
        "51)).save('cmyk.jpg', quality=100)\" && "
        "/usr/bin/convert cmyk.jpg -quality 100 ycck.jpg");
    // Each channel is (1 - ink) * (1 - black), but for the rounding of two colour conversions.
    for (const char* file : {"cmyk.jpg", "ycck.jpg"})
        EXPECT_TRUE(hasColor(readImage(file), 4, 4, {0, 0.48, 0.8, 1}, 2)) << file;
}

TEST_F(GeneratedJpegs, EveryOrientationIsTurnedAsImageMagickTurnsIt) {
    run("/usr/bin/convert source.png 1.jpg && exiftool -q -n $(for i in 2 3 4 5 6 7 8; do echo "
        "-Orientation=$i -o $i.jpg 1.jpg -execute -q -n; done) -ver");
    for (int orientation = 1; orientation <= 8; ++orientation) {
        run(fmt::format("/usr/bin/convert {}.jpg -auto-orient upright.png", orientation));
        const Image image = readImage(fmt::format("{}.jpg", orientation));
        EXPECT_EQ(image.width(), orientation <= 4 ? 37 : 21);
        EXPECT_TRUE(isIdentical(readImage("upright.png"), image)) << orientation;
    }
}

}  // namespace
}  // namespace fragmill::test
