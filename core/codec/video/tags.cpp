#include "core/codec/video/tags.h"

#include <algorithm>

#include "core/support/text.h"

namespace fragmill::video {
namespace {

constexpr std::string_view kOfTheEncoding =
    "encoder major_brand minor_version compatible_brands duration bps number_of_frames number_of_bytes "
    "_statistics_tags _statistics_writing_app _statistics_writing_date_utc alpha_mode rotate vendor_id";

// A comment is not among them: drones and action cameras keep coordinates there.
constexpr std::string_view kWithoutPlace =
    "title displayname artist author album album_artist composer performer director producer publisher genre "
    "copyright date year creation_time creationdate date_recorded date_released make model manufacturer "
    "software "
    "version firmware capture.fps content.identifier camera.lens_model camera.focal_length.35mm_equivalent "
    "full-frame-rate-playback-intent handler_name timecode track disc show season_number episode_id rating "
    "description keywords";

constexpr std::string_view kSignsOfPlace =
    "location gps xyz latitude longitude altitude coordinate city country province address place geo";

// Without a maker's prefix, or the language that ffmpeg appends, as in "title-eng".
std::string plainName(std::string_view name) {
    std::string plain = toLower(name);
    for (const std::string_view prefix : {"com.apple.quicktime.", "com.android."}) {
        if (plain.starts_with(prefix)) plain.erase(0, prefix.size());
    }
    const std::size_t dash = plain.rfind('-');
    if (dash != std::string::npos && plain.size() - dash == 4) plain.erase(dash);
    return plain;
}

// Removes a signed number of degrees, with a fraction, from the start of the text.
bool takeDegrees(std::string_view& text) {
    if (!text.starts_with('+') && !text.starts_with('-')) return false;
    const std::string_view number = text.substr(1, text.find_first_not_of("0123456789.", 1) - 1);
    text.remove_prefix(1 + number.size());
    const std::size_t point = number.find('.');
    return point != std::string_view::npos && point >= 2 && point + 1 < number.size();
}

}  // namespace

bool holdsCoordinates(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::string_view rest = text.substr(at);
        const bool hasLatitude = takeDegrees(rest);
        if (hasLatitude && takeDegrees(rest)) return true;
    }
    return false;
}

ItemKind kindOfTag(std::string_view name, std::string_view value) {
    const std::string plain = plainName(name);
    if (isAmongWords(plain, kOfTheEncoding)) return ItemKind::Decoded;
    if (holdsCoordinates(value)) return ItemKind::Location;
    if (isAmongWords(plain, kWithoutPlace)) return ItemKind::Descriptive;
    const bool namesPlace = std::ranges::any_of(splitAtSpaces(kSignsOfPlace), [&](std::string_view sign) {
        return plain.find(sign) != std::string::npos;
    });
    return namesPlace ? ItemKind::Location : ItemKind::Unknown;
}

}  // namespace fragmill::video
