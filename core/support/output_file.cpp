#include "core/support/output_file.h"

#include <atomic>
#include <cerrno>
#include <chrono>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/support/error.h"

namespace fragmill {
namespace {

constexpr mode_t kNewFileMode = 0666;

[[noreturn]] void failToWrite() {
    throw Error("cannot write: {}", lastSystemError());
}

// Hidden, so that a later run passes over it. The clock separates machines that share the folder.
Path temporaryBeside(const Path& destination) {
    static std::atomic<unsigned> serial;
    const auto ticks = std::chrono::steady_clock::now().time_since_epoch().count();
    return destination.parent_path() / fmt::format(".fragmill-{}-{}-{:x}.tmp", getpid(), serial++, ticks);
}

std::string procLink(const FileDescriptor& file) {
    return fmt::format("/proc/self/fd/{}", file.get());
}

}  // namespace

OutputFile::OutputFile(const Path& path) {
    struct stat existing {};
    const bool exists = stat(path.c_str(), &existing) == 0;
    if (isStandardStream(path) || (exists && !S_ISREG(existing.st_mode))) {
        file_ = FileDescriptor(isStandardStream(path) ? dup(STDOUT_FILENO)
                                                      : open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (!file_) failToWrite();
        return;
    }

    std::error_code problem;
    // Following a link replaces the file that it points to, as writing through it would.
    destination_ =
        exists ? std::filesystem::canonical(path, problem) : std::filesystem::absolute(path, problem);
    if (!problem) std::filesystem::create_directories(destination_.parent_path(), problem);
    if (problem) throw Error("cannot make its folder: {}", problem.message());
    openTemporary();
    if (exists) fchmod(file_.get(), existing.st_mode & ACCESSPERMS);
}

void OutputFile::openTemporary() {
    file_ = FileDescriptor(
        open(destination_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode));
    if (file_ && access(procLink(file_).c_str(), F_OK) == 0) return;

    const Path name = temporaryBeside(destination_);
    file_ = FileDescriptor(open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode));
    if (!file_) failToWrite();
    temporaryName_ = name;
}

OutputFile::~OutputFile() {
    if (!temporaryName_.empty()) unlink(temporaryName_.c_str());
}

void OutputFile::write(ByteView bytes) {
    if (!writeAll(file_, bytes)) failToWrite();
}

std::optional<int> OutputFile::seekableDescriptor() const {
    return isDirect() ? std::nullopt : std::optional(file_.get());
}

void OutputFile::flushToDisk() {
    if (!destination_.empty() && fsync(file_.get()) != 0) failToWrite();
}

void OutputFile::commit() {
    if (destination_.empty()) return;
    // Network file systems report a full disk only when a descriptor closes.
    if (close(dup(file_.get())) != 0) failToWrite();
    if (temporaryName_.empty()) {
        const auto linkAs = [&](const Path& name) {
            return linkat(AT_FDCWD, procLink(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
        };
        if (linkAs(destination_)) return;
        // A link cannot replace a file; only a rename can.
        temporaryName_ = temporaryBeside(destination_);
        if (!linkAs(temporaryName_)) failToWrite();
    }
    if (rename(temporaryName_.c_str(), destination_.c_str()) != 0) failToWrite();
    temporaryName_.clear();
}

void writeFile(const Path& path, ByteView bytes) {
    about(nameOf(path), [&] {
        OutputFile file(path);
        file.write(bytes);
        file.commit();
    });
}

}  // namespace fragmill
