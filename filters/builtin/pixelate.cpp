#include "core/support/enum_names.h"
#include "core/support/error.h"
#include "filters/builtin/gather.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/resample_stages.h"

namespace fragmill {
namespace {

enum class BlockSample { Mean, Corner };
constexpr auto kBlockSampleNames =
    enumNames<BlockSample>({{"mean", BlockSample::Mean}, {"corner", BlockSample::Corner}});

AxisPicks blocksAlong(int length, int size, std::optional<int> cells) {
    if (cells) return nearestPicks(std::min(*cells, length), length);
    AxisPicks blocks;
    for (int position = 0; position < length; ++position) blocks.push_back(position / size);
    return blocks;
}

}  // namespace

std::unique_ptr<Step> makePixelateStep(const Arguments& arguments) {
    if (arguments.wasGiven("size") && arguments.wasGiven("cells")) {
        throw SetupError("give either size or cells, not both");
    }
    return stepThat(
        [size = arguments.integer("size"), cells = arguments.optionalInteger("cells"),
         sample = arguments.choice("sample", kBlockSampleNames)](ChainBuilder& chain) {
            AxisPicks across = blocksAlong(chain.size().width, size, cells);
            AxisPicks down = blocksAlong(chain.size().height, size, cells);
            if (sample == BlockSample::Corner) {
                return addGather(chain, "pixelate", blockStartPicks(across), blockStartPicks(down));
            }
            addResampling(chain, "pixelate", {{blockMeanWeights(across), blockMeanWeights(down)}},
                          Averaging::Stored, RunsOn::Device);
            addGather(chain, "pixelate", std::move(across), std::move(down));
        },
        kKeepsColors);
}

}  // namespace fragmill
