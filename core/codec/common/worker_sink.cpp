#include "core/codec/common/worker_lease.h"

// Frames that a worker encodes.
namespace fragmill {

class WorkerPool::Output final : public FrameSink {
public:
    Output(std::unique_ptr<Lease> lease, ByteSink& sink) : lease_(std::move(lease)), sink_(sink) {}

    // The worker takes one frame at a time, so all the work waits for its turn.
    Commit encode(Frame frame) override {
        return [this, shared = std::make_shared<Frame>(std::move(frame))] {
            ImageStream picture = std::move(shared->picture);
            lease_->expectToEncode(picture.size());
            const worker::FrameHeader header{picture.header, shared->time};
            serve(Serializer::bytesOf(worker::Request::Encode, header), picture);
        };
    }

    void finish() override {
        ImageStream none;
        serve(Serializer::bytesOf(worker::Request::Finish), none);
    }

private:
    // Sends a request, and then hands out bands and takes in bytes until the worker is done.
    void serve(const Bytes& request, ImageStream& picture) {
        SocketPair ends = makeSocketPair();
        const Socket socket = lease_->watched(std::move(ends.ours));
        lease_->ask(request, std::move(ends.theirs), [&] {
            try {
                while (true) serveOnePacket(socket, picture);
            } catch (const SocketClosed&) {
                return;  // The answer tells whether the worker succeeded, failed or crashed.
            }
        });
    }

    void serveOnePacket(const Socket& socket, ImageStream& picture) {
        const Bytes bytes = socket.receivePacket().bytes;
        if (!bytes.empty()) return sink_.write(bytes);
        if (!picture.hasMore()) throw Error("an encoder asked for rows past the picture's end");
        const Image band = picture.nextBand();
        socket.sendPacket(Serializer::bytesOf(worker::BandHeader{band.height(), band.knownOpaque}));
        socket.send({band.address(0, 0), band.address(0, band.height())});
    }

    std::unique_ptr<Lease> lease_;
    ByteSink& sink_;
};

std::unique_ptr<FrameSink> WorkerPool::write(const ModuleName& module, const EncodeOptions& options,
                                             ByteSink& sink) {
    std::unique_ptr<Worker> taken = takeWorker();
    if (!taken) return nullptr;
    auto lease = std::make_unique<Lease>(shared_from_this(), std::move(taken), module.format, 0, options.run);
    const Bytes request = Serializer::bytesOf(worker::Request::Create, worker::Module::of(module),
                                              options.run.limits(), options);
    if (!lease->ask(request).next<bool>()) {
        lease->retireWorker();
        return nullptr;
    }
    return std::make_unique<Output>(std::move(lease), sink);
}

}  // namespace fragmill
