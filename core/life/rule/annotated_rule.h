#pragma once

#include "core/life/rule/rule.h"

// Golly's History, Super and Investigator, which add states to a two-state rule.
namespace fragmill::life {

enum class Annotation {
    History,       // 7 states, which show where the pattern has been and what its author has marked
    Super,         // 26 states, with colours that births inherit, and labels
    Investigator,  // 21 states, most of which never change and force their neighbours
};

// Removes the name of an annotation from the end of a rule's text, in any case, if it has one.
std::optional<Annotation> takeAnnotation(std::string_view& text);

// Throws unless `base` is a two-state rule of births and survivals whose background can be kept dead.
Rule annotated(const Rule& base, Annotation annotation);

}  // namespace fragmill::life
