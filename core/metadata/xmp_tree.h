#pragma once

#include <set>

#include <pugixml.hpp>

#include "core/metadata/xmp_text.h"
#include "core/support/text.h"

// Finds and changes the structures, arrays and simple values of an XMP packet. A schema is named by its
// namespace without the scheme, since writers differ in that and in their prefixes.
namespace fragmill {

// A simple value, which RDF lets a writer put in an attribute or in an element. It may be missing.
struct XmpField {
    pugi::xml_attribute attribute;
    pugi::xml_node element;

    [[nodiscard]] std::string_view text() const {
        return trim(attribute.empty() ? element.child_value() : attribute.value());
    }
    [[nodiscard]] std::optional<double> number() const { return parseNumber(text()); }

    // A missing field stays missing.
    void set(const std::string& value) {
        attribute.set_value(value.c_str());
        element.text().set(value.c_str());
    }
};

// Finds the parts of a packet by their schema and name.
class XmpTree {
public:
    explicit XmpTree(const std::string& packet) {
        constexpr std::string_view kBinding = "xmlns:";
        if (!document_.load_string(packet.c_str(),
                                   pugi::parse_default | pugi::parse_pi | pugi::parse_ws_pcdata_single))
            document_.reset();
        document_.find_node([&](pugi::xml_node node) {
            for (const pugi::xml_attribute attribute : node.attributes()) {
                std::string_view address = attribute.value();
                const std::string_view name = attribute.name();
                if (!name.starts_with(kBinding) || address.find("://") == std::string_view::npos) continue;
                address.remove_prefix(address.find("://") + 3);
                prefixes_.emplace(name.substr(kBinding.size()), address);
            }
            return false;
        });
    }

    // The rdf:Description elements that hold the packet's own properties.
    [[nodiscard]] std::vector<pugi::xml_node> descriptions() const {
        const pugi::xml_node root =
            document_.find_node([&](pugi::xml_node node) { return isNamed(node.name(), kRdfSchema, "RDF"); });
        return {root.begin(), root.end()};
    }

    [[nodiscard]] pugi::xml_node member(pugi::xml_node structure, std::string_view schema,
                                        std::string_view name) const {
        return childOf(bodyOf(structure), schema, name);
    }

    [[nodiscard]] XmpField field(pugi::xml_node structure, std::string_view schema,
                                 std::string_view name) const {
        const pugi::xml_node body = bodyOf(structure);
        return {
            body.find_attribute([&](pugi::xml_attribute own) { return isNamed(own.name(), schema, name); }),
            childOf(body, schema, name)};
    }

    // Calls `keeps` with each item of an array, and removes those for which it returns false.
    template <typename Keeps>
    static void filterItems(pugi::xml_node array, Keeps keeps) {
        pugi::xml_node bag = array.first_child();
        for (const pugi::xml_node item : std::vector<pugi::xml_node>(bag.begin(), bag.end())) {
            if (!keeps(item)) bag.remove_child(item);
        }
    }

    [[nodiscard]] std::string text() const { return xmpTextOf(document_); }

private:
    static constexpr std::string_view kRdfSchema = "www.w3.org/1999/02/22-rdf-syntax-ns#";

    [[nodiscard]] bool isNamed(std::string_view qualified, std::string_view schema,
                               std::string_view name) const {
        const std::string_view prefix = takeUntil(qualified, ':');
        return qualified == name && prefixes_.contains({prefix, schema});
    }

    [[nodiscard]] pugi::xml_node childOf(pugi::xml_node parent, std::string_view schema,
                                         std::string_view name) const {
        return parent.find_child([&](pugi::xml_node child) { return isNamed(child.name(), schema, name); });
    }

    // A structure's members stand in its own element, or in an rdf:Description inside that.
    [[nodiscard]] pugi::xml_node bodyOf(pugi::xml_node structure) const {
        const pugi::xml_node inner = childOf(structure, kRdfSchema, "Description");
        return inner.empty() ? structure : inner;
    }

    pugi::xml_document document_;
    std::set<std::pair<std::string_view, std::string_view>> prefixes_;  // each with its schema
};

}  // namespace fragmill
