#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/glsl/source_files.h"
#include "core/shader_check/target.h"
#include "core/system/run_context.h"

// The catalogue of what GLSL leaves undefined, and the ways in which an author can allow it.
namespace fragmill::shader_check {

// The runs in which a check is made.
enum class Scope {
    Always,
    AnyTarget,
    // WebGL starts every variable at zero.
    TargetsButWebGl,
};

// One way for an operation to have no defined result.
struct Check {
    std::string_view kind;  // what an author writes to allow it
    std::string_view message;
    std::string_view value;              // the name of the operand that is shown, if one is
    std::string_view probe;              // in probes.glsl
    std::vector<std::size_t> arguments;  // the positions of the operation's arguments that the probe gets
    Scope scope = Scope::Always;
    std::string_view subkind;  // allows this check and not the others of its kind

    [[nodiscard]] bool appliesTo(const Targets& targets) const;
    // The name that allows this check and the fewest others.
    [[nodiscard]] std::string_view narrowestKind() const { return subkind.empty() ? kind : subkind; }
};

// These give the checks of a SPIR-V instruction, or of a function of GLSL.std.450, that need only its
// arguments.
std::span<const Check> checksOfOpcode(std::uint32_t opcode);
std::span<const Check> checksOfBuiltIn(std::uint32_t number);

// These checks need to know more, such as a size or the flow of control.
extern const Check kIndexCheck;
extern const Check kFetchCheck;
extern const Check kReturnCheck;
extern const Check kLoopCheck;
extern const Check kNanCheck;
extern const Check kInfinityCheck;
extern const Check kDerivativeCheck;
extern const Check kMipmapCheck;
extern const Check kHashCheck;
// Each finding of these has a message of its own.
extern const Check kUnwrittenCheck;
extern const Check kPrecisionCheck;
extern const Check kCompileCheck;

inline constexpr std::string_view kReversedSmoothstep = "reversed-smoothstep";
inline constexpr std::string_view kSwallowedNan = "swallowed-nan";

using Kinds = std::set<std::string, std::less<>>;

// Reads a list such as "pow, sqrt". Throws SetupError with the nearest kind.
Kinds parseKinds(std::string_view list);

// What a run looks for.
struct Policy {
    Targets targets;
    Kinds allowed;

    // Whether the check is to be made at this place: it is in the author's code, and neither the run nor the
    // comment "fragmill: allow" on that line allows it.
    [[nodiscard]] bool wants(const Check& check, const glsl::SourceFiles& files, glsl::Place place,
                             const RunContext& run) const;
};

}  // namespace fragmill::shader_check
