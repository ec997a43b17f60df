#include "core/support/inflate.h"

#include <utility>

#include <isa-l/igzip_lib.h>

#include "core/support/error.h"
#include "core/support/limits.h"

namespace fragmill {

Inflater::Inflater(std::function<ByteView()> nextPiece, DeflateWrapper wrapper)
    : state_(std::make_unique<inflate_state>()), nextPiece_(std::move(nextPiece)) {
    isal_inflate_init(state_.get());
    state_->crc_flag = wrapper == DeflateWrapper::Zlib ? ISAL_ZLIB : ISAL_GZIP;
}

Inflater::~Inflater() = default;

std::size_t Inflater::read(std::span<std::uint8_t> output) {
    state_->next_out = output.data();
    state_->avail_out = static_cast<std::uint32_t>(output.size());
    while (state_->avail_out > 0 && state_->block_state != ISAL_BLOCK_FINISH) {
        if (state_->avail_in == 0) {
            const ByteView piece = nextPiece_();
            state_->next_in = const_cast<std::uint8_t*>(piece.data());  // ISA-L only reads it
            state_->avail_in = static_cast<std::uint32_t>(piece.size());
        }
        const auto before = std::pair(state_->avail_in, state_->avail_out);
        if (isal_inflate(state_.get()) != ISAL_DECOMP_OK) throw Error("the compressed data is damaged");
        const bool stalled = before == std::pair(state_->avail_in, state_->avail_out);
        if (stalled && state_->block_state != ISAL_BLOCK_FINISH) {
            throw Error("the compressed data is truncated");
        }
    }
    return output.size() - state_->avail_out;
}

Bytes inflateAll(ByteView compressed, DeflateWrapper wrapper, std::size_t maxBytes) {
    // Measuring first costs a second decompression, but refuses a bomb without holding it.
    constexpr std::size_t kScratchBytes = 65'536;
    Bytes scratch(kScratchBytes);
    const auto onePiece = [compressed]() mutable { return std::exchange(compressed, {}); };
    Inflater measuring(onePiece, wrapper);
    std::size_t length = 0;
    while (const std::size_t received = measuring.read(scratch)) {
        length += received;
        if (length > maxBytes) {
            throw Error("it unpacks to more than the limit of {} MiB", maxBytes / limits::kMebibyte);
        }
    }
    Bytes bytes(length);
    Inflater(onePiece, wrapper).read(bytes);
    return bytes;
}

}  // namespace fragmill
