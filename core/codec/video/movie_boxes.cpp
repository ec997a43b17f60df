#include "core/codec/video/movie_boxes.h"

#include "core/codec/common/byte_cursor.h"
#include "core/support/error.h"
#include "core/support/limits.h"

namespace fragmill::video {
namespace {

ByteView findVisualSampleEntry(ByteView movie) {
    constexpr std::size_t kBeforeHandlerType = 8;
    constexpr std::size_t kBeforeEntries = 8;
    for (const IsoBox& track : splitIsoBoxes(movie).boxes) {
        if (track.type != "trak") continue;
        ByteCursor handler(findBoxData(track.data, {"mdia", "hdlr"}));
        handler.take(kBeforeHandlerType);
        if (asText(handler.take(4)) != "vide") continue;
        ByteCursor description(findBoxData(track.data, {"mdia", "minf", "stbl", "stsd"}));
        description.take(kBeforeEntries);
        const IsoBoxList entries = splitIsoBoxes(description.rest());
        return entries.boxes.empty() ? ByteView() : entries.boxes.front().data;
    }
    return {};
}

}  // namespace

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

VisualSampleEntry readVisualSampleEntry(const Blob& file) try {
    constexpr std::size_t kBeforeSize = 24;
    constexpr std::size_t kAfterSize = 50;
    const std::vector<FileBox> boxes = listFileBoxes(file);
    const auto movieBox = std::ranges::find(boxes, "moov", &FileBox::type);
    if (movieBox == boxes.end()) return {};
    const Bytes movie = readBoxData(file, *movieBox);
    ByteCursor fields(findVisualSampleEntry(movie));
    fields.take(kBeforeSize);
    VisualSampleEntry entry{.size = {fields.big16(), fields.big16()}};
    fields.take(kAfterSize);
    append(entry.boxes, fields.rest());
    return entry;
} catch (const Error&) {
    return {};  // Whether a file is damaged is for ffmpeg to say, which can play many that end early.
}

}  // namespace fragmill::video
