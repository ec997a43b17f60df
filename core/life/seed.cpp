#include "core/life/seed.h"

#include "core/codec/file_kind.h"
#include "core/codec/reading.h"
#include "core/life/cells/dense_grids.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/system/input_file.h"

namespace fragmill::life {
namespace {

// In whole numbers, as the shaders' lumaExceeds() does it, so that the command and the life step agree.
template <typename Sample>
bool isAlive(std::span<const Sample> pixel, Style style) {
    constexpr int kLevels = sizeof(Sample) == 1 ? 255 : 65535;
    const auto level = [&](std::size_t channel) -> int {
        if constexpr (std::is_integral_v<Sample>) return pixel[channel];
        return toSample<std::uint16_t>(pixel[channel]);
    };
    if (style == Style::History) return pixel[1] > kFullScale<Sample> / 2;
    return 299 * level(0) + 587 * level(1) + 114 * level(2) > 500 * kLevels;
}

BitGrid cellsIn(const Image& image, Style style) {
    BitGrid cells(image.size());
    withSampleType(image.depth(), [&]<typename Sample>(Sample) {
        for (int y = 0; y < image.height(); ++y) {
            const std::span<const Sample> row = image.row<Sample>(y);
            for (std::size_t x = 0; x < row.size() / Image::kChannels; ++x) {
                const BitGrid::Word bit = isAlive(row.subspan(x * Image::kChannels), style) ? 1 : 0;
                cells.row(y)[x / BitGrid::kWordBits] |= bit << x % BitGrid::kWordBits;
            }
        }
    });
    return cells;
}

// An image or a soup is its own board, and a torus unless asked otherwise.
Seed seedOf(const BitGrid& grid, const SeedOptions& options) {
    const Size size = grid.size();
    BoardRequest board = options.board;
    if (!board.topology) board.size = board.size.value_or(size);
    const Rule rule = parseRule(options.reading.rule.value_or(std::string(kConwaysRule)), options.reading.run,
                                {.folders = options.reading.ruleFolders});
    const auto store =
        std::make_shared<NodeStore>(rule.states, options.reading.maxMemory, options.reading.run);
    const QuadTree cells = cellsOf(store, grid, {-(size.width / 2), -(size.height / 2)});
    PlacedPattern placed =
        placePattern({.rule = rule, .cells = cells, .placing = Pattern::Placing::Fixed, .declaredSize = size},
                     board, options.reading.run);
    return {std::move(placed.state), placed.extent};
}

Seed seedFromImage(Image image, const SeedOptions& options) {
    Seed seed = seedOf(cellsIn(image, options.style), options);
    const Box board = seed.extent.value_or(seed.state.automaton.topology().box());
    if (board == Box::at(board.corner, image.size()))
        seed.picture = std::make_shared<Image>(std::move(image));
    return seed;
}

// The zip archive that a path such as a.zip/b/c.rle leads through, if it does.
std::optional<Path> archiveAbove(const Path& path) {
    std::error_code ignored;
    for (Path above = path.parent_path(); above.has_relative_path(); above = above.parent_path()) {
        if (extensionOf(above) == "zip" && std::filesystem::is_regular_file(above, ignored)) return above;
    }
    return std::nullopt;
}

Seed seedFromPattern(const Pattern& pattern, std::string_view name, const SeedOptions& options) {
    PlacedPattern placed =
        withContext(name, [&] { return placePattern(pattern, options.board, options.reading.run); });
    return {std::move(placed.state), placed.extent};
}

}  // namespace

Seed loadSeed(const Path& path, SeedOptions options) {
    const std::optional<Path> archive = archiveAbove(path);
    options.reading.ruleFolders.insert(options.reading.ruleFolders.begin(),
                                       archive.value_or(path).parent_path());
    const std::string name = nameOf(path);
    if (archive) {
        const Bytes zip = readFile(*archive, limits::kPatternBytes, options.reading.run);
        const Path inside = path.lexically_relative(*archive);
        return seedFromPattern(parseZippedPattern(zip, nameOf(*archive), inside, options.reading), name,
                               options);
    }
    const ByteView code = asBytes(path.native());
    Bytes file = isApgcode(path.native()) && !identityOf(path)
                     ? Bytes(code.begin(), code.end())
                     : readFile(path, limits::kPatternBytes, options.reading.run);
    if (identifyPicture(file) != nullptr) {
        Image image = loadImage(Blob(std::move(file)), path, options.reading.run);
        return withContext(name, [&] { return seedFromImage(std::move(image), options); });
    }
    const Pattern pattern =
        readingAs(FileFamily::Pattern, path, [&] { return parsePattern(file, name, options.reading); });
    return seedFromPattern(pattern, name, options);
}

Seed randomSeed(double density, std::uint64_t seed, const SeedOptions& options) {
    constexpr std::int64_t kDefaultSide = 256;
    const Topology topology = options.board.topology.value_or(Topology{});
    const std::optional<Size>& size = options.board.size;
    const Position sides = size ? Position{size->width, size->height}
                                : Position{topology.width > 0 ? topology.width : kDefaultSide,
                                           topology.height > 0 ? topology.height : kDefaultSide};
    checkBoardSize(sides.x, sides.y);
    return seedOf(BitGrid::soup(Box{{}, sides}.size(), density, seed), options);
}

}  // namespace fragmill::life
