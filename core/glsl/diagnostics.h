#pragma once

#include "core/glsl/source_files.h"
#include "core/support/error.h"

// The compiler's messages, each at its place in the user's files.
namespace fragmill::glsl {

struct Diagnostic {
    Path path;                 // absolute
    std::string file;          // as the user named it, with its pass
    int line = 0;              // 0 if the message is about the whole file
    bool isLineOfFile = true;  // and not of a string in it
    std::string message;
    std::string sourceLine;

    // Returns "file:line: message", and below it that line of the file.
    [[nodiscard]] std::string describe() const;
};

using Diagnostics = std::vector<Diagnostic>;

std::string describe(const Diagnostics& diagnostics);

// A place outside the user's files stands for the whole of the first.
Diagnostic diagnosticAt(const SourceFiles& files, Place place, std::string_view message);

struct PlacedMessage {
    Place place;  // its line is 0 if the message names no place
    std::string message;
};

// Returns every error in one of glslang's logs.
std::vector<PlacedMessage> errorsIn(std::string_view log);

// Returns the first few errors in one of glslang's logs, and at least one.
Diagnostics diagnosticsIn(const SourceFiles& files, std::string_view log);

// A shader does not compile. The error keeps the places, for those who show them elsewhere than in its text.
class CompileError : public SetupError {
public:
    explicit CompileError(Diagnostics diagnostics, std::string_view hint = {})
        : SetupError("{}{}", describe(diagnostics), hint), diagnostics_(std::move(diagnostics)) {}

    [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

private:
    Diagnostics diagnostics_;
};

// Returns none unless the error is a CompileError.
inline Diagnostics diagnosticsOf(const Error& error) {
    const auto* compileError = dynamic_cast<const CompileError*>(&error);
    return compileError != nullptr ? compileError->diagnostics() : Diagnostics{};
}

}  // namespace fragmill::glsl
