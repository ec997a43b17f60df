#pragma once

#include "core/codec/common/options.h"
#include "core/color/profile.h"

// Chooses between grey and RGB for the formats in which one channel gives the same pixels as three.
namespace fragmill {

// Does what settleColorModel() does, but also takes a picture that the steps made grey for grey. A file that
// is replaced keeps its channels, since the metadata that it keeps may describe them.
inline ColorModel fewestChannelsFor(ImageStream& picture, const EncodeOptions& options) {
    return picture.header.knownGrey && !options.replacesInput ? ColorModel::Grey : settleColorModel(picture);
}

}  // namespace fragmill
