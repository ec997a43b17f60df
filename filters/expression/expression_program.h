#pragma once

#include <span>

#include "core/glsl/shader_value.h"
#include "filters/host/uniform_binder.h"

// One shader that can evaluate any of several GLSL expressions.
namespace fragmill {

// The name that messages and findings give in place of a file's.
inline constexpr std::string_view kExpressionFile = "expression";

// Whether the path, which is absolute, stands for the expressions.
bool isExpressionFile(const Path& path);

// Returns the expression on one line and without comments. Throws SetupError if the text is anything more
// than an expression, since that could change the meaning of the others in a shader.
std::string checkedExpression(std::string_view text);

class ExpressionProgram {
public:
    // The expressions must have been checked. Throws SetupError; in a glsl::CompileError, line N of
    // kExpressionFile is the Nth expression.
    ExpressionProgram(std::span<const std::string> expressions, const glsl::Environment& environment,
                      const RunContext& run);

    // Whether any of the expressions reads a uniform that nothing sets, or a varying of unknown meaning.
    [[nodiscard]] bool readsUnsetInputs() const;

    // Draws all the expressions in one pass. One that discards its fragment has no value.
    [[nodiscard]] std::vector<std::optional<glsl::ShaderValue>> evaluate(DrawContext& context) const;
    // Adds what one expression does to the context's inspection.
    void inspect(DrawContext& context, std::size_t expression) const;

private:
    // A value is drawn into the expression's row of the target, and an inspection has a single pixel.
    enum class Purpose { Value, Inspection };
    [[nodiscard]] Draw drawOf(DrawContext& context, std::size_t expression, Purpose purpose) const;

    std::size_t count_;
    UniformBinder binder_;
    HostState host_;
    CacheHandle<std::shared_ptr<const ProgramSource>> source_;
};

}  // namespace fragmill
