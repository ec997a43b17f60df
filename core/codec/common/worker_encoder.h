#pragma once

#include "core/codec/common/worker_protocol.h"
#include "core/system/socket.h"

// The part of a worker process that writes one file with a module's encoder.
namespace fragmill {

// Each call gets its pixels and gives its bytes over the socket that it is handed, and closes that socket.
class WorkerEncoder final : private ByteSink {
public:
    WorkerEncoder(const CodecModule& module, EncodeOptions options);

    void encode(worker::FrameHeader header, FileDescriptor end);
    void finish(FileDescriptor end);

private:
    void write(ByteView bytes) override;

    const CodecModule& module_;
    EncodeOptions options_;
    std::weak_ptr<const Socket> socket_;  // It lasts as long as a call.
    std::unique_ptr<FrameSink> frames_;   // It is null for a module that writes only stills.
};

}  // namespace fragmill
