#include "core/shader_check/stage_inspector.h"

#include <algorithm>
#include <bit>

#include <spirv_cross/spirv.hpp>

#include "core/shader_check/sin_hash.h"
#include "core/support/suggest.h"

namespace fragmill::shader_check {
namespace {

constexpr std::size_t kBitsInWord = 32;
constexpr std::size_t kBitsInReport = kBitsInWord * std::tuple_size_v<Report>;
constexpr std::uint32_t kOutputBit = 1;

// Neighbours mostly report the same, so each run of equal reports is counted at once.
std::array<Tally, kBitsInReport> tallied(const std::vector<Report>& reports) {
    std::array<Tally, kBitsInReport> tallies;
    for (std::size_t first = 0, end = 0; first < reports.size(); first = end) {
        while (end < reports.size() && reports[end] == reports[first]) ++end;
        for (std::size_t word = 0; word < reports[first].size(); ++word) {
            for (std::uint32_t bits = reports[first][word]; bits != 0; bits &= bits - 1) {
                tallies[kBitsInWord * word + static_cast<std::size_t>(std::countr_zero(bits))].add(
                    first, static_cast<std::int64_t>(end - first));
            }
        }
    }
    return tallies;
}

Ids mipmappedSamplersOf(const Module& module, const Draw& draw) {
    std::set<std::string> names;
    for (const TextureInput& input : draw.inputs) {
        if (input.sampling.filter == Sampling::Filter::Trilinear) names.insert(input.name);
    }
    if (names.empty()) return {};
    for (const glsl::Variable& uniform : glsl::reflect(module.spirv()).uniforms) {
        if (names.contains(uniform.glName)) names.insert(uniform.name);
    }
    Ids samplers;
    for (const Instruction& instruction : module.code()) {
        if (instruction.opcode == spv::OpVariable && module.functionOf(instruction) == 0 &&
            names.contains(module.nameOf(instruction.result)))
            samplers.insert(instruction.result);
    }
    return samplers;
}

// A varying counts as read if the fragment shader names it beyond its declaration.
Ids varyingsReadBy(const glsl::Tokens& fragment, const Module& vertex) {
    Ids varyings;
    for (const Instruction& instruction : vertex.code()) {
        const auto [storage] = instruction.first<1>();
        if (instruction.opcode == spv::OpVariable && storage == spv::StorageClassOutput &&
            std::ranges::count(fragment, vertex.nameOf(instruction.result), &glsl::Token::text) > 1)
            varyings.insert(instruction.result);
    }
    return varyings;
}

void warnOfSinHashes(const Module& module, const SiteFilter& filter) {
    if (!kHashCheck.appliesTo(filter.policy.targets)) return;
    for (const glsl::Place place : findSinHashes(module)) {
        if (!filter.wants(kHashCheck, place)) continue;
        const std::string text = Finding::at(filter.files, place, kHashCheck).describe();
        filter.run.warnOnce(text, "{} ({})", text, kHashCheck.kind);
    }
}

// One NaN is to be one finding. So a pixel in which a NaN is swallowed does not count if a check has told
// where the NaN may have come from, or if the NaN reaches the output after all.
void dropEchoesOfNans(const std::vector<Site>& sites, std::vector<Report>& reports) {
    std::uint32_t causes = kOutputBit;
    std::uint32_t divisions = 0;
    std::uint32_t swallowers = 0;
    for (std::size_t number = 1; number < sites.size(); ++number) {
        const Check& check = *sites[number].check;
        if (check.kind == kSwallowedNan) {
            (&check == &checksOfOpcode(spv::OpFDiv).front() ? divisions : swallowers) |= 1U << number;
        } else if (check.scope == Scope::Always && check.subkind != kReversedSmoothstep) {
            causes |= 1U << number;
        }
    }
    for (Report& report : reports) {
        std::uint32_t& bits = report.front();
        if ((bits & (causes | divisions)) != 0) bits &= ~swallowers;
        if ((bits & causes) != 0) bits &= ~divisions;
        bits &= ~kOutputBit;
    }
}

}  // namespace

const Module& StageInspector::plainModule(const ProbeDrawer& drawer) {
    if (!plain_) plain_ = compileWithProbes(drawer.shader(), drawer.stage());
    return *plain_;
}

void StageInspector::cover(const ProbeDrawer& drawer) {
    const glsl::SourceFiles& files = drawer.shader().files;
    if (!lines_.source)
        lines_ = drawer.programOf(instrumentLines(plainModule(drawer), drawer.filterFor(files)));
    std::array<Tally, kBitsInReport> tallies;
    for (std::size_t site = 1; site < lines_.sites.size(); ++site) {
        if (site == 1 || site % kBitsInReport == 0) {
            const auto page = static_cast<int>(site / kBitsInReport);
            tallies = tallied(drawer.reports(lines_, {Uniform::ofIntegers("fragmillPage", {page})}));
        }
        const glsl::Place place = lines_.sites[site].place;
        drawer.inspection().coverage.add(files.at(static_cast<std::size_t>(place.file - 1)), place.line,
                                         tallies[site % kBitsInReport].count);
    }
}

void StageInspector::prepareChecks(const ProbeDrawer& drawer) {
    const SiteFilter filter = drawer.filterFor(drawer.shader().files);
    checked_ = compileForChecks(drawer.shader(), drawer.stage(), filter.policy.targets);
    if (drawer.stage() == glsl::ShaderStage::Vertex) {
        checked_.varyingsRead = varyingsReadBy(drawer.subject().fragment.tokens, *checked_.module);
    } else if (kMipmapCheck.appliesTo(filter.policy.targets)) {
        checked_.mipmappedSamplers = mipmappedSamplersOf(*checked_.module, drawer.draw());
    }
    warnOfSinHashes(*checked_.module, filter);
    failures_ = drawer.programOf(instrumentChecks(checked_, filter));
}

void StageInspector::check(const ProbeDrawer& drawer) {
    if (!failures_.source) prepareChecks(drawer);
    const std::array<Tally, kBitsInReport> tallies = tallied(drawer.reports(failures_));
    // Sites share the report's bits, so some of these may prove to be sound.
    const auto mayHaveFailed = [&](std::size_t site) { return tallies[site % kBitsInReport].count > 0; };
    for (std::size_t site = 1; site < failures_.sites.size(); ++site) {
        if (mayHaveFailed(site)) startFollowing(site);
    }
    for (Followed& followed : followed_) {
        if (std::ranges::any_of(followed.sites, mayHaveFailed)) reportUses(drawer, followed);
    }
    if (mayHaveFailed(0)) findOrigins(drawer);
}

void StageInspector::startFollowing(std::size_t site) {
    const auto follows = [&](const Followed& followed) {
        return std::ranges::count(followed.sites, site) > 0;
    };
    if (std::ranges::any_of(followed_, follows)) return;
    if (followed_.empty() || followed_.back().sites.size() == kMostSitesFollowed) followed_.emplace_back();
    followed_.back().sites.push_back(site);
    followed_.back().program = {};
}

void StageInspector::reportUses(const ProbeDrawer& drawer, Followed& followed) {
    InstrumentedProgram& program = followed.program;
    if (!program.source) {
        std::vector<Site> sites;
        for (const std::size_t site : followed.sites) sites.push_back(failures_.sites[site]);
        program = drawer.programOf(instrumentUses(checked_, sites));
    }
    const auto watching = [](std::size_t site) {
        return std::vector{Uniform::ofIntegers("fragmillWatched", {static_cast<int>(site)})};
    };
    std::vector<Report> reports = drawer.reports(program, watching(0));
    dropEchoesOfNans(program.sites, reports);
    const std::array<Tally, kBitsInReport> tallies = tallied(reports);
    for (std::size_t site = 1; site < program.sites.size(); ++site) {
        const Tally& tally = tallies[site];
        if (tally.count == 0) continue;
        Finding finding = drawer.findingAt(drawer.shader().files, program.sites[site], tally);
        if (!finding.check->value.empty() && drawer.inspection().earlier(finding) == nullptr)
            finding.value =
                std::bit_cast<float>(drawer.reportAt(tally.first, program, watching(site)).front());
        drawer.inspection().add(std::move(finding));
    }
    for (std::size_t i = 0; i < reports.size(); ++i) {
        if (reports[i].front() != 0) drawer.mark(i);
    }
}

// Watching every operation costs too much to do before it is known to be needed.
void StageInspector::findOrigins(const ProbeDrawer& drawer) {
    const SiteFilter filter = drawer.filterFor(drawer.shader().files);
    if (!origins_.source) origins_ = drawer.programOf(instrumentOrigins(plainModule(drawer), filter));
    const std::vector<Report> reports = drawer.reports(origins_);
    // The key is a site and whether it made a NaN. The tally is empty if the author allows that.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::optional<Tally>> tallies;
    const auto siteOf = [&](std::uint32_t origin, std::uint32_t isNan) {
        return Site{origin > 0 ? origins_.sites.at(origin).place : glsl::Place{1, 1},
                    isNan != 0 ? &kNanCheck : &kInfinityCheck};
    };
    for (std::size_t i = 0; i < reports.size(); ++i) {
        const auto [isNan, isFlawed, origin, unused] = reports[i];
        if (isFlawed == 0) continue;
        const auto [entry, isNew] = tallies.try_emplace({origin, isNan});
        std::optional<Tally>& tally = entry->second;
        if (isNew) {
            const Site site = siteOf(origin, isNan);
            if (filter.wants(*site.check, site.place)) tally.emplace();
        }
        if (!tally) continue;
        tally->add(i);
        drawer.mark(i);
    }
    for (const auto& [key, tally] : tallies) {
        if (tally)
            drawer.inspection().add(drawer.findingAt(filter.files, siteOf(key.first, key.second), *tally));
    }
}

}  // namespace fragmill::shader_check
