#pragma once

#include "core/glsl/source_files.h"

// Finds the directives that fragmill's preprocessor drops and that a stricter compiler reads.
namespace fragmill::shader_check {

struct Directive {
    glsl::Place place;
    std::vector<std::string> words;  // after the directive's own name, without any colon
    bool isConditional = false;      // inside an #if, which may or may not hold
    bool followsAnything = false;    // in its file, but for comments and blank lines
};

// Returns every #version or every #extension, say, in all the files.
std::vector<Directive> directivesNamed(std::string_view name, const glsl::SourceFiles& files);

}  // namespace fragmill::shader_check
