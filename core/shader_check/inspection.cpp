#include "core/shader_check/inspection.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

std::string withThousands(std::int64_t count) {
    return count < 1000 ? std::to_string(count)
                        : fmt::format("{},{:03}", withThousands(count / 1000), count % 1000);
}

using Key = std::tuple<std::string_view, int, std::string_view, bool>;

// A loss of precision is told with its numbers, which change from frame to frame.
Key keyOf(const Finding& finding) {
    return {finding.file, finding.line,
            finding.check == &kPrecisionCheck ? finding.check->kind : std::string_view(finding.message),
            finding.isOfVertices};
}

}  // namespace

Finding Finding::at(const glsl::SourceFiles& files, glsl::Place place, const Check& check) {
    const glsl::SourceFile& file = files.at(static_cast<std::size_t>(place.file - 1));
    return {.path = std::filesystem::absolute(file.path).lexically_normal(),
            .file = file.isExcerpt ? file.name() : nameOf(file.path.lexically_normal()),
            .line = place.line,
            .isLineOfFile = !file.isExcerpt,
            .check = &check,
            .message = std::string(check.message),
            .sourceLine = file.shownLine(place.line)};
}

std::string Finding::describe() const {
    std::vector<std::string> names;
    for (const Target target : targets) names.emplace_back(nameIn(kTargetNames, target));
    std::string text =
        fmt::format("{}:{}: {}{}{}", file, line, join(names, ", "), names.empty() ? "" : ": ", message);
    if (count == 0) return text;
    const std::string where =
        isOfVertices ? fmt::format("{}; first at vertex {}", count == 1 ? "vertex" : "vertices", x)
                     : fmt::format("{}; first at {},{}", count == 1 ? "pixel" : "pixels", x, y);
    text += fmt::format(", in {}{} {}", isCountEstimated ? "about " : "", withThousands(count), where);
    if (value) text += fmt::format(", where {} = {:.6g}", check->value, *value);
    if (unsetUniforms.empty()) return text;
    return fmt::format(
        "{}; it stems from {}, which {}", text, join(unsetUniforms, ", "),
        unsetUniforms.size() == 1 ? "is zero because nothing sets it" : "are zero because nothing sets them");
}

std::int64_t FileCoverage::linesReached() const {
    return std::ranges::count_if(runs, [](const auto& line) { return line.second > 0; });
}

std::string FileCoverage::summary() const {
    return fmt::format("{} of {} lines ({}%)", linesReached(), runs.size(),
                       100 * linesReached() / std::ssize(runs));
}

void Coverage::add(const glsl::SourceFile& source, int line, std::int64_t runs) {
    const Path path = std::filesystem::absolute(source.path).lexically_normal();
    const std::string part = source.isExcerpt ? source.part : "";
    FileCoverage& file = files[{path, part}];
    if (file.runs.empty()) file.source = {path, source.text, part, source.isExcerpt};
    file.runs[line] += runs;
}

void Coverage::add(const Coverage& other) {
    for (const auto& [key, file] : other.files) {
        for (const auto& [line, runs] : file.runs) add(file.source, line, runs);
    }
}

std::string Coverage::asLcov() const {
    std::string text;
    for (const auto& [key, file] : files) {
        if (file.source.isExcerpt || file.source.path.native().find('\n') != std::string::npos) continue;
        text += fmt::format("TN:\nSF:{}\n", file.source.path.native());
        for (const auto& [line, runs] : file.runs) text += fmt::format("DA:{},{}\n", line, runs);
        text += fmt::format("LF:{}\nLH:{}\nend_of_record\n", file.runs.size(), file.linesReached());
    }
    return text;
}

Finding* Inspection::earlier(const Finding& finding) {
    const auto found = std::ranges::find(findings, keyOf(finding), keyOf);
    return found != findings.end() ? &*found : nullptr;
}

void Inspection::add(Finding finding) {
    if (Finding* known = earlier(finding)) {
        known->count += finding.count;
        known->isCountEstimated = known->isCountEstimated || finding.isCountEstimated;
        known->targets.merge(finding.targets);
        return;
    }
    const auto later = std::ranges::upper_bound(findings, keyOf(finding), {}, keyOf);
    findings.insert(later, std::move(finding));
}

std::vector<bool>& Inspection::marksFor(std::int64_t frame, Size size) {
    for (Marks& known : marks) {
        if (known.frame == frame && known.size == size) return known.pixels;
    }
    return marks.emplace_back(Marks{frame, size, std::vector<bool>(static_cast<std::size_t>(size.area()))})
        .pixels;
}

}  // namespace fragmill::shader_check
