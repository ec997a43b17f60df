#pragma once

#include <string_view>

// The inside of a worker process, which runs the modules' codecs for a WorkerPool.
namespace fragmill {

// The one argument with which the program is started as a worker.
inline constexpr std::string_view kWorkerArgument = "--codec-worker";

// Serves requests until the program at the other end of standard input has gone, and then ends the process.
[[noreturn]] void runAsWorker();

}  // namespace fragmill
