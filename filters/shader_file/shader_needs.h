#pragma once

#include "filters/shader_file/shader_file.h"

// Finds out what a shader must be given, if its picture is to show what it does.
namespace fragmill {

struct ShaderNeeds {
    enum class Input { None, Picture, Terminal };
    enum class Motion {
        Still,
        Clock,       // It reads the time or the frame's number.
        Cursor,      // It animates a terminal's cursor, for a fraction of a second.
        Transition,  // Its progress follows the frames.
        Feedback,    // It reads what it drew in earlier frames.
    };

    Input input = Input::None;
    Motion motion = Motion::Still;
    bool readsMouse = false;
    Path vertexShader;                       // the name of a file in the shader's folder, or empty
    std::vector<std::string> unsetUniforms;  // each as "float gain"
};

// `file` must be a step, compiled from `request`. Other files of its folder may be tried as its vertex
// shader.
ShaderNeeds needsOf(const CompiledFile& file, const ProgramRequest& request);

}  // namespace fragmill
