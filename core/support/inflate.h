#pragma once

#include <memory>

#include "core/support/bytes.h"

struct inflate_state;

namespace fragmill {

enum class DeflateWrapper { Zlib, Gzip };

// Decompresses a stream, which may come in pieces, a little at a time. Checksums are verified.
class Inflater {
public:
    Inflater(std::vector<ByteView> pieces, DeflateWrapper wrapper);
    ~Inflater();

    // Fills `output`; returns less than its size only at the stream's end.
    std::size_t read(std::span<std::uint8_t> output);

private:
    std::unique_ptr<inflate_state> state_;
    std::vector<ByteView> pieces_;
    std::size_t nextPiece_ = 0;
};

Bytes inflateAll(ByteView compressed, DeflateWrapper wrapper, std::size_t maxBytes);

}  // namespace fragmill
