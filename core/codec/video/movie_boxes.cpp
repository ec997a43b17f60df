#include "core/codec/video/movie_boxes.h"

#include "core/support/error.h"
#include "core/support/limits.h"

namespace fragmill::video {

std::vector<FileBox> listFileBoxes(const Blob& file) {
    std::vector<FileBox> boxes;
    std::size_t start = 0;
    while (true) {
        const Bytes bytes = file.slice(start, IsoBoxHeader::kLongBytes);
        const std::optional<IsoBoxHeader> header = readIsoBoxHeader(bytes, file.size() - start);
        if (!header) return boxes;
        if (boxes.size() == limits::kMovieBoxes)
            throw Error("it has more boxes than the limit of {}", limits::kMovieBoxes);
        const std::size_t dataStart = start + header->headerBytes;
        boxes.push_back({std::string(header->type), start, dataStart, dataStart + header->dataBytes});
        start = boxes.back().end;
    }
}

Bytes readBoxData(const Blob& file, const FileBox& box) {
    const std::size_t length = box.end - box.dataStart;
    if (length > limits::kMovieBoxBytes)
        throw Error("its {} box is larger than the limit of {} MiB", box.type,
                    limits::kMovieBoxBytes / limits::kMebibyte);
    return file.slice(box.dataStart, length);
}

}  // namespace fragmill::video
