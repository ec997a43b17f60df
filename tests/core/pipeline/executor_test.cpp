#include "core/kernel/shader_files.h"
#include "core/pipeline/surface.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

Image drawn(const std::string& fragment, std::vector<Uniform> uniforms = {}) {
    const SurfaceShape shape = SurfaceShape::whole({2, 2}, Depth::Bits8, Layout::TopDown);
    return download({shape, executor().run({shape.picture,
                                            shape.textureFormat(),
                                            {{coveringProgram("test", fragment), std::move(uniforms)}}})});
}

TEST(ExecutorGl, EveryLayoutAndDepthSurvivesARoundTrip) {
    for (const Depth depth : {Depth::Bits8, Depth::Bits16, Depth::Float}) {
        const Image image = noise({7, 5}, depth, Alpha::Varied);
        for (const Layout layout : {Layout::TopDown, Layout::BottomUp, fastestLayout(depth)}) {
            EXPECT_TRUE(
                isIdentical(image, download(upload(executor(), image, Rect::of(image.size()), layout))));
        }
    }
}

TEST(ExecutorGl, AUniformDoesNotOutliveItsDraw) {
    const std::string fragment = "uniform vec4 tone; out vec4 target; void main() { target = tone; }";
    EXPECT_TRUE(hasColor(drawn(fragment, {{"tone", {1, 0.2, 0, 1}}}), 1, 1, {1, 0.2, 0, 1}, 0));
    EXPECT_TRUE(hasColor(drawn(fragment), 1, 1, {0, 0, 0, 0}, 0));
}

// Draws one colour into the first 2x2 texels of a 4x4 target, and returns what `lookup` reads of it.
Image sampled(TextureFormat format, Sampling sampling, std::string_view lookup) {
    const TextureRef texture =
        executor().run({.size = {4, 4},
                        .format = format,
                        .draws = {{coveringProgram(
                            "test", "out vec4 target; void main() { target = vec4(0.2, 0.4, 0.6, 1); }")}},
                        .clear = Color{},
                        .viewport = Size{2, 2}});
    const std::string fragment =
        fmt::format("uniform sampler2D t; out vec4 target; void main() {{ target = {}; }}", lookup);
    const Draw draw{.program = coveringProgram("test", fragment), .inputs = {{"t", texture, sampling}}};
    return download(
        drawSurface(executor(), SurfaceShape::whole({1, 1}, Depth::Bits8, Layout::TopDown), draw, false));
}

TEST(ExecutorGl, ATargetKeepsTheChannelsOfItsFormat) {
    using enum TextureFormat;
    const std::vector<std::pair<Color, std::vector<TextureFormat>>> kept{
        {{0.2, 0.4, 0.6, 1}, {Srgb8Alpha8, Rgb10Alpha2}},
        {{0.2, 0.4, 0, 1}, {Rg8, Rg16Float, Rg32Float}},
        {{0.2, 0, 0, 1}, {R8, R16Float, R32Float}}};
    for (const auto& [color, formats] : kept) {
        for (const TextureFormat format : formats)
            EXPECT_TRUE(hasColor(sampled(format, {}, "texture(t, vec2(0.3))"), 0, 0, color));
    }
}

TEST(ExecutorGl, AViewportLeavesTheRestOfTheTargetClear) {
    EXPECT_TRUE(
        hasColor(sampled(TextureFormat::Rgba8, {}, "texture(t, vec2(0.6, 0.3))"), 0, 0, {0, 0, 0, 0}));
    EXPECT_TRUE(hasColor(
        sampled(TextureFormat::Rgba8, {Sampling::Filter::NearestMipmap}, "textureLod(t, vec2(0.9), 2.0)"), 0,
        0, {0.05, 0.1, 0.15, 0.25}));
}

TEST(ExecutorGl, FailuresAreErrors) {
    EXPECT_THAT(errorOf([] { drawn("void main() { nonsense; }"); }),
                StartsWith("test: the GL driver refused the shader:"));
    EXPECT_THAT(errorOf([] {
                    executor().run({{executor().textureLimit() + 1, 1}});
                }),
                HasSubstr("this device's limit is"));
}

}  // namespace
}  // namespace fragmill::test
