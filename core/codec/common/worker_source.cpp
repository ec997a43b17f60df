#include "core/codec/common/worker_lease.h"

// Frames that a worker decodes.
namespace fragmill {

// Receives rows straight into the bands that are asked for, whatever bands the worker decodes.
class WorkerPool::Bands final : public BandSource {
public:
    Bands(std::shared_ptr<Lease> lease, FileDescriptor end, const ImageHeader& header)
        : lease_(std::move(lease)),
          socket_(lease_->watched(std::move(end))),
          size_(header.size),
          depth_(header.depth) {}

    Image band(int top, int rows) override {
        return lease_->talking([&] {
            if (top == 0) {
                ++lease_->unfinishedPictures;
                socket_.sendPacket({});
            }
            Image image = receive(rows);
            if (top + rows == size_.height) --lease_->unfinishedPictures;
            return image;
        });
    }

private:
    Image receive(int rows) {
        Image image({size_.width, rows}, depth_);
        image.knownOpaque = true;
        int filled = 0;
        while (filled < rows) {
            if (coming_.rows <= 0) coming_ = lease_->answerOn(socket_).next<worker::BandHeader>();
            const int count = std::clamp(coming_.rows, 0, rows - filled);
            socket_.receive({image.address(0, filled), image.address(0, filled + count)});
            image.knownOpaque = image.knownOpaque && coming_.knownOpaque;
            coming_.rows -= count;
            filled += count;
        }
        return image;
    }

    // The socket closes first, since ending the lease waits for the thread at the socket's other end.
    std::shared_ptr<Lease> lease_;
    Socket socket_;
    Size size_;
    Depth depth_;
    worker::BandHeader coming_;  // what is left of the worker's band
};

class WorkerPool::Frames final : public FrameSource {
public:
    Frames(std::shared_ptr<Lease> lease, Timeline timeline)
        : lease_(std::move(lease)), timeline_(std::move(timeline)) {}

    [[nodiscard]] Timeline timeline() const override { return timeline_; }

    ImageHeader describe() override {
        return lease_->ask(Serializer::bytesOf(worker::Request::Describe)).next<ImageHeader>();
    }

    std::optional<Frame> next() override {
        SocketPair pixels = makeSocketPair();
        auto header = lease_->ask(Serializer::bytesOf(worker::Request::Next), std::move(pixels.theirs))
                          .next<std::optional<worker::FrameHeader>>();
        if (!header) return std::nullopt;
        lease_->expectToDecode(header->image.size);
        auto bands = std::make_unique<Bands>(lease_, std::move(pixels.ours), header->image);
        return Frame{{std::move(header->image), std::move(bands)}, header->time};
    }

private:
    std::shared_ptr<Lease> lease_;
    Timeline timeline_;
};

std::unique_ptr<FrameSource> WorkerPool::read(const ModuleName& module, const Blob& file,
                                              const ReadOptions& options) {
    std::unique_ptr<Worker> taken = takeWorker();
    if (!taken) return nullptr;
    auto lease = std::make_shared<Lease>(shared_from_this(), std::move(taken), module.format, file.size(),
                                         options.run);
    const Bytes request =
        Serializer::bytesOf(worker::Request::Open, worker::Module::of(module), options.run.limits(), options);
    auto timeline = lease->ask(request, file.asFile()).next<std::optional<Timeline>>();
    if (!timeline) {
        lease->retireWorker();
        return nullptr;
    }
    return std::make_unique<Frames>(std::move(lease), std::move(*timeline));
}

}  // namespace fragmill
