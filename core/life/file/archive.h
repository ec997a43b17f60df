#pragma once

#include <string>
#include <vector>

#include "core/support/bytes.h"

// Zip archives, in which Golly keeps a pattern together with its rule.
namespace fragmill::life {

// Whether the file starts as a zip archive does.
bool isZip(ByteView file);

// The files of an archive in memory. Nothing is ever unpacked to the disk.
class Archive {
public:
    // The bytes must outlive the archive. Throws if they are damaged, or list too many files.
    explicit Archive(ByteView zip);

    // The path of the pattern that the archive stands for: its only one, or the one that is named like the
    // archive. Throws if there is no such pattern, and lists those that there are.
    [[nodiscard]] std::string mainPattern(std::string_view archiveName) const;
    // The path of the first file with this name, in any folder.
    [[nodiscard]] std::optional<std::string> find(std::string_view fileName) const;
    // Throws if there is no such file, or if it is damaged, encrypted or larger than `maxBytes`.
    [[nodiscard]] Bytes read(const std::string& path, std::size_t maxBytes) const;

private:
    ByteView zip_;
    std::vector<std::string> paths_;
};

}  // namespace fragmill::life
