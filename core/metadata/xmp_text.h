#pragma once

#include <string>

#include <pugixml.hpp>

// Turns an edited XMP packet back into text.
namespace fragmill {

std::string xmpTextOf(const pugi::xml_document& packet);

}  // namespace fragmill
