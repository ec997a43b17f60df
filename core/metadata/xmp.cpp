#include "core/metadata/xmp.h"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include <pugixml.hpp>

#include "core/metadata/opaque.h"
#include "core/metadata/xmp_properties.h"
#include "core/metadata/xmp_text.h"
#include "core/support/encoding.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// A property, or a field of one. The views last until the packet is changed.
struct XmpProperty {
    std::string_view written;  // This is the name with the prefix that the packet gives it.
    std::string_view prefix;   // This is the namespace's usual prefix, or empty if that is not known.
    std::string_view name;
    std::string_view value;

    [[nodiscard]] bool is(std::string_view usualPrefix, std::string_view localName) const {
        return prefix == usualPrefix && name == localName;
    }
};

struct XmpChange {
    bool removes = false;
    std::optional<std::string> newValue;
};

class XmpEditor {
public:
    using Edit = std::function<XmpChange(const XmpProperty&)>;

    explicit XmpEditor(const std::string& packet) {
        constexpr unsigned kOptions =
            pugi::parse_default | pugi::parse_pi | pugi::parse_comments | pugi::parse_ws_pcdata_single;
        isXml_ = static_cast<bool>(document_.load_string(toUtf8(asBytes(packet)).c_str(), kOptions));
        forEachElement([&](pugi::xml_node element) { learnPrefixes(element); });
    }

    [[nodiscard]] bool isXml() const { return isXml_; }

    void edit(const Edit& edit) {
        forEachElement([&](pugi::xml_node element) {
            editAttributes(element, edit);
            editChildren(element, edit);
        });
    }

    // Removes what is no property: comments, and instructions other than the packet's wrapper.
    void removeRemarks(const std::function<bool()>& removes) {
        forEachElement([&](pugi::xml_node element) {
            for (pugi::xml_node next = element.first_child(); !next.empty();) {
                const pugi::xml_node child = std::exchange(next, next.next_sibling());
                const bool isInstruction =
                    child.type() == pugi::node_pi && child.name() != std::string_view("xpacket");
                if (!(isInstruction || child.type() == pugi::node_comment) || !removes()) continue;
                element.remove_child(child);
                isChanged_ = true;
            }
        });
    }

    void saveIfChanged(std::string& packet) const {
        if (isChanged_) packet = xmpTextOf(document_);
    }

private:
    // `visit` may remove the element's children. Nesting may be deep, so this does not recurse.
    void forEachElement(const std::function<void(pugi::xml_node)>& visit) {
        std::vector<pugi::xml_node> waiting;
        if (isXml_) waiting.push_back(document_);
        while (!waiting.empty()) {
            const pugi::xml_node element = waiting.back();
            waiting.pop_back();
            visit(element);
            waiting.insert(waiting.end(), element.begin(), element.end());
        }
    }

    static bool declaresPrefix(std::string_view attribute) {
        return attribute == "xmlns" || attribute.starts_with("xmlns:");
    }

    // A prefix that stands for two namespaces in one packet is trusted for neither.
    void learnPrefixes(pugi::xml_node element) {
        for (const pugi::xml_attribute attribute : element.attributes()) {
            std::string_view prefix = attribute.name();
            if (!declaresPrefix(prefix)) continue;
            takeUntil(prefix, ':');
            const std::string_view usual = usualXmpPrefix(attribute.value());
            std::string_view& known = usualPrefixes_.try_emplace(std::string(prefix), usual).first->second;
            if (known != usual) known = {};
        }
    }

    [[nodiscard]] XmpProperty propertyFor(std::string_view written, std::string_view value) const {
        const std::size_t colon = written.find(':');
        const std::string_view own = colon == std::string_view::npos ? "" : written.substr(0, colon);
        // A prefix that is not declared can only mean what it usually does.
        const auto declared = usualPrefixes_.find(own);
        return {.written = written,
                .prefix = declared != usualPrefixes_.end() ? declared->second : own,
                .name = colon == std::string_view::npos ? written : written.substr(colon + 1),
                .value = value};
    }

    void editAttributes(pugi::xml_node element, const Edit& edit) {
        for (pugi::xml_attribute next = element.first_attribute(); !next.empty();) {
            pugi::xml_attribute attribute = std::exchange(next, next.next_attribute());
            // Early packets have rdf:about without its prefix.
            if (declaresPrefix(attribute.name()) || attribute.name() == std::string_view("about")) continue;
            const XmpChange change = edit(propertyFor(attribute.name(), attribute.value()));
            if (change.newValue) attribute.set_value(change.newValue->c_str());
            if (change.removes) element.remove_attribute(attribute);
            isChanged_ = isChanged_ || change.removes || change.newValue;
        }
    }

    void editChildren(pugi::xml_node element, const Edit& edit) {
        for (pugi::xml_node next = element.first_child(); !next.empty();) {
            const pugi::xml_node child = std::exchange(next, next.next_sibling());
            if (child.type() != pugi::node_element) continue;
            const XmpChange change = edit(propertyFor(child.name(), child.child_value()));
            if (change.newValue) child.text().set(change.newValue->c_str());
            if (change.removes) element.remove_child(child);
            isChanged_ = isChanged_ || change.removes || change.newValue;
        }
    }

    pugi::xml_document document_;
    std::map<std::string, std::string_view, std::less<>> usualPrefixes_;
    bool isXml_ = false;
    bool isChanged_ = false;
};

// Without a structure, only the words in the packet can tell.
ItemKind kindOfBrokenPacket(const std::string& packet) {
    ItemKind kind = ItemKind::Unknown;
    std::string_view rest = packet;
    while (!rest.empty()) {
        takeUntil(rest, ':');
        const std::string_view name(rest.begin(),
                                    std::find_if_not(rest.begin(), rest.end(), isWordCharacter));
        if (name == "Thumbnails") return ItemKind::Derived;
        if (kindOfXmpProperty("", name) == ItemKind::Location) kind = ItemKind::Location;
    }
    return kind;
}

}  // namespace

void refreshXmp(std::string& packet, Size size) {
    if (packet.empty()) return;
    XmpEditor editor(packet);
    editor.edit([&](const XmpProperty& property) {
        const auto setTo = [&](int number) {
            std::string value = std::to_string(number);
            return value == property.value ? XmpChange{} : XmpChange{.newValue = std::move(value)};
        };
        if (property.is("tiff", "Orientation")) return setTo(1);
        if (property.is("tiff", "ImageWidth") || property.is("exif", "PixelXDimension"))
            return setTo(size.width);
        if (property.is("tiff", "ImageLength") || property.is("exif", "PixelYDimension"))
            return setTo(size.height);
        return XmpChange{};
    });
    editor.saveIfChanged(packet);
}

void filterXmp(std::string& packet, ItemFilter& filter) {
    if (packet.empty()) return;
    XmpEditor editor(packet);
    if (!editor.isXml()) {
        if (filter.removes(kindOfBrokenPacket(packet), "unreadable XMP")) packet.clear();
        return;
    }
    editor.edit([&](const XmpProperty& property) {
        const ItemKind kind = isBase64Picture(property.value)
                                  ? ItemKind::Derived
                                  : kindOfXmpProperty(property.prefix, property.name);
        return XmpChange{.removes = filter.rejects(kind) &&
                                    filter.removes(kind, "XMP " + std::string(property.written))};
    });
    editor.removeRemarks([&] { return filter.removes(ItemKind::Unknown, "XMP comment"); });
    editor.saveIfChanged(packet);
}

void unlinkExtendedXmp(std::string& packet) {
    constexpr std::string_view kLink = "HasExtendedXMP";
    if (packet.find(kLink) == std::string::npos) return;
    XmpEditor editor(packet);
    editor.edit(
        [&](const XmpProperty& property) { return XmpChange{.removes = property.is("xmpNote", kLink)}; });
    editor.saveIfChanged(packet);
}

}  // namespace fragmill
