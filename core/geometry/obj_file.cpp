#include "core/geometry/obj_file.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::geometry {
namespace {

using Words = std::span<const std::string_view>;
using Kind = ObjFile::Element::Kind;

class ObjParser {
public:
    void readLine(std::string_view line) {
        const std::vector<std::string_view> words = splitAtSpaces(line.substr(0, line.find('#')));
        if (words.empty()) return;
        const std::string_view keyword = words[0];
        const Words values = std::span(words).subspan(1);
        if (keyword == "v") return addPosition(values);
        if (keyword == "vt") return file_.texCoords.push_back(glm::vec2(numbersOf(keyword, values, 1)[0]));
        if (keyword == "vn") return file_.normals.push_back(numbersOf(keyword, values, 3)[0]);
        if (keyword == "f") return addFace(values);
        if (keyword == "l" || keyword == "p")
            return addStray(keyword == "l" ? Kind::Line : Kind::Points, values);
        const std::string_view rest = nameIn({keyword.end(), line.end()});
        if (keyword == "s")
            group_ = values.empty() || values[0] == "off" || values[0] == "0"
                         ? 0
                         : 1 + numberAmong(groups_, values[0]);
        if (keyword == "mtllib" && !rest.empty()) file_.libraries.emplace_back(rest);
        if (keyword != "usemtl") return;
        material_ = numberAmong(materials_, rest);
        if (material_ == std::ssize(file_.materials)) file_.materials.emplace_back(rest);
    }

    ObjFile finish() {
        if (file_.colors.empty()) return std::move(file_);
        file_.colors.resize(file_.positions.size(), glm::vec4(-1));
        // Some programs write bytes.
        const bool hasBytes = std::ranges::any_of(file_.colors, [](glm::vec4 color) {
            return std::max({color.r, color.g, color.b}) > 2;
        });
        for (glm::vec4& color : file_.colors)
            color = color.a < 0 ? glm::vec4(1) : glm::vec4(glm::vec3(color) / (hasBytes ? 255.0F : 1.0F), 1);
        return std::move(file_);
    }

private:
    static int numberAmong(std::map<std::string, int>& known, std::string_view name) {
        return known.try_emplace(std::string(name), static_cast<int>(known.size())).first->second;
    }

    static std::array<glm::dvec3, 2> numbersOf(std::string_view keyword, Words values, std::size_t least) {
        if (values.size() < least)
            throw Error("'{}' needs {}", keyword, counted(static_cast<std::int64_t>(least), "number"));
        std::array<glm::dvec3, 2> numbers{glm::dvec3(0), glm::dvec3(0)};
        for (std::size_t i = 0; i < values.size(); ++i) {
            const double number = parseNumber(values[i]).value_or(INFINITY);
            if (std::abs(number) > FLT_MAX) throw Error("'{}' is not a number", values[i].substr(0, 40));
            if (i < 6) numbers[i / 3][static_cast<int>(i % 3)] = number;
        }
        return numbers;
    }

    void addPosition(Words values) {
        const auto [position, color] = numbersOf("v", values, 3);
        file_.positions.push_back(position);
        if (values.size() < 6) return;
        file_.colors.resize(file_.positions.size(), glm::vec4(-1));
        file_.colors.back() = glm::vec4(color, 1);
    }

    static int indexOf(std::string_view text, std::size_t known, std::string_view keyword) {
        if (text.empty() && keyword != "v") return ObjFile::kNone;
        const auto count = static_cast<std::int64_t>(known);
        const std::int64_t index = parseInteger(text).value_or(0);
        if (index == 0 || index > count || index < -count) {
            throw Error("the index '{}' is out of range: {} '{}' lines come before it", text.substr(0, 40),
                        count, keyword);
        }
        return static_cast<int>(index > 0 ? index - 1 : count + index);
    }

    void addElement(Kind kind, Words corners) {
        const std::size_t first = file_.corners.size();
        if (first + corners.size() > limits::kSceneVertices)
            throw Error("more corners than the limit of {}", limits::kSceneVertices);
        for (std::string_view corner : corners) {
            file_.corners.push_back({indexOf(takeUntil(corner, '/'), file_.positions.size(), "v"),
                                     indexOf(takeUntil(corner, '/'), file_.texCoords.size(), "vt"),
                                     indexOf(takeUntil(corner, '/'), file_.normals.size(), "vn")});
            if (!corner.empty()) throw Error("a corner has at most three indices");
        }
        file_.elements.push_back({kind, static_cast<std::uint32_t>(first),
                                  static_cast<std::uint32_t>(corners.size()), material_, group_});
    }

    void addFace(Words corners) {
        if (corners.size() < 3) throw Error("a face has at least 3 corners");
        addElement(Kind::Face, corners);
    }

    // A scene draws only faces, so a fault in anything else is counted, for those who draw it to tell.
    void addStray(Kind kind, Words corners) {
        const auto count = static_cast<std::int64_t>(file_.positions.size());
        std::vector<std::string_view> positions;
        for (std::string_view corner : corners) {
            const std::int64_t index =
                parseInteger(positions.emplace_back(takeUntil(corner, '/'))).value_or(0);
            if (index == 0 || index > count || index < -count) {
                ++file_.faultyStrays;
                return;
            }
        }
        if (!positions.empty()) addElement(kind, positions);
    }

    ObjFile file_;
    std::map<std::string, int> materials_;
    std::map<std::string, int> groups_;
    int material_ = ObjFile::kNone;
    int group_ = ObjFile::kNone;
};

}  // namespace

std::string_view nameIn(std::string_view rest) {
    rest = trim(rest);
    return trim(rest.substr(0, std::min(rest.find(" #"), rest.find("\t#"))));
}

std::string takeJoinedLine(std::string_view& text, std::size_t& lines) {
    std::string joined;
    while (true) {
        const std::string_view line = trim(takeUntil(text, '\n'));
        ++lines;
        joined += line;
        // A comment may end in the name of a folder.
        if (!line.ends_with('\\') || line.find('#') != std::string_view::npos) return joined;
        joined.back() = ' ';
    }
}

ObjFile parseObjFile(std::string_view text, std::string_view name) {
    ObjParser parser;
    std::size_t line = 0;
    try {
        while (!text.empty()) parser.readLine(takeJoinedLine(text, line));
    } catch (const Error& error) {
        throw Error("{}:{}: {}", name, line, error.what());
    }
    return parser.finish();
}

}  // namespace fragmill::geometry
