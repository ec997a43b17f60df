#pragma once

#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace fragmill {

// One input failed. Other inputs can go on, and the run ends with status 1.
class Error : public std::runtime_error {
public:
    template <typename... Args>
    explicit Error(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

// The run cannot start at all (usage, a broken shader, no GL device) and ends with status 2.
class SetupError : public Error {
public:
    using Error::Error;
};

// Runs `action` and puts "subject: " before any error, so inner code need not know file names.
template <typename Action>
decltype(auto) about(std::string_view subject, Action&& action) {
    try {
        return std::forward<Action>(action)();
    } catch (const SetupError& error) {
        throw SetupError("{}: {}", subject, error.what());
    } catch (const Error& error) {
        throw Error("{}: {}", subject, error.what());
    } catch (const std::bad_alloc&) {
        throw Error("{}: out of memory", subject);
    }
}

// Runs `action`, without which the run makes no sense: any error in it stops the run.
template <typename Action>
decltype(auto) essential(Action&& action) {
    try {
        return std::forward<Action>(action)();
    } catch (const Error& error) {
        throw SetupError("{}", error.what());
    }
}

}  // namespace fragmill
