#pragma once

#include "core/support/files.h"
#include "filters/step/chain_builder.h"

namespace fragmill {

// The size of a picture that is drawn from nothing, if nobody gives one.
inline constexpr Size kDefaultCanvas{640, 360};

// A filter with its arguments checked. It is immutable and holds no GL object: what it wants to keep goes
// into the renderer's resources or buffers.
class Step {
public:
    virtual ~Step() = default;

    // Adds its work for a picture of chain.size().
    virtual void plan(ChainBuilder& chain) const = 0;
    // The files that it was made from, which no output may replace.
    [[nodiscard]] virtual std::vector<Path> files() const { return {}; }
};

// A step whose planning fits in a lambda.
template <typename Plan>
std::unique_ptr<Step> stepThat(Plan plan) {
    class Planned final : public Step {
    public:
        explicit Planned(Plan action) : plan_(std::move(action)) {}
        void plan(ChainBuilder& chain) const override { plan_(chain); }

    private:
        Plan plan_;
    };
    return std::make_unique<Planned>(std::move(plan));
}

}  // namespace fragmill
