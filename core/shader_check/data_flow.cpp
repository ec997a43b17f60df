#include "core/shader_check/data_flow.h"

#include <map>

#include <spirv_cross/spirv.hpp>

namespace fragmill::shader_check {
namespace {

using Edges = std::multimap<Id, Id>;

Ids reachableFrom(Ids reached, const Edges& edges) {
    std::vector<Id> pending(reached.begin(), reached.end());
    while (!pending.empty()) {
        const auto [first, last] = edges.equal_range(pending.back());
        pending.pop_back();
        for (auto edge = first; edge != last; ++edge) {
            if (reached.insert(edge->second).second) pending.push_back(edge->second);
        }
    }
    return reached;
}

void addEdgesOfCall(const Module& module, const Instruction& call, Edges& edges) {
    const auto [function] = call.first<1>();
    // The wrapper's own use of the output leads nowhere.
    if (function == module.named("fragmillShow")) return;
    const std::vector<Id> arguments = argumentsOf(call);
    const std::vector<Id> parameters = module.parametersOf(function);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const Id argument = module.rootOf(arguments[i]);
        edges.emplace(argument, parameters[i]);
        if (module.typeOf(argument).opcode == spv::OpTypePointer) edges.emplace(parameters[i], argument);
    }
    edges.emplace(function, call.result);
}

void addEdges(const Module& module, const Instruction& instruction, Loads loads, Edges& edges) {
    const auto [first, second] = instruction.first<2>();
    switch (instruction.opcode) {
        case spv::OpFunctionCall: addEdgesOfCall(module, instruction, edges); break;
        case spv::OpStore: edges.emplace(second, module.rootOf(first)); break;
        case spv::OpReturnValue: edges.emplace(first, module.functionOf(instruction)); break;
        case spv::OpAccessChain: break;
        case spv::OpLoad:
            if (loads == Loads::PassItOn || !loadsNumbers(module, instruction))
                edges.emplace(module.rootOf(first), instruction.result);
            break;
        default:
            if (instruction.type == 0) break;
            for (const Id argument : argumentsOf(instruction)) edges.emplace(argument, instruction.result);
    }
}

}  // namespace

Ids dependentsOf(const Module& module, Ids sources, Loads loads) {
    if (sources.empty()) return sources;
    Edges edges;
    for (const Instruction& instruction : module.code()) {
        if (module.functionOf(instruction) != 0) addEdges(module, instruction, loads, edges);
    }
    return reachableFrom(std::move(sources), edges);
}

bool loadsNumbers(const Module& module, const Instruction& instruction) {
    return instruction.opcode == spv::OpLoad && isAmong(module.scalarTypeOf(instruction.result).opcode,
                                                        {spv::OpTypeFloat, spv::OpTypeInt, spv::OpTypeBool});
}

Ids calledFunctions(const Module& module) {
    Edges calls;
    for (const Instruction& instruction : module.code()) {
        if (instruction.opcode == spv::OpFunctionCall)
            calls.emplace(module.functionOf(instruction), instruction.operands.front());
    }
    return reachableFrom({module.entryPoint()}, calls);
}

}  // namespace fragmill::shader_check
