#pragma once

#include "core/image/convert.h"
#include "core/image/image_stream.h"
#include "core/support/random.h"

// Seeded choices for property tests.
namespace fragmill::test {

class Chance {
public:
    explicit Chance(int seed) : random_(static_cast<std::uint64_t>(seed)) {}

    int between(int least, int most) {
        return least + static_cast<int>(random_.next() % static_cast<std::uint64_t>(most - least + 1));
    }
    double upTo(double most) { return between(1, 100) * most / 100; }

    template <typename Item>
    Item among(std::initializer_list<Item> items) {
        return items.begin()[between(0, static_cast<int>(items.size()) - 1)];
    }

private:
    SeededRandom random_;
};

// The image in bands of uneven heights, as a decoder may give it.
inline ImageStream inUnevenBands(const Image& image, int seed) {
    return streamFromBands({.size = image.size(), .depth = image.depth(), .knownOpaque = image.knownOpaque},
                           [image = image.shared(), chance = Chance(seed)](int top, int) mutable {
                               return cropped(image, {0, top, image.width(),
                                                      chance.between(1, std::min(9, image.height() - top))});
                           });
}

}  // namespace fragmill::test
