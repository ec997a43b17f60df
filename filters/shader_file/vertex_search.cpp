#include "filters/shader_file/vertex_search.h"

#include <algorithm>

#include "core/support/text.h"
#include "core/system/glob.h"
#include "filters/host/picture_quad.h"
#include "filters/host/varyings.h"

namespace fragmill {
namespace {

// A file's name, taken apart at the word for its stage.
struct StagedName {
    std::string rest;  // "water" for water.vert, water_vs.glsl and WaterFragment.glsl
    bool isOfVertexShader = false;
};

StagedName stagedNameOf(const Path& file) {
    constexpr std::string_view kVertexWords = "vertex vert vsh vs";
    const std::string extension = extensionOf(file);
    StagedName name{toLower(file.stem().native()), isAmongWords(extension, kVertexWords)};
    if (extension != "glsl") return name;
    if (name.rest.ends_with("shader")) name.rest.resize(name.rest.rfind("shader"));
    const auto trimSeparators = [&] { name.rest.erase(name.rest.find_last_not_of("._-") + 1); };
    trimSeparators();
    for (const std::string_view word : splitAtSpaces("vertex vert vsh vs fragment frag fsh fs")) {
        if (!name.rest.ends_with(word)) continue;
        name.rest.resize(name.rest.size() - word.size());
        name.isOfVertexShader = isAmongWords(word, kVertexWords);
        break;
    }
    trimSeparators();
    return name;
}

std::vector<Path> vertexCandidatesFor(const HostProgram& alone) {
    const Path folder = alone.path().parent_path();
    const std::string own = stagedNameOf(alone.path()).rest;
    std::vector<Path> candidates;
    std::vector<Path> others;
    int fragmentShaders = 0;
    for (const Path& file : filesMatching("*", folder.empty() ? "." : folder)) {
        const StagedName name = stagedNameOf(file);
        if (name.isOfVertexShader) (name.rest == own ? candidates : others).push_back(folder / file);
        if (!name.isOfVertexShader && isAmongWords(extensionOf(file), "frag fs fsh glsl")) ++fragmentShaders;
    }
    const bool hasInputs = std::ranges::any_of(alone.varyings(), &glsl::Variable::isUsed);
    const bool triesOthers = ((hasInputs || fragmentShaders == 1) && others.size() == 1) ||
                             !unknownVaryings(alone.varyings()).empty();
    if (triesOthers) candidates.insert(candidates.end(), others.begin(), others.end());
    return candidates;
}

}  // namespace

std::optional<VertexShaderMatch> findVertexShader(const HostProgram& alone, ProgramRequest request) {
    constexpr std::size_t kMostTried = 32;
    std::vector<Path> candidates = vertexCandidatesFor(alone);
    candidates.resize(std::min(candidates.size(), kMostTried));
    request.isDrawn = false;
    for (const Path& candidate : candidates) {
        try {
            request.vertex = glsl::SourceFile::load(candidate, request.run);
            auto program = std::make_shared<const HostProgram>(request);
            checkFilterAttributes(*program);
            return VertexShaderMatch{candidate, std::move(program)};
        } catch (const Error&) {
            // The vertex shader is for something else. If it is broken, its own case tells so.
        }
    }
    return std::nullopt;
}

}  // namespace fragmill
