#include "filters/host/target_code.h"

#include <algorithm>

#include "core/glsl/declarations.h"
#include "core/kernel/shader_files.h"
#include "core/shader_check/link_rules.h"

namespace fragmill {
namespace {

using shader_check::Finding;
using shader_check::Target;

constexpr glsl::Version kOldestEs{100, true};
constexpr glsl::Version kModernEs{300, true};
constexpr glsl::Version kOldestDesktop{110};
constexpr glsl::Version kModernDesktop{330};

}  // namespace

HostedStage::HostedStage(const ProgramRequest& request, const Dialect& dialect, glsl::ShaderStage stage,
                         const glsl::Preprocessed& code)
    : request_(request), dialect_(dialect), stage_(stage), files_(code.files) {
    for (const glsl::SourceFile& file : files_) {
        if (!declared_) declared_ = glsl::declaredVersion(file);
    }
    // The host's main() counts as the file's last lines if mainImage is a macro.
    const auto isAuthorsMain = [](const glsl::Token& token) {
        return token == "main" && token.place.file > 0;
    };
    hasOwnMain_ = std::ranges::any_of(code.tokens, isAuthorsMain) && wordsIn(files_).contains("main");
}

std::vector<glsl::Version> HostedStage::versionsFor(Target target) const {
    if (declared_ && dialect_.handling == CodeHandling::RewritesVersion && target != Target::Gl) {
        constexpr int kFirstWithInAndOut = 130;
        return {declared_->number < kFirstWithInAndOut || target == Target::WebGl1 ? kOldestEs : kModernEs};
    }
    if (declared_) return {*declared_};
    if (target == Target::WebGl1) return {kOldestEs};
    const glsl::Version assumed = dialect_.assumedVersion;
    const bool isModernHost = assumed.number >= kModernEs.number;
    glsl::Version old = kOldestEs;
    glsl::Version modern = kModernEs;
    if (target == Target::Gl) {
        old = assumed.isEs ? kOldestDesktop : assumed;
        modern = !assumed.isEs && isModernHost ? assumed : kModernDesktop;
    }
    if (hasOwnMain_) return {old};
    // A file of functions takes the version of whatever includes it.
    if (dialect_.mainFile.empty()) return {modern, old};
    return {isModernHost ? modern : old};
}

shader_check::HostedShader HostedStage::hosted(ProgramRequest request, glsl::Version version,
                                               Target target) const {
    request.environment.strictVersion = version;
    request.environment.undefines = shader_check::missingMacros(target, version);
    std::ranges::copy(dialect_.macrosForTargets, std::back_inserter(request.environment.defines));
    shader_check::HostedShader shader{withHostCode(request, dialect_, stage_), stage_, version};
    shader.hostWritesVersion = dialect_.handling == CodeHandling::RewritesVersion;
    glsl::Tokens& tokens = shader.code.tokens;

    // A file with a main() of its own is not for a host that supplies one, whatever names it borrows.
    if (version.isEs && (!hasOwnMain_ || dialect_.setsPrecision)) {
        std::string preamble = "precision highp float; precision highp int;";
        if (version.number >= kModernEs.number) preamble += "precision highp sampler3D;";
        if (target == Target::WebGl1 && !dialect_.webGl1File.empty()) {
            preamble += glsl::withoutComments(shaderFile(dialect_.webGl1File));
            shader.extensions = {"GL_OES_standard_derivatives", "GL_EXT_shader_texture_lod"};
        }
        const glsl::Tokens before = glsl::tokenize(preamble);
        tokens.insert(tokens.begin(), before.begin(), before.end());
    }
    if (dialect_.renamesTextureSampler && !declared_) {
        for (std::size_t i = 0; i < tokens.size(); ++i) {
            if (tokens[i] == "texture" && !glsl::isCalled(tokens, i)) tokens[i].text = "texMap";
        }
    }
    return shader;
}

glsl::Preprocessed HostedStage::codeForEs() const {
    return hosted(request_, versionsFor(Target::Mobile).front(), Target::Mobile).code;
}

HostedStage::Verdict HostedStage::verdictAs(glsl::Version version, Target target) const {
    try {
        const shader_check::HostedShader shader =
            hosted(request_.forTargets ? *request_.forTargets : request_, version, target);
        return {shader.code.files, shader_check::refusalsOf(shader, target)};
    } catch (const glsl::CompileError& error) {
        // The target's preprocessor has failed, perhaps in a file that only the target includes.
        Verdict verdict{files_};
        for (const glsl::Diagnostic& diagnostic : error.diagnostics()) {
            const auto file = std::ranges::find(files_, diagnostic.file, &glsl::SourceFile::name);
            const bool isPlaced = file != files_.end() && diagnostic.line > 0;
            verdict.refusals.push_back(
                isPlaced ? glsl::PlacedMessage{{static_cast<int>(file - files_.begin()) + 1, diagnostic.line},
                                               diagnostic.message}
                         : glsl::PlacedMessage{{1, 1}, diagnostic.describe()});
        }
        return verdict;
    }
}

HostedStage::Verdict HostedStage::verdictOf(Target target) const {
    std::optional<Verdict> first;
    for (const glsl::Version version : versionsFor(target)) {
        Verdict verdict = verdictAs(version, target);
        if (verdict.refusals.empty()) return verdict;
        if (!first) first = std::move(verdict);
    }
    return first.value_or(Verdict{});
}

HostedStage::Verdict HostedStage::verdictOfLinking(const HostedStage& vertex, Target target) const try {
    const ProgramRequest& request = request_.forTargets ? *request_.forTargets : request_;
    const shader_check::HostedShader fragment = hosted(request, versionsFor(target).front(), target);
    return {fragment.code.files,
            shader_check::linkRefusalsOf(vertex.hosted(request, vertex.versionsFor(target).front(), target),
                                         fragment)};
} catch (const glsl::CompileError&) {
    return {};  // The vertex stage's own verdict tells of that.
}

std::vector<Finding> HostedStage::refusals(const shader_check::Policy& policy, const RunContext& run,
                                           const HostedStage* vertex) const {
    std::vector<Finding> findings;
    for (const Target target : policy.targets) {
        Verdict verdict = verdictOf(target);
        if (verdict.refusals.empty() && vertex != nullptr && target != Target::Gl)
            verdict = verdictOfLinking(*vertex, target);
        for (const auto& [place, message] : verdict.refusals) {
            if (!policy.wants(shader_check::kCompileCheck, verdict.files, place, run)) continue;
            Finding& finding =
                findings.emplace_back(Finding::at(verdict.files, place, shader_check::kCompileCheck));
            finding.message = message;
            finding.targets = {target};
        }
    }
    return findings;
}

}  // namespace fragmill
