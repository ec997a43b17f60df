#pragma once

#include "core/support/bytes.h"

// The directories of tagged values that TIFF is made of, and that EXIF and MPF borrow.
namespace fragmill {

// Reads numbers in the block's byte order; past its end they are zero.
class TiffStructure {
public:
    static constexpr std::size_t kEntryBytes = 12;

    explicit TiffStructure(ByteView bytes) : bytes_(bytes), isBigEndian_(asText(bytes).starts_with("MM")) {}

    [[nodiscard]] bool isBigEndian() const { return isBigEndian_; }

    [[nodiscard]] std::uint32_t number(std::size_t offset, std::size_t length) const {
        if (offset + length > bytes_.size()) return 0;
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < length; ++i)
            value = value << 8 | bytes_[offset + (isBigEndian_ ? i : length - 1 - i)];
        return value;
    }

    // Zero if the block is not TIFF.
    [[nodiscard]] std::size_t firstDirectory() const {
        constexpr std::uint32_t kMagic = 42;
        return number(2, 2) == kMagic ? number(4, 4) : 0;
    }

    // The offsets of a directory's entries.
    [[nodiscard]] std::vector<std::size_t> entriesOf(std::size_t directory) const {
        std::vector<std::size_t> entries;
        for (std::size_t at = directory + 2;
             directory > 0 && entries.size() < number(directory, 2) && at + kEntryBytes <= bytes_.size();
             at += kEntryBytes) {
            entries.push_back(at);
        }
        return entries;
    }

    [[nodiscard]] std::uint32_t tagOf(std::size_t entry) const { return number(entry, 2); }
    [[nodiscard]] std::uint32_t typeOf(std::size_t entry) const { return number(entry + 2, 2); }
    [[nodiscard]] std::uint32_t countOf(std::size_t entry) const { return number(entry + 4, 4); }
    // Of values that do not fit in the entry.
    [[nodiscard]] std::size_t offsetIn(std::size_t entry) const { return number(entry + 8, 4); }

    [[nodiscard]] std::uint32_t integerIn(std::size_t entry) const {
        constexpr std::uint32_t kLongType = 4;
        return number(entry + 8, typeOf(entry) == kLongType ? 4 : 2);
    }

    [[nodiscard]] double rationalIn(std::size_t entry) const {
        const double denominator = number(offsetIn(entry) + 4, 4);
        return denominator == 0 ? 0 : number(offsetIn(entry), 4) / denominator;
    }

private:
    ByteView bytes_;
    bool isBigEndian_;
};

}  // namespace fragmill
