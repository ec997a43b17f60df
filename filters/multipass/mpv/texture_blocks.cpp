#include "filters/multipass/mpv/texture_blocks.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <climits>
#include <cmath>

#include "core/support/bytes.h"
#include "core/support/enum_names.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::multipass::mpv {
namespace {

enum class SampleType { Unorm8, Unorm16, Half, Float };

struct TexelFormat {
    std::size_t channels = 0;
    SampleType samples = SampleType::Unorm8;
};

std::size_t bytesOf(SampleType type) {
    if (type == SampleType::Unorm8) return 1;
    return type == SampleType::Float ? sizeof(float) : sizeof(std::uint16_t);
}

// The hosts take the data of a "16f" format as 32-bit floats, and only that of "16hf" as halves.
TexelFormat texelFormatIn(const Directive& directive) {
    constexpr auto kSampleTypes = enumNames<SampleType>({{"8", SampleType::Unorm8},
                                                         {"16", SampleType::Unorm16},
                                                         {"16hf", SampleType::Half},
                                                         {"16f", SampleType::Float},
                                                         {"32f", SampleType::Float}});
    const std::string_view name = directive.argument;
    const std::string_view channels(name.begin(), std::ranges::find_if(name, isDigit));
    const std::optional<SampleType> samples = valueIn(kSampleTypes, name.substr(channels.size()));
    if (channels.empty() || !std::string_view("rgba").starts_with(channels) || !samples)
        directive.fail(
            "fragmill does not read '{}'; a format is r, rg, rgb or rgba, and then 8, 16, 16f, 16hf or 32f",
            name);
    return {channels.size(), *samples};
}

std::vector<int> sidesIn(const Directive& directive) {
    std::vector<int> sides;
    for (const std::string_view word : splitAtSpaces(directive.argument)) {
        const std::int64_t side = parseInteger(word).value_or(0);
        if (side < 1 || side > limits::kBufferSide)
            directive.fail("'{}' is not a side from 1 to {}", word, limits::kBufferSide);
        sides.push_back(static_cast<int>(side));
    }
    if (sides.size() == 1) directive.fail("OpenGL ES has no 1D textures; give this one a height of 1");
    if (sides.empty() || sides.size() > 3) directive.fail("it takes a width, a height, and perhaps a depth");
    if (sides.size() == 3 && std::ranges::max(sides) > limits::kVolumeSide)
        directive.fail("a side of this volume is beyond the limit of {}", limits::kVolumeSide);
    return sides;
}

Bytes bytesIn(const Block& block) {
    constexpr int kHexadecimal = 16;
    std::string digits;
    for (const std::string_view line : split(block.body, '\n')) digits += line.substr(0, line.find("//"));
    std::erase_if(digits, isSpace);
    Bytes bytes(digits.size() / 2);
    bool isValid = digits.size() % 2 == 0;
    for (std::size_t i = 0; i < bytes.size() && isValid; ++i) {
        const char* pair = &digits[2 * i];
        isValid = std::from_chars(pair, pair + 2, bytes[i], kHexadecimal).ptr == pair + 2;
    }
    if (!isValid) block.require("TEXTURE").fail("its data is not pairs of hexadecimal digits");
    return bytes;
}

double fromHalf(std::uint32_t bits) {
    constexpr int kFractionBits = 10;
    constexpr std::uint32_t kOne = 1U << kFractionBits;
    constexpr std::uint32_t kLargestExponent = 31;
    constexpr int kBias = 15;
    constexpr std::uint32_t kSign = 0x8000;
    const std::uint32_t exponent = bits >> kFractionBits & kLargestExponent;
    const std::uint32_t significand = bits % kOne + (exponent > 0 ? kOne : 0);
    const double magnitude =
        exponent == kLargestExponent
            ? HUGE_VAL
            : std::ldexp(significand, static_cast<int>(std::max(exponent, 1U)) - kBias - kFractionBits);
    return (bits & kSign) != 0 ? -magnitude : magnitude;
}

// Removes one sample, whose lowest byte comes first.
double takeSample(ByteView& data, SampleType type) {
    std::uint32_t bits = 0;
    for (std::size_t i = bytesOf(type); i > 0; --i) bits = bits << CHAR_BIT | data[i - 1];
    data = data.subspan(bytesOf(type));
    switch (type) {
        case SampleType::Unorm8: return bits / static_cast<double>(UINT8_MAX);
        case SampleType::Unorm16: return bits / static_cast<double>(UINT16_MAX);
        case SampleType::Half: return fromHalf(bits);
        case SampleType::Float: break;
    }
    return std::bit_cast<float>(bits);
}

Image takeLayer(ByteView& data, Size size, TexelFormat format) {
    Image layer(size, format.samples == SampleType::Unorm8 ? Depth::Bits8 : Depth::Float);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            Color texel{0, 0, 0, 1};
            for (std::size_t i = 0; i < format.channels; ++i) texel.at(i) = takeSample(data, format.samples);
            layer.setPixel(x, y, texel);
        }
    }
    return layer;
}

template <typename Enum, std::size_t Count>
Enum choiceIn(const Directive* directive, const EnumNames<Enum, Count>& table) {
    if (directive == nullptr) return table.front().value;
    return withContext(directive->place, [&] { return parseEnum(table, directive->argument); });
}

}  // namespace

Channel readTextureBlock(const Block& block) {
    constexpr auto kFilters = enumNames<Sampling::Filter>(
        {{"NEAREST", Sampling::Filter::Nearest}, {"LINEAR", Sampling::Filter::Linear}});
    constexpr auto kBorders = enumNames<Sampling::Wrap>({{"CLAMP", Sampling::Wrap::Clamp},
                                                         {"REPEAT", Sampling::Wrap::Repeat},
                                                         {"MIRROR", Sampling::Wrap::Mirror}});
    if (const Directive* storage = block.find("STORAGE"))
        storage->fail("fragmill does not run shaders that write to storage images");
    block.allowOnly("TEXTURE SIZE FORMAT FILTER BORDER");
    const Directive& named = block.require("TEXTURE");
    const std::vector<int> sides = sidesIn(block.require("SIZE"));
    const TexelFormat format = texelFormatIn(block.require("FORMAT"));
    const Size size{sides[0], sides[1]};
    const bool isVolume = sides.size() == 3;
    const auto slices = static_cast<std::size_t>(isVolume ? sides[2] : 1);

    const Bytes bytes = bytesIn(block);
    const std::size_t needed =
        static_cast<std::size_t>(size.area()) * slices * format.channels * bytesOf(format.samples);
    if (bytes.size() != needed)
        named.fail("it has {} bytes, but its SIZE and FORMAT take {}", bytes.size(), needed);
    auto layers = std::make_shared<std::vector<Image>>();
    ByteView rest = bytes;
    while (!rest.empty()) layers->push_back(takeLayer(rest, size, format));

    // The place keeps apart two textures that have one name in different files.
    return {.sampler = identifierIn(named),
            .source = Media{.name = named.place, .isRequired = true, .layers = std::move(layers)},
            .kind = isVolume ? TextureKind::Volume : TextureKind::Flat,
            .sampling = {choiceIn(block.find("FILTER"), kFilters), choiceIn(block.find("BORDER"), kBorders)},
            .rows = Layout::TopDown};
}

}  // namespace fragmill::multipass::mpv
