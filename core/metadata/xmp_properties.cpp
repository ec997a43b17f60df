#include "core/metadata/xmp_properties.h"

#include <algorithm>
#include <array>

#include "core/metadata/tiff_tags.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// Lists of names are separated by spaces. A name that ends in * stands for all that start so.
struct XmpNamespace {
    std::string_view prefix;
    std::string_view uri;
    std::string_view descriptive;
    std::string_view derived;
    // These would pass for places by their names, but are not where the picture was taken. They count as
    // unknown.
    std::string_view addresses;
};

// clang-format off
constexpr auto kXmpNamespaces = std::to_array<XmpNamespace>({
    {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "*"},
    {"xml", "http://www.w3.org/XML/1998/namespace", "lang"},
    {"x", "adobe:ns:meta/", "xmpmeta xapmeta xmptk xaptk"},
    {"dc", "http://purl.org/dc/elements/1.1/",
     "contributor creator date description format identifier language publisher relation rights source subject title type"},
    {"xmp", "http://ns.adobe.com/xap/1.0/",
     "Advisory BaseURL CreateDate CreatorTool Identifier Label MetadataDate ModifyDate Nickname Rating", "Thumbnails PageInfo"},
    {"xmpRights", "http://ns.adobe.com/xap/1.0/rights/", "Certificate Marked Owner UsageTerms WebStatement"},
    {"xmpMM", "http://ns.adobe.com/xap/1.0/mm/",
     "DerivedFrom DocumentID History Ingredients InstanceID OriginalDocumentID Pantry PreservedFileName Rendition* VersionID"},
    {"stEvt", "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#", "action changed instanceID parameters softwareAgent when"},
    {"stRef", "http://ns.adobe.com/xap/1.0/sType/ResourceRef#",
     "documentID instanceID lastModifyDate originalDocumentID renditionClass versionID"},
    {"stDim", "http://ns.adobe.com/xap/1.0/sType/Dimensions#", "w h unit"},
    {"stArea", "http://ns.adobe.com/xmp/sType/Area#", "x y w h d unit"},
    {"xmpNote", "http://ns.adobe.com/xmp/note/", "HasExtendedXMP"},
    // These three also have the names of TIFF's and EXIF's tags.
    {"tiff", "http://ns.adobe.com/tiff/1.0/", "NativeDigest"},
    {"exif", "http://ns.adobe.com/exif/1.0/",
     "NativeDigest ISOSpeedRatings Fired Return Mode Function RedEyeMode Columns Rows Names Values Settings"},
    {"exifEX", "http://cipa.jp/exif/1.0/", "InteroperabilityIndex"},
    {"aux", "http://ns.adobe.com/exif/1.0/aux/",
     "ApproximateFocusDistance DistortionCorrectionAlreadyApplied Firmware FlashCompensation ImageNumber IsMerged* "
     "LateralChromaticAberrationCorrectionAlreadyApplied Lens* OwnerName SerialNumber VignetteCorrectionAlreadyApplied"},
    {"photoshop", "http://ns.adobe.com/photoshop/1.0/",
     "AuthorsPosition CaptionWriter Category ColorMode Credit DateCreated DocumentAncestors EmbeddedXMPDigest Headline "
     "ICCProfile Instructions LegacyIPTCDigest SidecarForExtension Source SupplementalCategories TransmissionReference Urgency"},
    {"crs", "http://ns.adobe.com/camera-raw-settings/1.0/", "*"},
    {"lr", "http://ns.adobe.com/lightroom/1.0/", "hierarchicalSubject weightedFlatSubject"},
    {"pdf", "http://ns.adobe.com/pdf/1.3/", "Keywords PDFVersion Producer"},
    {"Iptc4xmpCore", "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
     "AltTextAccessibility CiEmailWork CiTelWork CiUrlWork CreatorContactInfo ExtDescrAccessibility IntellectualGenre Scene "
     "SubjectCode", "", "CiAdr*"},
    {"Iptc4xmpExt", "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
     "AddlModelInfo DigImageGUID DigitalSourceType MaxAvail* ModelAge PersonInImage ImageRegion RegionBoundary Name "
     "rbShape rbUnit rbX rbY rbW rbH rbRx rbVertices rId"},
    {"plus", "http://ns.useplus.org/ldf/xmp/1.0/",
     "CopyrightOwner* CopyrightStatus DataMining ImageCreator* ImageSupplier* LicenseID Licensor LicensorEmail LicensorID "
     "LicensorName LicensorURL MinorModelAgeDisclosure ModelRelease* PropertyRelease* Version", "", "Licensor*"},
    {"cc", "http://creativecommons.org/ns#", "attributionName attributionURL license morePermissions"},
    {"mwg-rs", "http://www.metadataworkinggroup.com/schemas/regions/",
     "AppliedToDimensions Area Description Extensions FocusUsage Name RegionList Regions Rotation Type"},
    {"MP", "http://ns.microsoft.com/photo/1.2/", "RegionInfo"},
    {"MPRI", "http://ns.microsoft.com/photo/1.2/t/RegionInfo#", "DateRegionsValid Regions"},
    {"MPReg", "http://ns.microsoft.com/photo/1.2/t/Region#", "PersonDisplayName Rectangle"},
    {"MicrosoftPhoto", "http://ns.microsoft.com/photo/1.0/",
     "CameraSerialNumber DateAcquired Flash* LastKeyword* Lens* Rating"},
    {"GPano", "http://ns.google.com/photos/1.0/panorama/",
     "CaptureSoftware CroppedArea* ExposureLockUsed FirstPhotoDate FullPano* Initial* LargestValidInteriorRect* "
     "LastPhotoDate Pose* ProjectionType SourcePhotosCount StitchingSoftware UsePanoramaViewer"},
    {"hdrgm", "http://ns.adobe.com/hdr-gain-map/1.0/"},
    {"Container", "http://ns.google.com/photos/1.0/container/"},
    {"Item", "http://ns.google.com/photos/1.0/container/item/"},
    // These describe depth maps and videos that lie elsewhere in the old file.
    {"GCamera", "http://ns.google.com/photos/1.0/camera/", "", "MotionPhoto* MicroVideo*"},
    {"GImage", "http://ns.google.com/photos/1.0/image/", "", "*"},
    {"GDepth", "http://ns.google.com/photos/1.0/depthmap/", "", "*"},
});
// clang-format on

bool listsName(std::string_view list, std::string_view name) {
    while (!list.empty()) {
        const std::string_view listed = takeUntil(list, ' ');
        if (listed.ends_with('*') ? name.starts_with(listed.substr(0, listed.size() - 1)) : name == listed)
            return true;
    }
    return false;
}

// "LRFTargetLat" and "lrf_target_lat" both have the words lrf, target and lat.
std::vector<std::string> wordsOfName(std::string_view name) {
    const auto isUpper = [&](std::size_t i) { return name[i] >= 'A' && name[i] <= 'Z'; };
    const auto isLower = [&](std::size_t i) { return i < name.size() && name[i] >= 'a' && name[i] <= 'z'; };
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool startsWord = i > 0 && isUpper(i) && (isLower(i - 1) || isLower(i + 1));
        if (startsWord) spaced += ' ';
        spaced += isUpper(i) || isLower(i) ? name[i] : ' ';
    }
    const std::string lower = toLower(spaced);
    const std::vector<std::string_view> words = splitAtSpaces(lower);
    return {words.begin(), words.end()};
}

bool namesPlace(std::string_view name) {
    const std::string whole = toLower(name);
    if (listsName("state worldregion absolutealtitude altitude coverage", whole)) return true;
    // One maker of drones has misspelt longitude.
    for (const std::string_view part :
         {"gps", "latitude", "longitude", "longtitude", "geoloc", "geotag", "sublocation"}) {
        if (whole.find(part) != std::string::npos) return true;
    }
    const std::vector<std::string> words = wordsOfName(name);
    return std::any_of(words.begin(), words.end(), [](const std::string& word) {
        return listsName(
            "lat lon lng latlon* latlng geo location* place places city country* province* landmark town "
            "street",
            word);
    });
}

}  // namespace

std::string_view usualXmpPrefix(std::string_view uri) {
    // Writers disagree about the last slash.
    const auto bare = [](std::string_view text) { return text.substr(0, text.find_last_not_of('/') + 1); };
    for (const XmpNamespace& space : kXmpNamespaces) {
        if (bare(space.uri) == bare(uri)) return space.prefix;
    }
    return {};
}

ItemKind kindOfXmpProperty(std::string_view prefix, std::string_view name) {
    if (listsName("hdrgm Container Item", prefix) && !namesPlace(name)) return ItemKind::GainMap;
    for (const XmpNamespace& space : kXmpNamespaces) {
        if (space.prefix != prefix) continue;
        if (listsName(space.derived, name)) return ItemKind::Derived;
        if (listsName("tiff exif exifEX", prefix) && isHarmlessTiffTagName(name))
            return ItemKind::Descriptive;
        const bool isListed = listsName(space.descriptive, name);
        if (!isListed && listsName(space.addresses, name)) return ItemKind::Unknown;
        if (isListed && !namesPlace(name)) return ItemKind::Descriptive;
    }
    return namesPlace(name) ? ItemKind::Location : ItemKind::Unknown;
}

}  // namespace fragmill
