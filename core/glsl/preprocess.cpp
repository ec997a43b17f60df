#include "core/glsl/preprocess.h"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include "core/glsl/complexity.h"
#include "core/glsl/glslang_shader.h"
#include "core/glsl/include_guards.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::glsl {
namespace {

// glslang reserves these names for its own version, so the code's go under a prefix that we can define.
constexpr std::string_view kMacroPrefix = "hostMacro_";

// glslang would pass on a character that GLSL lacks as some other one. It may stand in a block that is
// switched off, so it becomes this word, which is an error only if it comes through.
constexpr std::string_view kStrayCharacter = "fragmillStrayCharacter";

bool belongsInGlsl(char c) {
    return isWordCharacter(c) || isSpace(c) ||
           std::string_view("+-*/%<>[](){}^|&~=!:;,?.#\\").find(c) != std::string_view::npos;
}

std::string withHostMacros(std::string_view line) {
    std::string renamed;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const bool startsWord = at == 0 || !isWordCharacter(line[at - 1]);
        if (startsWord &&
            (line.substr(at).starts_with("GL_") || line.substr(at).starts_with("__VERSION__"))) {
            renamed += kMacroPrefix;
        }
        renamed += belongsInGlsl(line[at]) ? std::string(1, line[at]) : fmt::format(" {} ", kStrayCharacter);
    }
    return renamed;
}

// Every extension that ES can express is part of the superset, and lines must keep their true numbers.
std::string prepared(const SourceFile& file) {
    // Files dumped from C end in a NUL, and code pasted from a web page has no-break spaces.
    const std::size_t end = file.text.find_last_not_of(std::string_view("\0\n", 2)) + 1;
    const std::string code =
        replaceAll(withoutComments(std::string_view(file.text).substr(0, end)), "\u00A0", " ");
    std::string text;
    for (const std::string_view line : split(code, '\n')) {
        const auto words = directiveIn(line);
        const std::string_view name = words.empty() ? "" : words.front();
        const bool isDropped = name == "version" || name == "extension" || name == "line" || name == "pragma";
        if (name == "pragma" && words.size() > 2 && words[1] == "include") {
            text += fmt::format("#{}", line.substr(line.find("include")));
        }
        if (!isDropped) text += name.starts_with("include") ? std::string(line) : withHostMacros(line);
        text += '\n';
    }
    return text;
}

bool hasPragmaOnce(const SourceFile& file) {
    const auto lines = split(file.text, '\n');
    return std::any_of(lines.begin(), lines.end(), [](std::string_view line) {
        const auto words = directiveIn(line);
        return words.size() >= 2 && words[0] == "pragma" && words[1] == "once";
    });
}

bool requiresGlslifyModule(const SourceFile& file) {
    if (file.text.find("glslify") == std::string::npos) return false;
    return std::ranges::any_of(split(file.text, '\n'), [](std::string_view line) {
        return trim(line).starts_with("#pragma glslify") && line.find("require") != std::string_view::npos;
    });
}

std::string macroDefinitions(Version version, const Environment& environment) {
    std::string text;
    const auto define = [&](std::string_view name, std::string_view value) {
        text += withHostMacros(
            fmt::format("#undef {}\n#define {} {}\n", name.substr(0, name.find('(')), name, value));
    };
    define("__VERSION__", std::to_string(version.number));
    define("GL_FRAGMENT_PRECISION_HIGH", "1");
    define("GL_OES_standard_derivatives", "1");
    if (version.isEs) define("GL_ES", "1");
    if (version.isEs) define("GL_EXT_shader_texture_lod", "1");
    for (const std::string& name : environment.undefines)
        text += withHostMacros(fmt::format("#undef {}\n", name));
    for (const Assignment& macro : environment.defines) define(macro.name, macro.text);
    return text;
}

// Serves #include relative to the including file. To glslang, a file's name is its number.
class Includes final : public glslang::TShader::Includer {
public:
    Includes(SourceFiles& files, const std::vector<Path>& folders, const RunContext& run)
        : files_(files), folders_(folders), run_(run) {
        for (std::size_t number = 1; number <= files.size(); ++number) note(number);
    }

    // The text of the user's file or of an include, ready for glslang. Throws if it is too much.
    const std::string& admit(std::string text) {
        totalBytes_ += text.size();
        if (totalBytes_ > 2 * limits::kShaderBytes || !estimate_.add(text)) {
            throw Error(
                "with its macros and includes the shader could exceed the limit of {} tokens, or nest deeper "
                "than {}",
                limits::kShaderTokens, limits::kShaderNesting);
        }
        return texts_.emplace_back(std::move(text));
    }

    // The text of one of the files that the shader starts with, under its number.
    [[nodiscard]] std::string numbered(std::size_t number) {
        KnownFile& file = known_[number - 1];
        file.wasServed = file.isOnceOnly;
        return fmt::format("#line 1 \"{}\"\n{}", number, file.code);
    }

    IncludeResult* includeLocal(const char* name, const char* includer, std::size_t depth) override {
        try {
            if (!problem_.empty()) throw Error("{}", problem_);
            const auto from = std::max<std::int64_t>(parseInteger(includer).value_or(1), 1);
            const std::size_t number = numberOf(name, static_cast<std::size_t>(from));
            open_.resize(depth);
            const std::string_view text = isSpent(number) ? std::string_view("") : enter(number);
            return &results_.emplace_back(std::to_string(number), text.data(), text.size(), nullptr);
        } catch (const Error& error) {
            problem_ = error.what();
            return nullptr;
        }
    }

    IncludeResult* includeSystem(const char* name, const char* includer, std::size_t depth) override {
        // glslang asks here too after includeLocal() has failed.
        if (problem_.empty()) {
            if (IncludeResult* found = includeLocal(name, includer, depth)) return found;
        }
        // A result without a name carries a message.
        return &results_.emplace_back("", problem_.data(), problem_.size(), nullptr);
    }

    void releaseInclude(IncludeResult* /*result*/) override {}

private:
    struct KnownFile {
        std::string code;
        bool isOnceOnly = false;
        bool wasServed = false;
        std::map<std::string, std::size_t, std::less<>> includes;  // their numbers, by the names written

        // These two hold until another file brings a new #undef.
        std::optional<RepeatedInclude> repeated;
        bool isSpent = false;
    };

    void note(std::size_t number) {
        const SourceFile& file = files_[number - 1];
        known_.push_back({.code = prepared(file), .isOnceOnly = hasPragmaOnce(file)});
        if (const auto identity = identityOf(file.path)) numbers_.try_emplace(*identity, number);
        const std::size_t before = undefined_.size();
        undefined_.merge(macrosUndefinedIn(known_.back().code));
        if (undefined_.size() == before) return;
        for (KnownFile& other : known_) {
            other.repeated.reset();
            other.isSpent = false;
        }
    }

    [[nodiscard]] Path pathOf(std::string_view name, std::size_t includer) const {
        constexpr std::string_view kScheme = "file://";
        if (name.starts_with(kScheme)) name.remove_prefix(kScheme.size());
        Path path = files_.at(includer - 1).path.parent_path() / name;
        const auto folder = std::ranges::find_if(
            folders_, [&](const Path& other) { return identityOf(other / name).has_value(); });
        if (!identityOf(path) && folder != folders_.end()) path = *folder / name;
        return isStandardStream(path) ? "./-" : path;
    }

    // Reads the file if it is new.
    std::size_t numberOf(const std::string& name, std::size_t includer) {
        const Path path = pathOf(name, includer);
        const auto known = numbers_.find(identityOf(path).value_or(FileIdentity{}));
        const std::size_t number = known != numbers_.end() ? known->second : files_.size() + 1;
        if (number > files_.size()) {
            files_.push_back(SourceFile::load(path, run_));
            note(number);
        }
        known_[includer - 1].includes[name] = number;
        return number;
    }

    // Returns null unless the file has been read to its end, so that its guards are defined.
    const RepeatedInclude* repeatOf(std::size_t number) {
        KnownFile& file = known_[number - 1];
        if (!file.wasServed || std::ranges::count(open_, number) > 0) return nullptr;
        if (!file.repeated) file.repeated = withoutGuardedBlocks(file.code, undefined_);
        return &*file.repeated;
    }

    // Whether including the file again would do nothing. Where includes stand above the guards, following
    // them each time would take exponential time.
    bool isSpent(std::size_t number) {
        KnownFile& file = known_[number - 1];
        if (file.isSpent || (file.isOnceOnly && file.wasServed)) return true;
        const RepeatedInclude* repeated = repeatOf(number);
        if (repeated == nullptr || !repeated->hasOnlyIncludes) return false;
        open_.push_back(number);
        file.isSpent = std::ranges::all_of(repeated->includes, [&](const std::string& name) {
            const auto included = file.includes.find(name);
            return included != file.includes.end() && isSpent(included->second);
        });
        open_.pop_back();
        return file.isSpent;
    }

    // Returns the text that glslang is to read of the file.
    std::string_view enter(std::size_t number) {
        if (open_.size() > limits::kIncludeDepth || texts_.size() > limits::kIncludeCount) {
            throw Error("includes exceed the limit of {} deep or {} in all", limits::kIncludeDepth,
                        limits::kIncludeCount);
        }
        refuseCycle(number);
        const RepeatedInclude* repeated = repeatOf(number);
        KnownFile& file = known_[number - 1];
        file.wasServed = true;
        open_.push_back(number);
        return admit(repeated != nullptr ? repeated->code : file.code);
    }

    // Guarded files may include each other, so only a second lap is a cycle.
    void refuseCycle(std::size_t number) const {
        if (std::ranges::count(open_, number) < 2) return;
        std::string cycle = nameOf(files_[number - 1].path);
        for (auto link = std::find(open_.rbegin(), open_.rend(), number).base(); link != open_.end(); ++link)
            cycle += " -> " + nameOf(files_[*link - 1].path);
        throw Error("the includes form a cycle: {} -> {}", cycle, nameOf(files_[number - 1].path));
    }

    SourceFiles& files_;
    const std::vector<Path>& folders_;
    const RunContext& run_;
    std::deque<KnownFile> known_;  // one for each of files_
    std::map<FileIdentity, std::size_t> numbers_;
    MacroNames undefined_;
    std::vector<std::size_t> open_{1};
    std::size_t totalBytes_ = 0;
    ExpansionEstimate estimate_;
    std::deque<std::string> texts_;
    std::deque<IncludeResult> results_;
    std::string problem_;
};

// A prelude that is compiled itself gets only those before it, and none is read twice.
void addPreludes(SourceFiles& files, const std::vector<Path>& preludes, const RunContext& run) {
    std::set<FileIdentity> added;
    for (const Path& prelude : preludes) {
        const std::optional<FileIdentity> identity = identityOf(prelude);
        if (identity && identity == identityOf(files.front().path)) return;
        if (!identity || added.insert(*identity).second) files.push_back(SourceFile::load(prelude, run));
    }
}

Version versionOf(const SourceFiles& files, Version assumed) {
    for (const SourceFile& file : files) {
        if (const std::optional<Version> declared = declaredVersion(file)) return *declared;
    }
    return assumed;
}

}  // namespace

std::optional<Version> declaredVersion(const SourceFile& file) {
    const std::string code = withoutComments(file.text);
    for (const std::string_view line : split(code, '\n')) {
        const auto words = directiveIn(line);
        if (words.size() < 2 || words[0] != "version") continue;
        const auto number =
            static_cast<int>(std::clamp<std::int64_t>(parseInteger(words[1]).value_or(0), 100, 460));
        return Version{number, number == 100 || (words.size() > 2 && words[2] == "es")};
    }
    return std::nullopt;
}

Preprocessed preprocess(const SourceFile& file, Version assumed, const Environment& environment,
                        const RunContext& run, const std::optional<SourceFile>& common) {
    Preprocessed result{.files = {file}};
    addPreludes(result.files, environment.preludes, run);
    if (environment.preludes.empty() && requiresGlslifyModule(file)) {
        run.warnOnce("glslify",
                     "{}: fragmill does not follow glslify's require(); make the module a prelude, or test "
                     "glslify's output",
                     file.name());
    }
    const Version version = versionOf(result.files, environment.strictVersion.value_or(assumed));
    const std::string_view header = environment.strictVersion && version.isEs ? kEsHeader : kSupersetHeader;
    if (common) result.files.push_back(*common);
    Includes includes(result.files, environment.includeFolders, run);
    std::string text = fmt::format("{}#extension GL_GOOGLE_include_directive : enable\n{}", header,
                                   macroDefinitions(version, environment));
    for (std::size_t number = 2; number <= result.files.size(); ++number)
        (text += includes.numbered(number)) += '\n';
    text += includes.numbered(1);
    GlslangShader shader(ShaderStage::Fragment, orAbortRun([&] {
                             return withContext(file.name(), [&] { return includes.admit(text); });
                         }));
    shader.targetSpirv();
    std::string expanded;
    if (shader.preprocess(includes, expanded)) {
        result.tokens = tokenize(expanded);
        checkComplexity(result.tokens, result.files);
        if (const auto stray = std::find(result.tokens.begin(), result.tokens.end(), kStrayCharacter);
            stray != result.tokens.end()) {
            result.errors = {diagnosticAt(result.files, stray->place,
                                          "this line has a character that GLSL allows only in comments")};
        }
    } else {
        result.errors = diagnosticsIn(result.files, replaceAll(shader.log(), kMacroPrefix, ""));
    }
    return result;
}

}  // namespace fragmill::glsl
