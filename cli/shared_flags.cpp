#include "cli/shared_flags.h"

#include <unistd.h>

#include "cli/progress.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill::cli {
namespace {

Assignment parseDefine(std::string_view text) {
    const bool hasValue = text.find('=') != std::string_view::npos;
    const std::string name(takeUntil(text, '='));
    if (name.empty() || isDigit(name.front()) || !std::all_of(name.begin(), name.end(), isWordCharacter)) {
        throw SetupError("'{}' is not a macro's name", name);
    }
    return {name, hasValue ? replaceAll(std::string(text), "\n", " ") : "1"};
}

Color parseBackground(const std::string& text) {
    if (const auto color = parseColor(text); color && color->back() == 1) return *color;
    throw SetupError("'{}' is not an opaque colour such as '#ffffff'", text);
}

}  // namespace

Flag maxPixelsFlag(std::int64_t& target) {
    return {"--max-pixels", "N",
            fmt::format("Refuse any image larger than this [{}]", limits::kDefaultMaxPixels),
            storeInteger(target, std::int64_t{1}, INT64_MAX)};
}

Flag defineFlag(std::vector<Assignment>& target) {
    return {"-D,--define", "NAME=VALUE", "Define a macro in your shaders; the value is 1 if left out",
            [&](const std::string& text) { target.push_back(parseDefine(text)); }, Flag::Count::Many};
}

Flags StepFlags::flags() {
    return {
        {"-f,--filter", "STEP",
         "A filter or shader file, then :name=value pairs; repeat -f for a chain. See 'fragmill filters'",
         appendText(steps), Flag::Count::Many},
        defineFlag(options.defines),
        choiceFlag<Depth>("--depth", "8|16|float",
                          "The precision between steps, and of the output [the image's own]", options.depth),
        maxPixelsFlag(options.maxPixels),
    };
}

void StepFlags::addTo(Recipe& recipe) const {
    for (const std::string& step : steps) recipe.add(step);
}

Flags OutputFlags::flags(std::string outputHelp, std::string_view moreFormats) {
    constexpr int kMostJobs = 1024;
    return {
        {"-o,--output", "OUTPUT", std::move(outputHelp), storeText(output)},
        {"--format", "EXT",
         fmt::format("{}png, jpg, webp, gif, bmp, tga or hdr [the output's extension, or png]", moreFormats),
         storeText(format)},
        choiceFlag<Compression>("--compression", "fast|small", "Spend time on smaller files [fast]",
                                encoding.compression),
        {"--quality", "N", "For JPEG and WebP, from 1 to 100; 100 makes WebP lossless [90]",
         storeInteger(encoding.quality, 1, 100)},
        {"--background", "COLOR", "What shows through transparent pixels in a JPEG [#ffffff]",
         storeParsed(encoding.background, parseBackground)},
        {"-j,--jobs", "N", "The cores to decode and encode on [all]",
         storeInteger(encoding.threads, 1, kMostJobs)},
    };
}

Destination OutputFlags::destination(const Session& session, Destination::Load load) const {
    if (!output) throw SetupError("say where to write with -o");
    if (isStandardStream(*output) && session.wantsJson()) {
        throw SetupError("--json and -o - cannot share standard output");
    }
    const bool isText = format == "rle" || format == "cells";
    if (isStandardStream(*output) && !isText && isatty(STDOUT_FILENO) == 1) {
        throw SetupError("-o - would write an image to the terminal; pipe it or redirect it");
    }
    return {*output, format, load};
}

Flag framesPerSecondFlag(double& target) {
    return {"--fps", "RATE", "Frames per second [30]", storeNumber(target, 0.001, 10'000)};
}

Flags TimeFlags::flags() {
    return {
        {"--time", "SECONDS", "The time that shaders see in the first frame [0]",
         storeNumber(seconds, -1e9, 1e9)},
        {"--frames", "N", "Draw an animation, as {frame} files, a GIF, or a stream on -o - [1]",
         storeInteger(frames, 1, limits::kFrames)},
        framesPerSecondFlag(framesPerSecond),
    };
}

void TimeFlags::drawFrames(Session& session, const Recipe& recipe, const Image& input,
                           FrameSink& sink) const {
    Executor* executor = recipe.needsGl() ? &session.executor() : nullptr;
    Progress progress(frames, "frames");
    for (Frame frame{.framesPerSecond = framesPerSecond}; frame.index < frames; ++frame.index) {
        frame.seconds = seconds + frame.index / framesPerSecond;
        sink.add(recipe.apply(executor, input.clone(), frame));
        progress.advance();
    }
}

}  // namespace fragmill::cli
