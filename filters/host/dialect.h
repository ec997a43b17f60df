#pragma once

#include <set>

#include "core/glsl/shader_stage.h"
#include "core/glsl/source_files.h"
#include "filters/host/uniform_semantic.h"
#include "filters/parameter/syntax.h"
#include "filters/step/image_texture.h"

// A dialect is a host's way of running shaders: its names for uniforms, and its conventions.
namespace fragmill {

// How a host wraps textures.
enum class WrapRule { Clamp, Repeat, RepeatPowersOfTwo };

// The coordinates of the rectangle that a filter's vertex shader gets: from -1 to 1, in pixels, or from 0 to
// 1, with y running up or down.
enum class QuadSpace { Clip, ClipDown, PixelsUp, PixelsDown, UnitDown };

// What a host does with the author's code before a driver sees it.
enum class CodeHandling {
    PassesOn,
    RewritesVersion,  // on OpenGL ES, to the version that is nearest to the author's
    CrossCompiles,    // through SPIR-V, so that no driver has a say in what is valid
};

template <typename Semantic>
struct HostName {
    std::string_view name;
    Semantic semantic;
    std::string_view declaredAs;  // its type, if the host declares it for the shader
};

// All that differs between the programs that people write shaders for.
struct Dialect {
    std::string_view name;
    // A shader is taken for this dialect if it has every word of any one entry.
    std::vector<std::string_view> signatures;
    // The same for names that other hosts' shaders use too; they count if no dialect has a signature in the
    // shader.
    std::vector<std::string_view> hints;
    bool runsDesktopGlsl = true;
    glsl::Version assumedVersion;
    std::vector<Assignment> macros;
    // These are in shaders/: code that goes before the author's, and after code that has no main().
    std::string_view libraryFile;
    std::string_view vertexLibraryFile;
    std::string_view mainFile;
    // These matter only to what a target's compiler accepts. A host that supplies main() always sets the
    // precision.
    CodeHandling handling = CodeHandling::PassesOn;
    bool setsPrecision = false;
    bool renamesTextureSampler = false;
    std::vector<Assignment> macrosForTargets;  // the host's, which fragmill's own compiler has no need of
    std::string_view webGl1File;               // in shaders/: the functions that the host adds under WebGL 1

    Layout inputRows = Layout::BottomUp;  // which row of the input is at v = 0
    Layout imageRows = Layout::BottomUp;  // the same for other images
    // Which row is at gl_FragCoord.y = 0 in a filter. Elsewhere it is the bottom one.
    Layout filterRows = Layout::BottomUp;
    Sampling::Filter inputFilter = Sampling::Filter::Linear;
    Sampling::Filter imageFilter = Sampling::Filter::Linear;
    WrapRule wrap = WrapRule::Clamp;
    AlphaConvention alpha = AlphaConvention::Straight;
    bool blendsShapes = true;
    bool eyeYPointsDown = false;
    bool quadFacesAway = false;
    bool unsetSamplersAreClear = false;  // and not opaque black, as in GL
    bool isTerminal = false;             // Its input is a window of text with a cursor.
    QuadSpace quad = QuadSpace::Clip;

    std::vector<HostName<UniformSemantic>> uniforms;
    std::vector<HostName<VertexInput>> attributes;

    // These look among the dialect's own names, and then among those that are usual everywhere.
    [[nodiscard]] std::optional<UniformSemantic> semanticOfUniform(std::string_view uniform) const;
    [[nodiscard]] std::optional<VertexInput> semanticOfAttribute(std::string_view attribute) const;
    [[nodiscard]] Sampling samplingFor(Sampling::Filter filter, Size texture) const;
};

// The dialects are in the order in which they are tried. The last is plain GLSL.
const std::vector<Dialect>& dialects();

// The names in a shader's source, with "sampler2D:NAME" for each sampler, and "undeclared:NAME" for each name
// that the source does not declare.
using Words = std::set<std::string, std::less<>>;
Words wordsIn(const glsl::SourceFiles& files);

// Whether the words hold one of the dialect's signatures.
bool isCertain(const Dialect& dialect, const Words& words);

// Throws SetupError with the nearest name.
const Dialect& dialectNamed(std::string_view name);

// Returns null if no word points to a dialect.
const Dialect* detectDialect(const Words& words, std::optional<glsl::Version> declared);
// The same, but plain GLSL stands in for none.
const Dialect& likeliestDialect(const Words& words, std::optional<glsl::Version> declared);

}  // namespace fragmill
