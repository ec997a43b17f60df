#include "core/support/text.h"
#include "filters/host/shader_step.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::HasSubstr;

struct HostCase {
    std::string dialect;
    // GLSL that leaves the texture coordinate in UV and samples with READ(uv); RESULT is the test's to fill
    // in.
    std::string source;
    std::string vertex;
    bool vIsUp;
    bool windowIsUp;
    bool interpolates;
    bool repeats;
    bool premultiplies = false;
};

std::vector<HostCase> hostCases() {
    const auto legacy = [](std::string_view sampler, std::string_view varying, std::string_view coordinate) {
        return fmt::format(
            "#define UV {2}\n#define READ(p) texture2D({0}, p)\nuniform sampler2D {0}; varying {1};\nvoid "
            "main() {{ gl_FragColor = RESULT; }}",
            sampler, varying, coordinate);
    };
    return {
        {"processing", legacy("texture", "vec4 vertTexCoord", "vertTexCoord.st"),
         "uniform mat4 transform, texMatrix; attribute vec4 vertex; attribute vec2 texCoord; varying vec4 "
         "vertTexCoord;"
         "void main() { gl_Position = transform * vertex; vertTexCoord = texMatrix * vec4(texCoord, 1, 1); }",
         true, true, true, false},
        {"p5", legacy("tex0", "vec2 vTexCoord", "vTexCoord"),
         "uniform mat4 uModelViewMatrix, uProjectionMatrix; attribute vec3 aPosition; attribute vec2 "
         "aTexCoord; varying vec2 vTexCoord;"
         "void main() { gl_Position = uProjectionMatrix * uModelViewMatrix * vec4(aPosition, 1); vTexCoord = "
         "aTexCoord; }",
         false, false, true, false, true},
        {"codea", legacy("texture", "vec2 vTexCoord", "vTexCoord"),
         "uniform mat4 modelViewProjection; attribute vec4 position; attribute vec2 texCoord; varying vec2 "
         "vTexCoord;"
         "void main() { gl_Position = modelViewProjection * position; vTexCoord = texCoord; }",
         true, true, true, false, true},
        {"libgdx", legacy("u_texture", "vec2 v_texCoords", "v_texCoords"),
         "attribute vec4 a_position; attribute vec2 a_texCoord0; varying vec2 v_texCoords;"
         "void main() { gl_Position = a_position; v_texCoords = a_texCoord0; }",
         false, true, false, false},
        {"lwjgl", legacy("u_texture", "vec2 vTexCoord", "vTexCoord"),
         "uniform mat4 u_projView; attribute vec2 Position, TexCoord; varying vec2 vTexCoord;"
         "void main() { gl_Position = u_projView * vec4(Position, 0, 1); vTexCoord = TexCoord; }",
         false, true, false, true},
        {"glslviewer",
         "uniform vec2 u_resolution;\n" +
             legacy("u_tex0", "vec2 v_texcoord", "(gl_FragCoord.xy / u_resolution)"),
         "", true, true, true, true},
        {"shadertoy",
         "#define UV (at / iResolution.xy)\n#define READ(p) texture(iChannel0, p)\nvoid mainImage(out vec4 "
         "color, vec2 at) { color = RESULT; }",
         "", true, true, true, true},
        {"ghostty",
         "#define UV (at / iResolution.xy)\n#define READ(p) texture2D(iChannel0, p)\nvoid mainImage(out vec4 "
         "color, vec2 at) { color = iCurrentCursor; color = RESULT; }",
         "", true, true, true, false},
        {"raylib",
         "uniform vec4 colDiffuse;\n" + replaceAll(legacy("texture0", "vec2 fragTexCoord", "fragTexCoord"),
                                                   "RESULT", "colDiffuse * RESULT"),
         "uniform mat4 mvp; attribute vec3 vertexPosition; attribute vec2 vertexTexCoord; varying vec2 "
         "fragTexCoord;"
         "void main() { gl_Position = mvp * vec4(vertexPosition, 1); fragTexCoord = vertexTexCoord; }",
         false, true, false, true},
        {"glsl",
         "#version 330\n#define UV uv\n#define READ(p) texture(picture, p)\nuniform sampler2D picture; in "
         "vec2 uv; out vec4 color;\nvoid main() { color = RESULT; }",
         "#version 330\nlayout(location = 0) in vec2 corner; out vec2 uv; void main() { gl_Position = "
         "vec4(corner, 0, 1); uv = corner / 2 + 0.5; }",
         true, true, true, false},
    };
}

class DialectGl : public Sandbox, public testing::WithParamInterface<HostCase> {
protected:
    static std::string shader(std::string_view result) {
        write("s.frag", replaceAll(GetParam().source, "RESULT", result));
        return "s.frag";
    }
};

TEST_P(DialectGl, IsDetected) {
    EXPECT_EQ(
        HostProgram({RunContext::silent(), glsl::SourceFile::load(shader("READ(UV)"), RunContext::silent())})
            .dialect()
            .name,
        GetParam().dialect);
}

TEST_P(DialectGl, PassesAPictureThroughUprightAloneAndMidChain) {
    const std::string step = shader("READ(UV)");
    const Image input = noise({37, 21});
    EXPECT_TRUE(isIdentical(input, filtered(input, {step})));
    EXPECT_TRUE(isIdentical(filtered(input, {"emboss", "resize:20", "life"}),
                            filtered(input, {"emboss", step, step, "resize:20", step, "life", step})));
    // Interpolating at a texel's centre is exact only to the coordinate's precision.
    const Image deep = noise({37, 21}, Depth::Bits16);
    EXPECT_TRUE(isWithin(0.02, deep, filtered(deep, {step})));
    if (GetParam().vertex.empty()) return;
    write("s.vert", GetParam().vertex);
    EXPECT_TRUE(isIdentical(input, filtered(input, {step + ":vertex=s.vert"})));
}

TEST_P(DialectGl, HasItsHostsOrigins) {
    const std::string step = shader("vec4(UV, gl_FragCoord.y / 4.0, 1.0 + 1e-9 * READ(UV).r)");
    const Color topLeft{0.25, GetParam().vIsUp ? 0.875 : 0.125, GetParam().windowIsUp ? 0.875 : 0.125, 1};
    EXPECT_TRUE(hasColor(filtered(noise({2, 4}), {step}), 0, 0, topLeft));
    EXPECT_TRUE(hasColor(filtered(noise({2, 4}), {"invert", step, "invert", "invert"}), 0, 0, topLeft));
}

TEST_P(DialectGl, FiltersAndWrapsAsItsHostDoes) {
    Image input = flat({3, 1}, {0, 0, 0, 1});
    input.setPixel(0, 0, {1, 0, 0, 1});
    input.setPixel(2, 0, {0, 0, 1, 1});
    const Color between = GetParam().interpolates ? Color{0.75, 0, 0, 1} : Color{1, 0, 0, 1};
    EXPECT_TRUE(hasColor(filtered(input, {shader("READ(UV + vec2(0.25 / 3.0, 0))")}), 0, 0, between));
    const Color beyond = GetParam().repeats ? Color{1, 0, 0, 1} : Color{0, 0, 1, 1};
    EXPECT_TRUE(hasColor(filtered(input, {shader("READ(UV + vec2(1.0 / 3.0, 0))")}), 2, 0, beyond));
}

TEST_P(DialectGl, TreatsAlphaAsItsHostDoes) {
    const Image faint = flat({2, 2}, {0.8, 0.4, 0.2, 0.2});
    const double scale = GetParam().premultiplies ? 0.2 : 1;
    EXPECT_TRUE(hasColor(filtered(faint, {shader("vec4(READ(UV).rgb, 1)")}), 0, 0,
                         {0.8 * scale, 0.4 * scale, 0.2 * scale, 1}));
    EXPECT_TRUE(hasColor(filtered(faint, {shader("READ(UV)")}), 0, 0,
                         {0.8, 0.4, 0.2, isAmongWords(GetParam().dialect, "shadertoy ghostty") ? 1 : 0.2},
                         0));
}

INSTANTIATE_TEST_SUITE_P(Each, DialectGl, testing::ValuesIn(hostCases()),
                         [](const auto& test) { return test.param.dialect; });

using HostsGl = Sandbox;

TEST_F(HostsGl, ANamedDialectOverridesDetection) {
    write("s.frag",
          "uniform sampler2D u_tex0; varying vec2 uv; void main() { gl_FragColor = texture2D(u_tex0, uv + "
          "vec2(1, 0)); }");
    const Image input = noise({6, 4});
    EXPECT_TRUE(isIdentical(input, filtered(input, {"s.frag"})));
    // glslCanvas repeats only textures whose sides are powers of two.
    EXPECT_TRUE(hasColor(filtered(input, {"s.frag:dialect=glslcanvas"}), 0, 0, input.pixel(5, 0), 0));
    EXPECT_THAT(errorOf([&] { filtered(input, {"s.frag:dialect=procesing"}); }),
                HasSubstr("did you mean 'processing'?"));
}

TEST_F(HostsGl, ALargePictureStillPassesThroughExactly) {
    write("s.frag",
          "uniform sampler2D texture; varying vec4 vertTexCoord; void main() { gl_FragColor = "
          "texture2D(texture, vertTexCoord.st); }");
    for (const Size size : {Size{6001, 37}, {37, 6001}}) {
        EXPECT_TRUE(isIdentical(noise(size), filtered(noise(size), {"s.frag"})));
    }
}

TEST_F(HostsGl, ProcessingsOtherImagesAreTopDown) {
    const Image mask = noise({1, 2});
    save("mask.png", mask);
    write("s.frag",
          "uniform sampler2D mask; varying vec4 vertTexCoord; void main() { gl_FragColor = texture2D(mask, "
          "vertTexCoord.st); }");
    EXPECT_TRUE(hasColor(filtered(noise({1, 2}), {"s.frag:mask=mask.png"}), 0, 0, mask.pixel(0, 1), 0));
}

TEST_F(HostsGl, ARepeatedCodeaShaderEqualsTheLifeFiltersHistory) {
    write("life.frag", R"(
        uniform lowp sampler2D texture;
        uniform highp float width, height;
        varying highp vec2 vTexCoord;
        highp vec2 cell = 1.0 / vec2(width, height);
        void main() {
            lowp vec4 own = texture2D(texture, vTexCoord);
            int around = own.g > 0.5 ? -1 : 0;
            for (int i = 0; i < 9; ++i) around += int(texture2D(texture, fract(vTexCoord + cell * vec2(i / 3 - 1, i - i / 3 * 3 - 1))).g > 0.5);
            bool lives = around == 3 || around == 2 && own.g > 0.5;
            gl_FragColor = lives == own.g > 0.5 ? own - vec4(0.05, 0, 0, 0) : vec4(1, lives, lives ? 1.0 : own.b, own.a);
        })");
    const Image input = noise({45, 31});
    EXPECT_TRUE(isIdentical(filtered(input, {"life:steps=50:style=history"}),
                            filtered(input, {"life.frag:repeat=50"})));
}

}  // namespace
}  // namespace fragmill::test
