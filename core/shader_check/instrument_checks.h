#pragma once

#include "core/shader_check/instrument.h"

// Instruments a shader for --check, in two rounds. The first is cheap, and tells which checks ever fail. The
// second follows the results of those few through the shader, since one that nothing uses does no harm.
namespace fragmill::shader_check {

// A shader that is compiled for the two rounds.
struct CheckedModule {
    std::unique_ptr<const Module> module;
    bool followsUnwritten = false;

    // The caller fills in what the shader itself does not tell.
    Ids mipmappedSamplers;
    Ids varyingsRead;  // of a vertex shader
};

CheckedModule compileForChecks(const glsl::Preprocessed& shader, glsl::ShaderStage stage,
                               const Targets& targets);

// The result reports a bit for each site whose check failed. Bit 0 also says that the output is not finite.
Instrumented instrumentChecks(const CheckedModule& shader, const SiteFilter& filter);

// A shadow has a bit for each, beside bit 0 and the bit for what is unwritten.
inline constexpr std::size_t kMostSitesFollowed = 30;

// The result reports, in its first word, a bit for each of these sites of instrumentChecks() whose undefined
// result was used. Bit 0 says that the output has a NaN.
Instrumented instrumentUses(const CheckedModule& shader, std::span<const Site> followed);

}  // namespace fragmill::shader_check
