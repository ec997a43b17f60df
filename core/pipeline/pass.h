#pragma once

#include <memory>
#include <optional>

#include "core/gl/types.h"
#include "core/support/color.h"
#include "core/support/rect.h"

// A pass is plain data: filters, users' shaders, Life and scenes all describe their work with it.
namespace fragmill {

namespace gl {
class Buffer;
class Texture;
}  // namespace gl

// A texture lives, and keeps its content, for as long as a reference to it does. The last reference
// must go while the device is locked, which Device::keep() sees to.
using TextureRef = std::shared_ptr<gl::Texture>;
using BufferRef = std::shared_ptr<const gl::Buffer>;

// What the sampler of this name reads.
struct TextureInput {
    std::string name;
    TextureRef texture;
    Sampling sampling;
};

// What the vertex attribute of this name gets.
struct AttributeInput {
    enum class Rate { PerVertex, PerInstance };

    std::string name;
    BufferRef floats;  // without a buffer, every vertex gets `constant`
    int components = 4;
    Rate rate = Rate::PerVertex;
    std::array<float, 4> constant{0, 0, 0, 1};
};

enum class Primitive { Triangles, Lines, Points };

struct Geometry {
    std::vector<AttributeInput> attributes;
    BufferRef indices;  // without them, vertices are taken in order
    int count = 3;      // of indices or vertices
    int instances = 1;
    Primitive primitive = Primitive::Triangles;
};

// The "over" modes leave premultiplied colour in the target; they differ in what the shader gives.
enum class Blend { Replace, OverStraight, OverPremultiplied };

enum class DepthUse { Ignore, Test, TestAndWrite };

// Which sides of triangles are drawn. The front is the counter-clockwise one.
enum class Faces { Both, Front, Back };

// One draw call, with all the state that it depends on.
struct Draw {
    std::shared_ptr<const ProgramSource> program;
    std::vector<Uniform> uniforms;
    std::vector<TextureInput> inputs;
    Geometry geometry;  // by default one triangle, whose vertex shader can cover the target from gl_VertexID
    Blend blend = Blend::Replace;
    DepthUse depth = DepthUse::Ignore;
    Faces faces = Faces::Both;
};

// Draws that go, in order, into one new target.
struct Pass {
    Size size;
    TextureFormat format = TextureFormat::Rgba8;
    std::vector<Draw> draws;
    std::optional<Color> clear;  // needless when the draws replace every texel; integers become zero
    int samples = 1;
    std::optional<Rect> scissor;   // the only texels that are cleared and drawn
    std::optional<Size> viewport;  // the first columns and rows, if clip space is to cover only those
};

}  // namespace fragmill
