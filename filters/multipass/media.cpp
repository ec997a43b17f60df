#include "filters/multipass/media.h"

#include <algorithm>
#include <set>

#include "core/codec/reading.h"
#include "core/image/texture_layers.h"
#include "core/support/error.h"

namespace fragmill::multipass {
namespace {

// The last pass's come first, as the site lists them.
std::vector<const Channel*> mediaChannelsOf(const MultipassShader& shader) {
    std::vector<const Channel*> channels;
    for (std::size_t i = 0; i < shader.passes.size(); ++i) {
        const auto first = static_cast<std::ptrdiff_t>(channels.size());
        for (const Channel& channel :
             shader.passes[(i + shader.passes.size() - 1) % shader.passes.size()].channels) {
            if (std::holds_alternative<Media>(channel.source)) channels.push_back(&channel);
        }
        std::sort(channels.begin() + first, channels.end(),
                  [](const Channel* a, const Channel* b) { return a->sampler < b->sampler; });
    }
    return channels;
}

std::vector<Path> findFiles(const Media& media, const std::vector<Path>& folders) {
    if (media.files.empty()) return {};
    if (media.files[0].is_absolute() && (media.isRequired || identityOf(media.files[0]))) return media.files;
    for (const Path& folder : folders) {
        std::vector<Path> files;
        for (const Path& file : media.files) {
            if (identityOf(folder / file.filename())) files.push_back(folder / file.filename());
        }
        if (!files.empty()) return files;
    }
    return {};
}

void flipRows(Image& image) {
    for (int y = 0; y < image.height() / 2; ++y) {
        std::swap_ranges(image.address(0, y), image.address(image.width(), y),
                         image.address(0, image.height() - 1 - y));
    }
}

}  // namespace

MediaSet::MediaSet(const MultipassShader& shader, const MediaSources& sources, const std::string& name) {
    const std::vector<const Channel*> channels = mediaChannelsOf(shader);
    std::map<std::string, std::vector<Path>> given;
    for (const Channel* channel : channels) {
        const Value* file = sources.arguments.find(channel->sampler);
        if (file == nullptr) continue;
        given.try_emplace(std::get<Media>(channel->source).name, channel->kind == TextureKind::Flat
                                                                     ? std::vector<Path>{file->text}
                                                                     : layerFilesOf(file->text));
    }
    std::set<std::string> warned;
    for (const Channel* channel : channels) {
        const auto& media = std::get<Media>(channel->source);
        if (sources.hasInput && !input_ && media.takesInput && !given.contains(media.name))
            input_ = media.name;
        if (media.name == input_ || textures_.contains(keyOf(*channel))) continue;
        const std::vector<Path> files =
            given.contains(media.name) ? given.at(media.name) : findFiles(media, sources.folders);
        if (files.empty() && !media.layers && warned.insert(media.name).second) {
            sources.run.warn("{0}: {1} stands in for {2}; give it with :{2}=FILE{3}", name,
                             media.standIn.description(), channel->sampler,
                             media.files.empty()
                                 ? ""
                                 : fmt::format(", or put {} beside the shader or in :media=DIR",
                                               nameOf(media.files[0].filename())));
        }
        withContext(channel->sampler, [&] { load(*channel, files, sources.run); });
    }
}

MediaSet::Key MediaSet::keyOf(const Channel& channel) {
    return {std::get<Media>(channel.source).name, channel.kind, channel.rows, channel.isSrgb};
}

void MediaSet::load(const Channel& channel, const std::vector<Path>& files, const RunContext& run) {
    std::vector<Image> layers;
    const auto& media = std::get<Media>(channel.source);
    if (files.empty() && media.layers) {
        for (const Image& layer : *media.layers) layers.push_back(layer.shared());
    } else if (files.empty()) {
        layers = media.standIn.draw();
    } else if (channel.kind == TextureKind::Flat) {
        layers.push_back(orAbortRun([&] { return readImage(files[0], run); }));
    } else {
        layers = readLayers(channel.kind, files, run);
    }
    for (Image& layer : layers) {
        if (channel.isSrgb) layer = decodedFromSrgb(layer);
    }
    if (channel.kind == TextureKind::Flat) {
        const bool isPicture = media.isPicture && !files.empty();
        textures_.try_emplace(
            keyOf(channel),
            ImageTexture(files.empty() ? Path(channel.sampler) : files[0],
                         isPicture ? TextureContent::Picture : TextureContent::Data, std::move(layers[0])));
        return;
    }
    // A flipped cube is mirrored from top to bottom, so those two faces change places as well.
    if (channel.kind == TextureKind::Cube && channel.rows == Layout::BottomUp) {
        std::ranges::for_each(layers, flipRows);
        constexpr std::size_t kTopFace = 2;
        constexpr std::size_t kBottomFace = 3;
        std::swap(layers[kTopFace], layers[kBottomFace]);
    }
    textures_.try_emplace(keyOf(channel), LayeredTexture(channel.kind, std::move(layers)));
}

BoundTexture MediaSet::textureFor(DrawContext& context, const Channel& channel, const Surface& input) const {
    if (std::get<Media>(channel.source).name == input_) {
        const Size size = input.shape.picture;
        if (channel.isSrgb)
            return {upload(context.executor, decodedFromSrgb(download(input)), Rect::of(size), channel.rows)
                        .texture,
                    size};
        return {asSampled(context.executor, input, channel.rows, AlphaConvention::Straight).texture, size};
    }
    const auto& held = textures_.at(keyOf(channel));
    if (const auto* image = std::get_if<ImageTexture>(&held))
        return {image->texture(context, channel.rows, AlphaConvention::Straight), image->size()};
    const auto& layered = std::get<LayeredTexture>(held);
    return {layered.texture(context), layered.size(),
            channel.kind == TextureKind::Volume ? layered.layers() : 1};
}

}  // namespace fragmill::multipass
