#pragma once

#include "cli/flag.h"
#include "core/pipeline/executor.h"
#include "core/support/log.h"

namespace fragmill::cli {

// What the commands of one process share. It outlives them, and so the textures that they hold.
class Session {
public:
    Flags reportingFlags();
    Flags deviceFlags();

    // Starts the device on first use; call it only on the main thread.
    Executor& executor();

    [[nodiscard]] bool wantsJson() const { return wantsJson_; }

private:
    bool wantsJson_ = false;
    std::optional<gl::DeviceChoice> device_;
    std::optional<int> textureLimit_;
    std::unique_ptr<Executor> executor_;
};

}  // namespace fragmill::cli
