#include "core/geometry/obj.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <sstream>
#include <utility>

#include <tiny_obj_loader.h>

#include "core/geometry/tessellate.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::geometry {
namespace {

// tinyobjloader reads a broken number as 0 and trusts every index, so it gets only lines that were checked.
class ObjChecker {
public:
    // False for a line that has no part in the faces.
    bool check(const std::vector<std::string_view>& words) {
        if (words.empty()) return false;
        const std::span values = std::span(words).subspan(1);
        const auto kind =
            static_cast<std::size_t>(std::find(kKinds.begin(), kKinds.end(), words[0]) - kKinds.begin());
        if (kind < kKinds.size()) checkNumbers(kind, values);
        if (words[0] == "f") checkFace(values);
        return kind < kKinds.size() || words[0] == "f";
    }

private:
    static constexpr std::array kKinds{"v", "vt", "vn"};

    void checkNumbers(std::size_t kind, std::span<const std::string_view> values) {
        const std::size_t least = kind == 1 ? 1 : 3;
        if (values.size() < least) {
            throw Error("'{}' needs {}", kKinds.at(kind),
                        counted(static_cast<std::int64_t>(least), "number"));
        }
        for (const std::string_view value : values) {
            if (std::abs(parseNumber(value).value_or(INFINITY)) > FLT_MAX) {
                throw Error("'{}' is not a number", value.substr(0, 40));
            }
        }
        ++counts_.at(kind);
    }

    void checkFace(std::span<const std::string_view> corners) {
        if (corners.size() < 3 || corners.size() > limits::kObjFaceCorners) {
            throw Error("a face has from 3 to {} corners", limits::kObjFaceCorners);
        }
        if ((cornerCount_ += corners.size()) > limits::kSceneVertices) {
            throw Error("more corners than the limit of {}", limits::kSceneVertices);
        }
        for (std::string_view corner : corners) {
            for (std::size_t kind = 0; kind < kKinds.size(); ++kind) {
                const std::string_view text = takeUntil(corner, '/');
                const std::int64_t index = parseInteger(text).value_or(0);
                if ((kind == 0 || !text.empty()) &&
                    (index == 0 || index > counts_.at(kind) || index < -counts_.at(kind))) {
                    throw Error("the index '{}' is out of range: {} '{}' lines come before it",
                                text.substr(0, 40), counts_.at(kind), kKinds.at(kind));
                }
            }
            if (!corner.empty()) throw Error("a corner has at most three indices");
        }
    }

    std::array<std::int64_t, 3> counts_{};
    std::size_t cornerCount_ = 0;
};

std::string checkedLines(std::string_view text, std::string_view name) {
    ObjChecker checker;
    std::string kept;
    std::size_t line = 1;
    try {
        for (; !text.empty(); ++line) {
            std::string_view commented = takeUntil(text, '\n');
            const auto words = splitAtSpaces(takeUntil(commented, '#'));
            if (!checker.check(words)) continue;
            // After a slash that ends a corner, tinyobjloader would take the next corner for an index.
            for (const std::string_view word : words)
                kept.append(word.substr(0, word.find_last_not_of('/') + 1)) += ' ';
            kept.back() = '\n';
        }
    } catch (const Error& error) {
        throw Error("{}:{}: {}", name, line, error.what());
    }

    return kept;
}

template <typename Vector>
Vector vectorAt(const std::vector<tinyobj::real_t>& values, int index) {
    Vector vector(0);
    for (int i = 0; i < Vector::length() && index >= 0; ++i) {
        vector[i] = values[static_cast<std::size_t>(index) * Vector::length() + static_cast<std::size_t>(i)];
    }
    return vector;
}

// Makes a vertex for each distinct corner. Those at one position are chained, which beats a hash table.
class MeshFromObj {
public:
    MeshFromObj(const tinyobj::attrib_t& data, ObjOptions options)
        : data_(data), options_(options), latestAt_(data.vertices.size() / 3, kNone) {}

    void addFace(std::span<const tinyobj::index_t> corners) {
        face_.clear();
        for (const tinyobj::index_t& corner : corners) face_.push_back(vertexFor(corner));
        fillFace(mesh_, face_);
        sources_.resize(mesh_.positions.size(), {{-1, -1, -1}, kNone});  // vertices where edges cross
        if (options_.keepsOutline) mesh_.outline.push_back({face_, true});
    }

    // Computed normals are shared across texture seams.
    Mesh finish() {
        const auto representative = [&](Index vertex) {
            const int position = sources_[vertex].corner.vertex_index;
            return options_.isSmooth && position >= 0 ? latestAt_[static_cast<std::size_t>(position)]
                                                      : vertex;
        };
        std::vector<Index> welded(mesh_.triangles.size());
        std::transform(mesh_.triangles.begin(), mesh_.triangles.end(), welded.begin(), representative);
        const std::vector<glm::vec3> computed = smoothNormals(mesh_.positions, welded);
        for (Index vertex = 0; vertex < mesh_.vertexCount(); ++vertex) {
            if (mesh_.normals[vertex] == glm::vec3(0)) {
                mesh_.normals[vertex] = computed[representative(vertex)];
            }
        }
        if (!data_.normals.empty()) reconcileNormals(mesh_);
        if (data_.texcoords.empty()) projectTexCoords(mesh_);
        return std::move(mesh_);
    }

private:
    static constexpr Index kNone = UINT32_MAX;

    struct Source {
        tinyobj::index_t corner;
        Index earlier;  // at the same position
    };

    Index vertexFor(const tinyobj::index_t& corner) {
        // Sharing only saves memory, so the search may stop early.
        constexpr int kLongestSearch = 16;
        Index& latest = latestAt_.at(static_cast<std::size_t>(corner.vertex_index));
        Index vertex = options_.isSmooth || corner.normal_index >= 0 ? latest : kNone;
        for (int tries = 0; vertex != kNone && tries < kLongestSearch;
             ++tries, vertex = sources_[vertex].earlier) {
            const tinyobj::index_t& known = sources_[vertex].corner;
            if (known.normal_index == corner.normal_index && known.texcoord_index == corner.texcoord_index) {
                return vertex;
            }
        }
        sources_.push_back({corner, std::exchange(latest, mesh_.vertexCount())});
        mesh_.positions.push_back(vectorAt<glm::vec3>(data_.vertices, corner.vertex_index));
        mesh_.normals.push_back(vectorAt<glm::vec3>(data_.normals, corner.normal_index));
        mesh_.texCoords.push_back(vectorAt<glm::vec2>(data_.texcoords, corner.texcoord_index));
        return latest;
    }

    const tinyobj::attrib_t& data_;
    ObjOptions options_;
    Mesh mesh_;
    std::vector<Index> latestAt_;
    std::vector<Source> sources_;
    std::vector<Index> face_;
};

}  // namespace

Mesh parseObj(std::string_view text, std::string_view name, ObjOptions options) {
    std::istringstream stream(checkedLines(text, name));
    tinyobj::attrib_t data;
    std::vector<tinyobj::shape_t> shapes;
    std::vector<tinyobj::material_t> materials;
    std::string warnings;
    std::string errors;
    if (!tinyobj::LoadObj(&data, &shapes, &materials, &warnings, &errors, &stream, nullptr, false, false)) {
        throw Error("{}: {}", name, trim(errors));
    }

    MeshFromObj builder(data, options);
    for (const tinyobj::shape_t& shape : shapes) {
        std::span<const tinyobj::index_t> corners = shape.mesh.indices;
        for (const std::size_t count : shape.mesh.num_face_vertices) {
            about(name, [&] { builder.addFace(corners.first(count)); });
            corners = corners.subspan(count);
        }
    }
    Mesh mesh = builder.finish();
    if (mesh.triangles.empty()) throw Error("{}: the file has no faces; is it an OBJ?", name);
    return mesh;
}

}  // namespace fragmill::geometry
