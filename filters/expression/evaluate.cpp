#include "filters/expression/evaluate.h"

#include "filters/expression/expression_program.h"
#include "filters/shader_file/shader_file.h"

namespace fragmill {
namespace {

// The code around an expression is ours, so the message quotes the expression alone.
std::exception_ptr errorInExpression(const glsl::Diagnostic& diagnostic, std::string_view expression) {
    const bool isOfOtherType = diagnostic.message.find("fragmillKeep") != std::string::npos;
    return std::make_exception_ptr(SetupError(
        "{}: {}", expression,
        isOfOtherType ? "its value is not a 32-bit scalar, vector or matrix" : diagnostic.message));
}

// `line` is the expression's own. A compiler's refusals are of the whole shader, with its other expressions.
void hideOwnCode(shader_check::Inspection& inspection, int line) {
    std::erase_if(inspection.findings, [&](const shader_check::Finding& finding) {
        return isExpressionFile(finding.path) && finding.count == 0 && finding.line != line;
    });
    std::erase_if(inspection.coverage.files,
                  [](const auto& file) { return isExpressionFile(file.second.source.path); });
    for (shader_check::Finding& finding : inspection.findings) {
        if (!isExpressionFile(finding.path)) continue;
        finding.path.clear();
        finding.sourceLine.clear();
        finding.line = 1;
    }
}

class Evaluator {
public:
    Evaluator(const glsl::Environment& environment, const std::shared_ptr<Device>& device,
              const RunContext& run)
        : environment_(environment), device_(device), run_(run) {}

    struct Item {
        std::string expression;
        Evaluation* result;
    };

    // What cannot be told of each expression in one shader is found out with smaller shaders.
    void evaluate(std::span<const Item> items) const {
        if (items.empty()) return;
        try {
            if (!drawTogether(items)) evaluateInHalves(items);
        } catch (const Error& error) {
            const std::exception_ptr inPreludes = failureOfPreludes();
            if (!inPreludes && evaluateWithout(glsl::diagnosticsOf(error), items)) return;
            if (!inPreludes && items.size() > 1) return evaluateInHalves(items);
            for (const Item& item : items)
                item.result->failure = inPreludes ? inPreludes : std::current_exception();
        }
    }

private:
    void evaluateInHalves(std::span<const Item> items) const {
        evaluate(items.first(items.size() / 2));
        evaluate(items.subspan(items.size() / 2));
    }

    // Fails the expressions that the diagnostics name, and evaluates the rest. Returns false if they name
    // none.
    [[nodiscard]] bool evaluateWithout(const glsl::Diagnostics& diagnostics,
                                       std::span<const Item> items) const {
        std::vector<Item> rest;
        int line = 0;
        for (const Item& item : items) {
            const auto named = std::ranges::find(diagnostics, ++line, [](const glsl::Diagnostic& diagnostic) {
                return isExpressionFile(diagnostic.path) ? diagnostic.line : 0;
            });
            if (named == diagnostics.end()) {
                rest.push_back(item);
            } else {
                item.result->failure = errorInExpression(*named, item.expression);
            }
        }
        if (rest.size() == items.size()) return false;
        evaluate(rest);
        return true;
    }

    // An error in a prelude, such as an open brace, may first show in an expression.
    [[nodiscard]] std::exception_ptr failureOfPreludes() const {
        if (environment_.preludes.empty()) return nullptr;
        const RunContext quiet = run_.withWarningsTo(nullptr);
        try {
            compileShaderFile({.run = quiet,
                               .fragment = glsl::SourceFile::load(environment_.preludes.back(), quiet),
                               .environment = environment_});
            return nullptr;
        } catch (const Error&) {
            return std::current_exception();
        }
    }

    // Returns false, and draws nothing, if there would be warnings that hold for only some of the
    // expressions.
    [[nodiscard]] bool drawTogether(std::span<const Item> items) const {
        std::vector<std::string> expressions;
        for (const Item& item : items) expressions.push_back(item.expression);
        const auto warnings = std::make_shared<std::vector<Message>>();
        const RunContext run =
            run_.withWarningsTo([warnings](const Message& warning) { warnings->push_back(warning); });
        const ExpressionProgram program(expressions, environment_, run);
        if (items.size() > 1 && program.readsUnsetInputs()) return false;

        const Workspace workspace(std::make_shared<ContextPool>(device_, 1), run);
        workspace.withDeviceLocked([&](DrawContext& context) {
            const std::vector<std::optional<glsl::ShaderValue>> values = program.evaluate(context);
            for (std::size_t i = 0; i < items.size(); ++i) {
                Evaluation& result = *items[i].result;
                result.value = values[i].value_or(glsl::ShaderValue{});
                if (!values[i])
                    result.failure = std::make_exception_ptr(
                        Error("{}: it discards the fragment, and so has no value", expressions[i]));
                context.inspection = &result.inspection;
                program.inspect(context, i);
                hideOwnCode(result.inspection, static_cast<int>(i) + 1);
            }
        });
        for (const Item& item : items) item.result->warnings = *warnings;
        return true;
    }

    const glsl::Environment& environment_;
    const std::shared_ptr<Device>& device_;
    const RunContext& run_;
};

}  // namespace

std::vector<Evaluation> evaluateExpressions(std::span<const std::string> expressions,
                                            const glsl::Environment& environment,
                                            const shader_check::Inspection& wanted,
                                            const std::shared_ptr<Device>& device, const RunContext& run) {
    std::vector<Evaluation> results(expressions.size(), Evaluation{wanted});
    std::vector<Evaluator::Item> items;
    for (std::size_t i = 0; i < expressions.size(); ++i) {
        try {
            items.push_back({checkedExpression(expressions[i]), &results[i]});
        } catch (const Error&) {
            results[i].failure = std::current_exception();
        }
    }
    Evaluator(environment, device, run).evaluate(items);
    return results;
}

}  // namespace fragmill
