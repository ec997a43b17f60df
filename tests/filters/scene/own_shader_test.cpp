#include <numbers>

#include "tests/filters/scene/scene_fixture.h"

namespace fragmill::test {
namespace {

class SceneShadersGl : public SceneFixture {
protected:
    // A perspective view whose units are not pixels, from off the axes.
    static Image drawInSpace(std::string_view shape) {
        return draw(fmt::format(
            "size = [100, 100]\ncamera = {{ eye = [1, 2, 4] }}\nlight = [{{ type = 'ambient', color = 0 }}, "
            "{{ type = 'directional', direction = [1, -2, -2] }}]\nshape = [{{ {} }}]",
            shape));
    }

    static std::string withShaders(std::string_view shape, std::string_view vertex,
                                   std::string_view fragment) {
        write("s.vert", vertex);
        write("s.frag", fragment);
        return fmt::format("{}, {}fragment = 's.frag'", shape, vertex.empty() ? "" : "vertex = 's.vert', ");
    }
};

constexpr std::string_view kShape =
    "type = 'box', size = 2, rotate = [10, 25, 0], scale = [1.2, 0.7, 1], fill = '#ff8040'";
constexpr std::string_view kShowColor = "varying vec4 vertColor; void main() { gl_FragColor = vertColor; }";

TEST_F(SceneShadersGl, EachHostsLightingInputsGiveTheBuiltInPicture) {
    const Image expected = drawInSpace(kShape);
    ASSERT_GT(redArea(expected), 500);
    const auto matches = [&](std::string_view vertex, std::string_view fragment,
                             std::string_view settings = "") {
        return isWithin(1, expected, drawInSpace(withShaders(kShape, vertex, fragment).append(settings)));
    };
    EXPECT_TRUE(matches(
        R"(uniform mat4 transform; uniform mat3 normalMatrix; uniform int lightCount; uniform vec3 lightNormal[8], lightDiffuse[8];
        attribute vec4 vertex, color; attribute vec3 normal; varying vec4 vertColor;
        void main() { gl_Position = transform * vertex; vertColor = vec4(0, 0, 0, 1);
            for (int i = 0; i < lightCount; ++i) vertColor.rgb += color.rgb * lightDiffuse[i] * max(0., dot(normalize(normalMatrix * normal), -lightNormal[i])); })",
        kShowColor));
    EXPECT_TRUE(matches("", fmt::format("#define PROCESSING_LIGHT_SHADER\n{}", kShowColor)));
    EXPECT_TRUE(matches(
        R"(uniform mat4 uModelViewMatrix, uProjectionMatrix, uViewMatrix; uniform mat3 uNormalMatrix; uniform vec3 uLightingDirection[5];
        attribute vec3 aPosition, aNormal; varying float vLight;
        void main() { gl_Position = uProjectionMatrix * uModelViewMatrix * vec4(aPosition, 1);
            vLight = max(0., dot(normalize(uNormalMatrix * aNormal), -(uViewMatrix * vec4(uLightingDirection[0], 0)).xyz)); })",
        "uniform vec4 uMaterialColor; varying float vLight; void main() { gl_FragColor = "
        "vec4(uMaterialColor.rgb * vLight, 1); }"));
    EXPECT_TRUE(
        matches("#version 150\nuniform mat4 pvm; uniform mat3 turn; in vec4 place; in vec3 normal; out vec3 "
                "n; void main() { gl_Position = pvm * place; n = turn * normal; }",
                "#version 150\nuniform vec3 sun, paint; in vec3 n; out vec4 c; void main() { c = vec4(paint "
                "* max(0, dot(normalize(n), sun)), 0); }",
                ", uniforms = { pvm = 'modelViewProjection', turn = 'normal_matrix', sun = 'toLight', paint "
                "= '#ff8040' }, attributes = { place = 'position' }"));
}

TEST_F(SceneShadersGl, ATextureIsUprightInEveryHost) {
    const Image picture = noise({100, 100});
    save("picture.png", picture);
    const std::string_view plane = "type = 'plane', size = 100, texture = 'picture.png'";
    const auto shows = [&](std::string_view vertex, std::string_view fragment) {
        return isWithin(1, picture, drawFlat(fmt::format("{{ {} }}", withShaders(plane, vertex, fragment))));
    };
    EXPECT_TRUE(shows("",
                      "uniform sampler2D texture; varying vec4 vertTexCoord; void main() { gl_FragColor = "
                      "texture2D(texture, vertTexCoord.st); }"));
    EXPECT_TRUE(
        shows("uniform mat4 modelViewProjection; attribute vec4 position; attribute vec2 texCoord; varying "
              "vec2 vTexCoord;"
              "void main() { gl_Position = modelViewProjection * position; vTexCoord = texCoord; }",
              "uniform sampler2D texture; varying vec2 vTexCoord; void main() { gl_FragColor = "
              "texture2D(texture, vTexCoord); }"));
    EXPECT_TRUE(
        shows("void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_MultiTexCoord0; }",
              "uniform sampler2D map; void main() { gl_FragColor = texture2D(map, gl_TexCoord[0].st); }"));
}

TEST_F(SceneShadersGl, PointShadersGetOffsetsThatAreTrueToThePixel) {
    const std::string_view vertex =
        "uniform mat4 projection, transform; attribute vec4 vertex, color; attribute vec2 offset; varying "
        "vec4 vertColor;"
        "\n#define PROCESSING_POINT_SHADER\nvoid main() { gl_Position = transform * vertex + projection * "
        "vec4(offset, 0, 0); vertColor = color; }";
    const std::string_view point = "type = 'points', vertices = [[0, 0]], stroke_weight = 30";
    EXPECT_NEAR(redArea(drawInSpace(withShaders(point, vertex, kShowColor))), std::numbers::pi * 225, 15);
    EXPECT_EQ(
        redArea(drawInSpace(withShaders(fmt::format("{}, stroke_cap = 'square'", point), "", kShowColor))),
        900);
}

TEST_F(SceneShadersGl, LineShadersGetTheirHostsGeometry) {
    const std::string_view line = "type = 'line', vertices = [[-20, 0], [20, 0]], stroke_weight = 10";
    const auto area = [&](std::string_view vertex, std::string_view fragment) {
        return redArea(drawFlat(fmt::format("{{ {} }}", withShaders(line, vertex, fragment))));
    };
    EXPECT_EQ(area("", kShowColor), 400);
    EXPECT_EQ(area("uniform mat4 transform; attribute vec4 vertex, color, direction; varying vec4 vertColor;"
                   "void main() { gl_Position = transform * (vertex + vec4(0, sign(direction.x) * "
                   "direction.w, 0, 0)); vertColor = color; }",
                   kShowColor),
              400);
    // A side of 2 marks a cap's far corners, which this shader pushes outward.
    EXPECT_EQ(
        area("uniform mat4 uModelViewProjectionMatrix; uniform float uStrokeWeight; attribute vec3 "
             "aPosition, aTangentIn; attribute float aSide;"
             "void main() { vec3 shift = vec3(0, sign(aSide), 0) + (abs(aSide) - 1.) * aTangentIn;"
             "gl_Position = uModelViewProjectionMatrix * vec4(aPosition + shift * uStrokeWeight / 2., 1); }",
             "uniform vec4 uMaterialColor; void main() { gl_FragColor = uMaterialColor; }"),
        500);
}

TEST_F(SceneShadersGl, CustomAttributesAreConstantOrPerVertex) {
    const std::string shape = withShaders(
        "type = 'quads', vertices = [[-1, -1], [1, -1], [1, 1], [-1, 1]], attributes = { ramp = [0, 1, 1, "
        "0], rest = [0.2, 0.4] }",
        "attribute vec4 position; attribute float ramp; attribute vec2 rest; varying vec3 c; void main() { "
        "gl_Position = position; c = vec3(ramp, rest); }",
        "varying vec3 c; void main() { gl_FragColor = vec4(c, 1); }");
    EXPECT_TRUE(hasColor(drawFlat(fmt::format("{{ {} }}", shape)), 69, 5, {0.695, 0.2, 0.4, 1}));
}

}  // namespace
}  // namespace fragmill::test
