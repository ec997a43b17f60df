#include "core/golden/suite.h"

#include <set>

#include "core/golden/words.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

std::vector<std::string> toleranceKeysAnd(std::vector<std::string> keys) {
    keys.insert(keys.end(), {"tolerance", "max_failing", "hard_limit", "ignore"});
    return keys;
}

Tolerance readTolerance(const TomlValue& table, Tolerance tolerance) {
    if (const auto value = table.find("tolerance")) {
        tolerance.levels = value->numberIn(0, Tolerance::kMostLevels);
    }
    if (const auto value = table.find("hard_limit")) {
        tolerance.hardLimit = value->numberIn(0, Tolerance::kMostLevels);
    }
    if (const auto value = table.find("max_failing")) {
        const std::string text =
            value->isText() ? value->text() : std::to_string(value->integerIn(0, INT32_MAX));
        tolerance.maxFailing = value->blame([&] { return FailureAllowance::parse(text); });
    }
    if (const auto value = table.find("ignore")) {
        tolerance.ignored.clear();
        for (const TomlValue& region : value->isArray() ? value->elements() : std::vector{*value}) {
            const std::string text = region.text();
            tolerance.ignored.push_back(region.blame([&] { return parseRect(text); }));
        }
    }
    return tolerance;
}

Path goldenPathOf(const TomlValue& name, const Path& folder) {
    const Path written = name.text();
    if (!written.has_filename()) name.fail("the name is empty");
    Path golden = Path(name.text() + ".png").lexically_normal();
    // Resolving links too, because --update writes through them.
    std::error_code ignored;
    const auto resolved = [&](const Path& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
    };
    const Path below = resolved(folder / golden).lexically_relative(resolved(folder));
    if (golden.is_absolute() || *golden.begin() == ".." || (!below.empty() && *below.begin() == "..")) {
        name.fail(fmt::format("'{}' leaves the suite's folder", name.text()));
    }
    return golden;
}

std::vector<std::string> readWords(const TomlValue& run) {
    const std::string line = run.text();
    std::vector<std::string> words = run.blame([&] { return splitCommandLine(line); });
    if (!words.empty() && words.front() == "fragmill") words.erase(words.begin());
    if (words.empty()) run.fail("the command line is empty");
    return words;
}

}  // namespace

std::vector<Path> filesNamedIn(const std::vector<GoldenCase>& cases, const Path& folder) {
    std::vector<Path> files;
    for (const GoldenCase& goldenCase : cases) {
        for (const std::string& word : goldenCase.words) {
            files.push_back(folder / word);
            for (const std::string_view part : split(word, ':')) {
                files.push_back(folder / part.substr(part.find('=') + 1));
            }
        }
    }
    return files;
}

std::vector<GoldenCase> readSuite(const TomlValue& suite, const Path& folder) {
    suite.allowOnly(toleranceKeysAnd({"case"}));
    const Tolerance shared = readTolerance(suite, {});
    const auto tables = suite.find("case");
    if (!tables || tables->elements().empty()) {
        suite.fail("the suite has no cases; add a [[case]] with a name and a run line");
    }

    std::vector<GoldenCase> cases;
    std::set<Path> goldens;
    for (const TomlValue& table : tables->elements()) {
        table.allowOnly(toleranceKeysAnd({"name", "run"}));
        const TomlValue name = table.at("name");
        cases.push_back({name.text(), readWords(table.at("run")), readTolerance(table, shared),
                         goldenPathOf(name, folder)});
        if (!goldens.insert(cases.back().golden).second) {
            name.fail(fmt::format("an earlier case is also named '{}'", name.text()));
        }
    }
    return cases;
}

}  // namespace fragmill
