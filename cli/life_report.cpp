#include "cli/life_report.h"

#include <algorithm>

#include "cli/json.h"
#include "core/life/cells/measure.h"

namespace fragmill::cli {

std::string lifeReportAsText(const life::State& end, const LifeFindings& findings) {
    std::string text =
        fmt::format("generation {}, population {}", end.generation, life::populationOf(end.cells));
    if (const std::optional<life::Repeat>& repeat = findings.repeat)
        text += fmt::format(", period {}, displacement {},{}", repeat->period, repeat->displacement.x,
                            repeat->displacement.y);
    if (findings.soughtRepeat && !findings.repeat) text += ", no repeat";
    if (!findings.ash) return findings.soughtAsh ? text + ", not settled within --steps" : text;

    text += fmt::format(", lifespan {}", findings.ash->lifespan);
    std::size_t width = 0;
    for (const auto& [apgcode, name, count] : findings.ash->objects) {
        width = std::max(width, std::to_string(count).size());
        text += fmt::format("\n{:>{}} {}{}{}", count, width, apgcode, name.empty() ? "" : " ", name);
    }
    return text;
}

std::string lifeReportAsJson(const life::State& end, const LifeFindings& findings) {
    Json more{{"rule", end.automaton.name()}};
    if (findings.soughtRepeat) more["stable"] = findings.repeat.has_value();
    if (const std::optional<life::Repeat>& repeat = findings.repeat) {
        more["period"] = repeat->period;
        more["displacement"] = {repeat->displacement.x, repeat->displacement.y};
    }
    if (findings.soughtAsh) more["settled"] = findings.ash.has_value();
    if (const std::optional<life::Ash>& ash = findings.ash) {
        more["lifespan"] = ash->lifespan;
        more["objects"] = Json::object();
        more["names"] = Json::object();
        for (const auto& [apgcode, name, count] : ash->objects) {
            more["objects"][apgcode] = count;
            if (!name.empty()) more["names"][apgcode] = name;
        }
    }
    // A population may have more digits than the JSON library's numbers.
    return fmt::format(R"({{"generation":{},"population":{},{})", end.generation,
                       life::populationOf(end.cells), jsonLine(more).substr(1));
}

}  // namespace fragmill::cli
