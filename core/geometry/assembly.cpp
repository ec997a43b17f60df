#include "core/geometry/assembly.h"

#include <array>

#include "core/geometry/tessellate.h"
#include "core/support/error.h"

namespace fragmill::geometry {
namespace {

// The first element takes `corners` vertices, and each further one `step` more.
struct Stride {
    std::size_t corners;
    std::size_t step;
};

constexpr std::array<Stride, 7> kStrides{{{3, 3}, {3, 1}, {3, 1}, {4, 4}, {4, 2}, {2, 2}, {1, 1}}};

}  // namespace

void assemble(Mesh& mesh, Assembly assembly, std::span<const Index> order) {
    const auto [corners, step] = kStrides.at(static_cast<std::size_t>(assembly));
    if (order.size() < corners || order.size() % step != 0) {
        throw Error("this type needs {}, {}, {}, ... vertices, not {}", corners, corners + step,
                    corners + 2 * step, order.size());
    }
    for (std::size_t first = 0; first + corners <= order.size(); first += step) {
        Polyline face{{&order[first], &order[first] + corners}, corners > 2};
        if (assembly == Assembly::TriangleFan) face.vertices[0] = order[0];
        if (assembly == Assembly::TriangleStrip && first % 2 == 1) {
            std::swap(face.vertices[0], face.vertices[1]);
        }
        if (assembly == Assembly::QuadStrip) std::swap(face.vertices[2], face.vertices[3]);
        if (face.isClosed) fillFace(mesh, face.vertices);
        mesh.outline.push_back(std::move(face));
    }
}

}  // namespace fragmill::geometry
