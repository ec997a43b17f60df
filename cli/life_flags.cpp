#include "cli/life_flags.h"

#include "cli/shared_flags.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "core/system/quota.h"

namespace fragmill::cli {
namespace {

// "512", "512M" or "2G"
std::int64_t parseMemory(const std::string& text) {
    constexpr std::int64_t kMostMebibytes = std::int64_t{1} << 24;
    const std::size_t end = text.find_first_not_of("0123456789");
    const std::string unit = end == std::string::npos ? "m" : toLower(text.substr(end));
    const bool isGigabytes = unit == "g" || unit == "gb" || unit == "gib";
    if (!isGigabytes && unit != "m" && unit != "mb" && unit != "mib")
        throw SetupError("'{}' is not a size such as 512M or 2G", text);
    return parseIntegerIn(text.substr(0, end), 1, kMostMebibytes) << (isGigabytes ? 30 : 20);
}

// "1000", "1e6", "2.5e3" or "2^20". The arithmetic is exact, which that of a double would not be.
std::int64_t parseGenerations(const std::string& text, std::int64_t least) {
    const std::size_t sign = text.find_first_of("eE^");
    if (sign == std::string::npos) return parseIntegerIn(text, least, limits::kLifeSteps);
    const bool isPower = text[sign] == '^';
    std::string digits = text.substr(0, sign);
    std::optional<std::int64_t> exponent = parseInteger(text.substr(sign + 1));
    if (const std::size_t point = digits.find('.'); point != std::string::npos && !isPower && exponent > 0) {
        digits.erase(point, 1);
        *exponent -= std::ssize(digits) - static_cast<std::int64_t>(point);
    }
    const std::optional<std::int64_t> number = parseInteger(digits);
    if (!number || !exponent || *number < 0 || *exponent < 0)
        throw SetupError("'{}' is not a whole number such as 1000, 1e6 or 2^20", text);
    const std::int64_t base = isPower ? *number : 10;
    std::int64_t value = isPower ? 1 : *number;
    // So many factors either pass the limit or change nothing.
    for (std::int64_t i = 0; i < std::min<std::int64_t>(*exponent, 64); ++i)
        value = base > 0 && value > limits::kLifeSteps / base ? INT64_MAX : value * base;
    if (value < least || value > limits::kLifeSteps)
        throw SetupError("{} is outside the range from {} to {}", text, least, limits::kLifeSteps);
    return value;
}

life::Box parseView(std::string_view text) {
    const std::string whole(text);
    const auto take = [&](char separator, std::int64_t least) {
        const auto number = parseInteger(takeUntil(text, separator));
        if (number && *number >= least && *number <= limits::kLifeCoordinate) return *number;
        throw SetupError("'{}' is not a window such as -50,-30,100x60", whole);
    };
    const life::Position corner{take(',', -limits::kLifeCoordinate), take(',', -limits::kLifeCoordinate)};
    return {corner, corner + life::Position{take('x', 1), take('\n', 1)}};
}

std::vector<Color> parseColors(std::string_view text) {
    std::vector<Color> colors;
    for (const std::string_view word : split(text, ',')) {
        const auto color = parseColor(trim(word));
        if (!color) throw SetupError("'{}' is not a colour such as '#ffcc00'", word);
        colors.push_back(*color);
    }
    if (colors.size() < 2)
        throw SetupError("give two colours at least: the dead cells' and the living ones'");
    return colors;
}

constexpr std::string_view kAnyEngine = "auto";

std::vector<std::string> engineChoices() {
    std::vector<std::string> names = namesOf(life::kEngineNames);
    names.emplace(names.begin(), kAnyEngine);
    return names;
}

// The result is empty if the choice is left to the program.
std::optional<life::EngineKind> parseEngine(std::string_view text) {
    const std::optional<life::EngineKind> kind = valueIn(life::kEngineNames, text);
    if (kind || text == kAnyEngine) return kind;
    throw SetupError("{}", unknownName("choice", text, engineChoices()));
}

}  // namespace

std::int64_t LifeFlags::defaultMemory() {
    return std::min(availableMemory() / 2, life::ReadOptions::kDefaultMaxMemory);
}

Flags LifeFlags::flags() {
    constexpr int kLargestScale = 1024;
    const auto setRule = [this](const std::string& text) {
        life::RuleString automaton = life::RuleString::parse(text);
        rule = std::move(automaton.rule);
        board.topology = automaton.topology;
    };
    return {
        {"SEED", "",
         "RLE, macrocell, MCell, .cells or Life 1.05/1.06, perhaps gzipped or in a zip; an apgcode; or an "
         "image. - is "
         "standard input",
         storeText(file)},
        {"--steps", "N", "The generations to run, such as 1000, 1e6 or 2^20 [0]",
         [this](const std::string& text) { schedule.steps = parseGenerations(text, 0); }},
        {"--until-stable", "", "Stop sooner, at the first repeat of the whole pattern, and report its period",
         turnOn(stopsAtRepeat)},
        {"--objects", "",
         "Stop sooner, once only still lifes, oscillators and escaping ships are left, and count them",
         turnOn(countsObjects)},
        {"--random", "DENSITY", "Start from a soup with this share of living cells, from 0 to 1",
         storeNumber(density, 0, 1)},
        {"--seed", "N", "Which soup [0]", storeInteger(soupSeed, std::int64_t{0}, INT64_MAX)},
        {"--size", "WxH",
         "The board in cells; with growing edges, the part that pictures show [256x256 for a soup]",
         storeParsed(board.size, parseSize)},
        {"--rule", "RULE",
         "Such as B36/S23, 345/2/4 or WireWorld, perhaps with a grid such as :K30*,20 [the file's, or "
         "B3/S23]",
         setRule},
        {"--rules", "DIR", "A folder of Golly's .rule files, searched after the pattern's own",
         [this](const std::string& text) { ruleFolders.push_back(parseFolder(text)); }, Flag::Count::Many},
        choiceFlag("--edges", life::kEdgesNames,
                   "What lies past the board [grow for a pattern without bounds, else torus]", board.edges),
        {"--engine", join(engineChoices(), "|"), "All give the same cells [auto]",
         storeParsed(engine, parseEngine)},
        {"--max-memory", "SIZE", "For the hash table, such as 512M or 8G [2G, or half of the memory]",
         storeParsed(maxMemory, parseMemory)},
        choiceFlag("--style", life::kStyleNames,
                   "Mono gives each state a colour; history shows recent change in red and past "
                   "life in blue; age runs from young to old, with fading trails [mono]",
                   drawing.style),
        {"--colors", "LIST", "For the dead cells and then each state, or each age: '#fff,#000' [the rule's]",
         storeParsed(drawing.colors, parseColors)},
        {"--scale", "N", "Pixels per cell [1]", storeInteger(drawing.scale, 1, kLargestScale)},
        {"--fit", "WxH",
         "The picture's size; the pattern is zoomed in to fill it, or out and shaded by density",
         storeParsed(drawing.fit, parseSize)},
        {"--view", "X,Y,WxH", "The cells that pictures show [all]", storeParsed(drawing.view, parseView)},
        {"--follow", "",
         "Keep the pattern in the middle of frames of one size: --fit, --size, or its largest",
         [this](const std::string&) { drawing.follows = board.growsByDefault = true; }},
        {"--margin", "N", "Cells of space around what pictures show [0, or 4 with --follow]",
         storeInteger(drawing.margin, std::int64_t{0}, limits::kGridSide)},
        {"--hexagons", "", "Draw the cells of a hexagonal rule as hexagons, --scale wide [12 pixels]",
         turnOn(drawing.hasHexagons)},
        {"--grid", "", "Draw lines between the cells", turnOn(drawing.hasGrid)},
        {"--every", "K",
         "A frame at the start and every K steps, as {frame} files, an animation, or a stream on -o -",
         [this](const std::string& text) { schedule.every = parseGenerations(text, 1); }},
        {"--loop", "", "With --until-stable, the frames are exactly one period, and follow a ship",
         turnOn(loops)},
    };
}

void LifeFlags::check() const {
    if (file.has_value() == density.has_value())
        throw SetupError("start from either a SEED file or --random DENSITY");
    if (file && soupSeed) throw SetupError("--seed chooses a soup, so it goes with --random");
    if (stopsAtRepeat && countsObjects)
        throw SetupError("--until-stable and --objects each end the run; choose one");
    if (loops && !stopsAtRepeat) throw SetupError("--loop needs the period, so it goes with --until-stable");
    if (drawing.follows && drawing.view)
        throw SetupError("--view keeps the picture still, so it does not go with --follow");
    if (drawing.fit && drawing.scale > 1)
        throw SetupError("--fit chooses the scale, so it does not go with --scale");
    if (drawing.style == life::Style::History && !drawing.colors.empty())
        throw SetupError("--style history has colours of its own; --colors is for mono and age");
}

}  // namespace fragmill::cli
