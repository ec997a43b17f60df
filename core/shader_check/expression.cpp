#include "core/shader_check/expression.h"

#include <fmt/core.h>
#include <spirv_cross/GLSL.std.450.h>
#include <spirv_cross/spirv.hpp>

#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

constexpr std::string_view kComponents = "xyzw";
constexpr std::string_view kElided = "...";

std::string_view nameOfBuiltIn(std::uint32_t number) {
    // These are in the order of GLSL.std.450, which starts at 1.
    static const std::vector<std::string_view> names = splitAtSpaces(
        "round roundEven trunc abs abs sign sign floor ceil fract radians degrees sin cos tan asin acos atan "
        "sinh "
        "cosh tanh asinh acosh atanh atan pow exp log exp2 log2 sqrt inversesqrt determinant inverse modf "
        "modf "
        "min min min max max max clamp clamp clamp mix mix step smoothstep fma frexp frexp ldexp "
        "packSnorm4x8 "
        "packUnorm4x8 packSnorm2x16 packUnorm2x16 packHalf2x16 packDouble2x32 unpackSnorm2x16 "
        "unpackUnorm2x16 "
        "unpackHalf2x16 unpackSnorm4x8 unpackUnorm4x8 unpackDouble2x32 length distance cross normalize "
        "faceforward reflect refract");
    return number >= 1 && number <= names.size() ? names[number - 1] : "";
}

// An operator binds more tightly than those of a lower level.
struct Operator {
    std::string_view symbol;
    int level = 0;
};

std::optional<Operator> operatorOf(std::uint32_t opcode) {
    if (opcode == spv::OpShiftLeftLogical) return Operator{"<<", 1};
    if (isAmong(opcode, {spv::OpFAdd, spv::OpIAdd})) return Operator{"+", 2};
    if (isAmong(opcode, {spv::OpFSub, spv::OpISub})) return Operator{"-", 2};
    if (isAmong(opcode, {spv::OpFDiv, spv::OpSDiv, spv::OpUDiv})) return Operator{"/", 3};
    if (isAmong(opcode, {spv::OpFMul, spv::OpIMul, spv::OpVectorTimesScalar, spv::OpMatrixTimesScalar,
                         spv::OpVectorTimesMatrix, spv::OpMatrixTimesVector, spv::OpMatrixTimesMatrix}))
        return Operator{"*", 3};
    return std::nullopt;
}

class Speller {
public:
    explicit Speller(const Module& module) : module_(module) {}

    // `leastLevel` is that of the weakest operator that needs no parentheses here.
    [[nodiscard]] std::string spell(Id value, int depth, int leastLevel = 0) const {
        const Instruction& instruction = module_.definitionOf(value);
        const auto [first, second] = instruction.first<2>();
        switch (instruction.opcode) {
            case spv::OpVariable:
            case spv::OpFunctionParameter: return variable(value);
            case spv::OpConstant: return constant(instruction);
            case spv::OpLoad: return spell(first, depth);
            case spv::OpAccessChain: return part(instruction);
            case spv::OpVectorShuffle:
            case spv::OpCompositeExtract: return swizzle(instruction, depth);
            case spv::OpFNegate:
            case spv::OpSNegate: return fmt::format("-{}", spell(first, depth, kTightest));
            case spv::OpFunctionCall:
                return fmt::format("{}({})", module_.nameOf(first), second != 0 ? kElided : "");
            default: break;
        }
        if (isScalarRepeated(instruction)) return spell(first, depth, leastLevel);
        const std::optional<Operator> binary = operatorOf(instruction.opcode);
        if (!binary) return call(instruction, depth);
        if (depth == 0) return std::string(kElided);
        const std::string text = fmt::format("{} {} {}", spell(first, depth - 1, binary->level),
                                             binary->symbol, spell(second, depth - 1, binary->level + 1));
        return binary->level < leastLevel ? fmt::format("({})", text) : text;
    }

private:
    static constexpr int kTightest = 4;

    // The compiler makes a vector of a scalar that is to be added to one.
    [[nodiscard]] static bool isScalarRepeated(const Instruction& instruction) {
        return isAmong(instruction.opcode, {spv::OpCompositeConstruct, spv::OpConstantComposite}) &&
               std::ranges::count(instruction.operands, instruction.operands.front()) ==
                   std::ssize(instruction.operands);
    }

    [[nodiscard]] std::string variable(Id id) const {
        const std::string name = module_.nameOf(id);
        return name.empty() || name == "param" ? std::string(kElided) : name;
    }

    [[nodiscard]] std::string constant(const Instruction& instruction) const {
        const std::vector<float> numbers = module_.floatsIn(instruction.result);
        if (numbers.empty()) return std::to_string(static_cast<std::int32_t>(instruction.operands.front()));
        constexpr int kDigits = 6;
        const std::string text = numberText(numbers.front(), kDigits);
        return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
    }

    [[nodiscard]] std::string part(const Instruction& chain) const {
        std::string text = spell(chain.operands.front(), 0);
        const Instruction* type = &module_.contentTypeOf(chain.operands.front());
        for (const Id index : chain.operands.subspan(1)) {
            const std::uint32_t position =
                module_.isConstant(index) ? module_.definitionOf(index).operands.front() : 0;
            if (type->opcode == spv::OpTypeStruct) {
                text += fmt::format(".{}", module_.memberName(type->result, position));
            } else if (type->opcode == spv::OpTypeVector && module_.isConstant(index)) {
                text += fmt::format(".{}", kComponents.at(position));
            } else {
                text += fmt::format("[{}]", spell(index, 0));
            }
            type = &module_.definitionOf(type->operands[type->opcode == spv::OpTypeStruct ? position : 0]);
        }
        return text;
    }

    [[nodiscard]] std::string swizzle(const Instruction& instruction, int depth) const {
        const Id vector = instruction.operands.front();
        if (module_.typeOf(vector).opcode != spv::OpTypeVector) return std::string(kElided);
        std::string text = spell(vector, depth, kTightest) + '.';
        for (const std::uint32_t component : instruction.operands.subspan(argumentsOf(instruction).size()))
            text += kComponents[component % kComponents.size()];
        return text;
    }

    [[nodiscard]] std::string functionName(const Instruction& instruction) const {
        if (const auto builtIn = builtInOf(instruction)) return std::string(nameOfBuiltIn(*builtIn));
        if (isLookup(instruction)) return "texture";
        const Instruction& type = module_.definitionOf(instruction.type);
        switch (instruction.opcode) {
            case spv::OpDot: return "dot";
            case spv::OpFMod: return "mod";
            case spv::OpDPdx: return "dFdx";
            case spv::OpDPdy: return "dFdy";
            case spv::OpFwidth: return "fwidth";
            case spv::OpConvertSToF:
            case spv::OpConvertUToF: return "float";
            case spv::OpConvertFToS: return "int";
            case spv::OpConvertFToU: return "uint";
            case spv::OpConstantComposite:
            case spv::OpCompositeConstruct:
                return type.opcode == spv::OpTypeVector ? fmt::format("vec{}", type.operands.back()) : "";
            default: return "";
        }
    }

    [[nodiscard]] std::string call(const Instruction& instruction, int depth) const {
        const std::string name = functionName(instruction);
        if (name.empty()) return std::string(kElided);
        if (depth == 0) return fmt::format("{}({})", name, kElided);
        std::vector<std::string> arguments;
        for (const Id argument : argumentsOf(instruction)) arguments.push_back(spell(argument, depth - 1));
        return fmt::format("{}({})", name, join(arguments, ", "));
    }

    const Module& module_;
};

}  // namespace

std::string expressionOf(const Module& module, Id value) {
    constexpr int kDeepest = 2;
    return Speller(module).spell(value, kDeepest);
}

std::string numberText(double number, int digits) {
    const std::string text = fmt::format("{:.{}g}", number, digits);
    return replaceAll(replaceAll(replaceAll(text, "e+0", "e"), "e+", "e"), "e-0", "e-");
}

}  // namespace fragmill::shader_check
