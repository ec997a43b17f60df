#include "core/codec/common/worker_encoder.h"

namespace fragmill {
namespace {

ImageStream pictureFrom(const Socket& socket, ImageHeader header) {
    const auto receiveBand = [&socket, width = header.size.width, depth = header.depth](int, int) {
        socket.sendPacket({});
        const auto coming = Deserializer(socket.receivePacket().bytes).next<worker::BandHeader>();
        Image band({width, coming.rows}, depth);
        band.knownOpaque = coming.knownOpaque;
        socket.receive({band.address(0, 0), band.address(0, coming.rows)});
        return band;
    };
    return streamFromBands(std::move(header), receiveBand);
}

}  // namespace

WorkerEncoder::WorkerEncoder(const CodecModule& module, EncodeOptions options)
    : module_(module), options_(std::move(options)) {
    if (module.animate != nullptr) frames_ = module.animate(options_, *this);
}

void WorkerEncoder::encode(worker::FrameHeader header, FileDescriptor end) {
    const auto socket = std::make_shared<const Socket>(std::move(end));
    socket_ = socket;
    ImageStream picture = pictureFrom(*socket, std::move(header.image));
    if (frames_) {
        frames_->encode({std::move(picture), header.time})();
    } else {
        module_.write(std::move(picture), options_, *this);
    }
}

void WorkerEncoder::finish(FileDescriptor end) {
    const auto socket = std::make_shared<const Socket>(std::move(end));
    socket_ = socket;
    if (frames_) frames_->finish();
}

// Small packets keep the program from holding a second copy of the file.
void WorkerEncoder::write(ByteView bytes) {
    const std::shared_ptr<const Socket> socket(socket_);
    while (!bytes.empty()) {
        const ByteView piece = bytes.first(std::min(bytes.size(), limits::kMebibyte));
        socket->sendPacket(piece);
        bytes = bytes.subspan(piece.size());
    }
}

}  // namespace fragmill
