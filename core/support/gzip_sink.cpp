#include "core/support/gzip_sink.h"

#define ZLIB_CONST
#include <zlib.h>

namespace fragmill {

GzipSink::GzipSink(ByteSink& target)
    : target_(target), stream_(std::make_unique<z_stream>()), buffer_(std::size_t{1} << 16) {
    constexpr int kWindowWithGzipHeader = MAX_WBITS + 16;
    constexpr int kLevel = 3;
    constexpr int kMemoryLevel = 8;
    if (deflateInit2(stream_.get(), kLevel, Z_DEFLATED, kWindowWithGzipHeader, kMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
}

GzipSink::~GzipSink() {
    deflateEnd(stream_.get());
}

void GzipSink::write(ByteView bytes) {
    stream_->next_in = bytes.data();
    stream_->avail_in = static_cast<uInt>(bytes.size());
    drain(Z_NO_FLUSH);
}

void GzipSink::finish() {
    drain(Z_FINISH);
}

void GzipSink::drain(int flush) {
    do {
        stream_->next_out = buffer_.data();
        stream_->avail_out = static_cast<uInt>(buffer_.size());
        deflate(stream_.get(), flush);
        target_.write(ByteView(buffer_).first(buffer_.size() - stream_->avail_out));
    } while (stream_->avail_out == 0);
}

}  // namespace fragmill
