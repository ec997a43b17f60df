#include "core/codec/video/container_crop.h"

#include <bit>
#include <cmath>

#include "core/codec/common/byte_cursor.h"
#include "core/codec/video/matroska.h"
#include "core/codec/video/movie_boxes.h"
#include "core/support/limits.h"

namespace fragmill {
namespace {

// An element of Matroska, by where its content lies in the file.
struct Element {
    std::uint32_t id = 0;
    std::size_t start = 0;
    std::size_t end = 0;
};

// An EBML number is one byte longer than the zero bits that it starts with.
ByteView takeEbmlNumber(ByteCursor& cursor) {
    const std::uint8_t first = ByteCursor(cursor).byte();
    if (first == 0) throw Error("the file is damaged");
    return cursor.take(static_cast<std::size_t>(std::countl_zero(first)) + 1);
}

Element readElement(const Blob& file, std::size_t offset) {
    constexpr std::size_t kLongestHeader = 16;
    const Bytes header = file.slice(offset, kLongestHeader);
    ByteCursor cursor(header);
    const auto id = static_cast<std::uint32_t>(readBigEndian(takeEbmlNumber(cursor)));
    const ByteView digits = takeEbmlNumber(cursor);
    const std::uint64_t valueBits = (std::uint64_t{1} << 7 * digits.size()) - 1;
    const std::uint64_t length = readBigEndian(digits) & valueBits;
    const std::size_t start = offset + header.size() - cursor.rest().size();
    const bool runsToTheEnd = length == valueBits;
    return {id, start, runsToTheEnd ? file.size() : start + length};
}

// The first child with this id that starts at `from` or later. Without a parent, there is none.
std::optional<Element> findElement(const Blob& file, const std::optional<Element>& parent, matroska::Id id,
                                   std::size_t from = 0) {
    if (!parent) return std::nullopt;
    std::size_t offset = std::max(from, parent->start);
    while (offset < parent->end) {
        const Element child = readElement(file, offset);
        if (child.id == id) return child;
        offset = child.end;
    }
    return std::nullopt;
}

std::optional<ContainerCrop> ifItCrops(const ContainerCrop& crop) {
    const Rect whole = Rect::of(crop.stored);
    const bool crops = crop.kept != whole && !crop.kept.empty() && crop.kept.clippedTo(whole) == crop.kept;
    return crops ? std::optional(crop) : std::nullopt;
}

double takeFraction(ByteCursor& cursor) {
    const double numerator = static_cast<std::int32_t>(cursor.big32());
    const double denominator = std::max(cursor.big32(), 1U);
    return std::clamp<double>(numerator / denominator, -limits::kImageSide, limits::kImageSide);
}

std::optional<ContainerCrop> readCleanAperture(const Blob& file) {
    const video::VisualSampleEntry entry = video::readVisualSampleEntry(file);
    const Size stored = entry.size;
    const ByteView aperture = findBoxData(entry.boxes, {"clap"});
    if (aperture.empty()) return std::nullopt;

    ByteCursor fraction(aperture);
    const double width = takeFraction(fraction);
    const double height = takeFraction(fraction);
    // The offsets are those of the aperture's centre from the picture's. Fractions are cut off, as the ffmpeg
    // versions that apply the box do, whereas CleanAperture rounds as libheif does.
    const double left = (stored.width - width) / 2 + takeFraction(fraction);
    const double top = (stored.height - height) / 2 + takeFraction(fraction);
    return ifItCrops(
        {stored,
         {static_cast<int>(left), static_cast<int>(top), static_cast<int>(width), static_cast<int>(height)}});
}

std::optional<ContainerCrop> readPixelCrop(const Blob& file) {
    using matroska::Id;
    const auto segment = findElement(file, Element{.end = file.size()}, Id::Segment);
    const auto tracks = findElement(file, segment, Id::Tracks);
    std::optional<Element> track = findElement(file, tracks, Id::TrackEntry);
    while (track && !findElement(file, track, Id::Video))
        track = findElement(file, tracks, Id::TrackEntry, track->end);
    const auto picture = findElement(file, track, Id::Video);
    if (!picture) return std::nullopt;

    const auto numberOf = [&](Id id) {
        const Element element = findElement(file, picture, id).value_or(Element{});
        const std::uint64_t value =
            readBigEndian(file.slice(element.start, std::min(element.end - element.start, sizeof value)));
        return static_cast<int>(std::min<std::uint64_t>(value, limits::kImageSide));
    };
    ContainerCrop crop{.stored = {numberOf(Id::PixelWidth), numberOf(Id::PixelHeight)}};
    crop.kept = Rect::between(numberOf(Id::PixelCropLeft), numberOf(Id::PixelCropTop),
                              crop.stored.width - numberOf(Id::PixelCropRight),
                              crop.stored.height - numberOf(Id::PixelCropBottom));
    const Size displayed{numberOf(Id::DisplayWidth), numberOf(Id::DisplayHeight)};
    if (displayed.area() > 0) crop.displayed = displayed;
    return ifItCrops(crop);
}

// Whether a file is damaged is for ffmpeg to say, which can play many that end early.
std::optional<ContainerCrop> unlessDamaged(decltype(&readPixelCrop) read, const Blob& file) {
    try {
        return read(file);
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace

std::optional<ContainerCrop> findCleanAperture(const Blob& file) {
    return unlessDamaged(readCleanAperture, file);
}

std::optional<ContainerCrop> findPixelCrop(const Blob& file) {
    return unlessDamaged(readPixelCrop, file);
}

}  // namespace fragmill
