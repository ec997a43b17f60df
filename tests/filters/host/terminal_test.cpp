#include <gmock/gmock.h>

#include "filters/host/host_program.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

class TerminalGl : public Sandbox {};

std::string_view dialectOfToy(std::string_view globals, std::string_view value) {
    const std::string text =
        fmt::format("{}\nvoid mainImage(out vec4 c, vec2 p) {{ c = vec4({}); }}", globals, value);
    return HostProgram({RunContext::silent(), {"s.glsl", text}}).dialect().name;
}

TEST(Terminal, AShadertoyShaderMayHaveVariablesWithGhosttysNames) {
    EXPECT_EQ(dialectOfToy("", "iFocus"), "ghostty");
    EXPECT_EQ(dialectOfToy("float iFocus = 2.;", "iFocus"), "shadertoy");
    EXPECT_EQ(dialectOfToy("#define iPalette 1", "iPalette"), "shadertoy");
}

TEST_F(TerminalGl, TheCursorHasJustJumpedAndChangedItsShape) {
    write("s.glsl", R"(void mainImage(out vec4 c, vec2 p) {
        vec2 inside = (p - iCurrentCursor.xy) * vec2(1, -1);
        bool isCursor = all(greaterThan(inside, vec2(0))) && all(lessThan(inside, iCurrentCursor.zw));
        bool hasJumped = all(notEqual(iCurrentCursor.xyz, iPreviousCursor.xyz)) &&
                         iCurrentCursorStyle == CURSORSTYLE_BLOCK && iPreviousCursorStyle == CURSORSTYLE_BAR;
        c = vec4(isCursor, hasJumped && iPalette[196] == vec3(1, 0, 0), 5. * (iTime - iTimeCursorChange), 1);
    })");
    run("fragmill render s.glsl --size 80x64 --time 7 --warm-up 3 --frames 2 --fps 25 -o '{frame}.png'");
    const std::vector<std::string> files = listing(".");
    const Image first = readImage(files.at(0));
    EXPECT_TRUE(hasColor(first, 56, 32, {1, 1, 0.2, 1}, 1));
    EXPECT_TRUE(hasColor(first, 56, 31, {0, 1, 0.2, 1}, 1));
    EXPECT_TRUE(hasColor(readImage(files.at(1)), 63, 47, {1, 1, 0.4, 1}, 1));
}

TEST_F(TerminalGl, DrawnByItselfAShaderGetsLightTextOnBlack) {
    write("s.glsl", "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p / iResolution.xy); }");
    EXPECT_EQ(sh("fragmill render s.glsl:dialect=ghostty --size 64x32 -o a.png").err, "");
    const Image image = readImage("a.png");
    int lit = 0;
    for (int i = 0; i < 64 * 32; ++i) lit += image.pixel(i % 64, i / 64) != Color{0, 0, 0, 1} ? 1 : 0;
    EXPECT_GT(lit, 64 * 32 / 20);
    EXPECT_LT(lit, 64 * 32 / 4);
}

}  // namespace
}  // namespace fragmill::test
