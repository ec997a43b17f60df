#include "core/codec/png/metadata.h"

#include <charconv>
#include <cmath>

#include "core/codec/png/color_chunks.h"
#include "core/metadata/exif.h"
#include "core/metadata/photoshop.h"
#include "core/metadata/retention.h"
#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/inflate.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::png {
namespace {

using namespace std::string_view_literals;

constexpr double kInchesPerMetre = 1 / 0.0254;
constexpr std::uint8_t kMetreUnit = 1;
constexpr std::string_view kRendererKeyword = "fragmill:renderer";
constexpr std::string_view kXmpKeyword = "XML:com.adobe.xmp";
// ImageMagick's and ExifTool's way to store a block: its kind and length, then hexadecimal digits.
constexpr std::string_view kRawKeyword = "Raw profile type ";

// After a byte that says how it is compressed.
Bytes unpacked(std::string_view packed, std::size_t maxBytes) {
    if (!packed.starts_with('\0')) throw Error("it is compressed in an unknown way");
    return inflateAll(asBytes(packed.substr(1)), DeflateWrapper::Zlib, maxBytes);
}

Annotations::Text readText(std::string_view chunk, std::string_view data) {
    const std::string keyword(takeUntil(data, '\0'));
    if (chunk == "tEXt") return {keyword, latin1ToUtf8(data)};
    if (chunk == "zTXt") return {keyword, latin1ToUtf8(asText(unpacked(data, limits::kPngTextBytes)))};
    const bool isPacked = data.starts_with('\1');
    data.remove_prefix(std::min<std::size_t>(2, data.size()));
    Annotations::Text entry{.keyword = keyword};
    entry.language = takeUntil(data, '\0');
    entry.translatedKeyword = takeUntil(data, '\0');
    entry.text =
        isPacked ? asText(inflateAll(asBytes(data), DeflateWrapper::Zlib, limits::kPngTextBytes)) : data;
    return entry;
}

Bytes fromRawText(std::string_view text) {
    for (int line = 0; line < 3; ++line) takeUntil(text, '\n');
    const std::string digits = replaceAll(std::string(text), "\n", "");
    Bytes bytes(digits.size() / 2);
    for (std::size_t i = 0; i < bytes.size(); ++i)
        std::from_chars(&digits[2 * i], &digits[2 * i] + 2, bytes[i], 16);
    return bytes;
}

std::string asRawText(std::string_view kind, ByteView bytes) {
    constexpr std::size_t kBytesPerLine = 36;
    std::string text = fmt::format("\n{}\n{:8}", kind, bytes.size());
    for (std::size_t i = 0; i < bytes.size(); ++i)
        text += fmt::format("{}{:02x}", i % kBytesPerLine == 0 ? "\n" : "", bytes[i]);
    return text + '\n';
}

// A picture has one block of each kind. ImageMagick stores the same one twice, which is no loss.
template <typename Block>
void replaceBlock(Block& kept, Block block, std::string_view name, Inventory& inventory) {
    if (block.empty() || (!kept.empty() && kept != block))
        inventory.add(ItemKind::Unknown, fmt::format("further or unreadable {}", name));
    if (!block.empty()) kept = std::move(block);
}

void addRawBlock(std::string_view kind, const Bytes& block, Metadata& metadata) {
    Annotations& annotations = metadata.annotations;
    if (kind == "xmp") {
        replaceBlock(annotations.xmp, std::string(asText(block)), "XMP", metadata.inventory);
    } else if (kind == "exif" || kind == "app1") {
        // The eXIf chunk outranks this, wherever it lies.
        Bytes exif = withoutExifPrefix(block);
        if (!annotations.exif.empty()) std::swap(annotations.exif, exif);
        replaceBlock(annotations.exif, std::move(exif), "EXIF", metadata.inventory);
    } else if ((kind == "iptc" || kind == "8bim") && asText(block).starts_with("8BIM")) {
        addPhotoshopResources(block, annotations);
    } else if (kind == "iptc") {
        replaceBlock(annotations.iptc, block, "IPTC", metadata.inventory);
    } else {
        metadata.inventory.add(ItemKind::Unknown, fmt::format("raw profile {}", kind));
    }
}

void addText(Annotations::Text entry, Metadata& metadata) {
    if (entry.keyword == kRendererKeyword) {
        metadata.renderer = entry.text;
    } else if (entry.keyword == kXmpKeyword) {
        replaceBlock(metadata.annotations.xmp, entry.text, "XMP", metadata.inventory);
    } else if (entry.keyword.starts_with(kRawKeyword)) {
        addRawBlock(toLower(entry.keyword.substr(kRawKeyword.size())), fromRawText(entry.text), metadata);
    } else {
        metadata.annotations.texts.push_back(std::move(entry));
    }
}

void addChunk(const std::string& name, const Bytes& data, Metadata& metadata) {
    if (isColorChunk(name)) {
        readColorChunk(name, data, metadata.color);
    } else if (name == "pHYs" && data.size() == 9 && data[8] == kMetreUnit) {
        metadata.resolution = {readBigEndian32(data) / kInchesPerMetre,
                               readBigEndian32(ByteView(data).subspan(4)) / kInchesPerMetre};
    } else if (name == "pHYs" && data.size() == 9) {
        // Without a unit, the two numbers give only the shape of a pixel. A wide one is one of few across.
        const std::uint32_t across = readBigEndian32(data);
        const std::uint32_t down = readBigEndian32(ByteView(data).subspan(4));
        if (across == down || across == 0 || down == 0) {
            metadata.inventory.add(ItemKind::Descriptive, "pHYs chunk", {Container::Png, name, data});
        } else {
            metadata.statedPixelAspect = Ratio{down, across};
        }
    } else if (name == "eXIf") {
        replaceBlock(metadata.annotations.exif, withoutExifPrefix(data), "EXIF", metadata.inventory);
    } else if (name == "tEXt" || name == "zTXt" || name == "iTXt") {
        addText(readText(name, asText(data)), metadata);
    }
}

void writeResolution(ByteSink& sink, Resolution resolution) {
    Bytes data;
    for (const double perInch : {resolution.xPerInch, resolution.yPerInch}) {
        appendBigEndian32(data, static_cast<std::uint32_t>(
                                    std::min<long>(std::lround(perInch * kInchesPerMetre), INT32_MAX)));
    }
    data.push_back(kMetreUnit);
    writeChunk(sink, "pHYs", data);
}

void writePixelAspect(ByteSink& sink, Ratio aspect) {
    constexpr std::uint8_t kNoUnit = 0;
    Bytes data;
    for (const std::int64_t term : {aspect.denominator, aspect.numerator})
        appendBigEndian32(data, static_cast<std::uint32_t>(term));
    data.push_back(kNoUnit);
    writeChunk(sink, "pHYs", data);
}

void writeText(ByteSink& sink, const Annotations::Text& entry) {
    constexpr std::size_t kLongestKeyword = 79;
    const std::string_view keyword = std::string_view(entry.keyword).substr(0, kLongestKeyword);
    const bool isAscii = std::all_of(entry.text.begin(), entry.text.end(),
                                     [](char c) { return static_cast<signed char>(c) > 0; });
    if (isAscii && keyword != kXmpKeyword && entry.language.empty() && entry.translatedKeyword.empty())
        return writeChunk(sink, "tEXt", asBytes(fmt::format("{}{}{}", keyword, '\0', entry.text)));
    // The two bytes after the keyword's end say that the text is not compressed.
    writeChunk(sink, "iTXt",
               asBytes(fmt::format("{1}{0}{0}{0}{2}{0}{3}{0}{4}", '\0', keyword, entry.language,
                                   entry.translatedKeyword, entry.text)));
}

}  // namespace

Metadata readMetadata(const Blob& file, const std::vector<Chunk>& chunks, std::string_view name,
                      const RunContext& run) {
    Metadata metadata;
    std::size_t textBytes = 0;
    for (const Chunk& chunk : chunks) {
        const bool isAncillary = chunk.name.front() >= 'a';
        if (!isAncillary || chunk.name == "fdAT") continue;
        const std::size_t textsBefore = metadata.annotations.texts.size();
        try {
            addChunk(chunk.name, readChunk(file, chunk), metadata);
        } catch (const Error& error) {
            run.warn("{}: its {} chunk is left out: {}", name, chunk.name, error.what());
        }
        if (metadata.annotations.texts.size() > textsBefore)
            textBytes += metadata.annotations.texts.back().text.size();
        if (textBytes > limits::kPngTextBytes)
            throw Error("its text unpacks to more than the limit of {} MiB",
                        limits::kPngTextBytes / limits::kMebibyte);
    }
    return metadata;
}

void writeMetadata(ByteSink& sink, const Metadata& metadata, ColorModel model, const RunContext& run) {
    writeColorChunks(sink, metadata.color, model, run);
    if (metadata.resolution) {
        writeResolution(sink, *metadata.resolution);
    } else if (metadata.statedPixelAspect) {
        writePixelAspect(sink, *metadata.statedPixelAspect);
    }
    const std::vector<const RawBlock*> copied = metadata.inventory.blocksFor(Container::Png);
    const bool copiesPeak =
        std::ranges::any_of(copied, [](const RawBlock* block) { return isColorChunk(block->type); });
    if (!copiesPeak) writePeakLuminance(sink, metadata.color);
    if (!metadata.renderer.empty()) writeText(sink, {std::string(kRendererKeyword), metadata.renderer});

    const Annotations& annotations = metadata.annotations;
    if (!annotations.exif.empty()) writeChunk(sink, "eXIf", annotations.exif);
    if (!annotations.xmp.empty()) writeText(sink, {std::string(kXmpKeyword), annotations.xmp});
    if (const Bytes resources = photoshopResourcesWithIptc(annotations); !resources.empty())
        writeText(sink, {std::string(kRawKeyword) + "iptc", asRawText("IPTC profile", resources)});
    for (const Annotations::Text& entry : annotations.texts) writeText(sink, entry);
}

}  // namespace fragmill::png
