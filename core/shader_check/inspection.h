#pragma once

#include <map>
#include <memory>
#include <optional>

#include "core/image/image.h"
#include "core/shader_check/checks.h"

// What --check and coverage find out about users' shaders.
namespace fragmill::shader_check {

// Something undefined that a line of a shader did, over all passes and frames, or a line that a target's
// compiler refuses.
struct Finding {
    Path path;         // absolute
    std::string file;  // as the user named it, with its pass
    int line = 0;
    bool isLineOfFile = true;  // and not of a string in it
    const Check* check = nullptr;
    std::string message;
    Targets targets;  // those that it concerns, unless that is all
    bool isOfVertices = false;
    std::int64_t count = 0;  // zero if it was found without drawing
    bool isCountEstimated = false;
    int x = 0;  // of the first pixel, from the top left; or the first vertex
    int y = 0;
    std::optional<float> value;
    std::string sourceLine;
    std::vector<std::string> unsetUniforms;  // with a value for which the finding goes away

    // Returns a finding with the check's own message, and no pixels yet.
    static Finding at(const glsl::SourceFiles& files, glsl::Place place, const Check& check);

    // "clouds.frag:41: pow(x, y) with x < 0, in 1,204 pixels; first at 17,80, where x = -0.031"
    [[nodiscard]] std::string describe() const;
};

// How often each line that has code was run, in pixels and vertices.
struct FileCoverage {
    glsl::SourceFile source;  // its path is absolute
    std::map<int, std::int64_t> runs;

    [[nodiscard]] std::int64_t linesReached() const;
    // "12 of 16 lines (75%)"
    [[nodiscard]] std::string summary() const;
};

// The coverage of each file, or of each part of a file that has lines of its own.
struct Coverage {
    std::map<std::pair<Path, std::string>, FileCoverage> files;

    void add(const glsl::SourceFile& source, int line, std::int64_t runs);
    void add(const Coverage& other);
    // Returns a tracefile for genhtml. Excerpts are left out, since genhtml could not show them.
    [[nodiscard]] std::string asLcov() const;
};

// What is to be looked for while shaders are drawn, and what has been found. It is written while the device
// is locked, and may be read once the drawing is over.
struct Inspection {
    bool checks = false;
    Kinds allowed;
    bool coversLines = false;
    bool marksPixels = false;
    Targets targets;  // these need `checks`

    std::vector<Finding> findings;  // by file and line
    Coverage coverage;

    // Pixels with findings, top row first, in a draw of this size.
    struct Marks {
        std::int64_t frame = 0;
        Size size;
        std::vector<bool> pixels;
    };
    std::vector<Marks> marks;

    // The first draw in which low precision showed, with and without it. It is kept only if pixels are
    // marked.
    struct PrecisionPictures {
        Image highp;
        Image mediump;
    };
    std::shared_ptr<const PrecisionPictures> precisionPictures;

    [[nodiscard]] Policy policy() const { return {targets, allowed}; }
    // Returns the finding of the same kind on the same line, or null if there is none yet.
    Finding* earlier(const Finding& finding);
    // A finding like an earlier one only adds to that one's count and targets.
    void add(Finding finding);
    std::vector<bool>& marksFor(std::int64_t frame, Size size);
};

}  // namespace fragmill::shader_check
