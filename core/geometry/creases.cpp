#include "core/geometry/creases.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace fragmill::geometry {
namespace {

using Element = ObjFile::Element;

struct Facing {
    glm::dvec3 direction{0};
    double area = 0;
};

Facing facingOf(const ObjFile& file, const Element& face) {
    const std::span<const ObjFile::Corner> corners = file.cornersOf(face);
    const auto at = [&](std::size_t i) {
        return file.positions[static_cast<std::size_t>(corners[i].position)];
    };
    glm::dvec3 sum(0);
    for (std::size_t i = 2; i < corners.size(); ++i) sum += glm::cross(at(i - 1) - at(0), at(i) - at(0));
    const double area = glm::length(sum);
    return {area > 0 ? sum / area : sum, area};
}

struct Use {
    int position;
    std::uint32_t face;
    std::uint32_t corner;
};

void addNormalsAround(std::span<const Use> uses, const std::vector<Facing>& facings, double leastCosine,
                      ObjFile& file) {
    // At the tip of a cone, a sample of the faces is as good as all, and does not take their number squared.
    constexpr std::size_t kMostFaces = 64;
    const std::size_t stride = uses.size() / kMostFaces + 1;
    const auto firstNormal = std::ssize(file.normals);
    for (const Use& use : uses) {
        if (file.corners[use.corner].normal != ObjFile::kNone) continue;
        const Facing& own = facings[use.face];
        const int group = file.elements[use.face].smoothingGroup;
        glm::dvec3 sum(0);
        for (std::size_t i = 0; i < uses.size() && group != 0; i += stride) {
            const Facing& other = facings[uses[i].face];
            const bool isSmooth = group == ObjFile::kNone
                                      ? glm::dot(own.direction, other.direction) >= leastCosine
                                      : file.elements[uses[i].face].smoothingGroup == group;
            if (isSmooth) sum += other.direction * other.area;
        }
        const glm::vec3 normal = glm::length(sum) > 0 ? glm::normalize(sum) : own.direction;
        const auto same =
            std::find(file.normals.begin() +
                          std::max(firstNormal, std::ssize(file.normals) - std::ptrdiff_t{kMostFaces}),
                      file.normals.end(), normal);
        file.corners[use.corner].normal = static_cast<int>(same - file.normals.begin());
        if (same == file.normals.end()) file.normals.push_back(normal);
    }
}

}  // namespace

void addCreasedNormals(ObjFile& file, double degrees) {
    std::vector<Facing> facings(file.elements.size());
    std::vector<Use> uses;
    for (std::uint32_t face = 0; face < file.elements.size(); ++face) {
        const Element& element = file.elements[face];
        if (element.kind != Element::Kind::Face) continue;
        facings[face] = facingOf(file, element);
        for (std::uint32_t i = element.firstCorner; i < element.firstCorner + element.cornerCount; ++i)
            uses.push_back({file.corners[i].position, face, i});
    }
    std::ranges::stable_sort(uses, {}, &Use::position);
    for (auto first = uses.begin(); first != uses.end();) {
        const auto end =
            std::find_if(first, uses.end(), [&](const Use& use) { return use.position != first->position; });
        addNormalsAround({std::exchange(first, end), end}, facings, std::cos(glm::radians(degrees)), file);
    }
}

}  // namespace fragmill::geometry
