#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/frames/frame.h"

// The semantics of uniforms and attributes: what each stands for, whatever a dialect calls it.
namespace fragmill {

// What a host works out and gives to a shader's uniforms. Dialects differ in their names for these.
// clang-format off
enum class UniformSemantic {
    // Pictures
    Input, PreviousFrame, InputSize, TexelSize, ChannelSizes,
    // The screen and the clock
    Resolution, Width, Height, Viewport, Mouse, Time, TimeDelta, ChannelTimes, FrameIndex, FrameRate, SampleRate, Date,
    TimeSinceLastFrame, CalendarDate, AspectRatio, Progress,
    // Transforms
    Model, View, Projection, ModelView, ViewProjection, ModelViewProjection, NormalMatrix, WorldNormalMatrix, TextureMatrix, CameraPosition,
    // All lights, in eye space
    LightCount, LightPosition, LightNormal, LightAmbient, LightDiffuse, LightSpecular, LightFalloff, LightSpot,
    // The first light that is not ambient
    ToLight, LightWorldPosition, LightColor,
    // Lights by kind, in world space
    HasLights, AmbientCount, AmbientColors, AmbientSum, DirectionalCount, DirectionalDirections, DirectionalDiffuse, DirectionalSpecular,
    PointCount, PointPositions, PointDiffuse, PointSpecular, SpotCount, SpotPositions, SpotDirections, SpotDiffuse, SpotSpecular,
    SpotCosines, SpotExponents, ConstantFalloff, LinearFalloff, QuadraticFalloff,
    // The material
    Fill, Tint, Tint255, Ambient, Specular, Emissive, Shininess, Metallic, HasTexture, HasVertexColors, HasAmbient, HasSpecular, HasEmissive,
    // Strokes and points
    Weight, Cap, Join, ScalesWithDistance, DepthScale,
    // A terminal
    Cursor, PreviousCursor, CursorColor, PreviousCursorColor, CursorStyle, PreviousCursorStyle, CursorChangeTime, FocusTime,
    IsCursorVisible, HasFocus, Palette, BackgroundColor, ForegroundColor, CursorTextColor, SelectionForegroundColor, SelectionBackgroundColor,
};

// What a host gives to a shader's attributes.
enum class VertexInput {
    Position, Normal, Tangent, Color, TexCoord, Ambient, Specular, Emissive, Shininess,
    LineDirection, PointOffset,       // Processing's
    TangentIn, TangentOut, Side,      // p5.js's
};
// clang-format on

using SemanticValues = std::map<UniformSemantic, std::vector<double>>;

// The names that scenes, and our own shaders, use: "modelViewProjection". Parsing ignores case and
// underscores, and throws SetupError with the nearest name.
std::string nameOf(UniformSemantic semantic);
UniformSemantic parseSemantic(std::string_view name);
VertexInput parseVertexInput(std::string_view name);

// Returns the values about the screen and the clock.
SemanticValues screenAndClock(Size size, const FrameTime& frameTime);

}  // namespace fragmill
