#pragma once

#include "core/glsl/preprocess.h"

// Code that a host puts together from some lines of the user's files, before any compiler sees it.
namespace fragmill::glsl {

class Splice {
public:
    // `origin` counts among the files that preprocess() is given.
    void addLine(std::string_view line, Place origin);

    [[nodiscard]] std::size_t bytes() const { return text_.size(); }

    // Does what glsl::preprocess() does. Tokens and errors have their places in `files`.
    [[nodiscard]] Preprocessed preprocess(const SourceFiles& files, Version assumed,
                                          const Environment& environment, const RunContext& run) const;

private:
    std::string text_;
    std::vector<Place> origins_;  // of each line
};

}  // namespace fragmill::glsl
