#pragma once

#include "core/glsl/source_files.h"
#include "core/support/error.h"

// Cuts an mpv shader into blocks, each of which is a run of //! lines and the text after them.
namespace fragmill::multipass::mpv {

// "//!WIDTH MAIN.w 2 *"
struct Directive {
    std::string_view name;
    std::string_view argument;
    std::string place;  // "file:line", to stand before a message

    template <typename... Args>
    [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
        throw SetupError("{}: {}: {}", place, name, fmt::format(format, std::forward<Args>(args)...));
    }
};

struct Block {
    std::vector<Directive> directives;  // there is at least one
    std::string_view body;
    int firstLine = 0;  // of the body

    // Returns the last directive of this name, or null.
    [[nodiscard]] const Directive* find(std::string_view name) const;
    // Throws SetupError if the block has no such directive.
    [[nodiscard]] const Directive& require(std::string_view name) const;
    // Throws SetupError for a directive that is not among `names`, which have spaces between them.
    void allowOnly(std::string_view names) const;
};

// The blocks point into the file's text. Throws SetupError if there are too many.
std::vector<Block> blocksOf(const glsl::SourceFile& file);

// Returns the argument. Throws SetupError unless GLSL can take it for a name.
std::string identifierIn(const Directive& directive);

}  // namespace fragmill::multipass::mpv
