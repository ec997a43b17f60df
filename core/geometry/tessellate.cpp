#include "core/geometry/tessellate.h"

#include <memory>

#include <GL/glu.h>
#include <glm/geometric.hpp>

#include "core/support/error.h"
#include "core/support/limits.h"

// GLU's tessellator is plain geometry: it calls no GL function.
namespace fragmill::geometry {
namespace {

struct Tessellation {
    Mesh& mesh;
    std::size_t crossings = 0;
    bool failed = false;
};

// GLU carries a pointer for each vertex, and takes null for none.
void* asHandle(Index index) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is never dereferenced
    return reinterpret_cast<void*>(std::uintptr_t{index} + 1);
}

Index asIndex(void* handle) {
    return static_cast<Index>(reinterpret_cast<std::uintptr_t>(handle) - 1);
}

template <typename Value>
void appendBlend(std::vector<Value>& values, void* const* sources, const GLfloat* weights) {
    if (values.empty()) return;
    Value blend(0);
    for (int i = 0; i < 4; ++i) {
        if (sources[i] != nullptr) blend += values[asIndex(sources[i])] * weights[i];
    }
    values.push_back(blend);
}

void onVertex(void* handle, void* state) {
    static_cast<Tessellation*>(state)->mesh.triangles.push_back(asIndex(handle));
}

void onCrossing(const GLdouble* place, void* const* sources, const GLfloat* weights, void** made,
                void* state) {
    auto& [mesh, crossings, failed] = *static_cast<Tessellation*>(state);
    // Leaving `made` null tells GLU to give up.
    if (++crossings > limits::kPolygonCrossings) return;
    *made = asHandle(mesh.vertexCount());
    mesh.positions.emplace_back(place[0], place[1], place[2]);
    appendBlend(mesh.normals, sources, weights);
    appendBlend(mesh.texCoords, sources, weights);
    appendBlend(mesh.colors, sources, weights);
}

void onError(GLenum /*error*/, void* state) {
    static_cast<Tessellation*>(state)->failed = true;
}

// Asking for edge flags is how to get separate triangles instead of fans and strips.
void onEdgeFlag(GLboolean /*isBoundary*/) {}

bool isConvex(const Mesh& mesh, std::span<const Index> corners) {
    const auto turnAt = [&](std::size_t i) {
        const auto corner = [&](std::size_t offset) {
            return mesh.positions[corners[(i + offset) % corners.size()]];
        };
        return glm::cross(corner(1) - corner(0), corner(2) - corner(1));
    };
    for (std::size_t i = 0; i < corners.size(); ++i) {
        if (glm::dot(turnAt(i), turnAt(i + 1)) <= 0) return false;
    }
    return true;
}

}  // namespace

void fillContours(Mesh& mesh, std::span<const Polyline> contours) {
    const std::unique_ptr<GLUtesselator, decltype(&gluDeleteTess)> tessellator(gluNewTess(), gluDeleteTess);
    if (!tessellator) throw std::bad_alloc();
    const auto listen = [&](GLenum event, auto* callback) {
        gluTessCallback(tessellator.get(), event, reinterpret_cast<_GLUfuncptr>(callback));
    };
    listen(GLU_TESS_VERTEX_DATA, onVertex);
    listen(GLU_TESS_COMBINE_DATA, onCrossing);
    listen(GLU_TESS_ERROR_DATA, onError);
    listen(GLU_TESS_EDGE_FLAG, onEdgeFlag);

    Tessellation state{mesh};
    gluTessBeginPolygon(tessellator.get(), &state);
    for (const Polyline& contour : contours) {
        gluTessBeginContour(tessellator.get());
        for (const Index vertex : contour.vertices) {
            glm::dvec3 place(mesh.positions[vertex]);
            gluTessVertex(tessellator.get(), &place.x, asHandle(vertex));
        }
        gluTessEndContour(tessellator.get());
    }
    gluTessEndPolygon(tessellator.get());
    if (state.failed) {
        throw Error("the outline cannot be filled: the limit is {} crossings", limits::kPolygonCrossings);
    }
}

void fillFace(Mesh& mesh, std::span<const Index> corners) {
    if (corners.size() > 3 && !isConvex(mesh, corners)) {
        const Polyline contour{{corners.begin(), corners.end()}, true};
        return fillContours(mesh, {&contour, 1});
    }
    for (std::size_t i = 2; i < corners.size(); ++i) {
        mesh.triangles.insert(mesh.triangles.end(), {corners[0], corners[i - 1], corners[i]});
    }
}

}  // namespace fragmill::geometry
