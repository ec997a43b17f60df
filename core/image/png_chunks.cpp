#include "core/image/png_chunks.h"

#include <cmath>

#include <libdeflate.h>

#include "core/image/png_deflate.h"
#include "core/support/error.h"
#include "core/support/inflate.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::png {
namespace {

constexpr double kInchesPerMetre = 1 / 0.0254;
constexpr std::uint8_t kMetreUnit = 1;
constexpr std::string_view kRendererKeyword{"fragmill:renderer\0", 18};

std::uint32_t checksumOf(std::string_view name, ByteView data) {
    const std::uint32_t ofName = libdeflate_crc32(0, name.data(), name.size());
    return data.empty() ? ofName : libdeflate_crc32(ofName, data.data(), data.size());
}

Bytes readProfile(ByteView data) {
    std::string_view rest = asText(data);
    takeUntil(rest, '\0');  // the profile's name
    if (!rest.starts_with('\0')) throw Error("the colour profile is damaged");
    return about("the colour profile", [&] {
        return inflateAll(asBytes(rest.substr(1)), DeflateWrapper::Zlib, limits::kColorProfileBytes);
    });
}

std::optional<Resolution> readResolution(ByteView data) {
    if (data.size() != 9 || data[8] != kMetreUnit) return std::nullopt;
    return Resolution{readBigEndian32(data) / kInchesPerMetre,
                      readBigEndian32(data.subspan(4)) / kInchesPerMetre};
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

}  // namespace

std::vector<Chunk> readChunks(ByteView file) {
    if (!asText(file).starts_with(kSignature)) {
        throw Error("the PNG signature is damaged; was it transferred as text?");
    }
    constexpr std::size_t kFramingBytes = 12;
    std::vector<Chunk> chunks;
    for (file = file.subspan(kSignature.size());;
         file = file.subspan(kFramingBytes + chunks.back().data.size())) {
        if (file.size() < kFramingBytes || readBigEndian32(file) > file.size() - kFramingBytes) {
            throw Error("the PNG is truncated");
        }
        const Chunk chunk{asText(file.subspan(4, 4)), file.subspan(8, readBigEndian32(file))};
        if (checksumOf(chunk.name, chunk.data) != readBigEndian32(file.subspan(8 + chunk.data.size()))) {
            throw Error("the PNG is damaged: a chunk fails its checksum");
        }
        if (chunk.name == "IEND") return chunks;
        chunks.push_back(chunk);
    }
}

void writeChunk(ByteSink& sink, std::string_view name, ByteView data) {
    Bytes framing;
    appendBigEndian32(framing, static_cast<std::uint32_t>(data.size()));
    sink.write(framing);
    sink.write(asBytes(name));
    sink.write(data);
    framing.clear();
    appendBigEndian32(framing, checksumOf(name, data));
    sink.write(framing);
}

Metadata readMetadata(const std::vector<Chunk>& chunks) {
    Metadata metadata;
    for (const auto& [name, data] : chunks) {
        if (name == "iCCP" && metadata.iccProfile.empty()) {
            metadata.iccProfile = readProfile(data);
        } else if (name == "gAMA" || name == "cHRM" || name == "sRGB" || name == "cICP") {
            metadata.pngColorChunks.push_back({std::string(name), Bytes(data.begin(), data.end())});
        } else if (name == "pHYs") {
            metadata.resolution = readResolution(data);
        } else if (name == "tEXt" && asText(data).starts_with(kRendererKeyword)) {
            metadata.renderer = asText(data).substr(kRendererKeyword.size());
        }
    }
    return metadata;
}

void writeMetadata(ByteSink& sink, const Metadata& metadata, ByteView profile) {
    if (!profile.empty()) {
        Bytes data;
        append(data, asBytes({"ICC profile\0\0", 13}));  // a name, its end, and the compression method
        append(data, compressWhole(profile));
        writeChunk(sink, "iCCP", data);
    }
    for (const StoredChunk& chunk : metadata.pngColorChunks) {
        if (chunk.name != "sRGB" || profile.empty()) writeChunk(sink, chunk.name, chunk.data);
    }
    if (metadata.resolution) writeResolution(sink, *metadata.resolution);
    if (!metadata.renderer.empty()) {
        writeChunk(sink, "tEXt", asBytes(std::string(kRendererKeyword) + metadata.renderer));
    }
}

}  // namespace fragmill::png
