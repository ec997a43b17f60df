#include <algorithm>
#include <array>
#include <map>

#include "core/codec/jpeg/gain_map.h"
#include "core/codec/jpeg/jpeg.h"
#include "core/codec/jpeg/layout.h"
#include "core/codec/jpeg/markers.h"
#include "core/metadata/exif.h"
#include "core/metadata/opaque.h"
#include "core/metadata/retention.h"
#include "core/metadata/xmp.h"

namespace fragmill {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGainMapPrefix = "urn:iso:std:iso:ts:21496";

// An application segment is known by its marker and by how its data starts.
struct KnownSegment {
    std::uint8_t marker = 0;
    std::string_view prefix;
    ItemKind kind = ItemKind::Unknown;
    std::string_view name;
};

constexpr auto kKnownSegments = std::to_array<KnownSegment>({
    {jpeg_marker::App0, kJfifPrefix, ItemKind::Decoded, "JFIF segment"},
    {jpeg_marker::App0, "JFXX\0"sv, ItemKind::Derived, "JFIF thumbnail"},
    {jpeg_marker::App1, kExifPrefix, ItemKind::Decoded, "EXIF segment"},
    {jpeg_marker::App1, kXmpPrefix, ItemKind::Decoded, "XMP segment"},
    {jpeg_marker::App1, "FLIR\0"sv, ItemKind::Content, "a thermal picture"},
    {jpeg_marker::App2, kProfilePrefix, ItemKind::Decoded, "ICC profile"},
    {jpeg_marker::App2, kPictureIndexPrefix, ItemKind::Derived, "MPF index"},
    {jpeg_marker::App2, kGainMapPrefix, ItemKind::Derived, "gain map"},
    {jpeg_marker::App8, "SPIFF\0"sv, ItemKind::Derived, "SPIFF header"},
    // These boxes hold signed content credentials, or JPEG XT's further bits.
    {jpeg_marker::App11, "JP", ItemKind::Derived, "JUMBF boxes"},
    {jpeg_marker::App11, "HDR_RI", ItemKind::Derived, "gain map"},
    {jpeg_marker::App12, "Ducky", ItemKind::Descriptive, "Ducky segment"},
    {jpeg_marker::App13, kPhotoshopPrefix, ItemKind::Decoded, "Photoshop segment"},
    {jpeg_marker::App14, kAdobePrefix, ItemKind::Decoded, "Adobe segment"},
});

RawBlock blockOfSegment(std::uint8_t marker, ByteView data) {
    return {.container = Container::Jpeg,
            .type = std::string(1, static_cast<char>(marker)),
            .data = Bytes(data.begin(), data.end())};
}

class JpegSurvey {
public:
    explicit JpegSurvey(const Blob& file)
        : file_(file.whole()),
          layout_(findJpegLayout(file)),
          canCopyGainMap_(findCopyableGainMap(file_, layout_).has_value()) {}

    Inventory run() && {
        for (const JpegLayout::Segment& segment : layout_.segments)
            addSegment(segment.marker, segment.dataIn(file_));
        addExtendedXmp();
        for (const auto& [marker, pieces] : unknown_) addUnknownSegments(marker, pieces);
        addWhatFollows();
        return std::move(inventory_);
    }

private:
    void addSegment(std::uint8_t marker, ByteView data) {
        const std::string_view text = asText(data);
        if (marker == jpeg_marker::Comment) return addComment(data);
        if (marker == jpeg_marker::App1 && text.starts_with(kExtendedXmpPrefix))
            return extendedXmp_.push_back(data);
        const auto* known =
            std::find_if(kKnownSegments.begin(), kKnownSegments.end(), [&](const KnownSegment& candidate) {
                return candidate.marker == marker && text.starts_with(candidate.prefix);
            });
        if (known == kKnownSegments.end()) return unknown_[marker].push_back(data);
        std::string name(known->name);
        if (canCopyGainMap_ && known->prefix == kPictureIndexPrefix)
            return inventory_.add(ItemKind::Decoded, name);
        if (canCopyGainMap_ && known->prefix == kGainMapPrefix)
            return inventory_.add(ItemKind::GainMap, name, blockOfSegment(marker, data));
        if (known->kind == ItemKind::Descriptive)
            return inventory_.add(known->kind, name, blockOfSegment(marker, data));
        if (known->prefix == kJfifPrefix && data.size() > kJfifBytes)
            inventory_.add(ItemKind::Derived, "JFIF thumbnail");
        if (known->kind == ItemKind::Decoded && marker == jpeg_marker::App1 &&
            !isFirstPacket(known->prefix, data))
            return inventory_.add(ItemKind::Unknown, "further or unreadable " + name);
        inventory_.add(known->kind, name);
    }

    // Only one block of EXIF and one of XMP are read. A copy of that one is no loss.
    bool isFirstPacket(std::string_view prefix, ByteView data) {
        if (prefix == kExifPrefix && withoutExifPrefix(data).empty()) return false;
        return firstPackets_.try_emplace(prefix, asText(data)).first->second == asText(data);
    }

    // A comment is copied as it is, since nothing says how its text is encoded. Some cameras put data there.
    void addComment(ByteView data) {
        const std::string_view text = asText(data);
        const bool isText = text.find_first_not_of('\0', text.find('\0')) == std::string_view::npos;
        RawBlock block = blockOfSegment(jpeg_marker::Comment, data);
        if (isText) return inventory_.add(ItemKind::Descriptive, "comment", std::move(block));
        addOpaqueItem(inventory_, "binary comment", std::move(block));
    }

    // The main packet names the extension by its checksum, so the extension is kept whole or not at all.
    void addExtendedXmp() {
        // After the prefix come the checksum, the whole length, and this piece's offset.
        constexpr std::size_t kPieceOffset = kExtendedXmpPrefix.size() + 32 + 4 + 4;
        std::string packet;
        for (const ByteView piece : extendedXmp_)
            packet += asText(piece.subspan(std::min(kPieceOffset, piece.size())));
        if (packet.find("GAudio:Data") != std::string::npos)
            return inventory_.add(ItemKind::Content, "a sound track");
        ItemFilter filter(MetadataPolicy::NoLocation);
        filterXmp(packet, filter);
        ItemKind kind = ItemKind::Descriptive;
        for (const ItemKind graver : {ItemKind::Unknown, ItemKind::Location, ItemKind::Derived}) {
            if (!filter.removed(graver).empty()) kind = graver;
        }
        for (const ByteView piece : extendedXmp_)
            inventory_.add(kind, std::string(kExtendedXmpName), blockOfSegment(jpeg_marker::App1, piece));
    }

    // A preview may be spread over several segments, so those of one marker share their fate.
    void addUnknownSegments(std::uint8_t marker, const std::vector<ByteView>& pieces) {
        Bytes joined;
        for (const ByteView piece : pieces) append(joined, piece);
        if (std::optional<std::string> content = findContentIn(joined))
            return inventory_.add(ItemKind::Content, std::move(*content));
        const ItemKind kind = kindOfOpaqueData(joined);
        const std::string name = fmt::format("APP{} segment", marker - jpeg_marker::App0);
        if (kind == ItemKind::Derived) return inventory_.add(kind, name + " with a preview");
        for (const ByteView piece : pieces) inventory_.add(kind, name, blockOfSegment(marker, piece));
    }

    // Depth maps and previews are smaller than their photograph.
    void addPicture(ByteView picture, bool isPreview) {
        if (isGainMap(picture)) return inventory_.add(ItemKind::Derived, "gain map");
        if (isPreview || findJpegLayout(Blob(Bytes(picture.begin(), picture.end()))).pixels < layout_.pixels)
            return inventory_.add(ItemKind::Derived, "preview");
        inventory_.add(ItemKind::Content, "a second picture");
    }

    void addWhatFollows() {
        if (canCopyGainMap_) return inventory_.add(ItemKind::GainMap, "gain map");
        std::size_t end = layout_.end.value_or(file_.size());
        std::vector<JpegLayout::Companion> companions = layout_.companions;
        std::sort(companions.begin(), companions.end(),
                  [](const auto& a, const auto& b) { return a.offset < b.offset; });
        for (const JpegLayout::Companion& companion : companions) {
            // An editor may have cut the picture off, and left the index.
            if (companion.offset < end || companion.offset >= file_.size()) continue;
            const ByteView picture =
                file_.subspan(companion.offset, std::min(companion.length, file_.size() - companion.offset));
            if (!asText(picture).starts_with("\xFF\xD8")) continue;
            addTrailer(inventory_, file_.subspan(end, companion.offset - end), std::nullopt);
            addPicture(picture, companion.isPreview);
            end = companion.offset + picture.size();
        }
        const ByteView rest = file_.subspan(end);
        const ByteView unpadded =
            rest.subspan(std::min(asText(rest).find_first_not_of("\0 \r\n"sv), rest.size()));
        if (asText(unpadded).starts_with("\xFF\xD8\xFF")) addPicture(unpadded, false);
        addTrailer(inventory_, rest, Container::Jpeg);
    }

    ByteView file_;
    JpegLayout layout_;
    bool canCopyGainMap_;
    Inventory inventory_;
    std::map<std::string_view, std::string_view> firstPackets_;
    std::vector<ByteView> extendedXmp_;
    std::map<std::uint8_t, std::vector<ByteView>> unknown_;
};

}  // namespace

Inventory listJpegItems(const Blob& file) {
    return JpegSurvey(file).run();
}

}  // namespace fragmill
