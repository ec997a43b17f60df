#include "core/shader_check/directives.h"

#include "core/glsl/include_guards.h"
#include "core/support/text.h"

namespace fragmill::shader_check {

std::vector<Directive> directivesNamed(std::string_view name, const glsl::SourceFiles& files) {
    std::vector<Directive> found;
    glsl::Place place;
    for (const glsl::SourceFile& file : files) {
        place = {place.file + 1, 0};
        int conditionals = 0;
        bool followsAnything = false;
        const std::string code = replaceAll(glsl::withoutComments(file.text), ":", " ");
        for (const std::string_view line : split(code, '\n')) {
            ++place.line;
            const std::vector<std::string_view> words = glsl::directiveIn(line);
            const std::string_view own = words.empty() ? "" : words.front();
            if (own == name)
                found.push_back({place, {words.begin() + 1, words.end()}, conditionals > 0, followsAnything});
            if (own.starts_with("if")) ++conditionals;
            if (own == "endif") --conditionals;
            followsAnything = followsAnything || !trim(line).empty();
        }
    }
    return found;
}

}  // namespace fragmill::shader_check
