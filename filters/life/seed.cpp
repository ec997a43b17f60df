#include "filters/life/seed.h"

#include "core/image/codec.h"
#include "core/support/error.h"

namespace fragmill::life {
namespace {

Seed seedFromImage(Executor& executor, const Image& image, const BoardRequest& request, Style style) {
    const Rect area = Rect::of(image.size());
    Surface picture = upload(executor, image, area, fastestLayout(image.depth()));
    const Plane cells = regrid(executor, packPicture(executor, picture, style), area, Edges::Dead, area);
    Seed seed{placeGrid(downloadPlane(cells), request)};
    if (seed.universe.cells.size() == image.size()) seed.picture = std::move(picture);
    return seed;
}

}  // namespace

Seed loadSeed(const Path& path, const BoardRequest& request, Style style, std::int64_t maxPixels,
              const std::function<Executor&()>& device) {
    const Bytes file = readFile(path, limits::kPatternBytes);
    if (identify(file)) {
        const Image image = loadImage(file, path, maxPixels);
        Executor& executor = device();
        return about(nameOf(path), [&] { return seedFromImage(executor, image, request, style); });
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
