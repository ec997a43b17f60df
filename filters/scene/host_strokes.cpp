#include "filters/scene/host_strokes.h"

#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

#include "core/geometry/segments.h"

namespace fragmill::scene {
namespace {

using geometry::Index;
using geometry::Mesh;
using geometry::Segment;

// Each corner knows the way to the segment's other end, and how far to move sideways.
void addProcessingSegment(HostStrokes& strokes, const Mesh& mesh, const Segment& segment, float radius) {
    const auto corner = [&](Index own, Index other, float sideways) {
        strokes.sources.push_back(own);
        strokes.inputs[VertexInput::LineDirection].emplace_back(mesh.positions[other] - mesh.positions[own],
                                                                sideways);
    };
    for (const auto& [own, other] : {std::pair(segment.from, segment.to), {segment.to, segment.from}}) {
        corner(own, other, radius);
        corner(own, other, -radius);
        corner(other, own, -radius);
    }
}

// A fan of vertices that all lie at the centre, each with its offset in pixels.
void addProcessingPoint(HostStrokes& strokes, Index centre, const Stroke& stroke) {
    const bool isRound = stroke.cap == Cap::Round;
    const int sides = isRound ? std::clamp(static_cast<int>(stroke.weight), 20, 200) : 4;
    const double reach = stroke.weight / (isRound ? 2 : std::numbers::sqrt2);
    const auto rim = [&](int side) {
        const double angle = 2 * std::numbers::pi * (side % sides + 0.5) / sides;
        return glm::vec4(reach * std::cos(angle), reach * std::sin(angle), 0, 1);
    };
    std::vector<glm::vec4>& offsets = strokes.inputs[VertexInput::PointOffset];
    for (int side = 0; side < sides; ++side) {
        offsets.insert(offsets.end(), {glm::vec4(0, 0, 0, 1), rim(side), rim(side + 1)});
    }
    strokes.sources.resize(offsets.size(), centre);
}

// Segments, caps and joins are all quads, whose corners the side numbers tell apart.
void addP5Segment(HostStrokes& strokes, const Mesh& mesh, const Segment& segment) {
    const auto heading = [&](Index from, Index to) {
        return glm::normalize(mesh.positions[to] - mesh.positions[from]);
    };
    const auto corners = [&](Index vertex, glm::vec3 tangentIn, glm::vec3 tangentOut,
                             std::initializer_list<int> sides) {
        for (const int side : sides) {
            strokes.sources.push_back(vertex);
            strokes.inputs[VertexInput::TangentIn].emplace_back(tangentIn, 0);
            strokes.inputs[VertexInput::TangentOut].emplace_back(tangentOut, 0);
            strokes.inputs[VertexInput::Side].emplace_back(side, 0, 0, 1);
        }
    };
    const auto cap = [&](Index vertex, glm::vec3 outward) {
        corners(vertex, outward, glm::vec3(0), {-1, 2, -2, 1, 2, -1});
    };
    const auto [before, from, to, after] = segment;
    const glm::vec3 along = heading(from, to);
    for (const auto& [vertex, side] :
         {std::pair(from, 1), {to, 1}, {from, -1}, {to, 1}, {to, -1}, {from, -1}}) {
        corners(vertex, along, along, {side});
    }
    if (!before) cap(from, -along);
    if (!after) return cap(to, along);
    corners(to, along, heading(to, *after), {-1, -3, -2, -1, 0, -3, 3, 1, 2, 3, 0, 1});
}

}  // namespace

HostStrokes hostStrokes(const Shape& shape, const Stroke& stroke, const Shader& shader) {
    // Our stand-in vertex shader reads Processing's form.
    const bool readsProcessing = !shader.binder->program().hasVertexShader() ||
                                 shader.reads(VertexInput::LineDirection) ||
                                 shader.reads(VertexInput::PointOffset);
    const bool readsP5 = shader.reads(VertexInput::Side);
    HostStrokes strokes;
    if (!readsProcessing && !readsP5) {
        strokes.primitive = shape.isPoints ? Primitive::Points : Primitive::Lines;
    }
    for (const Segment& segment : outlineSegments(*shape.mesh)) {
        if (shape.isPoints && readsProcessing) {
            addProcessingPoint(strokes, segment.from, stroke);
        } else if (shape.isPoints) {
            strokes.sources.push_back(segment.from);
        } else if (readsProcessing) {
            addProcessingSegment(strokes, *shape.mesh, segment, stroke.weight / 2);
        } else if (readsP5) {
            addP5Segment(strokes, *shape.mesh, segment);
        } else {
            strokes.sources.insert(strokes.sources.end(), {segment.from, segment.to});
        }
    }
    return strokes;
}

}  // namespace fragmill::scene
