#include "core/geometry/obj.h"

#include "core/support/encoding.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const geometry::Mesh mesh = geometry::parseObj(decodeText(input), "input", {.keepsOutline = true});
    for (const geometry::Index index : mesh.triangles) {
        require(index < mesh.normals.size() && index < mesh.texCoords.size());
    }
}
