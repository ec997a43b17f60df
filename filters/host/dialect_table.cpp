#include "filters/host/dialect.h"

// The one place that knows each host's names and conventions.
namespace fragmill {
namespace {

using enum UniformSemantic;
using In = VertexInput;
using Filter = Sampling::Filter;

constexpr glsl::Version kEs100{100, true};

// clang-format off
Dialect processing() {
    return {
        .name = "processing",
        .signatures = {"vertTexCoord", "sampler2D:texMap", "sampler2D:ppixels",
                      "PROCESSING_COLOR_SHADER", "PROCESSING_TEXTURE_SHADER", "PROCESSING_LIGHT_SHADER",
                      "PROCESSING_TEXLIGHT_SHADER", "PROCESSING_POINT_SHADER", "PROCESSING_LINE_SHADER"},
        .hints = {"vertColor", "texOffset sampler2D:texture"},
        .assumedVersion = {150},
        .renamesTextureSampler = true,
        .imageRows = Layout::TopDown,
        .imageFilter = Filter::Trilinear,
        .eyeYPointsDown = true,
        .quad = QuadSpace::PixelsDown,
        .uniforms = {
            {"texture", Input}, {"texMap", Input}, {"ppixels", PreviousFrame}, {"texOffset", TexelSize},
            {"transform", ModelViewProjection}, {"transformMatrix", ModelViewProjection}, {"texMatrix", TextureMatrix},
            {"lightCount", LightCount}, {"lightPosition", LightPosition}, {"lightNormal", LightNormal},
            {"lightAmbient", LightAmbient}, {"lightDiffuse", LightDiffuse}, {"lightSpecular", LightSpecular},
            {"lightFalloff", LightFalloff}, {"lightSpot", LightSpot},
            {"perspective", ScalesWithDistance}, {"scale", DepthScale}},
        .attributes = {
            {"ambient", In::Ambient}, {"specular", In::Specular}, {"emissive", In::Emissive},
            {"shininess", In::Shininess}, {"direction", In::LineDirection}, {"offset", In::PointOffset}},
    };
}

Dialect libgdx() {
    return {
        .name = "libgdx",
        .signatures = {"v_texCoords", "u_projTrans", "a_texCoord0"},
        .hints = {"sampler2D:u_texture v_color", "sampler2D:u_texture v_texCoord0"},
        .assumedVersion = kEs100,
        .inputRows = Layout::TopDown,
        .imageRows = Layout::TopDown,
        .inputFilter = Filter::Nearest,
        .imageFilter = Filter::Nearest,
        .quad = QuadSpace::PixelsUp,
        .uniforms = {{"u_texture", Input}, {"u_projTrans", ModelViewProjection}},
    };
}

Dialect lwjgl() {
    return {
        .name = "lwjgl",
        .signatures = {"u_projView", "sampler2D:u_texture vTexCoord", "sampler2D:u_texture vColor"},
        .inputRows = Layout::TopDown,
        .imageRows = Layout::TopDown,
        .inputFilter = Filter::Nearest,
        .imageFilter = Filter::Nearest,
        .wrap = WrapRule::Repeat,
        .quad = QuadSpace::PixelsDown,
        .uniforms = {{"u_texture", Input}, {"u_projView", ModelViewProjection}},
    };
}

Dialect codea() {
    return {
        .name = "codea",
        .signatures = {"modelViewProjection vTexCoord", "modelViewProjection vColor", "sampler2D:texture vTexCoord",
                      "lowp vColor vTexCoord"},
        .runsDesktopGlsl = false,
        .assumedVersion = kEs100,
        .alpha = AlphaConvention::Premultiplied,
        .quad = QuadSpace::PixelsUp,
        .uniforms = {{"texture", Input}},
    };
}

Dialect p5() {
    return {
        .name = "p5",
        .signatures = {"vVertTexCoord", "aPosition", "uMaterialColor", "uStrokeWeight",
                      "sampler2D:tex0 vTexCoord", "sampler2D:tex0 texelSize", "sampler2D:tex0 canvasSize"},
        .hints = {"vTexCoord"},
        .runsDesktopGlsl = false,
        .assumedVersion = kEs100,
        .inputRows = Layout::TopDown,
        .imageRows = Layout::TopDown,
        .filterRows = Layout::TopDown,
        .alpha = AlphaConvention::Premultiplied,
        .eyeYPointsDown = true,
        .quadFacesAway = true,
        .unsetSamplersAreClear = true,
        .quad = QuadSpace::UnitDown,
        .uniforms = {
            {"tex0", Input}, {"uSampler", Input}, {"canvasSize", Resolution},
            {"uMaterialColor", Fill}, {"uTint", Tint255}, {"uAmbientMatColor", Ambient}, {"uSpecularMatColor", Specular},
            {"uEmissiveMatColor", Emissive}, {"uShininess", Shininess}, {"uMetallic", Metallic}, {"isTexture", HasTexture},
            {"uUseVertexColor", HasVertexColors}, {"uUseLineColor", HasVertexColors}, {"uHasSetAmbient", HasAmbient},
            {"uSpecular", HasSpecular}, {"uEmissive", HasEmissive}, {"uUseLighting", HasLights},
            {"uAmbientLightCount", AmbientCount}, {"uAmbientColor", AmbientColors},
            {"uDirectionalLightCount", DirectionalCount}, {"uLightingDirection", DirectionalDirections},
            {"uDirectionalDiffuseColors", DirectionalDiffuse}, {"uDirectionalSpecularColors", DirectionalSpecular},
            {"uPointLightCount", PointCount}, {"uPointLightLocation", PointPositions},
            {"uPointLightDiffuseColors", PointDiffuse}, {"uPointLightSpecularColors", PointSpecular},
            {"uSpotLightCount", SpotCount}, {"uSpotLightLocation", SpotPositions}, {"uSpotLightDirection", SpotDirections},
            {"uSpotLightDiffuseColors", SpotDiffuse}, {"uSpotLightSpecularColors", SpotSpecular},
            {"uSpotLightAngle", SpotCosines}, {"uSpotLightConc", SpotExponents},
            {"uConstantAttenuation", ConstantFalloff}, {"uLinearAttenuation", LinearFalloff},
            {"uQuadraticAttenuation", QuadraticFalloff},
            {"uStrokeWeight", Weight}, {"uPointSize", Weight}, {"uStrokeCap", Cap}, {"uStrokeJoin", Join},
            {"uPerspective", ScalesWithDistance}},
        .attributes = {{"aTangentIn", In::TangentIn}, {"aTangentOut", In::TangentOut}, {"aSide", In::Side}},
    };
}

Dialect glslViewer() {
    return {
        .name = "glslviewer",
        .signatures = {"sampler2D:u_tex0", "u_modelViewProjectionMatrix"},
        .hints = {"u_resolution", "u_time", "u_mouse"},
        .assumedVersion = {120},
        .macros = {{"GLSLVIEWER", "200"}},
        .wrap = WrapRule::Repeat,
        .blendsShapes = false,
        .uniforms = {
            {"u_tex0", Input}, {"u_delta", TimeDelta}, {"u_date", Date}, {"u_camera", CameraPosition},
            {"u_light", LightWorldPosition}, {"u_lightColor", LightColor}},
    };
}

// The Book of Shaders' editor. Its shaders look like glslViewer's, so it is only ever chosen by name.
Dialect glslCanvas() {
    Dialect dialect = glslViewer();
    dialect.name = "glslcanvas";
    dialect.signatures = dialect.hints = {};
    dialect.assumedVersion = kEs100;
    dialect.macros = {};
    dialect.wrap = WrapRule::RepeatPowersOfTwo;
    return dialect;
}

Dialect shadertoy() {
    return {
        .name = "shadertoy",
        .hints = {"mainImage", "iResolution", "iChannel0"},
        .assumedVersion = {300, true},
        .macros = {{"HW_PERFORMANCE", "1"}, {"st_assert(condition)", ""}},
        .mainFile = "host/shadertoy.glsl",
        .webGl1File = "host/shadertoy_webgl1.glsl",
        .inputFilter = Filter::Trilinear,
        .imageFilter = Filter::Trilinear,
        .wrap = WrapRule::Repeat,
        .alpha = AlphaConvention::OutputIsOpaque,
        .blendsShapes = false,
        .uniforms = {
            {"iChannel0", Input, "sampler2D"}, {"iChannel1", Input, "sampler2D"}, {"iChannel2", Input, "sampler2D"},
            {"iChannel3", Input, "sampler2D"}, {"iChannelResolution", ChannelSizes, "vec3[4]"},
            {"iChannelTime", ChannelTimes, "float[4]"}, {"iResolution", Resolution, "vec3"}, {"iTime", Time, "float"},
            {"iGlobalTime", Time, "float"}, {"iTimeDelta", TimeDelta, "float"}, {"iFrame", FrameIndex, "int"},
            {"iFrameRate", FrameRate, "float"}, {"iSampleRate", SampleRate, "float"}, {"iMouse", Mouse, "vec4"},
            {"iDate", Date, "vec4"}},
    };
}

// A Shadertoy shader may use the less telling of these names for variables of its own.
Dialect ghostty() {
    Dialect dialect = shadertoy();
    dialect.name = "ghostty";
    dialect.signatures = {
        "iCurrentCursor", "iPreviousCursor", "iTimeCursorChange", "iCurrentCursorColor", "iPreviousCursorColor",
        "iCurrentCursorStyle", "iPreviousCursorStyle", "iSelectionForegroundColor", "iSelectionBackgroundColor",
        "mainImage undeclared:iTimeFocus", "mainImage undeclared:iFocus", "mainImage undeclared:iCursorVisible",
        "mainImage undeclared:iPalette", "mainImage undeclared:iBackgroundColor", "mainImage undeclared:iForegroundColor",
        "mainImage undeclared:iCursorColor", "mainImage undeclared:iCursorText"};
    dialect.hints = {};
    dialect.assumedVersion = {430};
    dialect.macros = {{"CURSORSTYLE_BLOCK", "0"}, {"CURSORSTYLE_BLOCK_HOLLOW", "1"}, {"CURSORSTYLE_BAR", "2"},
                      {"CURSORSTYLE_UNDERLINE", "3"}, {"CURSORSTYLE_LOCK", "4"}};
    dialect.macrosForTargets = {{"texture2D", "texture"}};
    dialect.inputFilter = dialect.imageFilter = Filter::Linear;
    dialect.wrap = WrapRule::Clamp;
    dialect.isTerminal = true;
    dialect.uniforms.insert(dialect.uniforms.end(), {
        {"iCurrentCursor", Cursor, "vec4"}, {"iPreviousCursor", PreviousCursor, "vec4"},
        {"iCurrentCursorColor", CursorColor, "vec4"}, {"iPreviousCursorColor", PreviousCursorColor, "vec4"},
        {"iCurrentCursorStyle", CursorStyle, "int"}, {"iPreviousCursorStyle", PreviousCursorStyle, "int"},
        {"iTimeCursorChange", CursorChangeTime, "float"}, {"iTimeFocus", FocusTime, "float"},
        {"iCursorVisible", IsCursorVisible, "int"}, {"iFocus", HasFocus, "int"}, {"iPalette", Palette, "vec3[256]"},
        {"iBackgroundColor", BackgroundColor, "vec3"}, {"iForegroundColor", ForegroundColor, "vec3"},
        {"iCursorColor", CursorColor, "vec3"}, {"iCursorText", CursorTextColor, "vec3"},
        {"iSelectionForegroundColor", SelectionForegroundColor, "vec3"},
        {"iSelectionBackgroundColor", SelectionBackgroundColor, "vec3"}});
    return dialect;
}

Dialect raylib() {
    return {
        .name = "raylib",
        .signatures = {"colDiffuse", "fragTexCoord sampler2D:texture0", "vertexPosition mvp"},
        .hints = {"fragTexCoord"},
        .assumedVersion = {330},
        .inputRows = Layout::TopDown,
        .imageRows = Layout::TopDown,
        .inputFilter = Filter::Nearest,
        .imageFilter = Filter::Nearest,
        .wrap = WrapRule::Repeat,
        .quad = QuadSpace::PixelsDown,
        .uniforms = {
            {"texture0", Input}, {"colDiffuse", Tint}, {"mvp", ModelViewProjection}, {"matModel", Model},
            {"matView", View}, {"matProjection", Projection}, {"matNormal", WorldNormalMatrix}},
        .attributes = {
            {"vertexPosition", In::Position}, {"vertexTexCoord", In::TexCoord}, {"vertexNormal", In::Normal},
            {"vertexColor", In::Color}, {"vertexTangent", In::Tangent}},
    };
}

// This and the next are known by their files' form, not by their names.
Dialect isf() {
    return {
        .name = "isf",
        .assumedVersion = {120},
        .libraryFile = "host/isf.glsl",
        .vertexLibraryFile = "host/isf.vert",
        .setsPrecision = true,
        .blendsShapes = false,
        .uniforms = {
            {"RENDERSIZE", Resolution, "vec2"}, {"TIME", Time, "float"}, {"TIMEDELTA", TimeSinceLastFrame, "float"},
            {"FRAMEINDEX", FrameIndex, "int"}, {"DATE", CalendarDate, "vec4"}, {"progress", Progress}},
    };
}

Dialect transition() {
    return {
        .name = "transition",
        .assumedVersion = kEs100,
        .libraryFile = "host/transition.glsl",
        .mainFile = "host/transition_main.glsl",
        .blendsShapes = false,
        .uniforms = {{"progress", Progress, "float"}, {"ratio", AspectRatio, "float"}},
    };
}

// These names count in every dialect, in any case, with or without underscores and a u, i or a in front.
Dialect plain() {
    return {
        .name = "glsl",
        .blendsShapes = false,
        .uniforms = {
            {"resolution", Resolution}, {"width", Width}, {"height", Height}, {"viewport", Viewport},
            {"texelsize", TexelSize}, {"texoffset", TexelSize}, {"mouse", Mouse}, {"time", Time}, {"globaltime", Time},
            {"frame", FrameIndex}, {"modelmatrix", Model}, {"viewmatrix", View}, {"projection", Projection},
            {"projectionmatrix", Projection}, {"modelview", ModelView}, {"modelviewmatrix", ModelView},
            {"modelviewprojection", ModelViewProjection}, {"modelviewprojectionmatrix", ModelViewProjection},
            {"normalmatrix", NormalMatrix}, {"texturematrix", TextureMatrix}},
        .attributes = {
            {"position", In::Position}, {"vertex", In::Position}, {"pos", In::Position}, {"normal", In::Normal},
            {"color", In::Color}, {"vertexcolor", In::Color}, {"texcoord", In::TexCoord}, {"texcoords", In::TexCoord},
            {"texcoord0", In::TexCoord}, {"multitexcoord0", In::TexCoord}, {"uv", In::TexCoord}},
    };
}
// clang-format on

}  // namespace

const std::vector<Dialect>& dialects() {
    // p5.js comes first because its own line shader still carries Processing's #define.
    static const std::vector<Dialect> all{p5(),         processing(), libgdx(),    lwjgl(),   codea(),
                                          glslViewer(), glslCanvas(), shadertoy(), ghostty(), raylib(),
                                          isf(),        transition(), plain()};
    return all;
}

}  // namespace fragmill
