#pragma once

#include <array>

#include "core/glsl/cross_compile.h"
#include "core/shader_check/inspect.h"
#include "core/shader_check/sites.h"

// Repeats a user's draw with an instrumented shader in place of one stage.
namespace fragmill::shader_check {

// What one pixel or vertex of an instrumented draw gives.
using Report = std::array<std::uint32_t, 4>;

struct InstrumentedProgram {
    std::vector<Site> sites;
    glsl::Interface interface;
    std::shared_ptr<const ProgramSource> source;
};

// The pixels or vertices that reported one thing.
struct Tally {
    std::int64_t count = 0;
    std::size_t first = 0;

    void add(std::size_t index, std::int64_t length = 1) {
        if (count == 0) first = index;
        count += length;
    }
};

// Pixels and vertices are known by their index, which for pixels runs along the rows from the top left.
class ProbeDrawer {
public:
    // The context must have an inspection.
    ProbeDrawer(DrawContext& context, const Subject& subject, glsl::ShaderStage stage, const Draw& draw);

    [[nodiscard]] const Subject& subject() const { return subject_; }
    [[nodiscard]] glsl::ShaderStage stage() const { return stage_; }
    [[nodiscard]] const glsl::Preprocessed& shader() const;
    [[nodiscard]] const Draw& draw() const { return draw_; }
    [[nodiscard]] Inspection& inspection() const { return *context_.inspection; }
    [[nodiscard]] SiteFilter filterFor(const glsl::SourceFiles& files) const {
        return {policy_, files, context_.run};
    }

    // Pairs the shader with the draw's other stage.
    [[nodiscard]] InstrumentedProgram programOf(Instrumented shader) const;

    [[nodiscard]] std::vector<Report> reports(const InstrumentedProgram& program,
                                              const std::vector<Uniform>& uniforms = {}) const;
    // Draws only that one pixel or vertex.
    [[nodiscard]] Report reportAt(std::size_t index, const InstrumentedProgram& program,
                                  const std::vector<Uniform>& uniforms) const;
    // The program must give colours, as the draw's own does.
    [[nodiscard]] Image picture(const InstrumentedProgram& program) const;

    [[nodiscard]] Finding findingAt(const glsl::SourceFiles& files, const Site& site,
                                    const Tally& tally) const;
    // Notes, for the report's picture, that the pixel has a finding.
    void mark(std::size_t index) const;

private:
    [[nodiscard]] bool isVertex() const { return stage_ == glsl::ShaderStage::Vertex; }
    [[nodiscard]] bool isFlipped() const { return !isVertex() && subject_.rows == Layout::BottomUp; }
    [[nodiscard]] Pass passFor(const InstrumentedProgram& program, const std::vector<Uniform>& uniforms,
                               TextureFormat format) const;
    void download(const Pass& pass, void* topRow, std::size_t stride) const;

    DrawContext& context_;
    const Subject& subject_;
    glsl::ShaderStage stage_;
    Policy policy_;
    Draw draw_;
    Size size_;
};

}  // namespace fragmill::shader_check
