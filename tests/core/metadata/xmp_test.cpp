#include "core/metadata/xmp.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::string packetWith(std::string_view attributes, std::string_view elements = "") {
    return fmt::format(
        "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF "
        "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        "<rdf:Description xmlns:dc='http://purl.org/dc/elements/1.1/' "
        "xmlns:e='http://ns.adobe.com/exif/1.0/' "
        "xmlns:maker='urn:maker' dc:title='Dusk' {}>{}</rdf:Description></rdf:RDF></x:xmpmeta>",
        attributes, elements);
}

std::string filteredXmp(std::string packet, MetadataPolicy policy) {
    ItemFilter filter(policy);
    filterXmp(packet, filter);
    return packet;
}

TEST(XmpFilter, KnowsPlacesInMakersNamespacesByTheirWords) {
    for (const char* name :
         {"e:GPSLatitude", "dc:coverage", "maker:GpsLongtitude", "maker:LRFTargetLat", "maker:home_lon",
          "maker:AbsoluteAltitude", "maker:LocationShown", "maker:CountryCode"}) {
        for (const std::string& packet :
             {packetWith(fmt::format("{}='Secret'", name)),
              packetWith("", fmt::format("<maker:A><{0}>Secret</{0}></maker:A>", name))}) {
            EXPECT_THAT(filteredXmp(packet, MetadataPolicy::NoKnownLocation),
                        AllOf(HasSubstr("Dusk"), Not(HasSubstr("Secret"))))
                << name;
            EXPECT_EQ(filteredXmp(packet, MetadataPolicy::All), packet);
        }
    }
    const std::string innocent = packetWith(
        "e:SubjectLocation='1 2' e:ISOSpeedLatitudeyyy='3' maker:Allocation='4' maker:Velocity='5' "
        "maker:Flatness='6'");
    EXPECT_EQ(filteredXmp(innocent, MetadataPolicy::NoKnownLocation), innocent);
}

TEST(XmpFilter, KeepsOnlyTheKnownWhenNoLocationIsAskedFor) {
    std::string packet = packetWith("e:FNumber='2' maker:Spot='Secret' dc:invented='Secret'",
                                    "<!-- Secret --><xmp:Label xmlns:xmp='urn:impostor'>Secret</xmp:Label>");
    EXPECT_EQ(filteredXmp(packet, MetadataPolicy::NoKnownLocation), packet);
    ItemFilter filter(MetadataPolicy::NoLocation);
    filterXmp(packet, filter);
    EXPECT_THAT(packet, AllOf(HasSubstr("Dusk"), HasSubstr("FNumber"), Not(HasSubstr("Secret"))));
    EXPECT_THAT(filter.removed(ItemKind::Unknown),
                ElementsAre("XMP comment", "XMP dc:invented", "XMP maker:Spot", "XMP xmp:Label"));
}

TEST(XmpFilter, RemovesPreviewsUnderAnyName) {
    const std::string packet = packetWith("xmlns:a='http://ns.adobe.com/xap/1.0/' maker:Small='/9j/4AAQ'",
                                          "<a:Thumbnails>Pixels</a:Thumbnails>");
    EXPECT_THAT(filteredXmp(packet, MetadataPolicy::All),
                AllOf(HasSubstr("Dusk"), Not(HasSubstr("/9j/")), Not(HasSubstr("Pixels"))));
}

TEST(XmpFilter, JudgesABrokenPacketAsAWhole) {
    EXPECT_EQ(filteredXmp("<a dc:title='Dusk'", MetadataPolicy::NoKnownLocation), "<a dc:title='Dusk'");
    EXPECT_EQ(filteredXmp("<a dc:title='Dusk'", MetadataPolicy::NoLocation), "");
    EXPECT_EQ(filteredXmp("<a exif:GPSLatitude='1'", MetadataPolicy::NoKnownLocation), "");
}

TEST(Xmp, MarkupInAnAttributeStaysEscaped) {
    std::string packet = R"(<a tiff:Orientation="6" b="&lt;c&gt;"><d>"</d></a>)";
    refreshXmp(packet, {1, 1});
    EXPECT_EQ(packet, R"(<a tiff:Orientation="1" b="&lt;c&gt;"><d>"</d></a>)");
}

}  // namespace
}  // namespace fragmill::test
