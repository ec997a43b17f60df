#include "core/codec/codec_table.h"
#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

const Codec* findByExtension(std::string_view extension) {
    const std::string wanted = toLower(extension);
    for (const Codec& codec : codecs()) {
        if (std::find(codec.extensions.begin(), codec.extensions.end(), wanted) != codec.extensions.end())
            return &codec;
    }
    return nullptr;
}

}  // namespace

const Codec& codecFor(FileFormat format) {
    return *std::ranges::find(codecs(), std::optional(format), &Codec::format);
}

bool hasImageExtension(const Path& path) {
    const Codec* codec = findByExtension(extensionOf(path));
    return codec != nullptr && !codec->isVideo;
}

const Codec* findWritableCodec(std::string_view extension) {
    const Codec* codec = findByExtension(extension);
    return codec != nullptr && codec->isWritten() ? codec : nullptr;
}

const Codec& writableCodec(std::string_view extension) {
    if (const Codec* codec = findWritableCodec(extension)) return *codec;
    if (const Codec* readOnly = findByExtension(extension))
        throw SetupError(Remedy::ChooseFormat, "fragmill reads {} but does not write it", readOnly->name);
    throw SetupError("{}", unknownName("output format", extension, writableExtensions()));
}

std::vector<std::string> writableExtensions() {
    std::vector<std::string> extensions;
    for (const Codec& codec : codecs()) {
        if (codec.isWritten()) extensions.emplace_back(codec.extensions.front());
    }
    return extensions;
}

}  // namespace fragmill
