#include "core/image/planar.h"

#include "core/image/planar_rows.h"

namespace fragmill {

Size PlanarLayout::chromaSize(Size luma) const {
    if (chroma == PlanarLayout::Chroma::None) return {};
    return {divideRoundingUp(luma.width, chroma == Chroma::Full ? 1 : 2),
            divideRoundingUp(luma.height, chroma == Chroma::Quarter ? 2 : 1)};
}

std::size_t PlanarLayout::frameBytes(Size size) const {
    const std::int64_t samples = size.area() * (hasAlpha ? 2 : 1) + 2 * chromaSize(size).area();
    return static_cast<std::size_t>(samples) * (bits > 8 ? 2 : 1);
}

ImageStream fromPlanes(Planes planes) {
    ImageHeader header{
        .size = planes.size, .depth = planes.layout.depth(), .knownOpaque = !planes.layout.hasAlpha};
    header.metadata.color.kind = ColorEncoding::Kind::Video;
    header.metadata.wasGrey = planes.layout.chroma == PlanarLayout::Chroma::None;
    header.metadata.storedBits = planes.layout.bits;
    return streamFromBands(std::move(header), [planes = std::move(planes)](int top, int rows) {
        Image band({planes.size.width, rows}, planes.layout.depth());
        bandFromPlanes(planes, top, band);
        return band;
    });
}

Planes toPlanes(ImageStream picture, const PlanarLayout& layout, const Color& background) {
    Planes planes(layout, picture.size());
    RowWindow window(flattened(std::move(picture), background, layout.depth()));
    const int bandRows = 2 * divideRoundingUp(bandRowsFor(planes.size.width), 2);
    for (int top = 0; top < planes.size.height; top += bandRows) {
        const int bottom = std::min(top + bandRows, planes.size.height);
        window.releaseAbove(top);
        rowsToPlanes(window.rows(top, bottom), top, bottom, planes);
    }
    return planes;
}

}  // namespace fragmill
