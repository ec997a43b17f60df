#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>

#include "core/system/metered_mutex.h"

// What steps keep between pictures: uploads, translated shaders and tables. A step is immutable, and may be
// shared by renderers on different devices, so it holds only handles, and each renderer holds the values.
namespace fragmill {

// Returns a number that no earlier call did. Any thread may call it.
std::uint64_t nextHandleId();

// Names one `Value` in any StepCache. A step has one as a member for each thing that it keeps. Every new
// handle is distinct, and a copy names the same value as its original.
template <typename Value>
class CacheHandle {
private:
    friend class StepCache;
    std::uint64_t id_ = nextHandleId();
};

// Each context has one, which is used only while that context is locked. A value may refer to its step, so
// the steps must outlive it.
class StepCache {
public:
    // Returns the handle's value, which the first call makes from `args`. It lives as long as the cache.
    template <typename Value, typename... Args>
    Value& get(const CacheHandle<Value>& handle, Args&&... args) {
        std::unique_ptr<Entry>& entry = entries_[handle.id_];
        if (!entry) entry = std::make_unique<EntryOf<Value>>(std::in_place, std::forward<Args>(args)...);
        return static_cast<EntryOf<Value>&>(*entry).value;
    }

private:
    struct Entry {
        virtual ~Entry() = default;
    };

    template <typename Value>
    struct EntryOf final : Entry {
        template <typename... Args>
        explicit EntryOf(std::in_place_t /*tag*/, Args&&... args) : value(std::forward<Args>(args)...) {}

        Value value;
    };

    std::map<std::uint64_t, std::unique_ptr<Entry>> entries_;
};

// The cache of the steps that are planning, which is done with no context. Its values may hold no GL object.
struct PlanningCache {
    MeteredMutex mutex;
    StepCache values;
};

}  // namespace fragmill
