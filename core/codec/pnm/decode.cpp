#include "core/codec/png/rows.h"
#include "core/codec/pnm/pnm.h"
#include "core/metadata/opaque.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// Words between spaces and comments.
class Words {
public:
    // `isCutAtLimit` says that the text is only as much of a file as a header may take.
    explicit Words(std::string_view text, bool isCutAtLimit = false)
        : rest_(text), isCutAtLimit_(isCutAtLimit) {}

    [[nodiscard]] std::string_view rest() const { return rest_; }

    std::string_view next(std::size_t longest = SIZE_MAX) {
        while (!rest_.empty() && (isSpace(rest_.front()) || rest_.front() == '#')) {
            rest_.remove_prefix(rest_.front() == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size())
                                                     : 1);
        }
        if (rest_.empty() && !isCutAtLimit_) throw Error("the file is truncated");
        const std::string_view word = rest_.substr(0, std::min(rest_.find_first_of(" \t\r\n\v\f#"), longest));
        rest_.remove_prefix(word.size());
        if (rest_.empty() && isCutAtLimit_)
            throw Error("its header is longer than the limit of {} MiB",
                        limits::kHeaderBytes / limits::kMebibyte);
        return word;
    }

    std::int64_t number(std::size_t longest = SIZE_MAX) {
        const auto value = parseInteger(next(longest));
        if (!value || *value < 0)
            throw Error("the file is damaged: it has other text where a number belongs");
        return *value;
    }

private:
    std::string_view rest_;
    bool isCutAtLimit_;
};

struct PnmHeader {
    Size size;
    png::RowLayout layout;  // binary samples lie as PNG's do
    std::int64_t maximum = 1;
    bool isText = false;
    bool isBitmap = false;  // where 1 is black
    std::size_t length = 0;
    std::string unknownWord;  // This is the first word of a PAM header that is not understood, if any.

    [[nodiscard]] std::size_t rowBytes() const {
        return isBitmap ? (layout.width + 7) / 8 : layout.rowBytes();
    }
    [[nodiscard]] std::size_t fileBytes() const {
        return length + rowBytes() * static_cast<std::size_t>(size.height);
    }
};

constexpr std::string_view kPamWords =
    "WIDTH HEIGHT DEPTH MAXVAL TUPLTYPE BLACKANDWHITE GRAYSCALE RGB BLACKANDWHITE_ALPHA GRAYSCALE_ALPHA "
    "RGB_ALPHA";

// A word that is no key is part of the tuple type.
void noteWordOfPam(std::string_view word, PnmHeader& header) {
    if (word.starts_with("CMYK"))
        throw Error("fragmill does not read CMYK in PAM; convert it to TIFF or JPEG first");
    if (header.unknownWord.empty() && !isAmongWords(word, kPamWords)) header.unknownWord = word;
}

PnmHeader parseHeader(ByteView start, const RunLimits& runLimits) {
    Words words(asText(start), start.size() >= limits::kHeaderBytes);
    const char kind = words.next(2).back();
    PnmHeader header{.isText = kind <= '3', .isBitmap = kind == '1' || kind == '4'};
    std::int64_t width = 0;
    std::int64_t height = 0;
    std::int64_t channels = kind == '3' || kind == '6' ? 3 : 1;
    if (kind == '7') {
        for (std::string_view key = words.next(); key != "ENDHDR"; key = words.next()) {
            if (key == "WIDTH") width = words.number();
            if (key == "HEIGHT") height = words.number();
            if (key == "DEPTH") channels = words.number();
            if (key == "MAXVAL") header.maximum = words.number();
            noteWordOfPam(key, header);
        }
    } else {
        width = words.number();
        height = words.number();
        if (!header.isBitmap) header.maximum = words.number();
    }
    checkImageSize(width, height, runLimits);
    if (header.maximum < 1 || header.maximum > UINT16_MAX || channels < 1 || channels > Image::kChannels) {
        throw Error("the header is damaged");
    }
    header.size = {static_cast<int>(width), static_cast<int>(height)};
    header.layout = {.depth = header.maximum > UINT8_MAX ? Depth::Bits16 : Depth::Bits8,
                     .channels = static_cast<std::size_t>(channels),
                     .width = static_cast<std::size_t>(width)};
    header.length = start.size() - words.rest().size() + 1;
    return header;
}

// Comments can make a header long, but few do.
template <typename Peek>
PnmHeader readHeader(Peek peek, const RunLimits& runLimits) {
    const auto start = peek(kSignatureBytes);
    const std::string_view text = asText(start).substr(0, kSignatureBytes);
    if (text.find('#') == std::string_view::npos) return parseHeader(start, runLimits);
    return parseHeader(peek(limits::kHeaderBytes), runLimits);
}

// `sample(i)` gives a row's samples in turn; they are scaled to the full range, as binary samples.
template <typename Sample>
void scaleRow(const PnmHeader& header, Sample sample, Bytes& row) {
    const int bytes = header.layout.depth == Depth::Bits8 ? 1 : 2;
    const std::int64_t full = bytes == 1 ? UINT8_MAX : UINT16_MAX;
    row.clear();
    for (std::size_t i = 0; i < header.layout.width * header.layout.channels; ++i) {
        const std::int64_t level = std::min<std::int64_t>(sample(i), header.maximum);
        const std::int64_t scaled = (2 * level * full + header.maximum) / (2 * header.maximum);
        appendBigEndian(row, static_cast<std::uint64_t>(header.isBitmap ? full - scaled : scaled), bytes);
    }
}

Image decodeText(const PnmHeader& header, ByteView file) {
    Words words(asText(file).substr(std::min(header.length - 1, file.size())));
    Image image(header.size, header.layout.depth);
    Bytes row;
    for (int y = 0; y < image.height(); ++y) {
        scaleRow(
            header, [&](std::size_t) { return words.number(header.isBitmap ? 1 : SIZE_MAX); }, row);
        png::expandRow(header.layout, row.data(), image.address(0, y));
    }
    return image;
}

Image decodeBinary(const PnmHeader& header, const Blob& file, std::size_t offset, int rows) {
    const bool isWide = header.layout.depth == Depth::Bits16;
    const bool isFullRange = header.maximum == (isWide ? UINT16_MAX : UINT8_MAX);
    Image band({header.size.width, rows}, header.layout.depth);
    Bytes stored(header.rowBytes());
    Bytes scaled;
    const auto sample = [&](std::size_t i) -> int {
        if (header.isBitmap) return stored[i / 8] >> (7 - i % 8) & 1;
        return isWide ? readBigEndian16(ByteView(stored).subspan(2 * i)) : stored[i];
    };
    for (int y = 0; y < rows; ++y) {
        offset += file.read(offset, stored);
        if (!isFullRange) scaleRow(header, sample, scaled);
        png::expandRow(header.layout, (isFullRange ? stored : scaled).data(), band.address(0, y));
    }
    return band;
}

class PnmSource final : public FrameSource {
public:
    PnmSource(Blob file, ReadOptions options) : file_(std::move(file)), options_(std::move(options)) {
        const PnmHeader first = headerAt(0);
        isSingle_ = first.isText || !hasPictureAt(first.fileBytes());
    }

    [[nodiscard]] Timeline timeline() const override {
        if (isSingle_) return {};
        return {.kind = Timeline::Kind::Stream,
                .frameCount = std::nullopt,
                .framesPerSecond = options_.framesPerSecond};
    }

    std::optional<Frame> next() override {
        if (index_ > 0 && (isSingle_ || !hasPictureAt(offset_))) return std::nullopt;
        const PnmHeader header = headerAt(offset_);
        if (!header.unknownWord.empty()) {
            options_.run.warnOnce(
                header.unknownWord, "{}: '{}' in its header is not understood, so its samples are read as {}",
                options_.name, header.unknownWord, header.layout.channels <= 2 ? "grey" : "RGB");
        }
        const std::size_t pixels = offset_ + header.length;
        offset_ = header.isText ? file_.size() : offset_ + header.fileBytes();
        ImageHeader known{.size = header.size,
                          .depth = header.layout.depth,
                          .metadata = {.wasGrey = header.layout.channels <= 2},
                          .knownOpaque = header.layout.channels % 2 == 1};
        if (header.isBitmap) known.metadata.storedBits = 1;
        ImageStream picture =
            streamFromBands(std::move(known), [header, pixels, file = file_](int top, int rows) {
                if (header.isText) return decodeText(header, file.whole().subspan(pixels - header.length));
                return decodeBinary(header, file, pixels + static_cast<std::size_t>(top) * header.rowBytes(),
                                    rows);
            });
        return Frame{std::move(picture), FrameTime::of(index_++, options_.framesPerSecond)};
    }

private:
    [[nodiscard]] bool hasPictureAt(std::size_t offset) const {
        return asText(file_.slice(offset, 1)) == "P";
    }

    [[nodiscard]] PnmHeader headerAt(std::size_t offset) const {
        PnmHeader header =
            readHeader([&](std::size_t count) { return file_.slice(offset, count); }, options_.run.limits());
        if (!header.isText && offset + header.fileBytes() > file_.size())
            throw Error("the file is truncated");
        return header;
    }

    Blob file_;
    ReadOptions options_;
    bool isSingle_ = true;
    std::size_t offset_ = 0;
    std::int64_t index_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> readPnm(const Blob& file, const ReadOptions& options) {
    return std::make_unique<PnmSource>(file, options);
}

Inventory listPnmItems(const Blob& file) {
    const PnmHeader header =
        readHeader([&](std::size_t count) { return file.slice(0, count); }, {.maxPixels = INT64_MAX});
    Inventory inventory;
    inventory.add(ItemKind::Decoded, "pixels");
    const Bytes text = file.slice(0, header.isText ? file.size() : header.length);
    if (asText(text).find('#') != std::string_view::npos) inventory.add(ItemKind::Descriptive, "comment");
    // Further pictures are read as frames.
    if (!header.isText && asText(file.slice(header.fileBytes(), 1)) != "P")
        addTrailer(inventory, file.slice(header.fileBytes(), file.size()), std::nullopt);
    return inventory;
}

std::size_t measurePnm(ByteStream& stream) {
    const PnmHeader header =
        readHeader([&](std::size_t count) { return stream.peek(count); }, {.maxPixels = INT64_MAX});
    return header.isText ? SIZE_MAX : header.fileBytes();
}

}  // namespace fragmill
