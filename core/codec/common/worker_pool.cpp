#include "core/codec/common/worker_pool.h"

#include "core/codec/common/worker_lease.h"
#include "core/system/log.h"

namespace fragmill {

std::shared_ptr<WorkerPool> WorkerPool::make(std::vector<std::string> command, Patience patience) {
    return std::shared_ptr<WorkerPool>(new WorkerPool(std::move(command), patience));
}

WorkerPool::WorkerPool(std::vector<std::string> command, Patience patience)
    : command_(std::move(command)), patience_(patience) {}

WorkerPool::~WorkerPool() = default;

std::unique_ptr<WorkerPool::Worker> WorkerPool::takeWorker() {
    std::unique_lock lock(mutex_);
    while (!idle_.empty()) {
        std::unique_ptr<Worker> worker = std::move(idle_.back());
        idle_.pop_back();
        // One that was killed while it waited is no fault of the next file's.
        if (!worker->control().isClosed()) return worker;
    }
    lock.unlock();
    try {
        return std::make_unique<Worker>(command_, makeSocketPair(), patience_.idleSeconds);
    } catch (const Error& error) {
        log::debug("no worker for the codecs: {}", error.what());
        return nullptr;
    }
}

}  // namespace fragmill
