#pragma once

#include "core/life/cells/measure.h"
#include "core/system/output_file.h"

// The table that --census writes.
namespace fragmill::life {

// A CSV file with a row for each generation that it is given: its number, population and bounding box.
class Census {
public:
    explicit Census(const Path& path);

    void add(std::int64_t generation, const Measurement& measurement);
    // The file appears only when this is called.
    void finish();

private:
    void flush();

    std::string name_;
    OutputFile file_;
    std::string text_ = "generation,population,x,y,width,height\n";
};

}  // namespace fragmill::life
