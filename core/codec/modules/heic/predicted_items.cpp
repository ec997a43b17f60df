#include "core/codec/modules/heic/predicted_items.h"

#include <algorithm>

namespace fragmill {

bool dependsOnPrediction(HeifItemId id, const HeifItems& items) {
    return std::ranges::any_of(withInputs({id}, items),
                               [&](HeifItemId input) { return items.at(input).references.contains("pred"); });
}

}  // namespace fragmill
