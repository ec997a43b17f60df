#include "core/image/color_profile.h"

#include <cmath>
#include <utility>

#include <lcms2.h>

#include "core/image/convert.h"
#include "core/support/suggest.h"

namespace fragmill {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Transform = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;
using ToneCurve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;

bool describes(ByteView profile, std::string_view colorSpace) {
    constexpr std::size_t kHeaderBytes = 128;
    constexpr std::size_t kColorSpaceOffset = 16;
    return profile.size() > kHeaderBytes && asText(profile).substr(kColorSpaceOffset, 4) == colorSpace;
}

// A colour chunk's numbers, which PNG stores in hundred-thousandths; `fallback` if it has none.
std::vector<double> chunkNumbers(const Metadata& metadata, std::string_view name,
                                 std::vector<double> fallback) {
    const StoredChunk* chunk = findNamed(metadata.pngColorChunks, name);
    if (chunk == nullptr || chunk->data.size() != 4 * fallback.size()) return fallback;
    for (std::size_t i = 0; i < fallback.size(); ++i) {
        fallback[i] = readBigEndian32(ByteView(chunk->data).subspan(4 * i)) / 1e5;
    }
    return fallback;
}

Bytes serialize(const Profile& profile) {
    cmsUInt32Number length = 0;
    if (!profile || cmsSaveProfileToMem(profile.get(), nullptr, &length) == 0) return {};
    Bytes bytes(length);
    cmsSaveProfileToMem(profile.get(), bytes.data(), &length);
    // The header's creation time would make two runs differ.
    constexpr std::array<std::uint8_t, 12> kFixedDate{0x07, 0xD0, 0, 1, 0, 1};
    constexpr std::ptrdiff_t kDateOffset = 24;
    std::copy(kFixedDate.begin(), kFixedDate.end(), bytes.begin() + kDateOffset);
    return bytes;
}

Bytes profileFromPngChunks(const Metadata& metadata, ColorModel model) {
    constexpr double kSrgbGamma = 0.45455;
    const std::vector<double> srgbPoints{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
    const double gamma = chunkNumbers(metadata, "gAMA", {kSrgbGamma}).front();
    const std::vector<double> xy = chunkNumbers(metadata, "cHRM", srgbPoints);
    const auto isNear = [](double a, double b) { return std::abs(a - b) < 0.002; };
    const bool isSrgb =
        isNear(gamma, kSrgbGamma) && std::equal(xy.begin(), xy.end(), srgbPoints.begin(), isNear);
    if (isSrgb || gamma == 0 || findNamed(metadata.pngColorChunks, "sRGB") != nullptr) return {};

    const ToneCurve curve(cmsBuildGamma(nullptr, 1 / gamma), cmsFreeToneCurve);
    const cmsCIExyY white{xy[0], xy[1], 1};
    if (model == ColorModel::Grey) {
        return serialize({cmsCreateGrayProfile(&white, curve.get()), cmsCloseProfile});
    }
    const cmsCIExyYTRIPLE primaries{{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
    const std::array curves{curve.get(), curve.get(), curve.get()};
    return serialize({cmsCreateRGBProfile(&white, &primaries, curves.data()), cmsCloseProfile});
}

Transform cmykTransform(ByteView profile) {
    Transform transform(nullptr, cmsDeleteTransform);
    if (!describes(profile, "CMYK")) return transform;
    const Profile cmyk(cmsOpenProfileFromMem(profile.data(), static_cast<cmsUInt32Number>(profile.size())),
                       cmsCloseProfile);
    const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
    if (cmyk) {
        transform.reset(
            cmsCreateTransform(cmyk.get(), TYPE_CMYK_8_REV, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, 0));
    }
    return transform;
}

void multiplyInks(std::span<std::uint8_t> row) {
    for (std::size_t i = 0; i < row.size(); i += 4) {
        for (std::size_t c = 0; c < 3; ++c) {
            row[i + c] = static_cast<std::uint8_t>((row[i + c] * row[i + 3] + 127) / 255);
        }
    }
}

}  // namespace

ColorModel settleColorModel(Picture& picture) {
    if (!picture.header.metadata.wasGrey) return ColorModel::Rgb;
    Image image = std::move(picture).whole();
    const ColorModel model = isGrey(image) ? ColorModel::Grey : ColorModel::Rgb;
    picture = std::move(image);
    return model;
}

ByteView fittingProfile(const Metadata& metadata, ColorModel model) {
    return describes(metadata.iccProfile, model == ColorModel::Grey ? "GRAY" : "RGB ")
               ? ByteView(metadata.iccProfile)
               : ByteView{};
}

Bytes equivalentProfile(const Metadata& metadata, ColorModel model) {
    const ByteView profile = fittingProfile(metadata, model);
    return profile.empty() ? profileFromPngChunks(metadata, model) : Bytes(profile.begin(), profile.end());
}

Picture cmykToSrgb(Picture inks) {
    Transform transform = cmykTransform(std::exchange(inks.header.metadata.iccProfile, {}));
    Picture colors = changingBands(std::move(inks), [transform = std::move(transform)](Image band) {
        for (int y = 0; y < band.height(); ++y) {
            const auto row = band.row<std::uint8_t>(y);
            if (transform) {
                cmsDoTransform(transform.get(), row.data(), row.data(),
                               static_cast<cmsUInt32Number>(band.width()));
            } else {
                multiplyInks(row);
            }
            for (std::size_t i = 3; i < row.size(); i += 4) row[i] = kFullScale<std::uint8_t>;
        }
        return band;
    });
    colors.header.knownOpaque = true;
    return colors;
}

}  // namespace fragmill
