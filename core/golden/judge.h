#pragma once

#include "core/frames/frame.h"
#include "core/golden/case_result.h"
#include "core/golden/suite.h"
#include "core/system/run_context.h"

// Collects the frames of a case, and judges them against its golden image.
namespace fragmill {

// Stacks the frames of a case from top to bottom, so that one golden guards a whole animation.
class FilmStrip final : public FrameSink {
public:
    // Goldens of animated inputs have always shown their first frame, so more must be asked for.
    explicit FilmStrip(bool wantsEveryFrame) : wantsEveryFrame_(wantsEveryFrame) {}

    Intake start(const Timeline& timeline) override;
    Commit encode(Frame frame) override;
    [[nodiscard]] std::int64_t frames() const { return std::ssize(frames_); }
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
    bool isStrict = false;       // a warning fails its case
};

// What drawing a case gave.
struct DrawnCase {
    Image picture;  // its metadata names its renderer
    std::int64_t frames = 1;
    const shader_check::Inspection& inspection;
    std::vector<std::string> warnings;
};

// Compares a case's picture with the golden in the current folder. Writes the golden or the artifacts if the
// settings call for that, but never the golden of a case with findings.
CaseResult judgeCase(const GoldenCase& goldenCase, const DrawnCase& drawn, const JudgeSettings& settings,
                     const RunContext& run);

// Fails a case that has no picture if it has findings, or warnings that the settings do not let pass.
CaseResult withObjections(CaseResult result, const JudgeSettings& settings);

// `kind` is one of the names of CasePictures, such as "diff".
Path artifactPath(const Path& folder, const GoldenCase& goldenCase, std::string_view kind);

}  // namespace fragmill
