#include "core/golden/judge.h"

#include "core/codec/codec_table.h"
#include "core/codec/common/patches.h"
#include "core/codec/reading.h"
#include "core/codec/writing.h"
#include "core/color/conversion.h"
#include "core/compare/diff_image.h"
#include "core/golden/marks.h"
#include "core/image/convert.h"
#include "core/support/remedy.h"
#include "core/support/text.h"
#include "core/system/input_record.h"
#include "core/system/output_file.h"
#include "core/system/parallel.h"

namespace fragmill {
namespace {

// Without colour chunks a browser shows the stored values, which are what was compared.
Bytes asPlainPng(const Image& image) {
    Image plain = image.shared();
    plain.metadata = {.wasGrey = image.metadata.wasGrey, .renderer = image.metadata.renderer};
    MemorySink sink;
    encodePicture(std::move(plain), writableCodec("png"),
                  {.run = RunContext::silent(), .threads = availableCores()}, sink);
    return sink.bytes();
}

std::optional<Image> compareWithGolden(const GoldenCase& goldenCase, const Image& actual, CaseResult& result,
                                       const RunContext& run) {
    if (!identityOf(goldenCase.golden)) {
        result.verdict = Verdict::MissingGolden;
        result.message = fmt::format("{} does not exist", nameOf(goldenCase.golden));
        result.advice = {Remedy::UpdateGoldens};
        return std::nullopt;
    }
    result.verdict = Verdict::Differs;
    try {
        const RunLimits enough{.maxPixels = std::max(limits::kDefaultMaxPixels, actual.size().area())};
        Image golden = readImage(goldenCase.golden, run.withLimits(enough));
        result.goldenRenderer = golden.metadata.renderer;
        result.comparison = compareImages(golden, actual, goldenCase.tolerance);
        result.message = result.comparison->describe();
        if (result.comparison->passed) result.verdict = Verdict::Passed;
        return golden;
    } catch (const Error& error) {
        result.message = error.what();
        result.advice = error.message().advice();
        return std::nullopt;
    }
}

// If not, no golden could make the case pass.
bool comparesAnything(const Tolerance& tolerance, Size size) {
    for (int y = 0; y < size.height; ++y) {
        if (!tolerance.comparedSpans(y, size.width).empty()) return true;
    }
    return false;
}

// What fails a case whatever it gave.
std::optional<std::string> objectionsTo(const CaseResult& result, const JudgeSettings& settings) {
    if (!result.findings.empty()) return counted(std::ssize(result.findings), "finding");
    if (settings.isStrict && !result.warnings.empty()) return counted(std::ssize(result.warnings), "warning");
    return std::nullopt;
}

void writeArtifacts(const Path& folder, const GoldenCase& goldenCase, const CasePictures& pictures,
                    const RunContext& run) {
    for (const auto& [kind, file] : pictures.named()) {
        if (file->empty()) continue;
        const Path path = artifactPath(folder, goldenCase, kind);
        run.inputs().refuseToOverwrite(path);
        writeFile(path, *file);
    }
}

}  // namespace

FrameSink::Intake FilmStrip::start(const Timeline& timeline) {
    const bool wasStill = timeline.passesForStill() || timeline.kind == Timeline::Kind::Stream;
    return wasStill && !wantsEveryFrame_ ? Intake::FirstFrame : Intake::EveryFrame;
}

FrameSink::Commit FilmStrip::encode(Frame frame) {
    const Size size = frame.picture.size();
    checkImageSize(size.width, size.height * (frame.time.index + 1), RunLimits{});
    const Depth depth = std::min(frame.picture.header.depth, Depth::Bits16);
    return [this, image = std::make_shared<Image>(storedAt(depth, std::move(frame.picture)).whole())] {
        if (!frames_.empty()) {
            checkSameSize(frames_.front().size(), image->size(), std::ssize(frames_));
            *image = atDepth(frames_.front().depth(), std::move(*image));
        }
        frames_.push_back(std::move(*image));
    };
}

Image FilmStrip::take() {
    if (!isAnimation()) return std::move(frames_.at(0));
    const Image& first = frames_.front();
    Image strip({first.width(), first.height() * static_cast<int>(frames_.size())}, first.depth());
    for (std::size_t i = 0; i < frames_.size(); ++i) {
        paste(frames_[i], strip, first.height() * static_cast<int>(i));
    }
    strip.metadata = first.metadata;
    return strip;
}

CaseResult judgeCase(const GoldenCase& goldenCase, const DrawnCase& drawn, const JudgeSettings& settings,
                     const RunContext& run) {
    const Image& actual = drawn.picture;
    CaseResult result{.name = goldenCase.name,
                      .actualRenderer = actual.metadata.renderer,
                      .warnings = drawn.warnings,
                      .findings = drawn.inspection.findings,
                      .coverage = drawn.inspection.coverage};
    const std::optional<Image> golden = compareWithGolden(goldenCase, actual, result, run);
    const bool differs = result.isFailure();
    if (const std::optional<std::string> objections = objectionsTo(result, settings)) {
        result.message = differs && settings.updatesGoldens ? *objections + ", so the golden was not written"
                                                            : *objections + "; " + result.message;
        if (differs && settings.updatesGoldens) result.advice.clear();
        result.verdict = Verdict::Differs;
    } else if (differs && settings.updatesGoldens && comparesAnything(goldenCase.tolerance, actual.size())) {
        writePicture(actual.shared(), goldenCase.golden, writableCodec("png"),
                     {.run = run, .compression = Compression::Small, .threads = availableCores()});
        result.message =
            fmt::format("wrote {}: {}", nameOf(goldenCase.golden),
                        result.verdict == Verdict::MissingGolden ? "it was missing" : result.message);
        result.advice.clear();
        result.verdict = Verdict::Updated;
    }

    if (result.verdict == Verdict::MissingGolden && settings.updatesGoldens) {
        result.message = "every pixel is ignored, so the golden was not written";
        result.advice.clear();
    }

    const bool leavesArtifacts = result.isFailure() && settings.artifacts;
    if (!leavesArtifacts && !settings.keepsPictures) return result;
    CasePictures pictures{.actual = asPlainPng(actual)};
    if (differs && golden) {
        pictures.expected = asPlainPng(*golden);
        pictures.diff = asPlainPng(drawDifferences(*golden, actual, goldenCase.tolerance));
    }
    if (!drawn.inspection.marks.empty())
        pictures.findings = asPlainPng(withMarks(actual, drawn.frames, drawn.inspection.marks));
    if (const auto& both = drawn.inspection.precisionPictures) {
        pictures.highp = asPlainPng(both->highp);
        pictures.mediump = asPlainPng(both->mediump);
    }
    if (leavesArtifacts) writeArtifacts(*settings.artifacts, goldenCase, pictures, run);
    if (settings.keepsPictures) result.pictures = std::move(pictures);
    return result;
}

CaseResult withObjections(CaseResult result, const JudgeSettings& settings) {
    if (const std::optional<std::string> objections = objectionsTo(result, settings)) {
        result.message = fmt::format("{}; {}", *objections, result.message);
        result.verdict = Verdict::Differs;
    }
    return result;
}

Path artifactPath(const Path& folder, const GoldenCase& goldenCase, std::string_view kind) {
    return (folder / goldenCase.golden).replace_extension(fmt::format("{}.png", kind));
}

}  // namespace fragmill
