#include <algorithm>
#include <array>
#include <map>

#include "core/support/encoding.h"
#include "core/support/enum_names.h"
#include "core/support/error.h"
#include "core/support/escape.h"
#include "core/support/suggest.h"
#include "core/support/text.h"
#include "filters/multipass/loose_json.h"
#include "filters/multipass/readers.h"

namespace fragmill::multipass {
namespace {

using Content = StandIn::Content;

constexpr std::string_view kCubeBuffer = "Cube A";

enum class InputType { Texture, Buffer, Cube, Volume, Video, Webcam, Sound, Keyboard, Other };

InputType inputTypeOf(const std::string& name) {
    using enum InputType;
    constexpr auto kTypes = enumNames<InputType>({{"texture", Texture},
                                                  {"buffer", Buffer},
                                                  {"cubemap", Cube},
                                                  {"volume", Volume},
                                                  {"video", Video},
                                                  {"webcam", Webcam},
                                                  {"music", Sound},
                                                  {"musicstream", Sound},
                                                  {"mic", Sound},
                                                  {"keyboard", Keyboard}});
    return valueIn(kTypes, name).value_or(Other);
}

// In the order of drawing. Sound is not drawn.
enum class PassType { Common, Buffer, Cube, Image, Sound };

std::optional<PassType> passTypeOf(const std::string& name) {
    using enum PassType;
    constexpr auto kTypes = enumNames<PassType>(
        {{"common", Common}, {"buffer", Buffer}, {"cubemap", Cube}, {"image", Image}, {"sound", Sound}});
    return valueIn(kTypes, name);
}

struct KnownId {
    std::string_view name;  // the site's id, and then the number that its API has for the same
    std::string_view number;
    std::string_view buffer;
    StandIn standIn;
};

constexpr std::array kKnownIds{
    KnownId{"4dXGR8", "257", "Buffer A"},
    KnownId{"XsXGR8", "258", "Buffer B"},
    KnownId{"4sXGR8", "259", "Buffer C"},
    KnownId{"XdfGR8", "260", "Buffer D"},
    KnownId{"4dX3Rr", "41", kCubeBuffer},
    KnownId{"4sf3Rn", "15", "", {Content::GreyNoise, {64, 64}}},
    KnownId{"4dXGzn", "17", "", {Content::GreyNoise, {256, 256}}},
    KnownId{"XdXGzn", "16", "", {Content::ColorNoise, {64, 64}}},
    KnownId{"Xsf3zn", "30", "", {Content::ColorNoise, {256, 256}}},
    KnownId{"XsBSR3", "14854", "", {Content::ColorNoise, {1024, 1024}}},
    KnownId{"Xdf3zn", "28", "", {Content::Bayer, {8, 8}}},
    KnownId{"Xsf3Rn", "14", "", {Content::Picture, {256, 32}}},
    KnownId{"4dfGRn", "5", "", {Content::Picture, {512, 512}}},
    KnownId{"4sfGRr", "39", "", {Content::GreyNoise, {32, 32}, 32}},
};

const KnownId* findKnown(const std::string& id) {
    const auto* found = std::ranges::find_if(
        kKnownIds, [&](const KnownId& known) { return known.name == id || known.number == id; });
    return found != kKnownIds.end() ? found : nullptr;
}

std::string eitherOf(const Json& object, std::string_view exported, std::string_view served) {
    return textOf(memberOf(object, object.contains(exported) ? exported : served));
}

std::string bufferNameOf(const std::string& id) {
    const KnownId* known = findKnown(id);
    return known != nullptr && !known->buffer.empty() ? std::string(known->buffer) : "Buffer " + id;
}

StandIn standInFor(InputType type, const KnownId* known) {
    if (type == InputType::Cube) return kSkyStandIn;
    if (type == InputType::Keyboard) return {Content::NoKeys, {256, 3}};
    if (type == InputType::Sound) return {Content::Silence, {512, 2}};
    if (type == InputType::Video || type == InputType::Webcam) return {Content::Picture, {640, 360}};
    const bool isVolume = type == InputType::Volume;
    if (known != nullptr && (known->standIn.layers > 1) == isVolume) return known->standIn;
    return isVolume ? StandIn{Content::ColorNoise, {32, 32}, 32} : StandIn{Content::Picture, {1024, 1024}};
}

// Only a file's own name counts. The site keeps a cube's other faces as NAME_1 to NAME_5.
Media mediaOf(const Json& input, InputType type) {
    const std::string id = textOf(memberOf(input, "id"));
    const Path file = Path(eitherOf(input, "filepath", "src")).filename();
    Media media{.name = fmt::format("{} {} {}", eitherOf(input, "type", "ctype"), id, file.native()),
                .standIn = standInFor(type, findKnown(id))};
    media.takesInput = media.standIn.content == Content::Picture;
    constexpr std::array kFromFiles{InputType::Texture, InputType::Video, InputType::Cube, InputType::Volume};
    if (file.empty() || std::ranges::count(kFromFiles, type) == 0) return media;
    media.files = {file};
    if (type != InputType::Cube) return media;
    for (int face = 1; face < kCubeFaces; ++face) {
        media.files.emplace_back(
            fmt::format("{}_{}{}", file.stem().native(), face, file.extension().native()));
    }
    return media;
}

Channel channelOf(const Json& input) {
    const InputType type = inputTypeOf(eitherOf(input, "type", "ctype"));
    const std::string id = textOf(memberOf(input, "id"));
    const std::string number = textOf(memberOf(input, "channel"));
    if (number.size() != 1 || number[0] < '0' || number[0] > '3')
        throw SetupError("an input's channel must be 0, 1, 2 or 3");
    const Json& sampler = memberOf(input, "sampler");
    const std::string filter = textOf(memberOf(sampler, "filter"));
    Channel channel{.sampler = "iChannel" + number, .isSrgb = truthOf(memberOf(sampler, "srgb"))};
    if (type == InputType::Cube) channel.kind = TextureKind::Cube;
    if (type == InputType::Volume) channel.kind = TextureKind::Volume;
    if (filter == "nearest") channel.sampling.filter = Sampling::Filter::Nearest;
    if (filter == "mipmap") channel.sampling.filter = Sampling::Filter::Trilinear;
    if (textOf(memberOf(sampler, "wrap")) == "repeat") channel.sampling.wrap = Sampling::Wrap::Repeat;
    if (type == InputType::Buffer || (type == InputType::Cube && bufferNameOf(id) == kCubeBuffer)) {
        channel.source = BufferName{bufferNameOf(id)};
        return channel;
    }
    const Media media = mediaOf(input, type);
    const bool isData = media.standIn.content == Content::Silence || media.standIn.content == Content::NoKeys;
    if (isData || !truthOf(memberOf(sampler, "vflip"))) channel.rows = Layout::TopDown;
    channel.source = media;
    return channel;
}

// An export is a shader or a list of them; the API wraps one in {"Shader": ...}.
const Json& shaderIn(const Json& file, const std::string& name, const RunContext& run) {
    const Json& list = file.contains("shaders") ? memberOf(file, "shaders") : file;
    if (list.is_array() && list.size() > 1)
        run.warn("{}: it holds {} shaders; only the first is drawn", name, list.size());
    const Json& first = list.is_array() && !list.empty() ? list.front() : list;
    return first.contains("Shader") ? memberOf(first, "Shader") : first;
}

void warnOfUnknownSettings(const Json& input, const std::string& pass, const RunContext& run) {
    const Json& sampler = memberOf(input, "sampler");
    warnOfUnknownKeys(input,
                      "id channel type ctype filepath src previewfilepath previewsrc sampler published",
                      fmt::format("{}: an input", pass), run);
    warnOfUnknownKeys(sampler, "filter wrap vflip srgb internal", fmt::format("{}: a sampler", pass), run);
    for (const auto& [key, known] :
         {std::pair("filter", "nearest linear mipmap"), {"wrap", "clamp repeat"}}) {
        const std::string value = textOf(memberOf(sampler, key));
        if (!value.empty() && !isAmongWords(value, known))
            run.warn("{}: a sampler has the unknown {} '{}', which is ignored", pass, key,
                     printableLine(value));
    }
}

class ExportReader {
public:
    explicit ExportReader(const ProgramRequest& request) : request_(request) {
        request_.dialect = shader_.dialect = &dialectNamed("shadertoy");
    }

    MultipassShader read(const Json& shader) {
        const Json& passes = memberOf(shader, "renderpass");
        if (!passes.is_array())
            throw SetupError("this JSON is not a Shadertoy export: it has no renderpass list");
        warnOfUnknownKeys(shader, "ver info renderpass flags",
                          fmt::format("{}: the export", request_.fragment.name()), request_.run);
        shader_.description = textOf(memberOf(memberOf(shader, "info"), "name"));
        std::multimap<PassType, const Json*> ordered;
        for (const Json& pass : passes) {
            const std::string name = textOf(memberOf(pass, "type"));
            const std::optional<PassType> type = passTypeOf(name);
            if (!type)
                request_.run.warn("{}: a pass of the unknown type '{}' is left out", request_.fragment.name(),
                                  name);
            if (type && type != PassType::Sound) ordered.emplace(*type, &pass);
        }
        if (ordered.count(PassType::Image) != 1) throw SetupError("a Shadertoy shader needs one Image pass");
        for (const auto& [type, pass] : ordered) add(*pass, type);
        for (const Buffer& buffer : shader_.buffers) {
            if (std::ranges::none_of(shader_.passes,
                                     [&](const Pass& pass) { return pass.target == buffer.name; }))
                request_.run.warn("{}: no pass draws {}, so it reads as zeros", request_.fragment.name(),
                                  buffer.name);
        }
        return std::move(shader_);
    }

private:
    void add(const Json& json, PassType type) {
        const Json& outputs = memberOf(json, "outputs");
        const std::string id =
            outputs.is_array() && !outputs.empty() ? textOf(memberOf(outputs.front(), "id")) : "";
        glsl::SourceFile code{request_.fragment.path, decodeText(asBytes(textOf(memberOf(json, "code")))),
                              "Image", true};
        if (type == PassType::Common) {
            code.part = "Common";
            request_.common = std::move(code);
            return;
        }
        Pass pass{.program = request_};
        const bool isCube = type == PassType::Cube;
        if (type != PassType::Image) {
            code.part = isCube ? std::string(kCubeBuffer) : bufferNameOf(id);
            pass.target = declare(code.part, isCube ? TextureKind::Cube : TextureKind::Flat);
        }
        if (isCube) pass.program.mainFile = "host/cubemap_main.glsl";
        warnOfUnknownKeys(json, "type code inputs outputs name description", code.name(), request_.run);
        for (const Json& input : memberOf(json, "inputs")) {
            warnOfUnknownSettings(input, code.name(), request_.run);
            Channel channel = withContext(code.part, [&] { return channelOf(input); });
            if (const auto* buffer = std::get_if<BufferName>(&channel.source))
                declare(buffer->name, channel.kind);
            if (pass.program.samplers.emplace(channel.sampler, channel.kind).second)
                pass.channels.push_back(std::move(channel));
        }
        pass.program.fragment = std::move(code);
        shader_.passes.push_back(std::move(pass));
    }

    const std::string& declare(const std::string& name, TextureKind kind) {
        if (const Buffer* known = findNamed(shader_.buffers, name)) {
            if (known->kind != kind) throw SetupError("{} is used both as a cube map and as a picture", name);
            return name;
        }
        shader_.buffers.push_back(kind == TextureKind::Cube
                                      ? Buffer{.name = name, .kind = kind, .width = "1024", .height = "1024"}
                                      : Buffer{name});
        return name;
    }

    ProgramRequest request_;
    MultipassShader shader_;
};

}  // namespace

std::optional<MultipassShader> readShadertoyJson(const ProgramRequest& request) {
    const std::string_view text = trim(request.fragment.text);
    if (extensionOf(request.fragment.path) != "json" && !text.starts_with('{') && !text.starts_with('['))
        return std::nullopt;
    const std::string name = request.fragment.name();
    const Json file = parseJson(request.fragment.text, name);
    return withContext(name, [&] { return ExportReader(request).read(shaderIn(file, name, request.run)); });
}

}  // namespace fragmill::multipass
