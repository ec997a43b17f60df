#include "core/pipeline/context_pool.h"

#include <fmt/format.h>

#include "core/pipeline/surface.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

TEST(ContextPoolGl, GrowsOnLlvmpipeWhileAllAreInUse) {
    const auto pool = std::make_shared<ContextPool>(device(), 2);
    EXPECT_EQ(pool->borrow()->device, device());
    const auto first = pool->borrow();
    EXPECT_EQ(first->device, device());
    const auto second = pool->borrow();
    EXPECT_EQ(second->device != first->device, device()->info().isLlvmpipe());
    EXPECT_EQ(second->cache != first->cache, device()->info().isLlvmpipe());
    EXPECT_EQ(pool->borrow()->device, device());
}

TEST(DeviceGl, ALockOnASiblingLeavesTheOuterContextCurrent) {
    const Image image = noise({9, 7});
    const Surface outer = upload(executor(), image, Rect::of(image.size()), Layout::TopDown);
    {
        const std::shared_ptr<Device> sibling = device()->makeSibling();
        const Device::Lock lock(*sibling);
        const Image other = noise({9, 7}, Depth::Bits8, Alpha::Varied, 2);
        EXPECT_TRUE(isIdentical(
            other, download(upload(lock.executor(), other, Rect::of(other.size()), Layout::TopDown))));
    }
    EXPECT_TRUE(isIdentical(image, download(outer)));
}

using SeveralContexts = Sandbox;

// The shader's buffer carries each frame into the next, and lives in one context.
TEST_F(SeveralContexts, DrawWhatOneDoes) {
    write("trail.frag", R"(uniform sampler2D texture, ppixels;
varying vec4 vertTexCoord;
uniform float unset;
void main() { gl_FragColor = mix(texture2D(texture, vertTexCoord.st), texture2D(ppixels, vertTexCoord.st).gbra, 0.5 + unset); })");
    for (std::uint64_t i = 0; i < 6; ++i)
        save(fmt::format("in/{}.png", i), noise({200, 150}, Depth::Bits8, Alpha::Opaque, i));
    const char* command = "fragmill apply in -f edge -f flip -f trail.frag -f blur:1 -f sepia --frames 4";
    run(fmt::format("{} --jobs 1 -o 'one/{{name}}-{{frame}}.png'", command));
    const Outcome several = sh(fmt::format("{} --jobs 4 -o 'several/{{name}}-{{frame}}.png'", command));
    EXPECT_EQ(several.status, 0);
    EXPECT_EQ(several.err.find("nothing sets"), several.err.rfind("nothing sets"));
    run("diff -r one several");
}

}  // namespace
}  // namespace fragmill::test
