#include "core/codec/png/color_chunks.h"

#include <cmath>

#include "core/codec/common/byte_cursor.h"
#include "core/codec/png/chunks.h"
#include "core/codec/png/deflate.h"
#include "core/support/inflate.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::png {
namespace {

// Gamma and chromaticities are stored as whole numbers of this many to the unit.
constexpr double kFixedPointScale = 100'000;

// Luminance is stored as whole numbers of this many to one cd/m².
constexpr double kLuminanceScale = 10'000;

ByteCursor fieldsOf(ByteView data, std::size_t length) {
    if (data.size() != length) throw Error("it has {} bytes, not {}", data.size(), length);
    return ByteCursor(data);
}

Chromaticities readChromaticities(ByteCursor fields) {
    const auto point = [&] {
        return Chromaticity{fields.big32() / kFixedPointScale, fields.big32() / kFixedPointScale};
    };
    return {.white = point(), .red = point(), .green = point(), .blue = point()};
}

Bytes readProfile(std::string_view data) {
    takeUntil(data, '\0');  // the profile's name
    if (!data.starts_with('\0')) throw Error("it is compressed in an unknown way");
    return inflateAll(asBytes(data.substr(1)), DeflateWrapper::Zlib, limits::kColorProfileBytes);
}

void writeFixedPoint(ByteSink& sink, std::string_view name, std::initializer_list<double> numbers) {
    Bytes data;
    for (const double number : numbers)
        appendBigEndian32(data, static_cast<std::uint32_t>(std::llround(number * kFixedPointScale)));
    writeChunk(sink, name, data);
}

void writeCicp(ByteSink& sink, Cicp space) {
    constexpr std::uint8_t kRgbMatrix = 0;
    constexpr std::uint8_t kFullRange = 1;
    writeChunk(sink, "cICP",
               Bytes{static_cast<std::uint8_t>(space.primaries), static_cast<std::uint8_t>(space.transfer),
                     kRgbMatrix, kFullRange});
}

void writeProfile(ByteSink& sink, ByteView profile) {
    using namespace std::string_view_literals;
    Bytes data;
    append(data, asBytes("ICC profile\0\0"sv));  // a name, its end, and the compression method
    append(data, compressWhole(profile));
    writeChunk(sink, "iCCP", data);
}

}  // namespace

bool isColorChunk(std::string_view name) {
    return name == "cICP" || name == "iCCP" || name == "sRGB" || name == "gAMA" || name == "cHRM" ||
           name == "cLLI" || name == "mDCV";
}

void readColorChunk(std::string_view name, ByteView data, ColorEncoding& encoding) {
    if (name == "cICP") {
        const ByteView codes = fieldsOf(data, 4).rest();
        encoding.cicp = Cicp::ofCodes(codes[0], codes[1]);
    }
    if (name == "iCCP" && encoding.iccProfile.empty()) encoding.iccProfile = readProfile(asText(data));
    if (name == "sRGB") encoding.srgbIntent = fieldsOf(data, 1).byte();
    if (name == "gAMA") encoding.gamma = fieldsOf(data, 4).big32() / kFixedPointScale;
    if (name == "cHRM") encoding.chromaticities = readChromaticities(fieldsOf(data, 32));
    // The content's own peak outranks that of the display on which it was made. Zero stands for unknown.
    if (name == "cLLI") {
        const std::uint32_t peak = fieldsOf(data, 8).big32();
        if (peak > 0) encoding.peakLuminance = peak / kLuminanceScale;
    }
    if (name == "mDCV" && !encoding.peakLuminance) {
        ByteCursor fields = fieldsOf(data, 24);
        fields.take(16);  // These are the display's primaries and white.
        const std::uint32_t peak = fields.big32();
        if (peak > 0) encoding.peakLuminance = peak / kLuminanceScale;
    }
}

void writeColorChunks(ByteSink& sink, const ColorEncoding& encoding, ColorModel model,
                      const RunContext& run) {
    // Few viewers know cICP yet, so a profile says the same.
    const ByteView own = fittingProfile(encoding, model, run);
    const Bytes profile = own.empty() && encoding.cicp ? equivalentProfile(encoding, model, run)
                                                       : Bytes(own.begin(), own.end());
    if (encoding.cicp) writeCicp(sink, *encoding.cicp);
    if (!profile.empty()) writeProfile(sink, profile);
    if (encoding.srgbIntent && profile.empty()) writeChunk(sink, "sRGB", Bytes{*encoding.srgbIntent});
    if (encoding.gamma) writeFixedPoint(sink, "gAMA", {*encoding.gamma});
    if (encoding.chromaticities) {
        const auto [white, red, green, blue] = *encoding.chromaticities;
        writeFixedPoint(sink, "cHRM", {white.x, white.y, red.x, red.y, green.x, green.y, blue.x, blue.y});
    }
}

void writePeakLuminance(ByteSink& sink, const ColorEncoding& encoding) {
    if (!encoding.isHdr() || !encoding.peakLuminance) return;
    Bytes data;
    appendBigEndian32(data, static_cast<std::uint32_t>(
                                std::min<double>(*encoding.peakLuminance * kLuminanceScale, INT32_MAX)));
    appendBigEndian32(data, 0);  // The brightest frame's mean is not known.
    writeChunk(sink, "cLLI", data);
}

}  // namespace fragmill::png
