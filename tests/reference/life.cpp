#include "tests/reference/life.h"

#include <map>

#include "tests/reference/filters.h"

namespace fragmill::reference {
namespace {

Cells greenCells(const Image& image) {
    Cells cells;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            if (image.pixel(x, y)[1] > 0.5) cells.insert({x, y});
        }
    }
    return cells;
}

}  // namespace

Cells nextGeneration(const Cells& cells, const LifeWorld& world) {
    const Size board = world.board.value_or(Size{});
    std::map<Cell, int> neighbours;
    for (int i = 0; i < board.area(); ++i) neighbours[{i % board.width, i / board.width}] = 0;
    for (const auto& [x, y] : cells) {
        for (int i = 0; i < 9; ++i) {
            Cell cell{x + i % 3 - 1, y + i / 3 - 1};
            if (world.wraps) {
                cell = {(cell.first + board.width) % board.width,
                        (cell.second + board.height) % board.height};
            }
            if (!world.board || neighbours.contains(cell)) neighbours[cell] += i == 4 ? 0 : 1;
        }
    }
    Cells next;
    for (const auto& [cell, count] : neighbours) {
        const std::string& counts = cells.contains(cell) ? world.survival : world.birth;
        if (counts.find(static_cast<char>('0' + count)) != std::string::npos) next.insert(cell);
    }
    return next;
}

Image lifeMono(const Image& image, const LifeWorld& world, int steps) {
    Image result = threshold(image, 500);
    Cells cells = greenCells(result);
    for (int step = 0; step < steps; ++step) cells = nextGeneration(cells, world);
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const double level = cells.contains({x, y}) ? 1 : 0;
            result.setPixel(x, y, {level, level, level, image.pixel(x, y)[3]});
        }
    }
    return result;
}

Image lifeHistory(const Image& image, const LifeWorld& world, int steps) {
    Image result = image.clone();
    for (int step = 0; step < steps; ++step) {
        const Cells before = greenCells(result);
        const Cells after = nextGeneration(before, world);
        for (int i = 0; i < image.size().area(); ++i) {
            const Cell cell{i % image.width(), i / image.width()};
            Color color = result.pixel(cell.first, cell.second);
            color[0] -= 0.05;
            if (before.contains(cell) && !after.contains(cell)) color = {1, 0, color[2], color[3]};
            if (!before.contains(cell) && after.contains(cell)) color = {1, 1, 1, color[3]};
            result.setPixel(cell.first, cell.second, color);
        }
    }
    return result;
}

States nextStates(const States& states, Rect area, const std::function<int(const Around&)>& rule,
                  const std::function<Cell(Cell)>& standIn) {
    States next;
    for (int i = 0; i < area.size().area(); ++i) {
        const Cell cell{area.x + i % area.width, area.y + i / area.width};
        const int state = rule([&](int dx, int dy) {
            const auto found = states.find(standIn({cell.first + dx, cell.second + dy}));
            return found == states.end() ? 0 : found->second;
        });
        if (state != 0) next[cell] = state;
    }
    return next;
}

}  // namespace fragmill::reference
