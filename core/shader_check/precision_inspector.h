#pragma once

#include "core/shader_check/instrument_rounding.h"
#include "core/shader_check/probe_drawer.h"

// Finds the lines at which mediump and lowp visibly change a fragment shader's picture.
namespace fragmill::shader_check {

// It keeps the rounded forms of one shader from one draw to the next.
class PrecisionInspector {
public:
    void check(const ProbeDrawer& drawer);

private:
    // The rounding with which one pixel first becomes visibly wrong.
    struct Culprit {
        std::size_t pixel = 0;
        std::size_t site = 0;
        int position = 0;  // among the pixel's roundings, from 1
    };

    void prepare(const ProbeDrawer& drawer);
    // Returns whether any line could be blamed for these pixels.
    bool blame(const ProbeDrawer& drawer, const std::vector<std::size_t>& pixels);
    [[nodiscard]] std::optional<Culprit> culpritAt(const ProbeDrawer& drawer, std::size_t pixel) const;
    [[nodiscard]] std::string explain(const ProbeDrawer& drawer, const Culprit& culprit) const;

    std::optional<glsl::Preprocessed> shader_;
    InstrumentedProgram rounded_;  // it has no source if there is nothing to round
    InstrumentedProgram locator_;
    std::vector<Rounding> roundings_;  // of the locator's sites
};

}  // namespace fragmill::shader_check
