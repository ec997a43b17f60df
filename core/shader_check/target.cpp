#include "core/shader_check/target.h"

#include "core/support/text.h"

namespace fragmill::shader_check {

Targets parseTargets(std::string_view list) {
    Targets targets;
    for (const std::string_view word : split(list, ','))
        targets.insert(parseEnum(kTargetNames, trim(word), "target"));
    return targets;
}

}  // namespace fragmill::shader_check
