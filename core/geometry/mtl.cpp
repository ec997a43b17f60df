#include "core/geometry/mtl.h"

#include <algorithm>

#include "core/geometry/obj_file.h"
#include "core/support/text.h"

namespace fragmill::geometry {
namespace {

using Words = std::span<const std::string_view>;

float numberIn(std::string_view word, double most) {
    return static_cast<float>(std::clamp(parseNumber(word).value_or(0), 0.0, most));
}

// One number is a grey.
glm::vec3 colorOf(Words values) {
    const auto channel = [&](std::size_t i) { return numberIn(values[values.size() < 3 ? 0 : i], 1); };
    return {channel(0), channel(1), channel(2)};
}

// The name follows any options, and may have spaces. An option has one value, or up to three numbers.
std::string textureOf(Words values) {
    while (values.size() > 2 && values[0].starts_with('-')) {
        values = values.subspan(2);
        while (values.size() > 1 && parseNumber(values[0])) values = values.subspan(1);
    }
    return {values.front().begin(), values.back().end()};
}

void readProperty(const std::string& keyword, Words values, ObjMaterial& material) {
    if (keyword == "map_kd") material.texture = textureOf(values);
    if (!parseNumber(values.back())) return;
    if (keyword == "kd") material.diffuse = colorOf(values);
    if (keyword == "ks") material.specular = colorOf(values);
    if (keyword == "ke") material.emissive = colorOf(values);
    if (keyword == "ns") material.shininess = numberIn(values.back(), 1000);
    if (keyword == "d") material.opacity = numberIn(values.back(), 1);
    // Programs disagree about which way Tr runs, so d wins, and nothing is taken to be wholly invisible.
    if (keyword == "tr" && !material.opacity && numberIn(values.back(), 1) < 1)
        material.opacity = 1 - numberIn(values.back(), 1);
}

std::optional<Path> inAnyCase(Path found, const Path& below) {
    for (const Path& part : below) {
        Path next = found / part;
        std::error_code ignored;
        if (!identityOf(next)) {
            for (const auto& entry : std::filesystem::directory_iterator(found / ".", ignored)) {
                if (toLower(entry.path().filename().native()) == toLower(part.native()))
                    next = found / entry.path().filename();
            }
        }
        found = next;
    }
    return modificationTimeOf(found) ? std::optional(found) : std::nullopt;
}

}  // namespace

std::map<std::string, ObjMaterial> parseMtl(std::string_view text) {
    std::map<std::string, ObjMaterial> materials;
    ObjMaterial* current = nullptr;
    for (std::size_t lines = 0; !text.empty();) {
        const std::string line = takeJoinedLine(text, lines);
        const std::vector<std::string_view> words =
            splitAtSpaces(std::string_view(line).substr(0, line.find(" #")));
        if (words.empty()) continue;
        const std::string keyword = toLower(words[0]);
        if (keyword == "newmtl") {
            current = &materials[std::string(nameIn(std::string_view(line).substr(keyword.size())))];
        } else if (current != nullptr && words.size() > 1) {
            readProperty(keyword, std::span(words).subspan(1), *current);
        }
    }
    return materials;
}

std::optional<Path> findReferenced(std::string_view name, const Path& folder) {
    const Path path = replaceAll(replaceAll(std::string(name), "\\", "/"), "\"", "");
    for (const Path& below : {path, path.parent_path().filename() / path.filename(), path.filename(),
                              "textures" / path.filename()}) {
        if (auto found = inAnyCase(folder, below)) return found;
    }
    return std::nullopt;
}

}  // namespace fragmill::geometry
