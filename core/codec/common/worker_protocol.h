#pragma once

#include "core/codec/common/module.h"
#include "core/codec/common/options.h"
#include "core/support/serialize.h"
#include "core/system/run_context.h"

// What the program and a worker process say to each other. A worker has one file open at a time. Requests go
// over its standard input, which is a socket, and each frame's pixels come over a socket of their own, so
// that frames can be read side by side.
namespace fragmill {

// The worker has a context of its own, and is sent the limits.
template <>
inline constexpr bool kIsNotSerialized<RunContext> = true;
// ReadOptions::shrinkFactor is only a hint, and no module takes it.
template <>
inline constexpr bool kIsNotSerialized<std::function<double(Size)>> = true;
// No module reads video.
template <>
inline constexpr bool kIsNotSerialized<VideoTraits> = true;

namespace worker {

// Each request is one packet, which starts with one of these. Each is answered by one packet, which starts
// with an Outcome. The answer's value follows unless the request failed.
enum class Request {
    Open,      // Module, RunLimits and ReadOptions follow, and the file is attached. Gives an optional
               // Timeline, which is empty if the system lets the worker start no thread.
    Describe,  // Gives an ImageHeader.
    Next,      // A socket for the pixels is attached. Gives an optional FrameHeader.
    Create,    // Module, RunLimits and EncodeOptions follow. Gives false if the worker can start no thread.
    Encode,    // A FrameHeader follows, and an encoder's socket is attached. Gives nothing.
    Finish,    // An encoder's socket is attached. Gives nothing.
    Close,     // Gives nothing.
};

// A ModuleName that owns its text.
struct Module {
    std::string file;
    std::string format;
    std::string package;

    static Module of(const ModuleName& name) {
        return {std::string(name.file), std::string(name.format), std::string(name.package)};
    }
    [[nodiscard]] ModuleName name() const { return {file, format, package}; }
};

struct FrameHeader {
    ImageHeader image;
    FrameTime time;
};

// On a frame's socket, an empty packet starts the decoding. Each band is then answered as a request would be,
// with one of these, and its rows follow as they lie in an Image.
//
// On an encoder's socket the worker leads, until it closes the socket. An empty packet asks for a band, which
// comes as one of these alone and then its rows. Any other packet holds the next bytes of the file.
struct BandHeader {
    int rows = 0;
    bool knownOpaque = false;
};

struct Warning {
    std::optional<std::string> topic;  // if it is to be given once in a run
    Message message;
};

struct Outcome {
    enum class Status { Done, Error, SetupError, OutOfMemory };

    Status status = Status::Done;
    Message error;
    std::vector<Warning> warnings;  // those since the last answer
};

// The exit status of a worker that ran out of memory and could not say so.
inline constexpr int kOutOfMemoryStatus = 12;

}  // namespace worker
}  // namespace fragmill
