#pragma once

#include <atomic>

#include "core/codec/common/worker_pool.h"
#include "core/codec/common/worker_protocol.h"
#include "core/system/process.h"
#include "core/system/socket.h"

// The program's end of one worker process, for the files that implement WorkerPool.
namespace fragmill {

// Thrown out of a wait for a worker.
class WorkerHangs : public std::exception {};

// Judges one silence of a worker. It counts intervals and reads no clock, so a suspended job loses no time.
class Watchdog {
public:
    void check(int silentIntervals, double processorSeconds, double busyLimit, double idleLimit) {
        constexpr double kInterval = std::chrono::duration<double>(Socket::kSilenceInterval).count();
        if (silentIntervals == 1) processorAtStart_ = processorSeconds;
        const bool hasRun = silentIntervals == 1 || processorSeconds != processorBefore_;
        idleIntervals_ = hasRun ? 0 : idleIntervals_ + 1;
        processorBefore_ = processorSeconds;

        const double busySeconds =
            std::min(silentIntervals * kInterval, processorSeconds - processorAtStart_);
        if (busySeconds > busyLimit || idleIntervals_ * kInterval > idleLimit) throw WorkerHangs();
    }

private:
    double processorAtStart_ = 0;
    double processorBefore_ = 0;
    int idleIntervals_ = 0;
};

// A process and the socket that it takes requests from.
class WorkerPool::Worker {
public:
    Worker(const std::vector<std::string>& command, SocketPair ends, double idleSeconds)
        : process_({.words = command, .input = ends.theirs.get()}),
          idleSeconds_(idleSeconds),
          control_(watched(std::move(ends.ours))) {}

    [[nodiscard]] const Socket& control() const { return control_; }

    // A socket that throws WorkerHangs instead of waiting too long for this worker.
    Socket watched(FileDescriptor end) {
        return Socket(std::move(end), [this, watchdog = Watchdog()](int intervals) mutable {
            const std::scoped_lock lock(mutex_);
            watchdog.check(intervals, process_.processorSeconds(), busySeconds_, idleSeconds_);
        });
    }

    void allowBusySeconds(double seconds) {
        const std::scoped_lock lock(mutex_);
        busySeconds_ = seconds;
    }

    // Ends a worker that hangs or has closed a socket, and throws the reason. Every thread gets the first
    // one.
    [[noreturn]] void fail(std::string_view format, bool hangs) {
        const std::scoped_lock lock(mutex_);
        hasHung_ = hasHung_.value_or(hangs);
        process_.stop();
        if (*hasHung_) throw Error("the library for {} hung on this file, and was stopped", format);
        if (process_.exitStatus() == worker::kOutOfMemoryStatus) throw std::bad_alloc();
        const std::string complaints = process_.complaints();
        throw Error("the library for {} crashed on this file{}{}", format, complaints.empty() ? "" : ": ",
                    complaints);
    }

private:
    std::mutex mutex_;
    Process process_;
    double busySeconds_ = 0;
    double idleSeconds_;
    std::optional<bool> hasHung_;  // once it has failed
    Socket control_;
};

// A worker while it has one file open. An input's source and each of its pictures share the lease.
class WorkerPool::Lease {
public:
    Lease(std::shared_ptr<WorkerPool> pool, std::unique_ptr<Worker> worker, std::string_view format,
          std::size_t fileBytes, RunContext run)
        : pool_(std::move(pool)),
          worker_(std::move(worker)),
          format_(format),
          fileBytes_(fileBytes),
          run_(std::move(run)) {
        allowFor({}, 0);
    }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;

    // A worker that failed, or may still be decoding, must not harm the next file, and so ends here.
    ~Lease() {
        if (hasFailed_ || unfinishedPictures > 0) return;
        try {
            ask(Serializer::bytesOf(worker::Request::Close));
            const std::scoped_lock lock(pool_->mutex_);
            pool_->idle_.push_back(std::move(worker_));
        } catch (const std::exception&) {
            return;  // The file is finished, so only the worker is lost.
        }
    }

    // Gives the answer's value, or throws what the worker threw. `attached` is closed here once it is sent,
    // and `meanwhile` runs before the answer is awaited.
    Deserializer ask(const Bytes& request, FileDescriptor attached = FileDescriptor(),
                     const std::function<void()>& meanwhile = nullptr) {
        return talking([&] {
            worker_->control().sendPacket(request, std::exchange(attached, FileDescriptor()));
            if (meanwhile) meanwhile();
            return answerOn(worker_->control());
        });
    }

    // Runs `action`, which uses the worker's sockets, and turns a crash or a hang into an Error.
    template <typename Action>
    std::invoke_result_t<Action> talking(Action action) {
        try {
            return action();
        } catch (const SocketClosed&) {
            hasFailed_ = true;
            worker_->fail(format_, false);
        } catch (const WorkerHangs&) {
            hasFailed_ = true;
            worker_->fail(format_, true);
        } catch (...) {
            hasFailed_ = true;
            throw;
        }
    }

    [[nodiscard]] Deserializer answerOn(const Socket& socket) const {
        using Status = worker::Outcome::Status;
        Deserializer answer(socket.receivePacket().bytes);
        const auto outcome = answer.next<worker::Outcome>();
        for (const worker::Warning& warning : outcome.warnings) {
            if (warning.topic) {
                run_.warnOnce(*warning.topic, warning.message);
            } else {
                run_.warn(warning.message);
            }
        }
        if (outcome.status == Status::OutOfMemory) throw std::bad_alloc();
        if (outcome.status == Status::SetupError) throw SetupError(outcome.error);
        if (outcome.status == Status::Error) throw Error(outcome.error);
        return answer;
    }

    // Checks the size of a picture that the worker announces, and gives the worker time to decode it.
    void expectToDecode(Size size) {
        checkImageSize(size.width, size.height, run_.limits());
        allowFor(size, pool_->patience_.busySecondsPerMegapixel);
    }

    void expectToEncode(Size size) { allowFor(size, pool_->patience_.encodingSecondsPerMegapixel); }

    Socket watched(FileDescriptor end) { return worker_->watched(std::move(end)); }

    void retireWorker() { hasFailed_ = true; }

    std::atomic<int> unfinishedPictures = 0;  // that have been started

private:
    void allowFor(Size size, double secondsPerMegapixel) {
        constexpr double kMillion = 1e6;
        const Patience& patience = pool_->patience_;
        mostPixels_ = std::max(mostPixels_, size.area());
        worker_->allowBusySeconds(
            patience.busySeconds + secondsPerMegapixel * static_cast<double>(mostPixels_) / kMillion +
            patience.busySecondsPerMegabyte * static_cast<double>(fileBytes_) / kMillion);
    }

    std::shared_ptr<WorkerPool> pool_;
    std::unique_ptr<Worker> worker_;
    std::string format_;
    std::size_t fileBytes_;
    std::int64_t mostPixels_ = 0;
    RunContext run_;
    std::atomic<bool> hasFailed_ = false;
};

}  // namespace fragmill
