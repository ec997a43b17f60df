#pragma once

#include <string_view>
#include <utility>

#include <fmt/core.h>

// Standard error: messages, and one status line that stays below them. Safe on any thread.
namespace fragmill::log {

enum class Level { Debug, Info, Warning, Error };

void setLevel(Level level);
void write(Level level, std::string_view message);

// Whether a person is watching standard error and has not asked for quiet.
bool showsStatus();
// Replaces the status line; an empty one removes it.
void setStatus(std::string_view line);
// Writes a line of results to standard output, clear of the status line.
void result(std::string_view line);

template <typename... Args>
void debug(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Debug, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Info, fmt::format(format, std::forward<Args>(args)...));
}

// True the first time that it is asked of a topic.
bool isNews(std::string_view topic);

// For what would otherwise be said of every file or frame.
template <typename... Args>
void warnOnce(std::string_view topic, fmt::format_string<Args...> format, Args&&... args) {
    if (isNews(topic)) write(Level::Warning, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void warn(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::Warning, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace fragmill::log
