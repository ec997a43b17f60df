#include "core/codec/common/worker_main.h"

#include <future>
#include <list>

#include <unistd.h>

#include "core/codec/common/module.h"
#include "core/codec/common/worker_encoder.h"
#include "core/codec/common/worker_protocol.h"
#include "core/system/socket.h"
#include "core/system/thread.h"

namespace fragmill {
namespace {

using worker::Outcome;
using worker::Request;

class WorkerServer {
public:
    explicit WorkerServer(const Socket& control) : control_(control) {}

    void serveOneRequest() {
        Socket::Packet packet = control_.receivePacket();
        Deserializer request(std::move(packet.bytes));
        answer(control_, [&]() -> Bytes {
            switch (request.next<Request>()) {
                case Request::Open: return open(request, std::move(packet.file));
                case Request::Describe: return Serializer::bytesOf(source_->describe());
                case Request::Next: return next(std::move(packet.file));
                case Request::Create: return create(request);
                case Request::Encode:
                    encoder_.value().encode(request.next<worker::FrameHeader>(),
                                            required(std::move(packet.file)));
                    break;
                case Request::Finish: encoder_.value().finish(required(std::move(packet.file))); break;
                case Request::Close: close(); break;
            }
            return {};
        });
    }

private:
    // Sends the outcome of `action`, and the value that it gives. False if it failed.
    bool answer(const Socket& socket, const std::function<Bytes()>& action) {
        Outcome outcome;
        Bytes value;
        try {
            value = action();
        } catch (const SetupError& error) {
            outcome = {Outcome::Status::SetupError, error.message()};
        } catch (const Error& error) {
            outcome = {Outcome::Status::Error, error.message()};
        } catch (const std::bad_alloc&) {
            outcome = {Outcome::Status::OutOfMemory};
        } catch (const std::exception& error) {
            outcome = {Outcome::Status::Error, Message("{}", error.what())};
        }
        outcome.warnings = takeWarnings();
        Bytes packet = Serializer::bytesOf(outcome);
        append(packet, value);
        socket.sendPacket(packet);
        return outcome.status == Outcome::Status::Done;
    }

    std::vector<worker::Warning> takeWarnings() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(warnings_, {});
    }

    static FileDescriptor required(FileDescriptor attached) {
        if (!attached) throw Error("too many files are open");
        return attached;
    }

    static bool canStartThread() {
        return tryStartingThread([] {}).joinable();
    }

    RunContext contextWith(const RunLimits& limits) {
        const auto keep = [this](std::optional<std::string> topic, const Message& message) {
            const std::scoped_lock lock(mutex_);
            warnings_.push_back({std::move(topic), message});
        };
        return RunContext::relayingTo(keep).withLimits(limits);
    }

    Bytes open(Deserializer& request, FileDescriptor file) {
        if (!canStartThread()) return Serializer::bytesOf(std::optional<Timeline>());
        const auto module = request.next<worker::Module>();
        ReadOptions options{.run = contextWith(request.next<RunLimits>())};
        request.readInto(options);
        source_ = loadModule(module.name()).read(Blob(required(std::move(file))), options);
        return Serializer::bytesOf(std::optional(source_->timeline()));
    }

    Bytes create(Deserializer& request) {
        if (!canStartThread()) return Serializer::bytesOf(false);
        const auto module = request.next<worker::Module>();
        EncodeOptions options{.run = contextWith(request.next<RunLimits>())};
        request.readInto(options);
        encoder_.emplace(loadModule(module.name()), std::move(options));
        return Serializer::bytesOf(true);
    }

    Bytes next(FileDescriptor pixels) {
        senders_.remove_if([](const std::future<void>& sender) {
            return sender.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        });
        std::optional<worker::FrameHeader> header;
        if (std::optional<Frame> frame = source_->next()) {
            header = {frame->picture.header, frame->time};
            try {
                senders_.push_back(std::async(std::launch::async, &WorkerServer::sendPixels, this,
                                              std::move(frame->picture), required(std::move(pixels))));
            } catch (const std::system_error&) {
                throwIfOutOfMemory();
                throw;
            }
        }
        return Serializer::bytesOf(header);
    }

    // The socket's buffer holds the decoder back, so a picture that comes in bands is never whole here.
    void sendPixels(ImageStream picture, FileDescriptor end) {
        const Socket socket(std::move(end));
        try {
            std::ignore = socket.receivePacket();
            while (picture.hasMore()) {
                Image band;
                const bool isDecoded = answer(socket, [&] {
                    band = picture.nextBand();
                    return Serializer::bytesOf(worker::BandHeader{band.height(), band.knownOpaque});
                });
                if (!isDecoded) return;
                socket.send({band.address(0, 0), band.address(0, band.height())});
            }
        } catch (const SocketClosed&) {
            return;  // The rest of the picture is not wanted.
        }
    }

    void close() {
        senders_.clear();
        source_.reset();
        encoder_.reset();
    }

    const Socket& control_;
    std::unique_ptr<FrameSource> source_;
    std::optional<WorkerEncoder> encoder_;
    std::mutex mutex_;
    std::vector<worker::Warning> warnings_;
    std::list<std::future<void>> senders_;
};

}  // namespace

void runAsWorker() {
    prepareForMemoryCap(worker::kOutOfMemoryStatus);
    const Socket control{FileDescriptor(STDIN_FILENO)};
    // A codec that hangs must not outlive the program.
    [[maybe_unused]] const std::jthread watcher = tryStartingThread([&control] {
        control.waitUntilClosed();
        _exit(0);
    });
    WorkerServer server(control);
    try {
        while (true) server.serveOneRequest();
    } catch (const std::bad_alloc&) {
        _exit(worker::kOutOfMemoryStatus);
    } catch (const std::exception&) {
        _exit(1);  // No other process is listening.
    }
}

}  // namespace fragmill
