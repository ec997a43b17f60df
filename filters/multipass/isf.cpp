#include <algorithm>
#include <cmath>

#include "core/support/enum_names.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/suggest.h"
#include "core/support/text.h"
#include "filters/multipass/loose_json.h"
#include "filters/multipass/readers.h"

// The Interactive Shader Format, versions 1 and 2: GLSL after a comment that describes it in JSON.
namespace fragmill::multipass {
namespace {

using Kind = ValueType::Kind;

enum class IsfType { Float, Long, Bool, Event, Point, Color, Image, Cube, Wave, Spectrum };

IsfType typeOf(const Json& input) {
    using enum IsfType;
    constexpr auto kTypes = enumNames<IsfType>({{"float", Float},
                                                {"long", Long},
                                                {"bool", Bool},
                                                {"event", Event},
                                                {"point2D", Point},
                                                {"color", Color},
                                                {"image", Image},
                                                {"cube", Cube},
                                                {"audio", Wave},
                                                {"audioFFT", Spectrum}});
    const std::string name = textOf(memberOf(input, "TYPE"));
    if (const std::optional<IsfType> type = valueIn(kTypes, name)) return *type;
    throw SetupError("an input has the unknown TYPE '{}'", name);
}

// The input must not be a texture.
ValueType valueTypeOf(IsfType type) {
    if (type == IsfType::Long) return {Kind::Int};
    if (type == IsfType::Bool || type == IsfType::Event) return {Kind::Bool};
    if (type == IsfType::Point) return {Kind::Float, 2};
    return type == IsfType::Color ? ValueType{Kind::Float, 4} : ValueType{Kind::Float};
}

// Version 1 began these names with vv_.
glsl::SourceFile inVersion2(glsl::SourceFile file) {
    file.text = replaceAll(replaceAll(std::move(file.text), "vv_FragNormCoord", "isf_FragNormCoord"),
                           "vv_vertShaderInit", "isf_vertShaderInit");
    return file;
}

std::string glslNameIn(const Json& object, std::string_view key) {
    std::string name = textOf(memberOf(object, key));
    if (name.empty() || isDigit(name[0]) || !std::ranges::all_of(name, isWordCharacter))
        throw SetupError("the {} '{}' is not a name for GLSL", key, name);
    return name;
}

std::vector<double> numbersOf(const Json& value, std::size_t count, double otherwise) {
    std::vector<double> numbers(count, numberOf(value).value_or(otherwise));
    if (!value.is_array()) return numbers;
    for (std::size_t i = 0; i < std::min(count, value.size()); ++i)
        numbers[i] = numberOf(value[i]).value_or(otherwise);
    return numbers;
}

std::string menuOf(const Json& input) {
    const Json& values = memberOf(input, "VALUES");
    const Json& labels = memberOf(input, "LABELS");
    if (!values.is_array() || !labels.is_array()) return {};
    std::vector<std::string> entries;
    for (std::size_t i = 0; i < std::min(values.size(), labels.size()); ++i) {
        entries.push_back(fmt::format("{} is {}", textOf(values[i]), textOf(labels[i])));
    }
    return join(entries, ", ");
}

// As Vidvox's own host does it: without a default, a float starts in the middle of its range and a bool is
// true.
Parameter parameterOf(const Json& input, IsfType type) {
    Parameter parameter{.name = glslNameIn(input, "NAME"),
                        .type = valueTypeOf(type),
                        .help = textOf(memberOf(input, "LABEL"))};
    const auto least = numberOf(memberOf(input, "MIN"));
    const auto most = numberOf(memberOf(input, "MAX"));
    if (least && most && *least <= *most && (type == IsfType::Float || type == IsfType::Long))
        parameter.range = {*least, *most};
    double usual = type == IsfType::Bool ? 1 : 0;
    if (type == IsfType::Float && parameter.range)
        usual = (parameter.range->least + parameter.range->most) / 2;
    if (type == IsfType::Long) usual = numbersOf(memberOf(input, "VALUES"), 1, 0)[0];
    std::vector<std::string> values;
    for (double value : numbersOf(memberOf(input, "DEFAULT"), parameter.type.components(), usual)) {
        if (parameter.range) value = std::clamp(value, parameter.range->least, parameter.range->most);
        values.push_back(fmt::format("{}", type == IsfType::Long ? std::trunc(value) : value));
        if (parameter.type.kind == Kind::Bool) values.back() = value != 0 ? "true" : "false";
    }
    parameter.defaultText = join(values, ",");
    if (const std::string menu = menuOf(input); !menu.empty())
        parameter.help += (parameter.help.empty() ? "" : ": ") + menu;
    return parameter;
}

// Authors add keys of their own at the top, for credits and the like. Text there cannot change the picture.
void warnOfUnknownIsfKeys(Json header, const std::string& name, const RunContext& run) {
    const auto checkEach = [&](std::string_view list, std::string_view known) {
        for (const Json& entry : memberOf(header, list))
            warnOfUnknownKeys(entry, known, fmt::format("{}: an entry of {}", name, list), run);
    };
    checkEach("INPUTS", "NAME TYPE DEFAULT MIN MAX VALUES IDENTITY LABEL LABELS DESCRIPTION GROUP");
    checkEach("PASSES", "TARGET PERSISTENT FLOAT WIDTH HEIGHT DESCRIPTION");
    checkEach("PERSISTENT_BUFFERS", "PERSISTENT FLOAT WIDTH HEIGHT DESCRIPTION");
    checkEach("IMPORTED", "NAME PATH TYPE DESCRIPTION");
    for (auto entry = header.begin(); entry != header.end();)
        entry = entry->is_string() ? header.erase(entry) : std::next(entry);
    warnOfUnknownKeys(
        header,
        "INPUTS PASSES PERSISTENT_BUFFERS IMPORTED ISFVSN VSN CATEGORIES CREDIT DESCRIPTION KEYWORDS TAGS",
        fmt::format("{}: the ISF header", name), run);
}

class IsfReader {
public:
    explicit IsfReader(const ProgramRequest& request) : pass_{.program = request} {
        pass_.program.dialect = shader_.dialect = &dialectNamed("isf");
        pass_.program.declarations = "uniform int PASSINDEX;";
        pass_.program.fragment = inVersion2(request.fragment);
        for (const char* extension : {".vs", ".vert"}) {
            const Path beside = Path(request.fragment.path).replace_extension(extension);
            if (!pass_.program.vertex && identityOf(beside))
                pass_.program.vertex = glsl::SourceFile::load(beside, request.run);
        }
        if (pass_.program.vertex) pass_.program.vertex = inVersion2(*pass_.program.vertex);
    }

    MultipassShader read(const Json& json) {
        shader_.description = textOf(memberOf(json, "DESCRIPTION"));
        for (const Json& input : memberOf(json, "INPUTS")) addInput(input);
        chooseInput();
        for (const auto& [key, entry] : memberOf(json, "IMPORTED").items())
            addImport(entry.contains("NAME") ? textOf(memberOf(entry, "NAME")) : key, entry);
        for (const auto& [key, entry] : memberOf(json, "PERSISTENT_BUFFERS").items()) {
            describeBuffer(entry.is_string() ? textOf(entry) : key, entry).lifetime =
                PassBuffer::Lifetime::Sequence;
        }
        std::vector<std::optional<std::string>> targets;
        for (const Json& pass : memberOf(json, "PASSES")) {
            targets.emplace_back();
            if (pass.contains("TARGET"))
                targets.back() = describeBuffer(glslNameIn(pass, "TARGET"), pass).name;
        }
        if (targets.empty()) targets.emplace_back();
        addPasses(targets);
        return std::move(shader_);
    }

private:
    void addInput(const Json& input) {
        const IsfType type = typeOf(input);
        const std::string name = glslNameIn(input, "NAME");
        if (findNamed(shader_.parameters, name) != nullptr || pass_.program.samplers.contains(name)) return;
        const auto samples =
            static_cast<int>(std::clamp(numberOf(memberOf(input, "MAX")).value_or(512), 1.0, 4096.0));
        if (type == IsfType::Image)
            return addChannel({.sampler = name,
                               .source = Media{.name = name, .standIn = {StandIn::Content::Blank, {1, 1}}}});
        if (type == IsfType::Cube)
            return addChannel({.sampler = name,
                               .source = Media{.name = name, .standIn = kSkyStandIn},
                               .kind = TextureKind::Cube,
                               .rows = Layout::TopDown});
        if (type == IsfType::Wave || type == IsfType::Spectrum) {
            const StandIn silence{type == IsfType::Wave ? StandIn::Content::Silence : StandIn::Content::Blank,
                                  {samples, 1}};
            return addChannel({.sampler = name, .source = Media{.name = name, .standIn = silence}});
        }
        const Parameter& parameter = shader_.parameters.emplace_back(parameterOf(input, type));
        pass_.program.declarations +=
            fmt::format("uniform {} {};", parameter.type.spelling(), parameter.name);
    }

    // A transition's progress follows the frames unless it is set.
    void chooseInput() {
        const auto mediaOf = [&](std::string_view name) -> Media* {
            const auto channel = std::ranges::find(pass_.channels, name, &Channel::sampler);
            return channel != pass_.channels.end() && channel->kind == TextureKind::Flat
                       ? std::get_if<Media>(&channel->source)
                       : nullptr;
        };
        Media* input = mediaOf("inputImage") != nullptr ? mediaOf("inputImage") : mediaOf("startImage");
        for (const Channel& channel : pass_.channels) {
            Media* media = mediaOf(channel.sampler);
            if (input == nullptr && media != nullptr && media->standIn.size == Size{1, 1}) input = media;
        }
        if (input != nullptr) *input = {.name = input->name, .takesInput = true};
        if (Media* end = mediaOf("endImage")) {
            end->isPicture = true;
            end->standIn = {StandIn::Content::ColorNoise, {8, 8}};
            shader_.aliases["to"] = "endImage";
            if (Parameter* progress = findNamed(shader_.parameters, "progress"))
                progress->defaultText.reset();
        }
    }

    void addImport(const std::string& name, const Json& entry) {
        Media media{.name = name, .isRequired = true};
        for (const Json& path : memberOf(entry, "PATH"))
            media.files.push_back(std::filesystem::absolute(pass_.program.fragment.path).parent_path() /
                                  textOf(path));
        if (media.files.empty()) throw SetupError("the imported image '{}' has no PATH", name);
        const bool isCube = media.files.size() > 1;
        addChannel({.sampler = name,
                    .source = media,
                    .kind = isCube ? TextureKind::Cube : TextureKind::Flat,
                    .rows = isCube ? Layout::TopDown : Layout::BottomUp});
    }

    Buffer& describeBuffer(const std::string& name, const Json& entry) {
        Buffer* buffer = findNamed(shader_.buffers, name);
        if (buffer == nullptr) {
            buffer = &shader_.buffers.emplace_back(
                Buffer{.name = name, .format = std::nullopt, .lifetime = PassBuffer::Lifetime::Frame});
            addChannel({name, BufferName{name}});
        }
        if (truthOf(memberOf(entry, "FLOAT"))) buffer->format = TextureFormat::Rgba32Float;
        if (truthOf(memberOf(entry, "PERSISTENT"))) buffer->lifetime = PassBuffer::Lifetime::Sequence;
        if (entry.contains("WIDTH")) buffer->width = textOf(memberOf(entry, "WIDTH"));
        if (entry.contains("HEIGHT")) buffer->height = textOf(memberOf(entry, "HEIGHT"));
        return *buffer;
    }

    // The names with underscores are no part of the specification, but published files read them.
    void addChannel(Channel channel) {
        if (channel.sampler.empty() || !std::ranges::all_of(channel.sampler, isWordCharacter))
            throw SetupError("'{}' is not a name for GLSL", channel.sampler);
        if (!pass_.program.samplers.emplace(channel.sampler, channel.kind).second)
            throw SetupError("two images are called {}", channel.sampler);
        std::vector<Assignment>& defines = pass_.program.environment.defines;
        defines.push_back(
            {fmt::format("_{}_imgSize", channel.sampler), fmt::format("IMG_SIZE({})", channel.sampler)});
        defines.push_back({fmt::format("_{}_imgRect", channel.sampler), "vec4(0.0, 0.0, 1.0, 1.0)"});
        defines.push_back({fmt::format("_{}_flip", channel.sampler), "false"});
        pass_.channels.push_back(std::move(channel));
    }

    void addPasses(const std::vector<std::optional<std::string>>& targets) {
        if (targets.size() > limits::kShaderPasses)
            throw SetupError("{} passes are more than the limit of {}", targets.size(),
                             limits::kShaderPasses);
        for (const std::optional<std::string>& target : targets) {
            pass_.uniforms["PASSINDEX"] = {static_cast<double>(shader_.passes.size())};
            pass_.target = target;
            shader_.passes.push_back(pass_);
        }
    }

    Pass pass_;  // all are the same but for their targets
    MultipassShader shader_;
};

}  // namespace

std::optional<MultipassShader> readIsf(const ProgramRequest& request) {
    const std::string_view text = request.fragment.text;
    const std::size_t open = text.find("/*");
    const std::string_view comment =
        open == std::string_view::npos ? "" : text.substr(open + 2, text.find("*/", open + 2) - open - 2);
    const bool isNamed = request.dialect == &dialectNamed("isf");
    const bool hasKey = std::ranges::any_of(
        splitAtSpaces("INPUTS ISFVSN PASSES CATEGORIES DESCRIPTION CREDIT"), [&](std::string_view key) {
            return comment.find(fmt::format("\"{}\"", key)) != std::string_view::npos;
        });
    const bool isDescribed =
        trim(comment).starts_with('{') &&
        (isNamed || (request.dialect == nullptr &&
                     (hasKey || text.find("isf_FragNormCoord") != std::string_view::npos)));
    if (!isDescribed && !isNamed) return std::nullopt;
    const std::string name = request.fragment.name();
    const Json json =
        isDescribed ? parseJson(comment, name,
                                1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, open), '\n')))
                    : Json::object();
    warnOfUnknownIsfKeys(json, name, request.run);
    return withContext(name, [&] { return IsfReader(request).read(json); });
}

}  // namespace fragmill::multipass
