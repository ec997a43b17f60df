#include "core/codec/file_kind.h"

#include <algorithm>

#include "core/codec/common/signatures.h"
#include "core/codec/common/text_signatures.h"
#include "core/system/input_file.h"

namespace fragmill {
namespace {

// The first row that recognizes a file names it, so vague signatures come late.
std::vector<FileKind> makeKinds() {
    using namespace signature;
    using enum FileFamily;
    using Format = FileFormat;
    using Start = std::string_view;
    constexpr Format kRefused = Format::Unsupported;
    // clang-format off
    return {
        {"PNG", Picture, Format::Png, [](Start start) { return start.starts_with("\x89PNG"); }},
        {"JPEG", Picture, Format::Jpeg, [](Start start) { return start.starts_with("\xFF\xD8\xFF"); }},
        {"WebP", Picture, Format::WebP, [](Start start) { return hasAt(start, 8, "WEBP"); }},
        {"GIF", Picture, Format::Gif,
         [](Start start) { return start.starts_with("GIF87a") || start.starts_with("GIF89a"); }},
        {"camera raw", Picture, kRefused, isCameraRaw},
        {"TIFF", Picture, Format::Tiff, isTiff},
        {"AVIF", Picture, Format::Avif, isAvif},
        {"HEIC", Picture, Format::Heic, isHeic},
        {"JPEG XL", Picture, Format::JpegXl,
         [](Start start) { return start.starts_with("\xFF\x0A") || hasAt(start, 4, "JXL \r\n"); }},
        {"EXR", Picture, Format::Exr, [](Start start) { return start.starts_with("\x76\x2F\x31\x01"); }},
        {"HDR", Picture, Format::Hdr,
         [](Start start) { return start.starts_with("#?RADIANCE") || start.starts_with("#?RGBE"); }},
        {"PPM", Picture, Format::Ppm, [](Start start) { return isNetpbm(start, "36"); }},
        {"PGM", Picture, Format::Pgm, [](Start start) { return isNetpbm(start, "25"); }},
        {"PBM", Picture, Format::Pbm, [](Start start) { return isNetpbm(start, "14"); }},
        {"PAM", Picture, Format::Pam, isPam},
        {"PSD", Picture, Format::Psd, [](Start start) { return start.starts_with("8BPS"); }},
        {"BMP", Picture, Format::Bmp, isBmp},
        {"ICO", Picture, Format::Ico, isIco},
        {"Y4M", Video, Format::Y4m, [](Start start) { return start.starts_with("YUV4MPEG2 "); }},
        {"MOV", Video, Format::Mov, isQuickTime},
        {"MP4", Video, Format::Mp4, [](Start start) { return hasAt(start, 4, "ftyp"); }},
        {"WebM", Video, Format::WebM,
         [](Start start) { return isMatroska(start) && start.substr(0, 64).find("webm") != Start::npos; }},
        {"Matroska", Video, Format::Matroska, isMatroska},
        {"JPEG 2000", Picture, kRefused,
         [](Start start) { return hasAt(start, 4, "jP  \r\n") || start.starts_with("\xFF\x4F\xFF\x51"); }},
        {"AVI", Video, kRefused, [](Start start) { return hasAt(start, 8, "AVI "); }},
        {"MPEG-TS", Video, kRefused, isTransportStream},
        {"QOI", Picture, kRefused, [](Start start) { return start.starts_with("qoif"); }},
        {"DDS", Picture, kRefused, [](Start start) { return start.starts_with("DDS |"); }},
        {"PCX", Picture, kRefused, [](Start start) { return start.starts_with("\x0A\x05\x01"); }},
        {"XCF", Picture, kRefused, [](Start start) { return start.starts_with("gimp xcf"); }},
        {"SVG", Picture, kRefused, isSvg},
        {"TGA", Picture, Format::Tga, isTga},

        {"PDF", Document, kRefused, [](Start start) { return start.starts_with("%PDF-"); }},

        {"STL", Model, kRefused, isStl, {"stl"}},
        {"PLY", Model, kRefused,
         [](Start start) { return start.starts_with("ply\n") || start.starts_with("ply\r"); }, {"ply"}},
        {"glTF", Model, kRefused, isGltf, {"gltf", "glb"}},
        {"FBX", Model, kRefused,
         [](Start start) { return start.starts_with("Kaydara FBX") || start.starts_with("; FBX "); }, {"fbx"}},
        {"COLLADA", Model, kRefused, [](Start start) { return start.find("<COLLADA") != Start::npos; }, {"dae"}},
        {"USD", Model, kRefused, [](Start start) { return start.starts_with("#usda") || start.starts_with("PXR-USDC"); },
         {"usd", "usda", "usdc", "usdz"}},
        {"Blender", Model, kRefused, [](Start start) { return start.starts_with("BLENDER"); }, {"blend"}},
        {"STEP", Model, kRefused, [](Start start) { return start.starts_with("ISO-10303-21;"); }, {"step", "stp"}},
        {"3DS", Model, kRefused, nullptr, {"3ds"}},
        {"3MF", Model, kRefused, nullptr, {"3mf"}},

        {"SPIR-V", Shader, kRefused, [](Start start) { return start.starts_with("\x03\x02\x23\x07"); }, {"spv"}},
        {"Shadertoy", Shader, Format::ShadertoyExport, isShadertoyExport},
        {"Godot", Shader, kRefused, isGodotShader, {"gdshader"}},
        {"RetroArch", Shader, Format::Glsl, isRetroArchShader, {"slangp", "glslp", "slang"}},
        {"mpv", Shader, Format::Glsl, isMpvShader, {"hook"}},
        {"Unity", Shader, kRefused, isUnityShader},
        {"ReShade", Shader, kRefused, isReShadeShader},
        {"Metal", Shader, kRefused, isMetalShader, {"metal"}},
        {"HLSL", Shader, kRefused, isHlsl, {"hlsl"}},
        {"WGSL", Shader, kRefused, isWgsl, {"wgsl"}},
        {"GLSL", Shader, Format::Glsl, isGlsl, {"frag", "vert", "glsl", "fs", "fsh"}},

        {"Life", Pattern, Format::LifePattern, isLifePattern, {"rle", "mc", "cells"}},
        {"TOML", Scene, Format::Scene, isScene, {"toml"}},
        {"OBJ", Model, Format::Obj, isObj, {"obj"}},
    };
    // clang-format on
}

template <typename Test>
const FileKind* findKind(Test test) {
    const auto found = std::ranges::find_if(fileKinds(), test);
    return found != fileKinds().end() ? &*found : nullptr;
}

const FileKind* kindNamedBy(const Path& name) {
    const std::string extension = extensionOf(name);
    return findKind([&](const FileKind& kind) { return std::ranges::count(kind.extensions, extension) > 0; });
}

}  // namespace

std::span<const FileKind> fileKinds() {
    static const std::vector<FileKind> kinds = makeKinds();
    return kinds;
}

const FileKind* identifyPicture(ByteView start) {
    const std::string_view text = asText(start).substr(0, kSignatureBytes);
    return findKind([&](const FileKind& kind) { return kind.holdsPixels() && kind.recognizes(text); });
}

const FileKind* identifyFile(ByteView start, const Path& name) {
    if (const FileKind* picture = identifyPicture(start)) return picture;
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    std::string_view text = asText(start).substr(0, kTextSignatureBytes);
    if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
    const FileKind* known = findKind([&](const FileKind& kind) {
        return !kind.holdsPixels() && kind.recognizes != nullptr && kind.recognizes(text);
    });
    return known != nullptr ? known : kindNamedBy(name);
}

bool isNamedAs(FileFamily family, const Path& name) {
    const FileKind* kind = kindNamedBy(name);
    return kind != nullptr && kind->family == family && kind->isSupported();
}

std::string explainKind(const FileKind& kind) {
    const auto either = [&](std::string_view ifSupported, std::string_view ifNot) {
        return fmt::format(fmt::runtime(kind.isSupported() ? ifSupported : ifNot), kind.name);
    };
    constexpr std::string_view kConvertToPicture =
        "fragmill does not read {}; convert it to PNG or JPEG first";
    switch (kind.family) {
        case FileFamily::Picture:
            return either("this is an image ({}); filter it with 'fragmill apply'", kConvertToPicture);
        case FileFamily::Video:
            return either("this is a video ({}); filter it with 'fragmill apply'",
                          "fragmill does not read {}; convert it to MP4 first");
        case FileFamily::Shader:
            return either(
                "this is a {} shader; draw it with 'fragmill render', or use it as a filter",
                "fragmill does not run {} shaders; port it to plain GLSL or to Shadertoy's mainImage()");
        case FileFamily::Model:
            return either("this is an {} model; 'fragmill render' draws it if its name ends in .obj",
                          "fragmill does not read {} models; convert it to OBJ first");
        case FileFamily::Scene:
            return "this is a scene; 'fragmill render' draws it if its name ends in .toml";
        case FileFamily::Pattern: return "this is a Life pattern; run it with 'fragmill life'";
        case FileFamily::Document: break;
    }
    return either("", kConvertToPicture);
}

void refuseOtherKinds(FileFamily family, const Path& path) {
    // A pipe cannot be read a second time.
    if (!modificationTimeOf(path)) return;
    const Bytes start = orAbortRun([&] { return peekAtFile(path, kTextSignatureBytes); });
    const FileKind* kind = identifyFile(start, path);
    if (kind == nullptr || (kind->family == family && kind->isSupported())) return;
    throw SetupError("{}: {}", nameOf(path), explainKind(*kind));
}

}  // namespace fragmill
