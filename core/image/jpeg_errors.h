#pragma once

#include <array>
#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>

#include "core/support/error.h"

namespace fragmill {

// Turns libjpeg's errors, which must not return and cannot unwind through C, into exceptions.
class JpegErrors : public jpeg_error_mgr {
public:
    explicit JpegErrors(const char* lead) : jpeg_error_mgr(), lead_(lead) {
        jpeg_std_error(this);
        error_exit = [](j_common_ptr codec) {
            auto* errors = static_cast<JpegErrors*>(codec->err);
            errors->format_message(codec, errors->message_.data());
            errors->leave();
        };
    }

    // Nothing that `calls` creates may need a destructor: an error jumps over it.
    template <typename Calls>
    void guard(Calls calls) {
        if (setjmp(exit_) != 0) throw Error("{}: {}", lead_, message_.data());
        calls();
    }

    // Fails the guarded call from inside one of libjpeg's callbacks.
    [[noreturn]] void fail(const char* message) {
        std::snprintf(message_.data(), message_.size(), "%s", message);
        leave();
    }

private:
    [[noreturn]] void leave() { std::longjmp(exit_, 1); }

    const char* lead_;
    std::jmp_buf exit_{};
    std::array<char, JMSG_LENGTH_MAX> message_{};
};

}  // namespace fragmill
