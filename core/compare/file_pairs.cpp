#include "core/compare/file_pairs.h"

#include <set>

#include "core/batch/inputs.h"
#include "core/compare/diff_image.h"
#include "core/compare/ssim.h"
#include "core/image/codec.h"
#include "core/support/error.h"
#include "core/support/parallel.h"

namespace fragmill {
namespace {

bool isPresent(const Path& path) {
    return isStandardStream(path) || identityOf(path);
}

void writeDiff(const Image& expected, const Image& actual, const Path& path, const Tolerance& tolerance) {
    const Format format = about(nameOf(path), [&] { return writableFormat(extensionOf(path)); });
    essential([&] {
        writeImage(drawDifferences(expected, actual, tolerance), path, format, {.threads = availableCores()});
    });
}

Comparison compareFiles(const FilePair& pair, const PairSettings& settings) {
    const std::array paths{pair.expected, pair.actual};
    std::array<Bytes, 2> files;
    std::array<Image, 2> images;
    parallelFor(
        2, 2, [&](std::size_t side) { files.at(side) = readFile(paths.at(side), limits::kImageFileBytes); });
    // A deterministic renderer makes equal files the usual case. One is still decoded, to catch damage.
    const std::size_t distinct = files[0] == files[1] ? 1 : 2;
    parallelFor(distinct, 2, [&](std::size_t side) {
        images.at(side) = loadImage(files.at(side), paths.at(side), settings.maxPixels);
    });
    const Image& expected = images.front();
    const Image& actual = images.at(distinct - 1);

    Comparison comparison = compareImages(expected, actual, settings.tolerance);
    if (settings.measuresSsim && expected.size() == actual.size()) {
        comparison.ssim = comparison.worst ? structuralSimilarity(expected, actual, settings.tolerance) : 1;
    }
    if (const auto diff = diffPathFor(pair, settings); diff && (pair.name.empty() || !comparison.passed)) {
        writeDiff(expected, actual, *diff, settings.tolerance);
    }
    return comparison;
}

}  // namespace

std::vector<FilePair> pairFiles(const Path& expected, const Path& actual,
                                std::optional<FileIdentity> excluded) {
    for (const Path& path : {expected, actual}) {
        if (!isPresent(path)) throw SetupError("{}: {}", nameOf(path), lastSystemError());
    }
    if (isFolder(expected) != isFolder(actual)) {
        throw SetupError("compare two images or two folders, not one of each");
    }
    if (isStandardStream(expected) && isStandardStream(actual)) {
        throw SetupError("only one image can come from standard input");
    }
    if (!isFolder(expected)) return {{{}, expected, actual}};

    const Inputs inputs = findInputs({expected, actual}, Recursion::Yes, excluded);
    if (!inputs.problems.empty()) throw SetupError("{}", inputs.problems.front());
    if (inputs.files.empty()) {
        throw SetupError("neither {} nor {} holds an image", nameOf(expected), nameOf(actual));
    }
    std::set<Path> names;
    for (const InputFile& file : inputs.files) names.insert(file.folder / file.path.filename());
    std::vector<FilePair> pairs;
    pairs.reserve(names.size());
    for (const Path& name : names) pairs.push_back({name, expected / name, actual / name});
    return pairs;
}

std::optional<Path> diffPathFor(const FilePair& pair, const PairSettings& settings) {
    if (!settings.diff || pair.name.empty()) return settings.diff;
    return *settings.diff / pair.name += pair.name.extension() == ".png" ? "" : ".png";
}

PairResult comparePair(const FilePair& pair, const PairSettings& settings) {
    if (!isPresent(pair.expected)) {
        return {.error = fmt::format("only on the actual side; {} is missing", nameOf(pair.expected))};
    }
    if (!isPresent(pair.actual)) {
        return {.error = fmt::format("only on the expected side; {} is missing", nameOf(pair.actual))};
    }
    try {
        return {.comparison = compareFiles(pair, settings)};
    } catch (const SetupError&) {
        throw;
    } catch (const Error& error) {
        return {.error = error.what()};
    }
}

}  // namespace fragmill
