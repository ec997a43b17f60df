#include "core/life/file/archive.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>

#include <minizip/unzip.h>

#include "core/support/error.h"
#include "core/support/text.h"
#include "core/system/files.h"

namespace fragmill::life {
namespace {

constexpr std::size_t kMostArchivedFiles = 100'000;
constexpr std::size_t kLongestArchivedPath = 1024;

// Minizip's handle, with the bytes behind the functions through which it reads.
class OpenZip {
public:
    explicit OpenZip(ByteView bytes) : bytes_(bytes) {
        zlib_filefunc64_def functions{};
        functions.opaque = this;
        functions.zopen64_file = [](void* self, const void*, int) { return self; };
        functions.zread_file = [](void* self, void*, void* target, uLong size) -> uLong {
            return static_cast<OpenZip*>(self)->read(target, size);
        };
        functions.ztell64_file = [](void* self, void*) -> ZPOS64_T {
            return static_cast<OpenZip*>(self)->position_;
        };
        functions.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
            return static_cast<OpenZip*>(self)->seek(offset, origin) ? 0 : -1;
        };
        functions.zclose_file = functions.zerror_file = [](void*, void*) { return 0; };
        handle_.reset(unzOpen2_64("", &functions));
        if (!handle_) throw Error("the zip archive is damaged or cut off");
    }
    OpenZip(const OpenZip&) = delete;
    OpenZip& operator=(const OpenZip&) = delete;

    [[nodiscard]] unzFile handle() const { return handle_.get(); }

private:
    struct Closer {
        void operator()(unzFile handle) const { unzClose(handle); }
    };

    std::size_t read(void* target, std::size_t size) {
        size = std::min(size, bytes_.size() - position_);
        if (size > 0) std::memcpy(target, &bytes_[position_], size);
        position_ += size;
        return size;
    }

    bool seek(std::uint64_t offset, int origin) {
        if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += position_;
        if (origin == ZLIB_FILEFUNC_SEEK_END) offset += bytes_.size();
        if (offset > bytes_.size()) return false;
        position_ = offset;
        return true;
    }

    ByteView bytes_;
    std::size_t position_ = 0;
    std::unique_ptr<void, Closer> handle_;
};

std::string_view lastPartOf(std::string_view path) {
    return path.substr(path.find_last_of("/\\") + 1);
}

// A Mac adds a hidden file of the same extension beside each one.
bool looksLikePattern(std::string_view path) {
    Path name = lastPartOf(path);
    if (extensionOf(name) == "gz") name = name.stem();
    return !name.native().starts_with('.') && isAmongWords(extensionOf(name), "rle mc mcl lif life cells");
}

}  // namespace

bool isZip(ByteView file) {
    // The second is an archive without files.
    return asText(file).starts_with("PK\3\4") || asText(file).starts_with("PK\5\6");
}

Archive::Archive(ByteView zip) : zip_(zip) {
    if (asText(zip).starts_with("PK\5\6")) return;
    const OpenZip open(zip);
    for (int status = unzGoToFirstFile(open.handle()); status != UNZ_END_OF_LIST_OF_FILE;
         status = unzGoToNextFile(open.handle())) {
        std::array<char, kLongestArchivedPath + 1> path{};
        if (status != UNZ_OK ||
            unzGetCurrentFileInfo64(open.handle(), nullptr, path.data(), kLongestArchivedPath, nullptr, 0,
                                    nullptr, 0) != UNZ_OK)
            throw Error("the zip archive's list of files is damaged");
        if (paths_.size() == kMostArchivedFiles)
            throw Error("the zip archive holds more than the limit of {} files", kMostArchivedFiles);
        paths_.emplace_back(path.data());
    }
}

std::string Archive::mainPattern(std::string_view archiveName) const {
    constexpr std::size_t kMostListed = 12;
    std::vector<std::string> patterns;
    std::ranges::copy_if(paths_, std::back_inserter(patterns), looksLikePattern);
    if (patterns.empty()) throw Error("the zip archive holds no pattern file");
    if (patterns.size() == 1) return patterns.front();
    const std::string stem = toLower(Path(archiveName).stem().native()) + '.';
    for (const std::string& path : patterns) {
        if (toLower(lastPartOf(path)).starts_with(stem)) return path;
    }
    const std::size_t count = patterns.size();
    if (count > kMostListed) {
        patterns.resize(kMostListed);
        patterns.emplace_back("...");
    }
    throw Error("the zip archive holds {} patterns; name one of them after it, as in '{}/{}': {}", count,
                archiveName, patterns.front(), join(patterns, ", "));
}

std::optional<std::string> Archive::find(std::string_view fileName) const {
    const auto found = std::ranges::find(paths_, fileName, lastPartOf);
    return found == paths_.end() ? std::nullopt : std::optional(*found);
}

Bytes Archive::read(const std::string& path, std::size_t maxBytes) const {
    constexpr int kByExactName = 1;
    constexpr unsigned kEncryptedFlag = 1;
    constexpr unsigned kPieceBytes = 1 << 16;
    if (std::ranges::find(paths_, path) == paths_.end()) throw Error("the zip archive holds no such file");
    const OpenZip open(zip_);
    unz_file_info64 info{};
    if (unzLocateFile(open.handle(), path.c_str(), kByExactName) != UNZ_OK ||
        unzGetCurrentFileInfo64(open.handle(), &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
        throw Error("the file's entry in the zip archive is damaged, or its path is too long");
    if ((info.flag & kEncryptedFlag) != 0) throw Error("the file is encrypted; unpack the archive first");
    if (info.compression_method != 0 && info.compression_method != Z_DEFLATED)
        throw Error("the file is packed by another method than deflate; unpack the archive first");
    if (info.uncompressed_size > maxBytes)
        throw Error("the file unpacks to more than the limit of {} bytes", maxBytes);

    // The declared size may be a lie, so memory is taken only as the bytes come.
    Bytes bytes;
    int count = unzOpenCurrentFile(open.handle()) == UNZ_OK ? 1 : UNZ_BADZIPFILE;
    while (count > 0 && bytes.size() <= info.uncompressed_size) {
        const std::size_t size = bytes.size();
        bytes.resize(size + kPieceBytes);
        count = unzReadCurrentFile(open.handle(), &bytes[size], kPieceBytes);
        bytes.resize(size + static_cast<std::size_t>(std::max(0, count)));
    }
    // Closing compares the checksum.
    if (bytes.size() != info.uncompressed_size || unzCloseCurrentFile(open.handle()) != UNZ_OK)
        throw Error("the file is damaged in the zip archive");
    return bytes;
}

}  // namespace fragmill::life
