#include "core/metadata/annotations.h"

#include <algorithm>

#include "core/metadata/exif.h"
#include "core/metadata/xmp.h"
#include "core/support/remedy.h"

namespace fragmill {

void refresh(Annotations& annotations, Size size) {
    refreshExif(annotations.exif, size);
    refreshXmp(annotations.xmp, size);
    // ImageMagick copies EXIF's tags into text.
    for (Annotations::Text& entry : annotations.texts) {
        const auto isAmong = [&](std::initializer_list<std::string_view> keywords) {
            return std::find(keywords.begin(), keywords.end(), entry.keyword) != keywords.end();
        };
        if (entry.keyword == "exif:Orientation") entry.text = "1";
        if (isAmong({"exif:ImageWidth", "exif:PixelXDimension", "exif:ExifImageWidth"}))
            entry.text = std::to_string(size.width);
        if (isAmong({"exif:ImageLength", "exif:PixelYDimension", "exif:ExifImageLength"}))
            entry.text = std::to_string(size.height);
    }
}

AnnotationKinds AnnotationKinds::beyond(const AnnotationKinds& capacity) const {
    return {.exif = exif && !capacity.exif,
            .xmp = xmp && !capacity.xmp,
            .iptc = iptc && !capacity.iptc,
            .text = text && !capacity.text,
            .comment = comment && !capacity.comment && !capacity.text};
}

std::vector<std::string> AnnotationKinds::names() const {
    std::vector<std::string> names;
    if (exif) names.emplace_back("EXIF");
    if (xmp) names.emplace_back("XMP");
    if (iptc) names.emplace_back("IPTC");
    if (text || comment) names.emplace_back(text ? "text" : "comment");
    return names;
}

AnnotationKinds kindsIn(const Annotations& annotations) {
    return {.exif = !annotations.exif.empty(),
            .xmp = !annotations.xmp.empty(),
            .iptc = !annotations.iptc.empty(),
            .text = !annotations.texts.empty()};
}

AnnotationKinds kindsNeededFor(const Annotations& annotations) {
    AnnotationKinds kinds = kindsIn(annotations);
    kinds.text = false;
    for (const Annotations::Text& entry : annotations.texts) {
        const bool isComment = entry.keyword == kCommentKeyword;
        kinds.comment = kinds.comment || isComment;
        kinds.text = kinds.text || !isComment;
    }
    return kinds;
}

void warnOfDroppedLocation(std::string_view file, const RunContext& run) {
    run.warnOnce("location",
                 Message(Remedy::KeepAllMetadata, "{} (and any later file): its location is dropped", file));
}

}  // namespace fragmill
