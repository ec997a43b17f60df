#pragma once

#include "filters/host/uniform_binder.h"
#include "filters/multipass/frame_plan.h"

// Turns a planned pass of a multipass shader into a draw.
namespace fragmill::multipass {

// The program of one pass, with the values of the parameters that it reads.
class PassProgram {
public:
    // Whether dropIdleFilters() does anything. Proving where lookups go takes time, and can move a last bit.
    enum class Filtering { AsDescribed, WhereItShows };

    PassProgram(std::shared_ptr<const HostProgram> program, const ParameterValues& values,
                Filtering filtering, const RunContext& run);

    // Returns all that the program needs but its textures.
    [[nodiscard]] HostState stateFor(const PlannedPass& planned, const FrameTime& frameTime) const;

    // Takes the filtering away from each channel whose lookups provably hit texel centres. A convolution
    // does little else than such lookups, which cost a software renderer several times less without it.
    void dropIdleFilters(StepCache& cache, const std::map<std::string, Size>& textureSizes, Size target,
                         HostState& host) const;

    // A user's pass is inspected, if the context has an inspection.
    [[nodiscard]] Draw draw(DrawContext& context, const Pass& pass, const HostState& host, Size size,
                            glsl::Finish finish) const;

private:
    // What is known of the lookups for one set of sizes and values.
    struct Tracing {
        std::map<std::string, Size> textureSizes;
        Size target;
        std::map<std::string, Numbers> uniforms;
        std::vector<std::string> atCentres;
    };

    [[nodiscard]] const HostProgram& program() const { return binder_.program(); }
    [[nodiscard]] Geometry quadFor(const std::map<std::string, Edges>& attributes) const;

    UniformBinder binder_;
    ParameterValues values_;
    std::optional<glsl::Spirv> flat_;
    CacheHandle<Tracing> tracing_;
};

}  // namespace fragmill::multipass
