#include "core/codec/video/movie_metadata.h"

#include "core/codec/common/byte_cursor.h"
#include "core/codec/video/movie_boxes.h"
#include "core/metadata/opaque.h"
#include "core/metadata/xmp.h"
#include "core/support/encoding.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::video {
namespace {

// What a muxer writes anew, at each level.
constexpr std::string_view kFileStructure =
    "ftyp moov mdat free skip wide moof mfra sidx ssix styp prft emsg";
constexpr std::string_view kMovieStructure = "mvhd trak mvex iods free skip";
constexpr std::string_view kTrackStructure = "tkhd tref trgr edts mdia tapt load free skip";

// A full box starts with a version and flags.
constexpr std::size_t kFullBoxBytes = 4;
constexpr std::string_view kXmpUuid = "\xBE\x7A\xCF\xCB\x97\xA9\x42\xE8\x9C\x71\x99\x94\x91\xE3\xAF\xAC";

// QuickTime's, iTunes's and 3GPP's names. A box's type is Latin-1, and these are its UTF-8.
ItemKind kindOfBoxNamed(std::string_view name, ByteView data) {
    constexpr std::string_view kLocations = "©xyz loci gps ©gps GPMF";
    constexpr std::string_view kPreviews = "covr thmb thum THMB CNTH PICT pnot";
    constexpr std::string_view kDescriptive =
        "©nam ©ART ©alb ©aut ©cpy ©day ©dir ©gen ©mak ©mod ©prd ©swr ©too ©enc ©wrt aART albm auth cprt date "
        "gnre "
        "name perf titl trkn disk yrrc chpl dscp kywd desc ©des";
    if (isAmongWords(trim(name), kLocations)) return ItemKind::Location;
    if (isAmongWords(name, kPreviews)) return ItemKind::Derived;
    if (holdsCoordinates(asText(data))) return ItemKind::Location;
    return isAmongWords(name, kDescriptive) ? ItemKind::Descriptive : kindOfOpaqueData(data);
}

class Collector {
public:
    explicit Collector(Selection& selection) : selection_(selection) {}

    // Appends what is kept of a box that lies in the file, the movie or a track.
    void add(Bytes& kept, const IsoBox& box) {
        if (box.type != "udta") return addUserData(kept, box);
        const IsoBoxList children = splitIsoBoxes(box.data);
        Bytes data;
        for (const IsoBox& child : children.boxes) addUserData(data, child);
        // QuickTime ends the list with four zeros.
        if (children.rest.size() > 4) selection_.lose(ItemKind::Unknown, "unreadable user data");
        if (!data.empty()) appendBox(kept, box.type, data);
    }

private:
    void addUserData(Bytes& kept, const IsoBox& box) {
        if (box.type == "meta") return addMeta(kept, box);
        if (box.type == "XMP_") return addXmp(kept, box, 0);
        if (box.type == "uuid" && asText(box.data).starts_with(kXmpUuid))
            return addXmp(kept, box, kXmpUuid.size());
        addWhole(kept, box);
    }

    void addWhole(Bytes& kept, const IsoBox& box) {
        const std::string name = latin1ToUtf8(box.type);
        if (isAmongWords(name, "free skip")) return;
        // Android keeps depth and unedited tracks in a whole file inside a box, and notes that box's offset.
        if (std::optional<std::string> content = findContentIn(box.data))
            return selection_.lose(ItemKind::Content, std::move(*content));
        if (selection_.keeps(kindOfBoxNamed(name, box.data), name + " box"))
            appendBox(kept, box.type, box.data);
    }

    void addXmp(Bytes& kept, const IsoBox& box, std::size_t prefixBytes) {
        std::string packet(asText(box.data.subspan(prefixBytes)));
        filterXmp(packet, selection_.filter());
        if (packet.empty()) return;
        packet.insert(0, asText(box.data.first(prefixBytes)));
        appendBox(kept, box.type, asBytes(packet));
    }

    // It is a full box in MP4, and a plain one in QuickTime.
    void addMeta(Bytes& kept, const IsoBox& box) {
        const bool isFullBox = box.data.size() >= kFullBoxBytes && readBigEndian32(box.data) == 0;
        Bytes data(isFullBox ? kFullBoxBytes : 0);
        const IsoBoxList children = splitIsoBoxes(box.data.subspan(data.size()));
        for (const IsoBox& child : children.boxes) {
            if (child.type == "hdlr" || child.type == "keys") {
                appendBox(data, child.type, child.data);
            } else if (child.type == "ilst") {
                appendBox(data, child.type, keptItems(child.data, children.dataOf("keys")));
            } else if (child.type == "iloc") {
                // It points into the old file's media data.
                selection_.lose(ItemKind::Unknown, "items of a meta box");
            } else {
                addWhole(data, child);
            }
        }
        appendBox(kept, box.type, data);
    }

    // Where there is a table of keys, an item's type is the number of its key, counted from 1.
    Bytes keptItems(ByteView items, ByteView keyTable) {
        constexpr std::size_t kBeforeKeys = kFullBoxBytes + 4;
        const std::vector<IsoBox> keys =
            splitIsoBoxes(keyTable.subspan(std::min(kBeforeKeys, keyTable.size()))).boxes;
        Bytes kept;
        // Such a type starts with a zero, which splitIsoBoxes() would take for padding.
        while (const std::optional<IsoBoxHeader> header = readIsoBoxHeader(items, items.size())) {
            const IsoBox item{header->type, items.subspan(header->headerBytes, header->dataBytes)};
            const std::size_t number = readBigEndian32(asBytes(item.type));
            if (number >= 1 && number <= keys.size()) {
                addKeyed(kept, item, std::string(asText(keys[number - 1].data)));
            } else {
                addWhole(kept, item);
            }
            items = items.subspan(header->headerBytes + header->dataBytes);
        }
        return kept;
    }

    void addKeyed(Bytes& kept, const IsoBox& item, const std::string& key) {
        ItemKind kind = kindOfTag(key, asText(item.data));
        if (kind == ItemKind::Unknown) kind = kindOfOpaqueData(item.data);
        if (selection_.keeps(kind, key)) appendBox(kept, item.type, item.data);
    }

    Selection& selection_;
};

// A track's table of chunks holds offsets in the file. Returns a box's data with those moved by `shift`.
Bytes withShiftedChunks(const IsoBox& box, std::int64_t shift) {
    Bytes data;
    if (isAmongWords(box.type, "mdia minf stbl")) {
        for (const IsoBox& child : splitIsoBoxes(box.data).boxes)
            appendBox(data, child.type, withShiftedChunks(child, shift));
        return data;
    }
    if (box.type != "stco" && box.type != "co64") return {box.data.begin(), box.data.end()};
    const int width = box.type == "stco" ? 4 : 8;
    ByteCursor cursor(box.data);
    append(data, cursor.take(kFullBoxBytes + 4));
    while (!cursor.rest().empty()) {
        const std::uint64_t offset =
            readBigEndian(cursor.take(static_cast<std::size_t>(width))) + static_cast<std::uint64_t>(shift);
        if (width == 4 && offset > UINT32_MAX)
            throw Error("its metadata would take it just past 4 GiB, which its index cannot count");
        appendBigEndian(data, offset, width);
    }
    return data;
}

Bytes rebuiltMovieBox(ByteView movie, const MovieMetadata& metadata, const std::vector<std::size_t>& origins,
                      std::int64_t shift) {
    Bytes data;
    std::size_t trackNumber = 0;
    for (const IsoBox& box : splitIsoBoxes(movie).boxes) {
        if (box.type != "trak") {
            if (isAmongWords(box.type, kMovieStructure)) appendBox(data, box.type, box.data);
            continue;
        }
        Bytes track;
        for (const IsoBox& child : splitIsoBoxes(box.data).boxes) {
            if (isAmongWords(child.type, kTrackStructure))
                appendBox(track, child.type, withShiftedChunks(child, shift));
        }
        if (trackNumber < origins.size() && origins[trackNumber] < metadata.ofTracks.size())
            append(track, metadata.ofTracks[origins[trackNumber]]);
        appendBox(data, box.type, track);
        ++trackNumber;
    }
    append(data, metadata.ofMovie);
    Bytes box;
    appendBox(box, "moov", data);
    return box;
}

void copyBox(const Blob& file, const FileBox& box, ByteSink& sink) {
    for (std::size_t at = box.start; at < box.end; at += limits::kMebibyte)
        sink.write(file.slice(at, std::min(limits::kMebibyte, box.end - at)));
}

void collectFromMovie(ByteView movie, Collector& collector, MovieMetadata& metadata) {
    for (const IsoBox& box : splitIsoBoxes(movie).boxes) {
        if (!isAmongWords(box.type, kMovieStructure)) collector.add(metadata.ofMovie, box);
        if (box.type != "trak") continue;
        Bytes& ofTrack = metadata.ofTracks.emplace_back();
        for (const IsoBox& child : splitIsoBoxes(box.data).boxes) {
            if (!isAmongWords(child.type, kTrackStructure)) collector.add(ofTrack, child);
        }
    }
}

}  // namespace

MovieMetadata readMovieMetadata(const Blob& file, Selection& selection) {
    MovieMetadata metadata;
    Collector collector(selection);
    const std::vector<FileBox> boxes = listFileBoxes(file);
    for (const FileBox& box : boxes) {
        if (box.type == "moov") collectFromMovie(readBoxData(file, box), collector, metadata);
        if (!isAmongWords(box.type, kFileStructure))
            collector.add(metadata.ofFile, {box.type, readBoxData(file, box)});
    }
    if (!boxes.empty() && boxes.back().end < file.size())
        selection.lose(ItemKind::Unknown, "data after the last box");
    return metadata;
}

void writeWithMetadata(const Blob& movie, const MovieMetadata& metadata,
                       const std::vector<std::size_t>& origins, ByteSink& sink) {
    for (const FileBox& box : listFileBoxes(movie)) {
        if (box.type != "moov") {
            copyBox(movie, box, sink);
            continue;
        }
        // The movie box comes before the media data, which moves by as much as the box grows.
        const Bytes old = readBoxData(movie, box);
        const std::int64_t growth = std::ssize(rebuiltMovieBox(old, metadata, origins, 0)) -
                                    static_cast<std::int64_t>(box.end - box.start);
        sink.write(rebuiltMovieBox(old, metadata, origins, growth));
    }
    sink.write(metadata.ofFile);
}

}  // namespace fragmill::video
