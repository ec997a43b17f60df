#include "core/support/files.h"

#include <cerrno>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/escape.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

FileDescriptor openForReading(const Path& path) {
    FileDescriptor file(isStandardStream(path) ? dup(STDIN_FILENO)
                                               : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) throw Error("{}", lastSystemError());
    return file;
}

// Zero for a pipe or a device.
std::size_t knownLength(const FileDescriptor& file) {
    struct stat status {};
    return fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)
               ? static_cast<std::size_t>(status.st_size)
               : 0;
}

Bytes readUpTo(const FileDescriptor& file, std::size_t count) {
    constexpr std::size_t kLeastRoom = 4096;
    Bytes bytes(std::min(count, knownLength(file) + kLeastRoom));
    std::size_t filled = 0;
    while (filled < count) {
        if (filled == bytes.size()) bytes.resize(std::min(count, 2 * filled));
        const ssize_t received = read(file.get(), bytes.data() + filled, bytes.size() - filled);
        if (received == 0) break;
        if (received < 0 && errno != EINTR) throw Error("{}", lastSystemError());
        if (received > 0) filled += static_cast<std::size_t>(received);
    }
    bytes.resize(filled);
    return bytes;
}

}  // namespace

std::string nameOf(const Path& path) {
    return printableLine(path.native());
}

std::string extensionOf(const Path& path) {
    const std::string extension = path.extension();
    return extension.empty() ? extension : toLower(extension.substr(1));
}

bool isFolder(const Path& path) {
    std::error_code ignored;
    return !isStandardStream(path) && std::filesystem::is_directory(path, ignored);
}

Bytes readFile(const Path& path, std::size_t maxBytes) {
    return about(nameOf(path), [&] {
        const FileDescriptor file = openForReading(path);
        if (knownLength(file) <= maxBytes) {
            Bytes bytes = readUpTo(file, maxBytes + 1);
            if (bytes.size() <= maxBytes) return bytes;
        }
        throw Error("the file is larger than the limit of {} MiB", maxBytes / limits::kMebibyte);
    });
}

Bytes readFileStart(const Path& path, std::size_t count) {
    return about(nameOf(path), [&] { return readUpTo(openForReading(path), count); });
}

std::string readTextFile(const Path& path, std::size_t maxBytes) {
    const Bytes bytes = readFile(path, maxBytes);
    return about(nameOf(path), [&] { return decodeText(bytes); });
}

std::optional<FileIdentity> identityOf(const Path& path) {
    struct stat status {};
    if (isStandardStream(path) || stat(path.c_str(), &status) != 0) return std::nullopt;
    return FileIdentity{status.st_dev, status.st_ino};
}

FileDescriptor::FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

FileDescriptor& FileDescriptor::operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

FileDescriptor::~FileDescriptor() {
    if (number_ >= 0) close(number_);
}

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

}  // namespace fragmill
