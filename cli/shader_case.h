#pragma once

#include "filters/shader_file/shader_needs.h"

// The case that fragmill makes for a shader by itself. Stored goldens depend on what is chosen here, for as
// long as their suites do not spell the command out.
namespace fragmill::cli {

// Returns the command line that shows what the shader does. `shader` is relative to the suite's folder.
std::vector<std::string> commandFor(const Path& shader, const ShaderNeeds& needs);

// Returns a few words for that, such as "applied to test-picture.png, at 3 moments".
std::string describeCase(const ShaderNeeds& needs);

// Returns the name of the picture that the command reads from the suite's folder, or an empty one.
Path inputPictureFor(const ShaderNeeds& needs);

// Writes that picture into the folder, unless one of its name is there. Any thread may call this.
void provideInputPicture(const ShaderNeeds& needs, const Path& folder);

}  // namespace fragmill::cli
