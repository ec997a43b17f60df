#include "filters/expression/expression_program.h"

#include <bit>

#include "core/kernel/shader_files.h"
#include "core/support/text.h"
#include "filters/host/host_draw.h"
#include "filters/host/unset_causes.h"
#include "filters/host/varyings.h"

namespace fragmill {
namespace {

using Kind = ValueType::Kind;

// A row of the target, as expression_main.glsl fills it.
constexpr int kSide = 4;
struct ResultRow {
    std::array<std::array<std::uint32_t, kSide>, kSide> columns;
    std::uint32_t type;  // its place in valueTypes(), counting from 1
};
static_assert(std::endian::native == std::endian::little);

const std::vector<ValueType>& valueTypes() {
    static const std::vector<ValueType> all = [] {
        std::vector<ValueType> types;
        for (int rows = 1; rows <= kSide; ++rows) {
            for (const Kind kind : {Kind::Float, Kind::Int, Kind::Uint, Kind::Bool})
                types.push_back({kind, rows});
            for (int columns = 2; columns <= kSide && rows > 1; ++columns)
                types.push_back({Kind::Float, rows, columns});
        }
        return types;
    }();
    return all;
}

// The compiler tells an expression's type by the overload of fragmillKeep() that it picks.
std::string keepingFunctions() {
    std::string code = "uvec4 fragmillColumns[4]; uint fragmillType; vec4 fragmillMagnitude;\n";
    std::size_t number = 0;
    for (const ValueType& type : valueTypes()) {
        code += fmt::format("void fragmillKeep({} value) {{ fragmillType = {}u;", type.spelling(), ++number);
        const std::string_view components =
            std::string_view("xyzw").substr(0, static_cast<std::size_t>(type.rows));
        const std::string toBits =
            type.kind == Kind::Float ? "floatBitsToUint" : ValueType{Kind::Uint, type.rows}.spelling();
        for (int column = 0; column < type.columns; ++column) {
            const std::string part = type.columns > 1 ? fmt::format("value[{}]", column) : "value";
            code += fmt::format("fragmillColumns[{}].{} = {}({});", column, components, toBits, part);
            code += fmt::format("fragmillMagnitude.{} += abs({}({})) / 4.0;", components,
                                ValueType{Kind::Float, type.rows}.spelling(), part);
        }
        code += "}\n";
    }
    return code;
}

std::string codeFor(std::span<const std::string> expressions) {
    std::string functions;
    std::string choices;
    for (std::size_t i = 0; i < expressions.size(); ++i) {
        functions +=
            fmt::format("void fragmillExpression{}() {{ fragmillKeep(({})); }}\n", i, expressions[i]);
        choices += fmt::format("if (fragmillIndex == {0}) fragmillExpression{0}();", i);
    }
    return fmt::format("{}void fragmillEvaluate(int fragmillIndex) {{ {} }}\n", functions, choices);
}

std::shared_ptr<const HostProgram> programFor(std::span<const std::string> expressions,
                                              const glsl::Environment& environment, const RunContext& run) {
    ProgramRequest request{.run = run,
                           .fragment = {.path = kExpressionFile, .isExcerpt = true},
                           .environment = environment,
                           .declarations = keepingFunctions(),
                           .mainFile = "host/expression_main.glsl"};
    // Only the preludes decide the dialect, so that no expression changes what another means.
    request.dialect =
        &likeliestDialect(wordsIn(glsl::preprocess(request.fragment, {}, environment, run).files), {});
    // A whole shader may be a prelude, and every pixel of a row must compute the same value.
    request.environment.defines.push_back({"main", "fragmillPreludesMain"});
    request.environment.defines.push_back({"gl_FragCoord", "vec4(0.5, 0.5, 0.5, 1.0)"});

    // Our own functions need a newer GLSL than some targets have, so those get only the expressions.
    ProgramRequest forTargets = request;
    forTargets.declarations.clear();
    forTargets.mainFile = "host/library_main.glsl";
    for (std::size_t i = 0; i < expressions.size(); ++i)
        forTargets.fragment.text += fmt::format("void fragmillExpression{}() {{ {}; }}\n", i, expressions[i]);
    request.forTargets = std::make_shared<const ProgramRequest>(std::move(forTargets));
    request.fragment.text = codeFor(expressions);
    return std::make_shared<const HostProgram>(request);
}

std::optional<glsl::ShaderValue> valueIn(const ResultRow& row) {
    if (row.type == 0) return std::nullopt;
    glsl::ShaderValue value{valueTypes().at(row.type - 1)};
    for (const auto& column : std::span(row.columns).first(static_cast<std::size_t>(value.type.columns))) {
        for (const std::uint32_t bits : std::span(column).first(static_cast<std::size_t>(value.type.rows))) {
            double& component = value.components.emplace_back(bits);
            if (value.type.kind == Kind::Float) component = std::bit_cast<float>(bits);
            if (value.type.kind == Kind::Int) component = std::bit_cast<std::int32_t>(bits);
        }
    }
    return value;
}

std::map<std::string, std::vector<double>> ownUniforms(std::size_t expression, bool isInspected) {
    return {{"fragmillExpression", {static_cast<double>(expression)}},
            {"fragmillIsInspected", {isInspected ? 1.0 : 0.0}}};
}

constexpr Size kOnePixel{1, 1};

}  // namespace

bool isExpressionFile(const Path& path) {
    return path == std::filesystem::absolute(kExpressionFile);
}

std::string checkedExpression(std::string_view text) {
    std::string expression = replaceAll(replaceAll(glsl::withoutComments(text), "\n", " "), "\r", " ");
    if (trim(expression).empty()) throw SetupError("the expression is empty");
    int depth = 0;
    for (const char c : expression) {
        if (std::string_view(";{}#\\").find(c) != std::string_view::npos)
            throw SetupError("an expression cannot have a '{}'; put statements in a function of a prelude",
                             c);
        if (c == '(') ++depth;
        if (c == ')' && --depth < 0) break;
    }
    if (depth != 0) throw SetupError("the parentheses of the expression do not match");
    return expression;
}

ExpressionProgram::ExpressionProgram(std::span<const std::string> expressions,
                                     const glsl::Environment& environment, const RunContext& run)
    : count_(expressions.size()),
      binder_(programFor(expressions, environment, run), {}, {}, run),
      host_(pictureState(binder_.program().dialect(), kOnePixel, {})) {
    host_.named = ownUniforms(0, false);
}

bool ExpressionProgram::readsUnsetInputs() const {
    return !binder_.unsetUniforms(host_).empty() || !unknownVaryings(binder_.program().varyings()).empty();
}

Draw ExpressionProgram::drawOf(DrawContext& context, std::size_t expression, Purpose purpose) const {
    constexpr int kQuadVertices = 6;
    const bool isInspected = purpose == Purpose::Inspection;
    const HostProgram& program = binder_.program();
    std::shared_ptr<const ProgramSource>& source = context.cache.get(source_);
    if (!source) source = program.source(Executor::glslVersion(), shaderFile("host/expression.vert"));
    Draw draw{.program = source,
              .uniforms = {program.finish(glsl::Finish::AsItIs),
                           {"row", {static_cast<double>(isInspected ? 0 : expression)}},
                           {"rows", {static_cast<double>(isInspected ? 1 : count_)}}},
              .geometry = {.count = kQuadVertices}};
    HostState host = host_;
    host.named = ownUniforms(expression, isInspected);
    binder_.bind(context, host, draw);
    return draw;
}

// Each expression has a draw of its own, so that none shares a loop budget or a 2x2 quad with another.
std::vector<std::optional<glsl::ShaderValue>> ExpressionProgram::evaluate(DrawContext& context) const {
    Pass pass{.size = {sizeof(ResultRow) / sizeof(std::uint32_t), static_cast<int>(count_)},
              .clear = Color{}};
    for (std::size_t i = 0; i < count_; ++i) pass.draws.push_back(drawOf(context, i, Purpose::Value));
    std::vector<ResultRow> rows(count_);
    Executor::download(context.executor.run(pass), Rect::of(pass.size), rows.data(), sizeof(ResultRow));
    std::vector<std::optional<glsl::ShaderValue>> values(count_);
    std::ranges::transform(rows, values.begin(), [](const ResultRow& row) { return valueIn(row); });
    return values;
}

void ExpressionProgram::inspect(DrawContext& context, std::size_t expression) const {
    const Draw draw = drawOf(context, expression, Purpose::Inspection);
    inspectBoundDraw(context, binder_, host_, draw, kOnePixel, Layout::BottomUp);
}

}  // namespace fragmill
