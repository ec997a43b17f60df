#include "filters/life/pattern_writer.h"

#include <utility>

#include <fmt/format.h>

namespace fragmill::life {
namespace {

// Writes runs in lines of at most 70 characters, as other Life programs expect.
class RleLines {
public:
    explicit RleLines(ByteSink& sink) : sink_(sink) {}

    void add(int count, char symbol) {
        constexpr std::size_t kLineLength = 70;
        constexpr std::size_t kFlushBytes = 1 << 20;
        if (count == 0) return;
        const fmt::format_int digits(count);
        const std::size_t digitCount = count > 1 ? digits.size() : 0;
        if (text_.size() - lineStart_ + digitCount + 1 > kLineLength) {
            text_ += '\n';
            if (text_.size() > kFlushBytes) flush();
            lineStart_ = text_.size();
        }
        text_.append(digits.data(), digitCount) += symbol;
    }

    void finish() {
        add(1, '!');
        text_ += '\n';
        flush();
    }

private:
    void flush() {
        sink_.write(asBytes(text_));
        text_.clear();
    }

    ByteSink& sink_;
    std::string text_;
    std::size_t lineStart_ = 0;
};

void writeRle(const Universe& universe, ByteSink& sink) {
    const Rect box = universe.cells.boundingBox();
    const Position corner = box.empty() ? Position{} : universe.corner + Position{box.x, box.y};
    sink.write(asBytes(fmt::format("#CXRLE Pos={},{} Gen={}\nx = {}, y = {}, rule = {}\n", corner.x, corner.y,
                                   universe.generation, box.width, box.height, toString(universe.spec()))));
    RleLines lines(sink);
    int writtenRow = box.y;
    for (int y = box.y; y < box.bottom(); ++y) {
        int writtenColumn = box.x;
        universe.cells.forEachRun(y, [&](int x, int length) {
            lines.add(y - std::exchange(writtenRow, y), '$');
            lines.add(x - std::exchange(writtenColumn, x + length), 'b');
            lines.add(length, 'o');
        });
    }
    lines.finish();
}

void writeCells(const Universe& universe, ByteSink& sink) {
    const Rect box =
        universe.edges == Edges::Grow ? universe.cells.boundingBox() : Rect::of(universe.cells.size());
    sink.write(
        asBytes(fmt::format("!Generation {} of {}\n", universe.generation, toString(universe.spec()))));
    for (int y = box.y; y < box.bottom(); ++y) {
        std::string row(static_cast<std::size_t>(box.width), '.');
        universe.cells.forEachRun(
            y, [&](int x, int length) { std::fill_n(row.begin() + (x - box.x), length, 'O'); });
        sink.write(asBytes(row += '\n'));
    }
}

}  // namespace

std::optional<PatternFormat> patternFormatFor(std::string_view extension) {
    if (extension == "rle") return PatternFormat::Rle;
    if (extension == "cells") return PatternFormat::Cells;
    return std::nullopt;
}

void writePattern(const Universe& universe, PatternFormat format, ByteSink& sink) {
    if (format == PatternFormat::Rle) return writeRle(universe, sink);
    writeCells(universe, sink);
}

}  // namespace fragmill::life
