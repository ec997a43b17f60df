#pragma once

#include "core/frames/frame.h"
#include "core/golden/case_result.h"
#include "core/golden/suite.h"

namespace fragmill {

// Stacks the frames of a case from top to bottom, so that one golden guards a whole animation.
class FilmStrip final : public FrameSink {
public:
    // Goldens of animated inputs have always shown their first frame, so more must be asked for.
    explicit FilmStrip(bool wantsEveryFrame) : wantsEveryFrame_(wantsEveryFrame) {}

    Intake start(const Timeline& timeline) override;
    Commit encode(Frame frame) override;
    [[nodiscard]] bool isAnimation() const { return frames_.size() > 1; }
    // At the depth that its PNG would have.
    Image take();

private:
    bool wantsEveryFrame_;
    std::vector<Image> frames_;
};

struct JudgeSettings {
    bool updatesGoldens = false;
    std::optional<Path> artifacts;
    bool keepsPictures = false;  // for a report
};

// Compares a case's picture, whose metadata names its renderer, with the golden in the current folder.
// Writes the golden or the artifacts if the settings call for that.
CaseResult judgeCase(const GoldenCase& goldenCase, const Image& actual, const JudgeSettings& settings);

// `kind` is "expected", "actual" or "diff".
Path artifactPath(const Path& folder, const GoldenCase& goldenCase, std::string_view kind);

}  // namespace fragmill
