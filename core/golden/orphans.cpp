#include "core/golden/orphans.h"

#include <algorithm>

#include "core/codec/reading.h"
#include "core/golden/case_result.h"
#include "core/golden/suite.h"
#include "core/support/limits.h"
#include "core/system/glob.h"
#include "core/system/input_file.h"
#include "core/system/input_record.h"

namespace fragmill {
namespace {

bool isGolden(const Path& file, const RunContext& run) {
    const std::string kind = extensionOf(file.stem());
    const auto isArtifact = [&](const auto& picture) { return kind == picture.first; };
    if (std::ranges::any_of(CasePictures().named(), isArtifact) || std::filesystem::is_symlink(file))
        return false;
    try {
        return !openFrames(file, {.run = run}).frames->describe().metadata.renderer.empty();
    } catch (const Error&) {
        return false;
    }
}

bool looksLikeASuite(const Path& file) {
    const Bytes start = peekAtFile(file, limits::kHeaderBytes);
    return asText(start).find("case") != std::string_view::npos &&
           asText(start).find("run") != std::string_view::npos;
}

}  // namespace

std::vector<Path> findOrphans(const Path& folder, std::vector<Path> used, const RunContext& run) {
    // These files are not the run's inputs, and what is wrong with them is not its concern.
    const RunContext aside = RunContext::silent();
    std::vector<Path> unknownGround;
    for (const Path& name : filesMatching("**/*.toml", folder)) {
        const Path suiteFolder = (folder / name).parent_path();
        try {
            if (!looksLikeASuite(folder / name)) continue;
            const std::vector<GoldenCase> cases =
                readSuite(TomlValue::load(folder / name, aside), suiteFolder);
            std::ranges::copy(filesNamedIn(cases, suiteFolder), std::back_inserter(used));
            for (const GoldenCase& goldenCase : cases) {
                if (goldenCase.mayHaveGolden()) used.push_back(suiteFolder / goldenCase.golden);
            }
        } catch (const Error&) {
            unknownGround.push_back(suiteFolder / "");
        }
    }
    const FileSet inUse(used);
    std::vector<Path> orphans;
    for (const Path& name : filesMatching("**/*.png", folder)) {
        const Path file = folder / name;
        const bool isUnknown = std::ranges::any_of(
            unknownGround, [&](const Path& ground) { return file.native().starts_with(ground.native()); });
        if (!isUnknown && !inUse.contains(file) && !run.inputs().contains(file) && isGolden(file, aside))
            orphans.push_back(file);
    }
    return orphans;
}

}  // namespace fragmill
