#include "core/codec/writing.h"

#include "core/support/error.h"
#include "core/support/log.h"
#include "core/support/output_file.h"
#include "core/support/spool.h"

namespace fragmill {

void checkCapacity(const PictureHeader& header, const Codec& codec, const EncodeOptions& options) {
    if (header.size.longerSide() > codec.holds.longestSide) {
        throw Error("{} holds at most {} pixels a side, not {}; use PNG", codec.name, codec.holds.longestSide,
                    toString(header.size));
    }
    if (!header.metadata.iccProfile.empty() && !codec.holds.profile) {
        log::warnOnce("profile", "{}: {} cannot hold the colour profile; PNG, JPEG and WebP can",
                      options.name, codec.name);
    }
}

void encodePicture(Picture picture, const Codec& codec, const EncodeOptions& options, ByteSink& sink) {
    checkCapacity(picture.header, codec, options);
    if (codec.write != nullptr) return codec.write(std::move(picture), options, sink);
    const std::unique_ptr<FrameSink> animation = codec.animate(options, sink);
    animation->start({});
    animation->encode({std::move(picture)})();
    animation->finish();
}

void writePicture(Picture picture, const Path& path, const Codec& codec, EncodeOptions options,
                  Durability durability) {
    options.name = nameOf(path);
    aboutFile(options.name, [&] {
        OutputFile file(path);
        if (file.isDirect()) {
            Spool whole;
            encodePicture(std::move(picture), codec, options, whole);
            return whole.copyTo(file);
        }
        encodePicture(std::move(picture), codec, options, file);
        if (durability == Durability::OnDisk) file.flushToDisk();
        file.commit();
    });
}

}  // namespace fragmill
