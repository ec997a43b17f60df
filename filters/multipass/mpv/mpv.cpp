#include "filters/multipass/mpv/mpv.h"

#include "core/codec/common/text_signatures.h"
#include "filters/multipass/mpv/player.h"

namespace fragmill::multipass {

MultipassShader readMpvList(const std::vector<ListedShader>& list) {
    std::vector<mpv::HookFile> files;
    files.reserve(list.size());
    for (const auto& [request, assignments] : list) files.emplace_back(request, assignments);
    return mpv::describePlayer(files);
}

std::optional<MultipassShader> readMpv(const ProgramRequest& request) {
    if (!signature::isMpvShader(request.fragment.text)) return std::nullopt;
    return readMpvList({{request}});
}

}  // namespace fragmill::multipass
