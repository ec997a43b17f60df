#include "core/mutation/mutable_shader.h"

#include <fmt/core.h>
#include <spirv_cross/spirv.hpp>

#include "core/glsl/compile.h"
#include "core/glsl/zero_divisors.h"
#include "core/support/text.h"

namespace fragmill::mutation {
namespace {

glsl::Spirv compileWithBudget(const glsl::Preprocessed& shader, glsl::ShaderStage stage, int loopBudget) {
    const std::string budget = fmt::format(
        "int fragmillIterations = 0;\nbool fragmillMayIterate() {{ return ++fragmillIterations <= {}; }}\n",
        loopBudget);
    return glsl::compileWrapped(shader, stage, {.before = budget, .after = glsl::plainMainOf(stage)});
}

// Follows the instructions in order, to tell those that take a loop to its next iteration, such as "++i". A
// change there only makes the loop endless.
class LoopSteps {
public:
    bool contains(const glsl::Instruction& instruction) {
        const auto [merge, step] = instruction.first<2>();
        if (instruction.opcode == spv::OpLoopMerge) mergeOfStep_[step] = merge;
        if (instruction.opcode != spv::OpLabel) return end_ != 0;
        if (instruction.result == end_) end_ = 0;
        if (mergeOfStep_.contains(instruction.result)) end_ = mergeOfStep_.at(instruction.result);
        return end_ != 0;
    }

private:
    std::map<glsl::SpirvId, glsl::SpirvId> mergeOfStep_;
    glsl::SpirvId end_ = 0;  // of the step that the instructions are in
};

std::set<std::pair<int, int>> linesWithNumbers(const glsl::Tokens& tokens) {
    std::set<std::pair<int, int>> lines;
    for (const glsl::Token& token : tokens) {
        if (!token.text.empty() && isDigit(token.text.front()))
            lines.emplace(token.place.file, token.place.line);
    }
    return lines;
}

bool isZero(glsl::SpirvId value, const shader_check::Module& module) {
    const glsl::Instruction& constant = module.definitionOf(value);
    const auto isZeroPart = [&](std::uint32_t part) {
        return constant.opcode == spv::OpConstant ? part == 0 : isZero(part, module);
    };
    return module.isConstant(value) && std::ranges::all_of(constant.operands, isZeroPart);
}

}  // namespace

MutableShader::MutableShader(const glsl::Preprocessed& shader, glsl::ShaderStage stage, int loopBudget)
    : module_(compileWithBudget(shader, stage, loopBudget)) {
    std::vector<Path> paths;
    for (const glsl::SourceFile& file : shader.files)
        paths.push_back(std::filesystem::absolute(file.path).lexically_normal());
    const std::set<std::pair<int, int>> withNumbers = linesWithNumbers(shader.tokens);
    LoopSteps steps;
    for (const glsl::Instruction& instruction : module_.code()) {
        const glsl::Place place = module_.placeOf(instruction);
        if (steps.contains(instruction) || place.file == 0 || !module_.allowsCodeBefore(instruction))
            continue;
        // The zero that a variable without a value starts at is ours, and not the author's.
        if (instruction.opcode == spv::OpStore && isZero(instruction.operands.back(), module_) &&
            !withNumbers.contains({place.file, place.line}))
            continue;
        const auto file = static_cast<std::size_t>(place.file - 1);
        addSites(instruction, shader.files.at(file), paths.at(file));
    }
}

void MutableShader::addSites(const glsl::Instruction& instruction, const glsl::SourceFile& file,
                             const Path& path) {
    const int line = module_.placeOf(instruction).line;
    for (Change& change : changesTo(instruction, module_)) {
        Mutant mutant{.path = path,
                      .part = file.isExcerpt ? file.part : "",
                      .line = line,
                      .change = change.description,
                      .sourceLine = std::string(trim(file.shownLine(line)))};
        while (sites_.contains(mutant)) ++mutant.occurrence;
        sites_.emplace(std::move(mutant), Site{&instruction, std::move(change)});
    }
}

std::vector<Mutant> MutableShader::mutants() const {
    std::vector<Mutant> all;
    all.reserve(sites_.size());
    for (const auto& [mutant, site] : sites_) all.push_back(mutant);
    return all;
}

glsl::Spirv MutableShader::spirvWith(const Mutant* mutant) const {
    const auto site = mutant != nullptr ? sites_.find(*mutant) : sites_.end();
    shader_check::ModuleWriter writer(module_);
    // glslang ends a loop's header with an OpLoopMerge and an OpBranch, which here becomes conditional.
    glsl::SpirvId mayIterate = 0;
    glsl::SpirvId loopEnd = 0;
    for (const glsl::Instruction& instruction : module_.code()) {
        const auto [target] = instruction.first<1>();
        const glsl::SpirvId endOfHeadersLoop = std::exchange(loopEnd, 0);
        if (instruction.opcode == spv::OpLoopMerge) {
            mayIterate = writer.call("MayIterate");
            loopEnd = target;
        }
        if (endOfHeadersLoop != 0 && instruction.opcode == spv::OpBranch) {
            writer.add(spv::OpBranchConditional, {mayIterate, target, endOfHeadersLoop});
        } else if (site != sites_.end() && site->second.instruction == &instruction) {
            writeChanged(instruction, site->second.change, module_, writer);
        } else {
            writer.copy(instruction);
        }
    }
    return glsl::withZeroDivisorsRemoved(writer.finish());
}

}  // namespace fragmill::mutation
