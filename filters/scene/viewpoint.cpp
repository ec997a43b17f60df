#include "filters/scene/viewpoint.h"

#include <cmath>

#include <fmt/core.h>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/kernel/shader_files.h"

namespace fragmill::scene {
namespace {

using enum UniformSemantic;

template <typename Value>
std::vector<double> numbersOf(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>) {
        return {static_cast<double>(value)};
    } else {
        return {glm::value_ptr(value), glm::value_ptr(value) + sizeof value / sizeof(float)};
    }
}

template <typename Value>
void push(std::vector<double>& array, const Value& value) {
    for (const double number : numbersOf(value)) array.push_back(number);
}

glm::mat4 projectionOf(const Camera& camera, Size size) {
    const glm::vec2 half =
        glm::vec2(static_cast<float>(size.width) / static_cast<float>(size.height), 1) * camera.height / 2.0F;
    if (camera.kind == Camera::Kind::Orthographic) {
        return glm::ortho(-half.x, half.x, -half.y, half.y, camera.near, camera.far);
    }
    const glm::vec2 atNear = half * camera.near / glm::distance(camera.eye, camera.target);
    return glm::frustum(-atNear.x, atNear.x, -atNear.y, atNear.y, camera.near, camera.far);
}

float spotCosine(const Light& light) {
    constexpr float kBelowAnyCosine = -2;
    return light.kind == Light::Kind::Spot ? std::cos(glm::radians(light.angle)) : kBelowAnyCosine;
}

void addEyeSpaceLight(SemanticValues& values, const Light& light, const glm::mat4& view) {
    const bool isAmbient = light.kind == Light::Kind::Ambient;
    const glm::vec3 travel = glm::normalize(glm::mat3(view) * light.direction);
    const glm::vec4 position = view * glm::vec4(light.position, 1);
    values[LightCount].front() += 1;
    push(values[LightPosition], light.kind == Light::Kind::Directional ? glm::vec4(0) : position);
    push(values[LightNormal], travel);
    push(values[LightAmbient], isAmbient ? light.color : glm::vec3(0));
    push(values[LightDiffuse], isAmbient ? glm::vec3(0) : light.color);
    push(values[LightSpecular], isAmbient ? glm::vec3(0) : light.specular);
    push(values[LightFalloff], light.falloff);
    push(values[LightSpot], glm::vec2(spotCosine(light), light.concentration));
    if (isAmbient || values.contains(ToLight)) return;

    const bool isPlaced = light.kind != Light::Kind::Directional;
    const glm::vec3 origin(view[3]);
    constexpr float kFarAway = 1000;
    values[ToLight] = numbersOf(
        isPlaced && glm::vec3(position) != origin ? glm::normalize(glm::vec3(position) - origin) : -travel);
    values[LightWorldPosition] = numbersOf(isPlaced ? light.position : -kFarAway * light.direction);
    values[LightColor] = numbersOf(light.color);
}

void addLightByKind(SemanticValues& values, const Light& light) {
    const auto add = [&](UniformSemantic count,
                         std::initializer_list<std::pair<UniformSemantic, glm::vec3>> entries) {
        values[count].front() += 1;
        for (const auto& [array, value] : entries) push(values[array], value);
    };
    switch (light.kind) {
        case Light::Kind::Ambient:
            for (int c = 0; c < 3; ++c) values[AmbientSum][static_cast<std::size_t>(c)] += light.color[c];
            return add(AmbientCount, {{AmbientColors, light.color}});
        case Light::Kind::Directional:
            return add(DirectionalCount, {{DirectionalDirections, light.direction},
                                          {DirectionalDiffuse, light.color},
                                          {DirectionalSpecular, light.specular}});
        case Light::Kind::Point:
            add(PointCount, {{PointPositions, light.position},
                             {PointDiffuse, light.color},
                             {PointSpecular, light.specular}});
            break;
        case Light::Kind::Spot:
            add(SpotCount, {{SpotPositions, light.position},
                            {SpotDirections, light.direction},
                            {SpotDiffuse, light.color},
                            {SpotSpecular, light.specular}});
            push(values[SpotCosines], spotCosine(light));
            push(values[SpotExponents], light.concentration);
            break;
    }
    // p5.js has one falloff for all lights; the last one's stands.
    values[ConstantFalloff] = {light.falloff.x};
    values[LinearFalloff] = {light.falloff.y};
    values[QuadraticFalloff] = {light.falloff.z};
}

SemanticValues lightValues(const std::vector<Light>& lights, const glm::mat4& view) {
    SemanticValues values{
        {AmbientSum, {0, 0, 0}}, {ConstantFalloff, {1}}, {HasLights, numbersOf(!lights.empty())}};
    for (const UniformSemantic count : {LightCount, AmbientCount, DirectionalCount, PointCount, SpotCount}) {
        values[count] = {0};
    }
    // Shaders that look only at the first light want one that has a direction.
    std::vector<Light> ordered = lights;
    std::stable_partition(ordered.begin(), ordered.end(),
                          [](const Light& light) { return light.kind != Light::Kind::Ambient; });
    for (const Light& light : ordered) {
        addEyeSpaceLight(values, light, view);
        addLightByKind(values, light);
    }
    // With a count beside it, an empty array is a value, not an omission.
    for (auto array = static_cast<int>(HasLights); array <= static_cast<int>(QuadraticFalloff); ++array) {
        values.try_emplace(static_cast<UniformSemantic>(array));
    }
    return values;
}

template <typename Scalar>
glm::mat<4, 4, Scalar> matrixOf(const Transform& transform, double seconds) {
    using Vector = glm::vec<3, Scalar>;
    const glm::dvec3 degrees = glm::dvec3(transform.rotate) + glm::dvec3(transform.spin) * seconds;
    const Vector angles(glm::radians(glm::mod(degrees, 360.0)));
    auto matrix = glm::translate(glm::mat<4, 4, Scalar>(1), Vector(transform.translate));
    matrix = glm::rotate(matrix, angles.z, Vector(0, 0, 1));
    matrix = glm::rotate(matrix, angles.y, Vector(0, 1, 0));
    matrix = glm::rotate(matrix, angles.x, Vector(1, 0, 0));
    return glm::scale(matrix, Vector(transform.scale));
}

}  // namespace

glm::mat4 Transform::at(double seconds) const {
    if (meshOrigin == glm::dvec3(0)) return matrixOf<float>(*this, seconds);
    // The two translations are large and may cancel, so they are added in doubles.
    return glm::mat4(glm::translate(matrixOf<double>(*this, seconds), meshOrigin));
}

Viewpoint::Viewpoint(const Camera& camera, const std::vector<Light>& lights, EyeSpace space, Size size,
                     const FrameTime& frameTime)
    : values_(screenAndClock(size, frameTime)) {
    const float scale = space.unitIsPixel ? static_cast<float>(size.height) / camera.height : 1;
    const glm::mat4 toHost = glm::scale(glm::mat4(1), glm::vec3(1, space.yPointsDown ? -1 : 1, 1) * scale);
    view_ = toHost * glm::lookAt(camera.eye, camera.target, camera.up);
    // Clip w is the distance in eye space, so it scales too.
    projection_ = projectionOf(camera, size) * glm::inverse(toHost) *
                  (camera.kind == Camera::Kind::Perspective ? scale : 1);
    values_.merge(lightValues(lights, view_));
    values_.insert({{View, numbersOf(view_)},
                    {Projection, numbersOf(projection_)},
                    {ViewProjection, numbersOf(projection_ * view_)},
                    {CameraPosition, numbersOf(camera.eye)}});
}

SemanticValues Viewpoint::transformsFor(const glm::mat4& model) const {
    const glm::mat4 modelView = view_ * model;
    return {{UniformSemantic::Model, numbersOf(model)},
            {ModelView, numbersOf(modelView)},
            {ModelViewProjection, numbersOf(projection_ * modelView)},
            {WorldNormalMatrix, numbersOf(glm::transpose(glm::inverse(glm::mat3(model))))},
            {NormalMatrix, numbersOf(glm::transpose(glm::inverse(glm::mat3(modelView))))}};
}

SemanticValues materialValues(const Shape& shape, glm::vec4 color) {
    const Material& material = shape.material;
    const Stroke stroke = shape.stroke.value_or(Stroke{});
    constexpr double kTowardsEye = 0.999;  // Processing's way to keep a stroke in front of its faces
    return {{Fill, numbersOf(color)},
            {Tint255, numbersOf(color * 255.0F)},
            {Ambient, numbersOf(glm::vec4(material.ambient.value_or(color), 1))},
            {Specular, numbersOf(glm::vec4(material.specular, 1))},
            {Emissive, numbersOf(glm::vec4(material.emissive, 1))},
            {Shininess, {material.shininess}},
            {Metallic, {0}},
            {HasTexture, numbersOf(material.texture != nullptr)},
            {HasVertexColors, numbersOf(!shape.mesh->colors.empty())},
            {HasAmbient, numbersOf(material.ambient.has_value())},
            {HasSpecular, numbersOf(material.specular != glm::vec3(0))},
            {HasEmissive, numbersOf(material.emissive != glm::vec3(0))},
            {Weight, {stroke.weight}},
            {UniformSemantic::Cap, numbersOf(stroke.cap)},
            {UniformSemantic::Join, numbersOf(stroke.join)},
            {ScalesWithDistance, {0}},
            {DepthScale, {kTowardsEye, kTowardsEye, kTowardsEye}}};
}

std::vector<Uniform> asUniforms(const SemanticValues& values, std::initializer_list<UniformSemantic> wanted) {
    std::vector<Uniform> uniforms;
    for (const UniformSemantic semantic : wanted) {
        if (const auto found = values.find(semantic); found != values.end()) {
            uniforms.push_back({nameOf(semantic), found->second});
        }
    }
    return uniforms;
}

std::vector<Uniform> lightingUniforms(const SemanticValues& values, const Camera& camera) {
    std::vector<Uniform> uniforms =
        asUniforms(values, {LightCount, LightPosition, LightNormal, LightAmbient, LightDiffuse, LightSpecular,
                            LightFalloff, LightSpot, HasAmbient, Ambient, Specular, Emissive, Shininess});
    uniforms.push_back({"isOrthographic", numbersOf(camera.kind == Camera::Kind::Orthographic)});
    return uniforms;
}

std::string lightingSource() {
    return fmt::format("#define MAX_LIGHTS {}\n{}", limits::kSceneLights, shaderFile("scene/lighting.glsl"));
}

}  // namespace fragmill::scene
