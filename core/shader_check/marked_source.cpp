#include "core/shader_check/marked_source.h"

#include <algorithm>
#include <map>
#include <optional>

#include <fmt/core.h>

#include "core/glsl/declarations.h"
#include "core/glsl/value_type.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

using glsl::Token;
using glsl::Tokens;

constexpr std::string_view kCheckedFunctions =
    "pow sqrt inversesqrt log log2 asin acos atan acosh atanh normalize smoothstep clamp mod uint";

class ConstantCallRepeater {
public:
    explicit ConstantCallRepeater(const Tokens& tokens) : tokens_(tokens) {}

    Tokens run() {
        for (std::size_t i = 0; i < tokens_.size(); ++i) {
            follow(i);
            if (const std::optional<Call> call = constantCallAt(i)) repeat(i, *call);
            result_.push_back(tokens_[i]);
            if (!closings_.empty() && closings_.back() == i) {
                append(result_, ")", i);
                closings_.pop_back();
            }
            if (tokens_[i] == ";") endStatement();
        }
        return std::move(result_);
    }

private:
    struct Call {
        std::size_t endOfFirstArgument = 0;
        std::size_t close = 0;
    };

    void follow(std::size_t i) {
        const Token& token = tokens_[i];
        if (token == "(") ++parentheses_;
        if (token == ")") --parentheses_;
        if (token == "[") ++brackets_;
        if (token == "]") --brackets_;
        if (token == "const" && parentheses_ == 0) isInConstDeclaration_ = true;
        if (token == "uniform" || token == "case") needsConstants_ = true;
        if (token == "{") isInConstDeclaration_ = needsConstants_ = false;
        const bool isListed = i > 0 && tokens_[i - 1] == "," && parentheses_ == 0 && token.isWord();
        if (glsl::isBeingDeclared(tokens_, i) || isListed)
            isConstant_[token.text] = isInConstDeclaration_ && !glsl::isCalled(tokens_, i);
    }

    // A name that the shader has not declared is a type, or a built-in function if it is called.
    [[nodiscard]] bool mayBeConstant(std::size_t i) const {
        const Token& token = tokens_[i];
        if (!token.isWord() || tokens_[i - 1] == ".") return true;
        const auto declared = isConstant_.find(token.text);
        if (declared != isConstant_.end()) return declared->second;
        return glsl::isCalled(tokens_, i) || ValueType::parse(token.text).has_value();
    }

    [[nodiscard]] std::optional<Call> constantCallAt(std::size_t name) const {
        const Token& token = tokens_[name];
        if (token.place.file < 1 || needsConstants_ || brackets_ > 0 || !glsl::isCalled(tokens_, name) ||
            !isAmongWords(token.text, kCheckedFunctions) || isConstant_.contains(token.text))
            return std::nullopt;
        Call call;
        int depth = 0;
        for (std::size_t i = name + 1; i < tokens_.size() && mayBeConstant(i); ++i) {
            if (tokens_[i] == "(") ++depth;
            const bool endsArgument = depth == 1 && (tokens_[i] == "," || tokens_[i] == ")");
            if (endsArgument && call.endOfFirstArgument == 0) call.endOfFirstArgument = i;
            if (tokens_[i] == ")" && --depth == 0) return Call{call.endOfFirstArgument, i};
        }
        return std::nullopt;
    }

    // A constant's initialiser must stay constant, so there the second call gets a declaration of its own.
    void repeat(std::size_t name, const Call& call) {
        Tokens& code = isInConstDeclaration_ ? afterStatement_ : result_;
        append(code, isInConstDeclaration_ ? fmt::format("float fragmillDropped{} = float(", name) : "(",
               name);
        append(code, fmt::format("{}({}(", tokens_[name].text, kUnfolded), name);
        for (std::size_t i = name + 2; i <= call.close; ++i) {
            if (i == call.endOfFirstArgument) append(code, ")", i);
            code.push_back(tokens_[i]);
        }
        append(code, isInConstDeclaration_ ? ");" : ",", call.close);
        if (!isInConstDeclaration_) closings_.push_back(call.close);
    }

    void endStatement() {
        std::ranges::move(afterStatement_, std::back_inserter(result_));
        afterStatement_.clear();
        isInConstDeclaration_ = needsConstants_ = false;
    }

    void append(Tokens& code, std::string_view text, std::size_t placedAs) const {
        std::ranges::move(glsl::tokenize(text, tokens_[placedAs].place), std::back_inserter(code));
    }

    const Tokens& tokens_;
    Tokens result_;
    Tokens afterStatement_;
    std::vector<std::size_t> closings_;       // the tokens after which a parenthesis is to be closed
    std::map<std::string, bool> isConstant_;  // by each name's latest declaration
    int parentheses_ = 0;
    int brackets_ = 0;
    bool isInConstDeclaration_ = false;
    bool needsConstants_ = false;
};

}  // namespace

Tokens withUnwrittenLocalsMarked(const Tokens& tokens) {
    return glsl::withZeroedLocals(tokens, kNoValue);
}

Tokens withConstantCallsRepeated(const Tokens& tokens) {
    return ConstantCallRepeater(tokens).run();
}

}  // namespace fragmill::shader_check
