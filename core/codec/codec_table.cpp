#include "core/codec/codec.h"
#include "core/codec/gif.h"
#include "core/codec/jpeg.h"
#include "core/codec/png.h"
#include "core/codec/pnm.h"
#include "core/codec/signatures.h"
#include "core/codec/stb.h"
#include "core/codec/video.h"
#include "core/codec/webp.h"
#include "core/codec/y4m.h"

namespace fragmill {
namespace {

using namespace signature;
using Animates = Codec::Animates;
using Start = std::string_view;

// clang-format off

// The first row that recognizes a file reads it, so vague signatures come late.
std::vector<Codec> makeTable() {
    return {
        {.name = "PNG", .extensions = {"png"},
         .recognizes = [](Start start) { return start.starts_with("\x89PNG"); },
         .holds = {.depth = Depth::Bits16, .alpha = true, .profile = true, .animates = Animates::InPlace},
         .notes = "`--compression small` takes several times as long",
         .read = readPng, .measure = measurePng, .write = writePng, .animate = animatePng},
        {.name = "APNG", .extensions = {"apng"},
         .holds = {.depth = Depth::Bits16, .alpha = true, .profile = true, .animates = Animates::Always},
         .read = readPng, .write = writePng, .animate = animatePng},
        {.name = "JPEG", .extensions = {"jpg", "jpeg"},
         .recognizes = [](Start start) { return start.starts_with("\xFF\xD8\xFF"); },
         .holds = {.profile = true, .longestSide = 65'500},
         .notes = "Also progressive, arithmetic and CMYK, but not 12-bit. Colour is subsampled below `--quality` 90",
         .read = readJpeg, .measure = measureJpeg, .write = writeJpeg},
        {.name = "WebP", .extensions = {"webp"},
         .recognizes = [](Start start) { return hasAt(start, 8, "WEBP"); },
         .holds = {.alpha = true, .profile = true, .animates = Animates::Optionally, .longestSide = 16'383},
         .notes = "`--quality 100` is lossless, and the default for a lossless WebP input",
         .read = readWebP, .write = writeWebP, .animate = animateWebP},
        {.name = "GIF", .extensions = {"gif"},
         .recognizes = [](Start start) { return start.starts_with("GIF87a") || start.starts_with("GIF89a"); },
         .holds = {.alpha = true, .animates = Animates::Always, .longestSide = UINT16_MAX},
         .notes = "Exact up to 256 colours, then reduced; `--dither` hides the bands. Alpha is all or nothing",
         .read = readGif, .write = writeGif, .animate = animateGif},
        {.name = "camera raw", .recognizes = isCameraRaw},
        {.name = "TIFF", .extensions = {"tif", "tiff"}, .recognizes = isTiff},
        {.name = "AVIF", .extensions = {"avif"}, .recognizes = isAvif},
        {.name = "HEIC", .extensions = {"heic", "heif"}, .recognizes = isHeic},
        {.name = "JPEG XL", .extensions = {"jxl"},
         .recognizes = [](Start start) { return start.starts_with("\xFF\x0A") || hasAt(start, 4, "JXL \r\n"); }},
        {.name = "OpenEXR", .recognizes = [](Start start) { return start.starts_with("\x76\x2F\x31\x01"); }},
        {.name = "HDR", .extensions = {"hdr"},
         .recognizes = [](Start start) { return start.starts_with("#?RADIANCE") || start.starts_with("#?RGBE"); },
         .holds = {.depth = Depth::Float},
         .notes = "Radiance",
         .read = readHdr, .write = writeHdr},
        {.name = "PPM", .extensions = {"ppm"},
         .recognizes = [](Start start) { return isNetpbm(start, "36"); },
         .holds = {.depth = Depth::Bits16}, .isForPipes = true,
         .read = readPnm, .measure = measurePnm, .write = writePpm},
        {.name = "PGM", .extensions = {"pgm"},
         .recognizes = [](Start start) { return isNetpbm(start, "25"); },
         .holds = {.depth = Depth::Bits16}, .isForPipes = true,
         .notes = "Grey",
         .read = readPnm, .measure = measurePnm, .write = writePgm},
        {.name = "PBM", .extensions = {"pbm"},
         .recognizes = [](Start start) { return isNetpbm(start, "14"); },
         .isForPipes = true,
         .notes = "Black and white",
         .read = readPnm, .measure = measurePnm, .write = writePbm},
        {.name = "PNM", .extensions = {"pnm"},
         .holds = {.depth = Depth::Bits16}, .isForPipes = true,
         .notes = "PGM or PPM, as the picture needs",
         .read = readPnm, .write = writePnm},
        {.name = "PAM", .extensions = {"pam"}, .recognizes = isPam,
         .holds = {.depth = Depth::Bits16, .alpha = true}, .isForPipes = true,
         .read = readPnm, .measure = measurePnm, .write = writePam},
        {.name = "PSD", .extensions = {"psd"},
         .recognizes = [](Start start) { return start.starts_with("8BPS"); },
         .holds = {.alpha = true},
         .notes = "The merged picture, of 8-bit RGB",
         .read = readPsd},
        {.name = "BMP", .extensions = {"bmp"}, .recognizes = isBmp,
         .holds = {.alpha = true},
         .read = readBmp, .write = writeBmp},
        {.name = "ICO", .extensions = {"ico"}, .recognizes = isIco},
        {.name = "Y4M", .extensions = {"y4m"},
         .recognizes = [](Start start) { return start.starts_with("YUV4MPEG2 "); },
         .holds = {.depth = Depth::Bits16, .animates = Animates::Always}, .isVideo = true,
         .read = readY4m, .readPipe = readY4mPipe, .animate = animateY4m},
        {.name = "MOV", .extensions = {"mov"}, .recognizes = isQuickTime,
         .holds = {.animates = Animates::Always}, .isVideo = true,
         .notes = "Through ffmpeg; written as H.264",
         .read = readVideo, .animate = animateMov},
        {.name = "MP4", .extensions = {"mp4", "m4v"},
         .recognizes = [](Start start) { return hasAt(start, 4, "ftyp"); },
         .holds = {.animates = Animates::Always}, .isVideo = true,
         .notes = "Through ffmpeg; written as H.264",
         .read = readVideo, .animate = animateMp4},
        {.name = "WebM", .extensions = {"webm"},
         .recognizes = [](Start start) { return isMatroska(start) && start.substr(0, 64).find("webm") != Start::npos; },
         .holds = {.animates = Animates::Always}, .isVideo = true,
         .notes = "Through ffmpeg; written as VP9",
         .read = readVideo, .animate = animateWebM},
        {.name = "Matroska", .extensions = {"mkv"}, .recognizes = isMatroska,
         .holds = {.animates = Animates::Always}, .isVideo = true,
         .notes = "Through ffmpeg; written as H.264",
         .read = readVideo, .animate = animateMatroska},
        {.name = "JPEG 2000",
         .recognizes = [](Start start) { return hasAt(start, 4, "jP  \r\n") || start.starts_with("\xFF\x4F\xFF\x51"); }},
        {.name = "AVI", .recognizes = [](Start start) { return hasAt(start, 8, "AVI "); }, .isVideo = true},
        {.name = "QOI", .recognizes = [](Start start) { return start.starts_with("qoif"); }},
        {.name = "DDS", .recognizes = [](Start start) { return start.starts_with("DDS |"); }},
        {.name = "PCX", .recognizes = [](Start start) { return start.starts_with("\x0A\x05\x01"); }},
        {.name = "XCF", .recognizes = [](Start start) { return start.starts_with("gimp xcf"); }},
        {.name = "SVG", .recognizes = isSvg},
        {.name = "TGA", .extensions = {"tga"}, .recognizes = isTga,
         .holds = {.alpha = true, .longestSide = UINT16_MAX},
         .read = readTga, .write = writeTga},
    };
}

// clang-format on

}  // namespace

const std::vector<Codec>& codecs() {
    static const std::vector<Codec> table = makeTable();
    return table;
}

}  // namespace fragmill
