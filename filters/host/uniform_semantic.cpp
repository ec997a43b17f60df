#include "filters/host/uniform_semantic.h"

#include <algorithm>
#include <array>

#include "core/support/enum_names.h"
#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

using enum UniformSemantic;

// clang-format off
constexpr auto kSemantics = enumNames<UniformSemantic>({
    {"input", Input}, {"previousFrame", PreviousFrame}, {"inputSize", InputSize}, {"texelSize", TexelSize},
    {"channelSizes", ChannelSizes}, {"resolution", Resolution}, {"width", Width}, {"height", Height},
    {"viewport", Viewport}, {"mouse", Mouse}, {"time", Time}, {"timeDelta", TimeDelta},
    {"channelTimes", ChannelTimes}, {"frameIndex", FrameIndex}, {"frameRate", FrameRate},
    {"sampleRate", SampleRate}, {"date", Date}, {"timeSinceLastFrame", TimeSinceLastFrame},
    {"calendarDate", CalendarDate}, {"aspectRatio", AspectRatio}, {"progress", Progress}, {"model", Model}, {"view", View}, {"projection", Projection},
    {"modelView", ModelView}, {"viewProjection", ViewProjection},
    {"modelViewProjection", ModelViewProjection}, {"normalMatrix", NormalMatrix},
    {"textureMatrix", TextureMatrix}, {"cameraPosition", CameraPosition}, {"lightCount", LightCount},
    {"lightPosition", LightPosition}, {"lightNormal", LightNormal}, {"lightAmbient", LightAmbient},
    {"lightDiffuse", LightDiffuse}, {"lightSpecular", LightSpecular}, {"lightFalloff", LightFalloff},
    {"lightSpot", LightSpot}, {"toLight", ToLight}, {"lightWorldPosition", LightWorldPosition},
    {"lightColor", LightColor}, {"hasLights", HasLights}, {"ambientCount", AmbientCount},
    {"ambientColors", AmbientColors}, {"ambientSum", AmbientSum}, {"directionalCount", DirectionalCount},
    {"directionalDirections", DirectionalDirections}, {"directionalDiffuse", DirectionalDiffuse},
    {"directionalSpecular", DirectionalSpecular}, {"pointCount", PointCount},
    {"pointPositions", PointPositions}, {"pointDiffuse", PointDiffuse}, {"pointSpecular", PointSpecular},
    {"spotCount", SpotCount}, {"spotPositions", SpotPositions}, {"spotDirections", SpotDirections},
    {"spotDiffuse", SpotDiffuse}, {"spotSpecular", SpotSpecular}, {"spotCosines", SpotCosines},
    {"spotExponents", SpotExponents}, {"constantFalloff", ConstantFalloff}, {"linearFalloff", LinearFalloff},
    {"quadraticFalloff", QuadraticFalloff}, {"fill", Fill}, {"tint255", Tint255}, {"ambient", Ambient},
    {"specular", Specular}, {"emissive", Emissive}, {"shininess", Shininess}, {"metallic", Metallic},
    {"hasTexture", HasTexture}, {"hasVertexColors", HasVertexColors}, {"hasAmbient", HasAmbient},
    {"hasSpecular", HasSpecular}, {"hasEmissive", HasEmissive}, {"weight", Weight}, {"cap", Cap},
    {"join", Join}, {"scalesWithDistance", ScalesWithDistance}, {"depthScale", DepthScale},
    {"cursor", Cursor}, {"previousCursor", PreviousCursor}, {"cursorColor", CursorColor},
    {"previousCursorColor", PreviousCursorColor}, {"cursorStyle", CursorStyle},
    {"previousCursorStyle", PreviousCursorStyle}, {"cursorChangeTime", CursorChangeTime},
    {"focusTime", FocusTime}, {"isCursorVisible", IsCursorVisible}, {"hasFocus", HasFocus},
    {"palette", Palette}, {"backgroundColor", BackgroundColor}, {"foregroundColor", ForegroundColor},
    {"cursorTextColor", CursorTextColor}, {"selectionForegroundColor", SelectionForegroundColor},
    {"selectionBackgroundColor", SelectionBackgroundColor}, {"tint", Tint},
    {"worldNormalMatrix", WorldNormalMatrix},
});

constexpr auto kVertexInputs = enumNames<VertexInput>({
    {"position", VertexInput::Position}, {"normal", VertexInput::Normal}, {"color", VertexInput::Color},
    {"texCoord", VertexInput::TexCoord}, {"ambient", VertexInput::Ambient},
    {"specular", VertexInput::Specular}, {"emissive", VertexInput::Emissive},
    {"shininess", VertexInput::Shininess}, {"lineDirection", VertexInput::LineDirection},
    {"pointOffset", VertexInput::PointOffset}, {"tangentIn", VertexInput::TangentIn},
    {"tangentOut", VertexInput::TangentOut}, {"side", VertexInput::Side}, {"tangent", VertexInput::Tangent},
});
// clang-format on

template <typename Table>
auto parseName(std::string_view kind, std::string_view name, const Table& table) {
    const std::string wanted = replaceAll(toLower(name), "_", "");
    for (const auto& entry : table) {
        if (toLower(entry.name) == wanted) return entry.value;
    }
    throw SetupError("{}", unknownName(kind, name, namesOf(table)));
}

}  // namespace

std::string nameOf(UniformSemantic semantic) {
    return std::string(nameIn(kSemantics, semantic));
}

UniformSemantic parseSemantic(std::string_view name) {
    return parseName("uniform semantic", name, kSemantics);
}

VertexInput parseVertexInput(std::string_view name) {
    return parseName("vertex input", name, kVertexInputs);
}

SemanticValues screenAndClock(Size size, const FrameTime& frameTime) {
    const double width = size.width;
    const double height = size.height;
    // As Shadertoy has it, the place of the click follows, with y negative once the click is past.
    const auto [x, y] = frameTime.mouse.value_or(std::array{0.0, 0.0});
    return {
        {UniformSemantic::Resolution, {width, height, 1}},
        {Width, {width}},
        {Height, {height}},
        {Viewport, {0, 0, width, height}},
        {AspectRatio, {width / height}},
        {Mouse, {x, y, x, frameTime.index == 0 ? y : 0 - y}},
        {TimeSinceLastFrame, {frameTime.index == 0 ? 0 : frameTime.duration}},
        {Progress, {frameTime.progress()}},
        {CalendarDate, {2000, 1, 1, frameTime.seconds}},
        {Time, {frameTime.seconds}},
        {TimeDelta, {frameTime.duration}},
        {ChannelTimes, std::vector(4, frameTime.seconds)},
        {FrameIndex, {static_cast<double>(frameTime.index)}},
        {FrameRate, {1 / frameTime.duration}},
        {SampleRate, {44'100}},
        {Date, {2000, 0, 1, frameTime.seconds}},  // fixed, because nothing may read the clock
        {Tint, {1, 1, 1, 1}},                     // A shape's own colour comes with its vertices.
        {TextureMatrix, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
    };
}

}  // namespace fragmill
