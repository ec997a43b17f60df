#include "core/metadata/xmp_text.h"

#include <sstream>

namespace fragmill {

std::string xmpTextOf(const pugi::xml_document& packet) {
    std::ostringstream stream;
    packet.save(stream, "", pugi::format_raw | pugi::format_no_declaration);
    // pugixml leaves '>' bare in attributes. XML allows that, but ExifTool then takes the tag to end there.
    std::string text;
    bool isInTag = false;
    bool isInValue = false;
    char previous = '\0';
    for (const char next : stream.str()) {
        if (previous == '<' && next != '!' && next != '?') isInTag = true;
        if (isInTag && next == '"') isInValue = !isInValue;
        if (next == '>' && !isInValue) isInTag = false;
        if (next == '>' && isInValue) {
            text += "&gt;";
        } else {
            text += next;
        }
        previous = next;
    }
    return text;
}

}  // namespace fragmill
