#include "core/glsl/splice.h"

#include <algorithm>

namespace fragmill::glsl {

void Splice::addLine(std::string_view line, Place origin) {
    text_.append(line) += '\n';
    origins_.push_back(origin);
}

Preprocessed Splice::preprocess(const SourceFiles& files, Version assumed, const Environment& environment,
                                const RunContext& run) const {
    const SourceFile spliced{
        .path = files.front().path, .text = text_, .part = "as spliced", .isExcerpt = true};
    Preprocessed result = glsl::preprocess(spliced, assumed, environment, run);
    const auto originOf = [&](int line) {
        const int lines = static_cast<int>(origins_.size());
        return line >= 1 && lines > 0 ? origins_[static_cast<std::size_t>(std::min(line, lines) - 1)]
                                      : Place{};
    };

    // Preludes and includes follow the spliced files.
    result.files.erase(result.files.begin());
    result.files.insert(result.files.begin(), files.begin(), files.end());
    for (Token& token : result.tokens) {
        if (token.place.file == 1) {
            token.place = originOf(token.place.line);
        } else if (token.place.file > 1) {
            token.place.file += static_cast<int>(files.size()) - 1;
        }
    }
    for (Diagnostic& error : result.errors) {
        if (error.file == spliced.name()) error = diagnosticAt(files, originOf(error.line), error.message);
    }
    return result;
}

}  // namespace fragmill::glsl
