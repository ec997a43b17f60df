#include "core/shader_check/sin_hash.h"

#include <algorithm>
#include <cmath>

#include <spirv_cross/GLSL.std.450.h>
#include <spirv_cross/spirv.hpp>

#include "core/shader_check/data_flow.h"

namespace fragmill::shader_check {
namespace {

// Graphics APIs commonly allow sin() an error of 2^-11, which this factor makes half of fract()'s range.
constexpr float kLeastMagnification = 1000;

// Knows, for values and for variables as they were last stored, by how much they magnify a sine.
class SineGains {
public:
    explicit SineGains(const Module& module) : module_(module) {}

    [[nodiscard]] float of(Id id) const { return gains_.contains(id) ? gains_.at(id) : 0; }

    void follow(const Instruction& instruction) {
        const auto [first, second] = instruction.first<2>();
        const Id result = instruction.result;
        if (isAmong(builtInOf(instruction).value_or(GLSLstd450Bad), {GLSLstd450Sin, GLSLstd450Cos}))
            gains_[result] = 1;
        if (isAmong(instruction.opcode, {spv::OpFMul, spv::OpVectorTimesScalar}))
            gains_[result] = std::max(of(first) * sizeOf(second), of(second) * sizeOf(first));
        if (isAmong(instruction.opcode, {spv::OpFAdd, spv::OpFSub}))
            gains_[result] = std::max(of(first), of(second));
        if (instruction.opcode == spv::OpCompositeConstruct) gains_[result] = of(first);
        if (instruction.opcode == spv::OpLoad) {
            gains_[result] = of(module_.rootOf(first));
            sizes_[result] = sizeOf(first);
        }
        if (instruction.opcode == spv::OpStore) {
            gains_[module_.rootOf(first)] = of(second);
            sizes_[first] = sizeOf(second);
        }
    }

private:
    // A factor that is not known counts as 1.
    [[nodiscard]] float sizeOf(Id id) const {
        const std::vector<float> numbers = module_.floatsIn(id);
        if (!numbers.empty()) return std::abs(numbers.front());
        return sizes_.contains(id) ? sizes_.at(id) : 1;
    }

    const Module& module_;
    std::map<Id, float> gains_;
    std::map<Id, float> sizes_;
};

}  // namespace

std::vector<glsl::Place> findSinHashes(const Module& module) {
    const Ids called = calledFunctions(module);
    SineGains gains(module);
    std::vector<glsl::Place> places;
    for (const Instruction& instruction : module.code()) {
        if (!called.contains(module.functionOf(instruction))) continue;
        gains.follow(instruction);
        if (builtInOf(instruction) == GLSLstd450Fract &&
            gains.of(instruction.operands.back()) >= kLeastMagnification)
            places.push_back(module.placeOf(instruction));
    }
    return places;
}

}  // namespace fragmill::shader_check
