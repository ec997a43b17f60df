#pragma once

#include <mutex>

#include "core/codec/common/module.h"

// Runs the modules' codecs in other processes, so that a library that crashes or hangs on a file fails only
// that file. Each open file has a worker to itself, which goes on to another file unless this one failed.
namespace fragmill {

// How long a worker may give no answer before it is taken to hang.
struct Patience {
    // Both this much time and this much of the worker's processor time must pass, so a busy machine does no
    // harm.
    double busySeconds = 60;
    double busySecondsPerMegapixel = 2;
    double busySecondsPerMegabyte = 5;
    // An encoder that searches for the smallest file is far slower than any decoder.
    double encodingSecondsPerMegapixel = 120;
    // For a worker that uses no processor time at all.
    double idleSeconds = 60;
};

// Any number of threads may use a pool at once.
class WorkerPool : public std::enable_shared_from_this<WorkerPool> {
public:
    // `command` starts a process that calls runAsWorker(). None is started until a file is opened.
    static std::shared_ptr<WorkerPool> make(std::vector<std::string> command, Patience patience = {});
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;
    ~WorkerPool();

    // As Codec::read, but gives null if no worker can be started, or it can start no thread. The frames keep
    // the pool alive.
    std::unique_ptr<FrameSource> read(const ModuleName& module, const Blob& file, const ReadOptions& options);
    // The same for Codec::animate. If the module writes only stills, it must get one frame.
    std::unique_ptr<FrameSink> write(const ModuleName& module, const EncodeOptions& options, ByteSink& sink);

private:
    class Worker;
    class Lease;
    class Frames;
    class Bands;
    class Output;

    WorkerPool(std::vector<std::string> command, Patience patience);
    std::unique_ptr<Worker> takeWorker();

    std::vector<std::string> command_;
    Patience patience_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Worker>> idle_;
};

}  // namespace fragmill
