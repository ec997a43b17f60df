#include "core/shader_check/unwritten.h"

#include <utility>

#include <fmt/core.h>
#include <spirv_cross/spirv.hpp>

#include "core/glsl/modernize.h"
#include "core/shader_check/data_flow.h"
#include "core/shader_check/marked_source.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

// A shadow doubles a variable's size, and drivers compile large arrays slowly.
constexpr std::size_t kMostScalarsFollowed = 1024;

}  // namespace

UnwrittenVariables::UnwrittenVariables(const Module& module) : module_(module) {
    findStores();
    for (const Instruction& instruction : module.code()) {
        if (instruction.opcode == spv::OpFunctionCall) findOutArguments(instruction);
        if (instruction.opcode != spv::OpVariable || !startsUnwritten(instruction)) continue;
        const Id function = module.functionOf(instruction);
        const Instruction* start = &module.definitionOf(function != 0 ? function : module.entryPoint());
        while (!module.allowsCodeBefore(*start)) ++start;
        forget(instruction.result, *start);
    }
    holders_ = dependentsOf(module, holders_, Loads::EndIt);
}

void UnwrittenVariables::findStores() {
    const Id noValue = module_.named(kNoValue);
    bool isDeclaration = false;
    for (const Instruction& instruction : module_.code()) {
        const auto [pointer] = instruction.first<1>();
        if (instruction.opcode == spv::OpLoad && pointer == noValue) isDeclaration = true;
        if (instruction.opcode != spv::OpStore) continue;
        const bool isInEntryPoint = module_.functionOf(instruction) == module_.entryPoint();
        stored_.insert(pointer);
        if (isInEntryPoint) initialised_.insert(pointer);
        if (std::exchange(isDeclaration, false) ||
            (isInEntryPoint && module_.nameOf(pointer) == "gl_FragColor")) {
            standIns_.insert(&instruction);
            forget(pointer, instruction);
        }
    }
}

// glslang passes every argument in a variable of its own, and stores nothing in that of an out parameter.
void UnwrittenVariables::findOutArguments(const Instruction& call) {
    const auto [function] = call.first<1>();
    const std::vector<Id> arguments = argumentsOf(call);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const bool isLocal = module_.definitionOf(arguments[i]).opcode == spv::OpVariable &&
                             module_.functionOf(module_.definitionOf(arguments[i])) != 0;
        if (!isLocal || stored_.contains(arguments[i])) continue;
        outArguments_[arguments[i]] = {function, module_.parametersOf(function)[i]};
        forget(arguments[i], call);
    }
}

// Other locals have a stand-in where they are declared.
bool UnwrittenVariables::startsUnwritten(const Instruction& variable) const {
    const auto [storage, initialiser] = variable.first<2>();
    const std::string name = module_.nameOf(variable.result);
    const Instruction& type = module_.contentTypeOf(variable.result);
    if (initialiser != 0 || name.starts_with("fragmill")) return false;
    if (storage == spv::StorageClassPrivate) return !initialised_.contains(variable.result);
    if (storage == spv::StorageClassOutput) return true;
    return storage == spv::StorageClassFunction && !name.empty() && !isAmongWords(name, "param indexable") &&
           isAmong(type.opcode, {spv::OpTypeArray, spv::OpTypeStruct});
}

std::size_t UnwrittenVariables::scalarsIn(const Instruction& type) const {
    const std::vector<Id> parts = module_.partsOf(type);
    std::size_t count = parts.empty() ? 1 : 0;
    for (std::size_t i = 0; i < parts.size() && count <= kMostScalarsFollowed; ++i)
        count += scalarsIn(module_.definitionOf(parts[i]));
    return count;
}

void UnwrittenVariables::forget(Id variable, const Instruction& before) {
    if (scalarsIn(module_.contentTypeOf(variable)) > kMostScalarsFollowed) return;
    holders_.insert(variable);
    forgotten_.emplace(&before, variable);
}

std::vector<Id> UnwrittenVariables::forgottenBefore(const Instruction& instruction) const {
    std::vector<Id> variables;
    const auto [first, last] = forgotten_.equal_range(&instruction);
    for (auto entry = first; entry != last; ++entry) variables.push_back(entry->second);
    return variables;
}

glsl::Place UnwrittenVariables::startOf(Id function) const {
    return module_.placeOf(module_.definitionOf(function));
}

Site UnwrittenVariables::siteOfOutput(Id variable) const {
    // A vertex shader's gl_Position is in a block that has no name.
    const std::string name = module_.nameOf(variable);
    return {startOf(module_.named(glsl::kAuthorsMain)), &kUnwrittenCheck,
            fmt::format("main() leaves the output {} unwritten", name.empty() ? "gl_Position" : name)};
}

Site UnwrittenVariables::siteOf(const Instruction& load) const {
    const Id variable = module_.rootOf(load.operands.front());
    Site site{module_.placeOf(load), &kUnwrittenCheck,
              fmt::format("{} is read before it is written", module_.nameOf(variable))};
    if (const auto argument = outArguments_.find(variable); argument != outArguments_.end()) {
        const auto [function, parameter] = argument->second;
        site.place = startOf(function);
        site.subject = fmt::format("{}() leaves its out parameter {} unwritten", module_.nameOf(function),
                                   module_.nameOf(parameter));
    } else if (module_.functionOf(load) == module_.entryPoint() && site.place.file == 0) {
        site = siteOfOutput(variable);
    }
    site.results = {load.result};
    return site;
}

}  // namespace fragmill::shader_check
