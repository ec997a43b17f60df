#include <gmock/gmock.h>

#include "core/codec/reading.h"
#include "tests/support/sandbox.h"
#include "tests/support/warnings.h"

// What a header says and fragmill does not understand is reported.
namespace fragmill::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> warningsOfReading(std::string_view file) {
    const ByteView bytes = asBytes(file);
    return warningsOf([&](const RunContext& run) {
        openFrames(Blob(Bytes(bytes.begin(), bytes.end())), {.run = run, .name = "a"}).frames->next();
    });
}

TEST(UnknownFields, OfY4mAreNamed) {
    const auto y4m = [](std::string_view header, std::string_view frame = "") {
        return fmt::format("YUV4MPEG2 W1 H1 {}\nFRAME{}\nyuv", header, frame);
    };
    EXPECT_THAT(warningsOfReading(y4m("F25:1 Ip A0:0 C420paldv XYSCSS=420PALDV XCOLORRANGE=FULL")),
                IsEmpty());
    EXPECT_THAT(warningsOfReading(y4m("Im F25 XMATRIX=709")),
                ElementsAre(HasSubstr("'Im' in its header"), HasSubstr("'F25'"), HasSubstr("'XMATRIX=709'")));
    EXPECT_THAT(warningsOfReading(y4m("C444", " Itii")), ElementsAre(HasSubstr("fields of single frames")));
    EXPECT_THAT(errorOf([&] { warningsOfReading(y4m("C444xyz")); }), HasSubstr("colour space '444xyz'"));
}

TEST(UnknownFields, OfPamAreNamed) {
    const auto pam = [](std::string_view type) {
        return fmt::format("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nTUPLTYPE {}\nENDHDR\nabc", type);
    };
    EXPECT_THAT(warningsOfReading(pam("RGB")), IsEmpty());
    EXPECT_THAT(warningsOfReading(pam("HSV")),
                ElementsAre("a: 'HSV' in its header is not understood, so its samples are read as RGB"));
}

}  // namespace
}  // namespace fragmill::test
