#include "filters/life/pattern_writer.h"
#include "tests/filters/life/cells.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

using namespace life;
using reference::Cells;

std::string problemIn(std::string_view text, const BoardRequest& request = {}) {
    return errorOf([&] { universeOf(text, request); });
}

TEST(Patterns, EverySpellingOfAGliderIsAGlider) {
    const Cells glider{{1, 0}, {2, 1}, {0, 2}, {1, 2}, {2, 2}};
    const std::vector<std::string> spellings{
        "x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!",
        "#N glider\r\n\r\n  x=1,y=1\r\nbo$\r\n#C between\r\n2bo$ 3o! trailing 5x prose\r\nmore",
        "bo$2bo$3o",
        ".A$2.A$pqy!",
        "\xEF\xBB\xBFx = 3, y = 3\rbo$2bo$3o!",
        asUtf16("x = 3, y = 3\r\nbo$2bo$3o!"),
        "!Name: glider\n.O\n..O\nOOO\n",
        ".O.\r\n..O\r\nOOO",
        "#Life 1.05\n#D glider\n#N\n#P 1 0\n*\n.*\n#P 0 2\n***\n",
        "#Life 1.05\n#P\n.*\n..*\n***",
        "#Life 1.06\n2 2\n1 0\n 0   2\n2 1\n1 2\n\n"};
    for (const std::string& text : spellings) EXPECT_EQ(cellsOf(universeOf(text)), glider) << text;
}

TEST(Patterns, KeepBlankRowsNegativePlacesAndLargeGenerations) {
    EXPECT_EQ(cellsOf(universeOf("o5$o!")), (Cells{{0, 0}, {0, 5}}));
    EXPECT_EQ(cellsOf(universeOf("!c\nO\n\nO")), (Cells{{0, 0}, {0, 2}}));
    EXPECT_EQ(cellsOf(universeOf("#Life 1.06\n-7 -9")), (Cells{{-7, -9}}));
    const Universe placed = universeOf("#CXRLE Pos=-5,8 Gen=12345678901\nx = 2, y = 1\nbo!");
    EXPECT_EQ(cellsOf(placed), (Cells{{-4, 8}}));
    EXPECT_EQ(placed.generation, 12'345'678'901);
}

TEST(Patterns, SyntaxErrorsGiveTheirLine) {
    EXPECT_EQ(problemIn("x = 3, y = 3\nbo$\n2 o!"),
              "p.rle:3: the count 2 must be followed directly by b, o or $");
    EXPECT_EQ(problemIn("bo$3\no!"), "p.rle:1: the count 3 must be followed directly by b, o or $");
    EXPECT_EQ(problemIn("#C\n03o!"), "p.rle:2: a count cannot start with 0");
    EXPECT_THAT(problemIn("bo$\nb?o!"), StartsWith("p.rle:2: unexpected '?'"));
    EXPECT_THAT(problemIn("bpA!"), HasSubstr("higher state"));
    EXPECT_THAT(problemIn("!c\n.O\n.X"), StartsWith("p.rle:3: unexpected 'X'"));
    EXPECT_EQ(problemIn("#Life 1.06\n1 2 3"), "p.rle:2: expected two whole numbers, x and y");
    EXPECT_EQ(problemIn("#C only\n"), "p.rle: the file holds no pattern");
    EXPECT_THAT(problemIn("[M2] (golly 3.3)"), HasSubstr("macrocell"));
    EXPECT_THAT(problemIn("o999999999bo!"), HasSubstr("beyond the limit of 65536 a side"));
    EXPECT_THAT(problemIn("99999999999999999999999o!"), HasSubstr("a count is beyond the limit"));
}

TEST(Rules, HaveManySpellings) {
    for (const char* text : {"B36/S23", "b36/s23", "B63S32", "S23/B36", "23/36", " B36/S23 "}) {
        EXPECT_EQ(toString(parseRuleSpec(text)), "B36/S23");
    }
    EXPECT_EQ(toString(parseRuleSpec("B2/S")), "B2/S");
    EXPECT_EQ(toString(parseRuleSpec("/2:t30")), "B2/S:T30,30");
    EXPECT_EQ(toString(parseRuleSpec("Life:P4,5")), "B3/S23:P4,5");
    EXPECT_EQ(toString(universeOf("#r 23/36\no!").spec()), "B36/S23");
    EXPECT_EQ(toString(universeOf("#Life 1.05\n#R 1/2\n*").spec()), "B2/S1");
    EXPECT_EQ(
        toString(
            universeOf("x = 1, y = 1, rule = WireWorld:P4,4\no!", {.spec = parseRuleSpec("B2/S")}).spec()),
        "B2/S:P4,4");
}

TEST(Rules, OthersAreRefusedByName) {
    const std::vector<std::pair<std::string, std::string>> refused{
        {"B2/S34H", "hexagonal"},
        {"B2/S0V", "von Neumann"},
        {"B2-a/S12", "non-totalistic"},
        {"MAPARYXfhZofugWaH7oaIDogA", "MAP"},
        {"W30", "Wolfram"},
        {"345/2/4", "Generations"},
        {"R5,C0,M1,S34..58,B34..45,NM", "Larger than Life"},
        {"LifeHistory", "named rule"},
        {"B39/S23", "0 to 8"},
        {"B3/S23:K30*,20", "Klein bottle"},
        {"B3/S23:C30,20", "cross-surface"},
        {"B3/S23:S30", "sphere"},
        {"B3/S23:T30+5,20", "shifted torus"},
        {"B3/S23:T0,20", "tube"}};
    for (const auto& [rule, kind] : refused) {
        EXPECT_THAT(problemIn("x = 1, y = 1, rule = " + rule + "\no!"),
                    AllOf(StartsWith("p.rle:1: "), HasSubstr(kind)));
    }
    EXPECT_THAT(problemIn("x = 1, y = 1, rule = B03/S23\no!"), HasSubstr("give it a bounded board"));
}

TEST(Placement, IsGollys) {
    // An odd pattern on an even grid starts at floor(W/2) - floor(w/2), one further than floor((W - w) / 2).
    EXPECT_EQ(cellsOf(universeOf("x = 3, y = 1, rule = B3/S23:T8,4\nobo!").cells), (Cells{{3, 2}, {5, 2}}));
    EXPECT_EQ(cellsOf(universeOf("#CXRLE Pos=-4,-2\nx = 1, y = 1, rule = B3/S23:P8,4\no!").cells),
              (Cells{{0, 0}}));
    EXPECT_EQ(cellsOf(universeOf("x = 0, y = 0, rule = B3/S23:P2,4\nb3o!").cells), (Cells{{1, 0}}));
}

TEST(Placement, EdgesDefaultByWhatIsGiven) {
    EXPECT_EQ(universeOf("o!").edges, Edges::Grow);
    EXPECT_EQ(universeOf("o!", {.size = Size{5, 5}}).edges, Edges::Torus);
    EXPECT_EQ(universeOf("x = 1, y = 1, rule = B3/S23:P5,5\no!").edges, Edges::Dead);
    EXPECT_EQ(placeGrid(CellGrid({4, 4}), {}).edges, Edges::Torus);
    EXPECT_EQ(cellsOf(universeOf("#CXRLE Pos=900,900\n3o!", {.size = Size{5, 5}}).cells),
              (Cells{{1, 2}, {2, 2}, {3, 2}}));
    EXPECT_EQ(problemIn("6o!", {.size = Size{5, 5}}),
              "the pattern is 6x1 cells and does not fit a board of 5x5");
}

TEST(PatternFiles, AreWrittenAsOtherProgramsExpect) {
    const auto written = [](const Universe& universe, PatternFormat format) {
        MemorySink sink;
        writePattern(universe, format, sink);
        return std::string(asText(sink.bytes()));
    };
    const Universe small = universeOf("#CXRLE Pos=-2,-1 Gen=7\nx = 3, y = 3, rule = B36/S23:T6,4\nb2o2$o!");
    EXPECT_EQ(written(small, PatternFormat::Rle),
              "#CXRLE Pos=-2,-1 Gen=7\nx = 3, y = 3, rule = B36/S23:T6,4\nb2o2$o!\n");
    EXPECT_EQ(written(small, PatternFormat::Cells),
              "!Generation 7 of B36/S23:T6,4\n......\n..OO..\n......\n.O....\n");

    const Universe soup = placeGrid(CellGrid::soup({192, 50}, 0.7, 1), {});
    const std::string text = written(soup, PatternFormat::Rle);
    EXPECT_EQ(universeOf(text).cells, soup.cells);
    EXPECT_THAT(text, Not(ContainsRegex("[^\n]{71}")));
}

TEST(Soup, IsTheSameEverywhere) {
    // SplitMix64's published first outputs for seed 1234567 are 0.350, 0.174, 0.532, 0.249 and 0.890 of 2^64.
    EXPECT_EQ(cellsOf(CellGrid::soup({5, 1}, 0.3, 1'234'567)), (Cells{{1, 0}, {3, 0}}));
    EXPECT_NEAR(static_cast<double>(CellGrid::soup({300, 300}, 0.35, 7).population()), 31'500,
                450);  // three standard deviations
}

}  // namespace
}  // namespace fragmill::test
