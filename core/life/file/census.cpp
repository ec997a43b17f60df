#include "core/life/file/census.h"

#include <iterator>
#include <utility>

#include "core/support/error.h"

namespace fragmill::life {

Census::Census(const Path& path)
    : name_(nameOf(path)), file_(withContext(name_, [&] { return OutputFile(path); })) {}

void Census::add(std::int64_t generation, const Measurement& measurement) {
    constexpr std::size_t kFlushBytes = 1 << 16;
    const Box& box = measurement.bounds;
    fmt::format_to(std::back_inserter(text_), "{},{},{},{},{},{}\n", generation, measurement.population,
                   box.corner.x, box.corner.y, box.width(), box.height());
    if (text_.size() > kFlushBytes) flush();
}

void Census::finish() {
    flush();
    withContext(name_, [&] { file_.commit(); });
}

void Census::flush() {
    withFileContext(name_, [&] { file_.write(asBytes(text_)); });
    text_.clear();
}

}  // namespace fragmill::life
