#pragma once

#include "filters/shader_file/shader_needs.h"

// Decides what a new suite does with each file of a folder.
namespace fragmill::cli {

struct SurveyedFile {
    enum class Outcome {
        Drawn,
        Compiled,
        Broken,    // It is a case, and fails until it is mended.
        LeftOut,   // It is a shader file, which the suite must name as an exception.
        NoShader,  // No suite takes it for a shader file.
    };

    Path path;  // below the folder
    Outcome outcome = Outcome::NoShader;
    std::string reason;     // for the outcome, unless that is Drawn
    bool isFolder = false;  // It stands for all that is in it.
    ShaderNeeds needs;
};

// Compiles every shader file below the folder, on several threads, and returns all files but hidden ones, in
// order.
std::vector<SurveyedFile> surveyFolder(const Path& folder, const glsl::Environment& environment, int threads);

}  // namespace fragmill::cli
