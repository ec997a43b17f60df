#include "filters/host/terminal.h"

#include <array>

#include "core/support/random.h"

namespace fragmill {
namespace {

constexpr Size kCell{8, 16};
constexpr double kSecondsSinceJump = 0.04;

// Ghostty's numbers for these styles.
constexpr double kBlockCursor = 0;
constexpr double kBarCursor = 2;

// In the order of the ANSI colours, the plain ones and then the bright ones.
Color ansiColor(int index) {
    const bool isBright = index >= 8;
    const auto channel = [&](int bit) {
        if ((index >> bit & 1) != 0) return isBright ? 1.0 : 0.8;
        return isBright ? 0.4 : 0.0;
    };
    return {channel(0), channel(1), channel(2), 1};
}

// After the ANSI colours come xterm's cube of 6 levels a side, and its 24 greys.
Color paletteColor(int index) {
    constexpr int kCubeStart = 16;
    constexpr int kGreysStart = 232;
    if (index < kCubeStart) return ansiColor(index);
    if (index >= kGreysStart) {
        const double grey = (8 + 10 * (index - kGreysStart)) / 255.0;
        return {grey, grey, grey, 1};
    }
    const auto level = [](int step) { return step == 0 ? 0 : (55 + 40 * step) / 255.0; };
    const int cell = index - kCubeStart;
    return {level(cell / 36), level(cell / 6 % 6), level(cell % 6), 1};
}

std::uint64_t randomAt(int column, int line) {
    return SeededRandom(static_cast<std::uint64_t>(line) << 32 | static_cast<std::uint32_t>(column)).next();
}

// A glyph is a choice of strokes, each a pixel wide.
bool isInk(std::uint64_t glyph, int x, int y) {
    constexpr std::array kStrokes{Rect{1, 6, 1, 7},  Rect{6, 6, 1, 7}, Rect{2, 6, 4, 1}, Rect{2, 9, 4, 1},
                                  Rect{2, 12, 4, 1}, Rect{1, 3, 1, 3}, Rect{6, 13, 1, 2}};
    // Every glyph has one of the first two, which are upright.
    if (glyph % 4 == 0) ++glyph;
    for (const Rect& stroke : kStrokes) {
        const bool covers =
            x >= stroke.x && x < stroke.x + stroke.width && y >= stroke.y && y < stroke.y + stroke.height;
        if (glyph % 2 == 1 && covers) return true;
        glyph /= 2;
    }
    return false;
}

// Ghostty gives the corner with the least x and the greatest y, and then the size.
std::vector<double> cursorNear(Size size, double across, double down, int width) {
    const int column = static_cast<int>(across * size.width) / kCell.width;
    const int line = static_cast<int>(down * size.height) / kCell.height;
    return {static_cast<double>(column) * kCell.width, size.height - static_cast<double>(line) * kCell.height,
            static_cast<double>(width), kCell.height};
}

}  // namespace

Color terminalTextAt(int x, int y) {
    constexpr Color kBlack{0, 0, 0, 1};
    constexpr int kPageColumns = 40;
    constexpr int kWordColumns = 6;
    constexpr int kBrightRed = 9;
    const int column = x / kCell.width;
    const int line = y / kCell.height;
    const auto length = static_cast<int>(8 + randomAt(-1, line) % 20);
    const bool isSpace =
        line % 4 == 3 || column % kPageColumns >= length || (column + 2 * line + 1) % kWordColumns == 0;
    if (isSpace || !isInk(randomAt(column, line), x % kCell.width, y % kCell.height)) return kBlack;
    const auto shade = static_cast<int>(randomAt(-2 - (column + 2 * line + 1) / kWordColumns, line) % 14);
    return ansiColor(std::min(kBrightRed + shade, 15));
}

Image terminalPicture(Size size) {
    Image image(size, Depth::Bits8);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) image.setPixel(x, y, terminalTextAt(x, y));
    }
    image.knownOpaque = true;
    return image;
}

SemanticValues terminalValues(Size size, const FrameTime& frameTime) {
    using enum UniformSemantic;
    constexpr int kPaletteColors = 256;
    constexpr int kBarWidth = 2;
    std::vector<double> palette;
    for (int index = 0; index < kPaletteColors; ++index) {
        const Color color = paletteColor(index);
        palette.insert(palette.end(), color.begin(), color.end() - 1);
    }
    const double start =
        frameTime.seconds - static_cast<double>(frameTime.index - frameTime.warmUp) * frameTime.duration;
    return {{Cursor, cursorNear(size, 0.7, 0.7, kCell.width)},
            {PreviousCursor, cursorNear(size, 0.2, 0.25, kBarWidth)},
            {CursorColor, {1, 0.75, 0.25, 1}},
            {PreviousCursorColor, {0.25, 0.75, 1, 1}},
            {CursorStyle, {kBlockCursor}},
            {PreviousCursorStyle, {kBarCursor}},
            {CursorChangeTime, {start - kSecondsSinceJump}},
            {FocusTime, {start - kSecondsSinceJump}},
            {IsCursorVisible, {1}},
            {HasFocus, {1}},
            {Palette, std::move(palette)},
            {BackgroundColor, {0, 0, 0}},
            {ForegroundColor, {1, 1, 1}},
            {CursorTextColor, {0, 0, 0}},
            {SelectionForegroundColor, {1, 1, 1}},
            {SelectionBackgroundColor, {0.2, 0.3, 0.5}}};
}

}  // namespace fragmill
