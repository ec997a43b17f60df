#include <csignal>
#include <cstdlib>

#include "cli/command_line.h"

int main(int argc, char** argv) {
    // Our own errors say why a device did not start; Mesa's would appear even when the next one does.
    setenv("EGL_LOG_LEVEL", "fatal", 0);
    // A file size limit is then an error on that file, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(fragmill::cli::runCommandLine({argv + 1, argv + argc}));
}
