#include "core/glsl/diagnostics.h"

#include <utility>

#include "core/support/text.h"

namespace fragmill::glsl {
namespace {

// "'pos' : undeclared identifier", or "'' :  syntax error".
std::string tidyMessage(std::string_view message) {
    message = trim(message);
    if (message.starts_with("'' :")) message = trim(message.substr(4));
    return replaceAll(std::string(message), "' : ", "': ");
}

}  // namespace

std::string Diagnostic::describe() const {
    if (line == 0) return fmt::format("{}: {}", file, message);
    return fmt::format("{}:{}: {}\n{:>5} | {}", file, line, message, line, sourceLine);
}

std::string describe(const Diagnostics& diagnostics) {
    std::vector<std::string> texts;
    for (const Diagnostic& diagnostic : diagnostics) texts.push_back(diagnostic.describe());
    return join(texts, "\n");
}

Diagnostic diagnosticAt(const SourceFiles& files, Place place, std::string_view message) {
    const bool isUsers = place.file >= 1 && static_cast<std::size_t>(place.file) <= files.size();
    const SourceFile& file = isUsers ? files[static_cast<std::size_t>(place.file - 1)] : files.front();
    std::error_code ignored;
    return {.path = std::filesystem::absolute(file.path, ignored).lexically_normal(),
            .file = file.name(),
            .line = isUsers ? place.line : 0,
            .isLineOfFile = !file.isExcerpt,
            .message = std::string(message),
            .sourceLine = isUsers ? file.shownLine(place.line) : ""};
}

std::vector<PlacedMessage> errorsIn(std::string_view log) {
    constexpr std::string_view kLead = "ERROR: ";
    std::vector<PlacedMessage> errors;
    // The linker puts the names that it means on lines of their own.
    const std::string joined = replaceAll(std::string(log), "\n    ", " ");
    for (std::string_view line : split(joined, '\n')) {
        const bool isEcho = line.find("compilation terminated") != std::string_view::npos ||
                            line.find("compilation errors") != std::string_view::npos;
        if (!line.starts_with(kLead) || isEcho) continue;
        line.remove_prefix(kLead.size());
        std::string_view message = line;
        const auto file = parseInteger(takeUntil(message, ':'));
        const auto number = parseInteger(takeUntil(message, ':'));
        const Place place{static_cast<int>(file.value_or(0)), static_cast<int>(number.value_or(0))};
        errors.push_back({place, tidyMessage(file && number ? message : line)});
    }
    return errors;
}

Diagnostics diagnosticsIn(const SourceFiles& files, std::string_view log) {
    constexpr std::size_t kMostErrors = 5;
    Diagnostics errors;
    std::optional<Place> previous;
    for (const auto& [place, message] : errorsIn(log)) {
        if (errors.size() == kMostErrors) break;
        const bool breaksWrapper = message.find("syntax error") != std::string::npos ||
                                   message.find("nested scope") != std::string::npos;
        if (place.file == 0 && breaksWrapper) {
            if (errors.empty())
                errors.push_back(diagnosticAt(files, place, "the file ends too early; is a } or ; missing?"));
            return errors;
        }

        // Further errors on a line mostly follow from its first.
        if (std::exchange(previous, place) != place) errors.push_back(diagnosticAt(files, place, message));
    }
    if (errors.empty()) errors.push_back(diagnosticAt(files, {}, trim(log)));
    return errors;
}

}  // namespace fragmill::glsl
