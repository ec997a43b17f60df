#include "core/support/text.h"
#include "filters/recipe/recipe.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// A filter that is run from a file shares passes as the built-in ones do, and that never shows.
namespace fragmill::test {
namespace {

using testing::ElementsAre;

class FilterFileGl : public Sandbox {
protected:
    static void writeFilter(const Path& path, std::string_view reads, std::string_view code) {
        write(path, fmt::format("// @reads {}\n{}\n", reads, code));
    }

    // Returns the name of each pass, having checked that the steps draw what they draw one at a time.
    static std::vector<std::string> passesOf(const std::vector<std::string>& steps) {
        for (const Depth depth : {Depth::Bits8, Depth::Bits16}) {
            const Image input = noise({37, 21}, depth, Alpha::Varied);
            Image expected = input.shared();
            for (const std::string& step : steps) expected = filtered(expected, {step});
            EXPECT_TRUE(isIdentical(expected, filtered(input, steps))) << join(steps, " ");
        }
        const Recipe recipe({.steps = steps}, RunContext::silent());
        PlanningCache cache;
        ChainBuilder builder({.size = {37, 21}}, cache);
        for (const Recipe::Entry& entry : recipe.entries()) entry.as<Step>()->plan(builder);
        std::vector<std::string> names;
        for (const auto& stage : builder.finish()) names.push_back(stage->name());
        return names;
    }
};

TEST_F(FilterFileGl, TakesOnePassWithItsNeighbours) {
    writeFilter("solarize.glsl", "pixel",
                "// @param float level = 0.5\n"
                "vec3 solarize(vec4 c, float level) { return mix(c.rgb, 1.0 - c.rgb, step(level, c.rgb)); }");
    EXPECT_THAT(passesOf({"sharpen", "solarize.glsl:0.6", "sepia", "solarize.glsl:0.3"}),
                ElementsAre("sharpen + solarize.glsl + sepia + solarize.glsl"));
}

TEST_F(FilterFileGl, MayUseTheNamesOfOtherFilesAndOfBuiltInFilters) {
    constexpr std::string_view kClashing = R"(
        const float r = {0}, up = 0.1;
        const float[2] SIZE = float[2](0.5, {0});
        struct Pair {{ float r, up; }} pair;
        vec3 median(Pair p) {{ return vec3(p.r, p.up, SIZE[1]); }}
        vec3 sepia(vec4 c) {{ pair = Pair(c.r * r, up); float ORDER = 0.5; return c.bgr * ORDER + median(pair); }})";
    std::filesystem::create_directory("b");
    writeFilter("sepia.glsl", "pixel", fmt::format(fmt::runtime(kClashing), "0.25"));
    writeFilter("b/sepia.glsl", "pixel", fmt::format(fmt::runtime(kClashing), "0.5"));
    EXPECT_THAT(passesOf({"median:1", "sepia.glsl", "sepia", "b/sepia.glsl"}),
                ElementsAre("median + sepia.glsl + sepia + b/sepia.glsl"));
}

TEST_F(FilterFileGl, ItsVariablesDoNotReachItsNeighbours) {
    writeFilter("drift.glsl", "pixel", "vec3 drift(vec4 c) { pixel.x += 9; return c.gbr; }");
    EXPECT_THAT(passesOf({"drift.glsl", "vignette:1"}), ElementsAre("drift.glsl + vignette"));

    writeFilter("once.glsl", "pixel",
                "ivec2 seen = ivec2(-1);\n"
                "vec3 once(vec4 c) { if (seen == pixel) return c.rgb; seen = pixel; return c.gbr; }");
    EXPECT_TRUE(isIdentical(filtered(filtered(noise({8, 8}), {"once.glsl"}), {"once.glsl"}),
                            filtered(noise({8, 8}), {"once.glsl:repeat=2"})));
}

TEST_F(FilterFileGl, StartsAPassWhereFusingWouldShow) {
    writeFilter("peek.glsl", "pixel", "vec3 peek(vec4 c) { return fetch(pixel).bgr; }");
    writeFilter("loop.glsl", "pixel",
                "vec3 loop(vec4 c) { for (int i = 0; i < 3; ++i) c *= 0.9; return c.rgb; }");
    writeFilter("grey.glsl", "pixel",
                "float luma(vec4 c) { return luma(c.rgb); }\nvec3 grey(vec4 c) { return vec3(luma(c)); }");
    EXPECT_THAT(passesOf({"invert", "peek.glsl", "loop.glsl", "loop.glsl", "grey.glsl", "invert"}),
                ElementsAre("invert", "peek.glsl + loop.glsl", "loop.glsl", "grey.glsl", "invert"));
}

TEST_F(FilterFileGl, AnOverloadThatReturnsColourAloneDoesNotVouchForAlpha) {
    writeFilter("fade.glsl", "pixel",
                "vec3 fade(vec3 c) { return c; }\nvec4 fade(vec4 c) { return vec4(fade(c.rgb), 0.2); }");
    Image opaque = flat({4, 4}, {1, 0, 0, 1});
    opaque.knownOpaque = true;
    const Image faded = filtered(opaque, {"fade.glsl"});
    EXPECT_FALSE(faded.knownOpaque);
    EXPECT_TRUE(hasColor(faded, 0, 0, {1, 0, 0, 0.2}));
}

}  // namespace
}  // namespace fragmill::test
