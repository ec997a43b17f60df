#include "filters/host/supplied.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"
#include "filters/step/chain_builder.h"

namespace fragmill {
namespace {

// In the order of the enumerators.
constexpr std::string_view kSuppliedNames =
    "input previousFrame inputSize texelSize channelSizes resolution width height viewport mouse time "
    "timeDelta channelTimes frameIndex frameRate sampleRate date model view projection modelView "
    "viewProjection modelViewProjection normalMatrix textureMatrix cameraPosition lightCount "
    "lightPosition lightNormal lightAmbient lightDiffuse lightSpecular lightFalloff lightSpot toLight "
    "lightWorldPosition lightColor hasLights ambientCount ambientColors ambientSum directionalCount "
    "directionalDirections directionalDiffuse directionalSpecular pointCount pointPositions "
    "pointDiffuse pointSpecular spotCount spotPositions spotDirections spotDiffuse spotSpecular "
    "spotCosines spotExponents constantFalloff linearFalloff quadraticFalloff fill tint255 ambient "
    "specular emissive shininess metallic hasTexture hasVertexColors hasAmbient hasSpecular hasEmissive "
    "weight cap join scalesWithDistance depthScale";
constexpr std::string_view kVertexInputNames =
    "position normal color texCoord ambient specular emissive shininess lineDirection pointOffset "
    "tangentIn tangentOut side";

constexpr auto lastIndexIn(std::string_view names) {
    return std::count(names.begin(), names.end(), ' ');
}
static_assert(lastIndexIn(kSuppliedNames) == static_cast<int>(Supplied::DepthScale));
static_assert(lastIndexIn(kVertexInputNames) == static_cast<int>(VertexInput::Side));

template <typename Enum>
Enum parseName(std::string_view kind, std::string_view name, std::string_view names) {
    const std::string wanted = replaceAll(toLower(name), "_", "");
    const std::vector<std::string_view> known = splitAtSpaces(names);
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](std::string_view candidate) { return toLower(candidate) == wanted; });
    if (found == known.end()) throw SetupError("{}", unknownName(kind, name, {known.begin(), known.end()}));
    return static_cast<Enum>(found - known.begin());
}

}  // namespace

std::string nameOf(Supplied supplied) {
    static const std::vector<std::string_view> names = splitAtSpaces(kSuppliedNames);
    return std::string(names.at(static_cast<std::size_t>(supplied)));
}

Supplied parseSupplied(std::string_view name) {
    return parseName<Supplied>("supplied value", name, kSuppliedNames);
}

VertexInput parseVertexInput(std::string_view name) {
    return parseName<VertexInput>("vertex input", name, kVertexInputNames);
}

SuppliedValues screenAndClock(const Size& size, const Frame& frame) {
    using enum Supplied;
    const double width = size.width;
    const double height = size.height;
    return {
        {Resolution, {width, height, 1}},
        {Width, {width}},
        {Height, {height}},
        {Viewport, {0, 0, width, height}},
        {Mouse, {0}},
        {Time, {frame.seconds}},
        {TimeDelta, {1 / frame.framesPerSecond}},
        {ChannelTimes, std::vector(4, frame.seconds)},
        {FrameIndex, {static_cast<double>(frame.index)}},
        {FrameRate, {frame.framesPerSecond}},
        {SampleRate, {44'100}},
        {Date, {2000, 0, 1, frame.seconds}},  // fixed, because nothing may read the clock
        {TextureMatrix, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
    };
}

}  // namespace fragmill
