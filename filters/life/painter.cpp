#include "filters/life/painter.h"

#include "filters/kernel/kernel_stage.h"
#include "filters/kernel/shader_files.h"

namespace fragmill::life {
namespace {

// Red has faded to nothing after this many generations, so earlier ones can be painted all at once.
constexpr std::int64_t kFadeGenerations = 20;

Surface paint(Executor& executor, const char* function, const Surface& picture,
              std::vector<TextureInput> planes) {
    const SurfaceShape shape =
        SurfaceShape::whole(picture.shape.picture, picture.shape.depth, fastestLayout(picture.shape.depth));
    return drawKernel(executor,
                      {.step = "life",
                       .function = function,
                       .source = shaderFile("life.glsl"),
                       .reads = picture.texture ? Reads::Pixel : Reads::Anywhere},
                      {.textures = std::move(planes)}, picture, shape);
}

}  // namespace

Painter::Painter(Executor& executor, Board& board, Rect view, Style style, Surface picture)
    : executor_(executor), board_(board), view_(view), style_(style), picture_(std::move(picture)) {}

Painter::Painter(Executor& executor, Board& board, Rect view, Style style)
    : Painter(executor, board, view, style,
              paint(executor, "paintBoard",
                    {.shape = SurfaceShape::whole(view.size(), Depth::Bits8, Layout::TopDown),
                     .knownOpaque = true},
                    {{"cellsNow", board.cellsIn(view).texture, {}}})) {}

void Painter::advance(std::int64_t generations) {
    if (style_ == Style::Mono) {
        board_.advance(generations);
        picture_ = paint(executor_, "paintMono", picture_, {{"cellsNow", board_.cellsIn(view_).texture, {}}});
        return;
    }
    if (generations > kFadeGenerations) advanceHistory(generations - kFadeGenerations);
    for (std::int64_t i = 0; i < std::min(generations, kFadeGenerations); ++i) advanceHistory(1);
}

void Painter::advanceHistory(std::int64_t generations) {
    const Plane before = board_.cellsIn(view_);
    board_.recordBirths();
    board_.advance(generations);
    picture_ = paint(executor_, "paintHistory", picture_,
                     {{"cellsBefore", before.texture, {}},
                      {"cellsNow", board_.cellsIn(view_).texture, {}},
                      {"cellsBorn", board_.birthsIn(view_).texture, {}}});
}

}  // namespace fragmill::life
