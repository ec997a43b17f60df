#include <cmath>
#include <numbers>

#include "tests/filters/scene/scene_fixture.h"

namespace fragmill::test {
namespace {

using SurfacesGl = SceneFixture;

Color grey(double level) {
    return {level, level, level, 1};
}

TEST_F(SurfacesGl, ASphereFollowsLambertsLaw) {
    for (const char* material : {"phong", "gouraud"}) {
        const Image image = drawFlat(
            fmt::format("{{ type = 'sphere', radius = 45, detail = 128, material = '{}' }}", material),
            "{ type = 'directional', direction = [2, -1, -2] }");
        for (int i = 0; i < 49; ++i) {
            const int x = 22 + i % 7 * 9;
            const int y = 22 + i / 7 * 9;
            const double nx = (x + 0.5 - 50) / 45;
            const double ny = (50 - y - 0.5) / 45;
            const double lambert = (-2 * nx + ny + 2 * std::sqrt(1 - nx * nx - ny * ny)) / 3;
            // Gouraud rounds off the kink where the light ends.
            EXPECT_TRUE(hasColor(image, x, y, grey(std::max(lambert, 0.0)), std::abs(lambert) < 0.05 ? 4 : 1))
                << material;
        }
    }
}

TEST_F(SurfacesGl, ACornerLandsWherePerspectivePutsIt) {
    // The near face is 3 away, and a 90 degree view is 6 high there: its corner is 60 / 3 pixels from the
    // centre.
    const Image image = draw(
        "size = [160, 120]\ncamera = { eye = [0, 0, 4], fov = 90 }\nshape = [{ type = 'box', size = 2, fill "
        "= '#f00' }]");
    EXPECT_TRUE(hasColor(image, 99, 40, kRed, 0));
    EXPECT_TRUE(hasColor(image, 100, 40, kBlack, 0));
    EXPECT_TRUE(hasColor(image, 99, 39, kBlack, 0));
    EXPECT_EQ(redArea(image), 40 * 40);
}

TEST_F(SurfacesGl, NearerShapesHideOrTintFartherOnesInAnyOrder) {
    const std::string back = "{ type = 'plane', size = 60, fill = '#00f' }";
    for (const auto& [fill, expected] : {std::pair("#f00", kRed), {"#ff000066", Color{0.4, 0, 0.6, 1}}}) {
        const std::string front =
            fmt::format("{{ type = 'plane', size = 20, translate = [0, 0, 5], fill = '{}' }}", fill);
        EXPECT_TRUE(hasColor(drawFlat(fmt::format("{},{}", front, back)), 50, 50, expected));
        EXPECT_TRUE(hasColor(drawFlat(fmt::format("{},{}", back, front)), 50, 50, expected));
    }
}

TEST_F(SurfacesGl, ATransparentBackgroundGivesStraightAlpha) {
    const Image image = draw(fmt::format(
        "{}background = '#00000000'\nshape = [{{ type = 'plane', size = 20, fill = '#ff660033' }}]",
        kPixelCamera));
    EXPECT_TRUE(hasColor(image, 50, 50, {1, 0.4, 0, 0.2}));
    EXPECT_TRUE(hasColor(image, 5, 5, {0, 0, 0, 0}, 0));
}

TEST_F(SurfacesGl, EveryShapeCoversItsArea) {
    const std::vector<std::pair<std::string, double>> areas{
        {"type = 'plane', size = [30, 20]", 600},
        {"type = 'sphere', radius = 30", std::numbers::pi * 900},
        {"type = 'cylinder', radius = 20, height = 50", 2000},
        {"type = 'cylinder', radius = 20, rotate = [90, 0, 0]", std::numbers::pi * 400},
        {"type = 'cone', radius = 30, height = 50", 1500},
        {"type = 'torus', radius = 30, tube_radius = 10", std::numbers::pi * (1600 - 400)},
        {"type = 'triangles', vertices = [[0, 0], [40, 0], [0, 30], [9, 9]], indices = [[0, 1, 2]]", 600},
        {"type = 'triangle_strip', vertices = [[0, 0], [0, 10], [20, 0], [20, 10], [40, 0]]", 300},
        {"type = 'triangle_fan', vertices = [[0, 0], [20, 0], [20, 20], [0, 20], [-20, 20]]", 600},
        {"type = 'quads', vertices = [[0, 0], [10, 20], [0, 40], [40, 20]]", 600},
        {"type = 'quad_strip', vertices = [[0, 0], [0, 10], [20, 0], [20, 10], [30, 0], [30, 10]]", 300},
        {"type = 'polygon', vertices = [[-40, -40], [40, -40], [40, 0], [0, 0], [0, 40], [-40, 40]], holes = "
         "[[[-30, -30], [-10, -30], [-10, -10], [-30, -10]]]",
         4400},
        {"type = 'polygon', vertices = [[-30, -20], [30, 20], [30, -20], [-30, 20]]", 1200},
        // The area under this cubic is 0.6 of its control rectangle.
        {"type = 'bezier', vertices = [[-40, -30], [-40, 40], [40, 40], [40, -30]], detail = 64, fill = "
         "'#fff', stroke = false",
         0.6 * 80 * 70},
    };
    // Pixels along a slanted edge are in or out.
    for (const auto& [shape, area] : areas) {
        EXPECT_NEAR(redArea(drawFlat(fmt::format("{{ {} }}", shape))), area, area * 0.02) << shape;
    }
}

TEST_F(SurfacesGl, EverySolidFacesOutwards) {
    for (const char* shape :
         {"type = 'box', size = 50", "type = 'cylinder', radius = 25, height = 40",
          "type = 'cone', radius = 30, height = 50", "type = 'torus', radius = 14, tube_radius = 12"}) {
        for (const char* pose :
             {"rotate = [50, 20, 0]", "rotate = [-60, 160, 0]", "rotate = [50, 20, 0], scale = [-1, 1, 1]"}) {
            const Image normals = drawFlat(fmt::format("{{ {}, {}, material = 'normal' }}", shape, pose));
            for (const int y : {42, 50, 58}) EXPECT_GT(normals.pixel(50, y)[2], 0.5) << shape << pose;
        }
    }
}

TEST_F(SurfacesGl, NormalsStayPerpendicularUnderUnevenScale) {
    // The slope z = -x becomes z = -x / 2 when x is doubled.
    const Image image = drawFlat(
        "{ type = 'quads', vertices = [[-10, -10, 10], [10, -10, -10], [10, 10, -10], [-10, 10, 10]], scale "
        "= [2, 1, 1], material = 'normal' }");
    EXPECT_TRUE(hasColor(image, 50, 50, {0.5 + 0.5 / std::sqrt(5), 0.5, 0.5 + 1 / std::sqrt(5), 1}));
}

TEST_F(SurfacesGl, LightsHaveFalloffConesAndTerms) {
    const auto centre = [](std::string_view material, std::string_view lights) {
        return drawFlat(fmt::format("{{ type = 'plane', size = 99, translate = [0.5, -0.5], {} }}", material),
                        lights);
    };
    const Image point = centre(
        "fill = '#fff'", "{ type = 'point', position = [0.5, -0.5, 40], falloff = [0.5, 0.01, 0.001] }");
    EXPECT_TRUE(hasColor(point, 50, 50, grey(1 / 2.5)));
    EXPECT_TRUE(hasColor(point, 80, 50, grey(0.8 / 3.5)));
    const Image spot = centre("fill = '#fff'",
                              "{ type = 'spot', position = [0.5, -0.5, 40], angle = 40, concentration = 2 }");
    EXPECT_TRUE(hasColor(spot, 80, 50, grey(0.8 * 0.8 * 0.8)));
    EXPECT_TRUE(hasColor(spot, 85, 50, kBlack));
    const Image terms = centre(
        "fill = '#000', ambient = [0.5, 0, 0], specular = [0, 1, 0], shininess = 3, emissive = [0, 0, 0.3]",
        "{ type = 'ambient', color = 0.4 }, { type = 'directional', direction = [3, 0, -4] }");
    EXPECT_TRUE(hasColor(terms, 50, 50, {0.2, 0.8 * 0.8 * 0.8, 0.3, 1}));
    const Image toon = centre("material = 'toon', bands = [[0.9, 1], [0.7, '#f00'], [0, 0.1]]",
                              "{ type = 'directional', direction = [3, 0, -4] }");
    EXPECT_TRUE(hasColor(toon, 50, 50, kRed));
}

TEST_F(SurfacesGl, ATextureIsUprightAndTinted) {
    const Image picture = noise({100, 100});
    save("picture.png", picture);
    EXPECT_TRUE(isWithin(1, picture, drawFlat("{ type = 'plane', size = 100, texture = 'picture.png' }")));
    const Color texel = picture.pixel(7, 3);
    for (const char* material : {"phong", "gouraud"}) {
        const Image lit = drawFlat(fmt::format("{{ type = 'plane', size = 100, texture = 'picture.png', tint "
                                               "= [1, 0.5, 0], material = '{}' }}",
                                               material),
                                   "{ type = 'directional', direction = [3, 0, -4] }");
        EXPECT_TRUE(hasColor(lit, 7, 3, {texel[0] * 0.8, texel[1] * 0.4, 0, 1}));
    }
}

TEST_F(SurfacesGl, InstancesKeepTheirOwnPlaceFillAndSpin) {
    const std::string shapes =
        "{ type = 'plane', size = [40, 4], translate = [-25, 0], fill = '#f00', spin = [0, 0, 90] }, { type "
        "= 'plane', size = [40, 4], translate = [25, 0], fill = '#00f' }";
    const Image later = drawFlat(shapes, "", 0.5);
    EXPECT_TRUE(hasColor(drawFlat(shapes), 40, 50, kRed));
    EXPECT_TRUE(hasColor(later, 35, 40, kRed));
    EXPECT_TRUE(hasColor(later, 40, 50, kBlack));
    EXPECT_TRUE(hasColor(later, 90, 50, kBlue));
}

TEST_F(SurfacesGl, VertexColoursBlend) {
    const Image image = drawFlat(
        "{ type = 'quads', vertices = [[-50, -50], [50, -50], [50, 50], [-50, 50]], colors = ['#f00', "
        "'#00f', '#00f', '#f00'] }");
    EXPECT_TRUE(hasColor(image, 29, 10, {0.705, 0, 0.295, 1}));
}

using Multisampling = SceneFixture;

// Not on softpipe, which has one sample.
TEST_F(Multisampling, ShadesAnEdgeByItsCoverage) {
    EXPECT_TRUE(
        hasColor(draw(fmt::format("{}samples = 4\nshape = [{{ type = 'plane', size = 21 }}]", kPixelCamera)),
                 60, 50, grey(0.5)));
}

}  // namespace
}  // namespace fragmill::test
