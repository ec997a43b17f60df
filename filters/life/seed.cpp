#include "filters/life/seed.h"

#include "core/codec/reading.h"
#include "core/support/error.h"

namespace fragmill::life {
namespace {

Seed seedFromImage(Device& device, const Image& image, const BoardRequest& request, Style style) {
    const Device::Turn turn(device);
    Executor& executor = turn.executor();
    const Rect area = Rect::of(image.size());
    Surface picture = upload(executor, image, area, fastestLayout(image.depth()));
    const Plane cells = regrid(executor, packPicture(executor, picture, style), area, Edges::Dead, area);
    Seed seed{placeGrid(downloadPlane(cells), request)};
    if (seed.universe.cells.size() == image.size()) seed.picture = device.keep<Surface>(std::move(picture));
    return seed;
}

}  // namespace

Seed loadSeed(const Path& path, const BoardRequest& request, Style style, std::int64_t maxPixels,
              Device& device) {
    Bytes file = readFile(path, limits::kPatternBytes);
    if (identify(file) != nullptr) {
        const Image image = loadImage(Blob(std::move(file)), path, maxPixels);
        return about(nameOf(path), [&] { return seedFromImage(device, image, request, style); });
    }
    const Pattern pattern =
        parsePattern(file, nameOf(path), request.spec ? std::optional(request.spec->rule) : std::nullopt);
    return {about(nameOf(path), [&] { return placePattern(pattern, request); })};
}

Seed randomSeed(double density, std::uint64_t seed, const BoardRequest& request) {
    constexpr Size kUsualSoup{256, 256};
    const Size size =
        request.size.value_or(request.spec && request.spec->bounds ? request.spec->bounds->size : kUsualSoup);
    checkBoardSize(size.width, size.height);
    return {placeGrid(CellGrid::soup(size, density, seed), request)};
}

}  // namespace fragmill::life
