#include "core/pipeline/executor.h"

#include <array>
#include <chrono>
#include <unordered_map>

#include "core/gl/buffer.h"
#include "core/gl/context.h"
#include "core/gl/depth_framebuffer.h"
#include "core/gl/program.h"
#include "core/pipeline/quantize.h"
#include "core/pipeline/strip_pacer.h"
#include "core/pipeline/texture_pool.h"
#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/system/log.h"
#include "core/system/memory_cap.h"

namespace fragmill {
namespace {

void setEnabled(GLenum capability, bool enabled) {
    const auto set = enabled ? glEnable : glDisable;
    set(capability);
}

void setScissor(std::optional<Rect> area) {
    setEnabled(GL_SCISSOR_TEST, area.has_value());
    if (area) glScissor(area->x, area->y, area->width, area->height);
}

void clearTarget(const Color& color, TextureFormat format) {
    glDepthMask(GL_TRUE);
    if (format == TextureFormat::Rgba32Uint) {
        // glClear leaves integers undefined.
        constexpr std::array<GLuint, 4> kZero{};
        glClear(GL_DEPTH_BUFFER_BIT);
        return glClearBufferuiv(GL_COLOR, 0, kZero.data());
    }
    const auto channel = [&](std::size_t index) { return static_cast<GLfloat>(color.at(index)); };
    glClearColor(channel(0), channel(1), channel(2), channel(3));
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void setOutputState(const Draw& draw) {
    setEnabled(GL_BLEND, draw.blend != Blend::Replace);
    glBlendFuncSeparate(draw.blend == Blend::OverStraight ? GL_SRC_ALPHA : GL_ONE, GL_ONE_MINUS_SRC_ALPHA,
                        GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    setEnabled(GL_CULL_FACE, draw.faces != Faces::Both);
    glCullFace(draw.faces == Faces::Front ? GL_BACK : GL_FRONT);
    setEnabled(GL_DEPTH_TEST, draw.depth != DepthUse::Ignore);
    glDepthMask(draw.depth == DepthUse::TestAndWrite ? GL_TRUE : GL_FALSE);
}

// A sampler without an input reads opaque black, never what an earlier draw left on its unit.
void bindInputs(const gl::Program& program, const std::vector<TextureInput>& inputs,
                std::vector<gl::SamplerHandle>& samplers) {
    GLuint unit = 0;
    for (const std::string& name : program.samplers()) {
        if (unit == samplers.size())
            glBindSampler(unit, samplers.emplace_back(gl::generate(glGenSamplers)).id());
        if (const TextureInput* input = findNamed(inputs, name); input != nullptr && input->texture) {
            input->texture->bindAsInput(static_cast<int>(unit), samplers[unit], input->sampling);
        } else {
            glActiveTexture(GL_TEXTURE0 + unit);
            for (const GLenum binding :
                 std::array<GLenum, 3>{GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D})
                glBindTexture(binding, 0);
        }
        ++unit;
    }
}

GLenum modeOf(Primitive primitive) {
    switch (primitive) {
        case Primitive::Lines: return GL_LINES;
        case Primitive::Points: return GL_POINTS;
        case Primitive::Triangles: break;
    }
    return GL_TRIANGLES;
}

void drawGeometry(const gl::Program& program, const Geometry& geometry) {
    std::vector<GLuint> enabled;
    for (const AttributeInput& attribute : geometry.attributes) {
        const int found = program.attributeLocation(attribute.name);
        if (found < 0) continue;
        const auto location = static_cast<GLuint>(found);
        if (!attribute.floats) {
            glVertexAttrib4fv(location, attribute.constant.data());
            continue;
        }
        attribute.floats->bind();
        glVertexAttribPointer(location, attribute.components, GL_FLOAT, GL_FALSE, 0, nullptr);
        glVertexAttribDivisor(location, attribute.rate == AttributeInput::Rate::PerInstance ? 1 : 0);
        glEnableVertexAttribArray(enabled.emplace_back(location));
    }
    const GLenum mode = modeOf(geometry.primitive);
    if (geometry.indices) {
        geometry.indices->bind();
        glDrawElementsInstanced(mode, geometry.count, GL_UNSIGNED_INT, nullptr, geometry.instances);
    } else {
        glDrawArraysInstanced(mode, 0, geometry.count, geometry.instances);
    }
    for (const GLuint location : enabled) glDisableVertexAttribArray(location);
}

void prepareInputs(const Pass& pass) {
    for (const Draw& draw : pass.draws) {
        if (draw.blend != Blend::Replace) gl::requireBlendable(pass.format);
        for (const TextureInput& input : draw.inputs) {
            if (input.texture) input.texture->prepareFor(input.sampling);
        }
    }
}

struct Compiled {
    explicit Compiled(const ProgramSource& source) : program(source) {}

    gl::Program program;
    StripPacer pacer;
};

void drawInStrips(Compiled& compiled, const Geometry& geometry, Rect area) {
    compiled.pacer.cover(area, [&](Rect strip) {
        const auto start = std::chrono::steady_clock::now();
        setScissor(strip);
        drawGeometry(compiled.program, geometry);
        glFinish();
        return StripPacer::Seconds(std::chrono::steady_clock::now() - start);
    });
}

bool needsDepthFramebuffer(const Pass& pass) {
    return pass.samples > 1 || std::any_of(pass.draws.begin(), pass.draws.end(),
                                           [](const Draw& draw) { return draw.depth != DepthUse::Ignore; });
}

}  // namespace

struct Executor::State {
    // First, so that it outlives the objects below.
    std::unique_ptr<gl::Context> context;
    int textureLimit = 0;
    TexturePool textures;
    std::vector<gl::SamplerHandle> samplers;  // one for each unit
    Pacing pacing = Pacing::AtOnce;
    std::unordered_map<std::string, Compiled> programs;
    std::optional<gl::DepthFramebuffer> depthFramebuffer;

    Compiled& compile(const ProgramSource& source) {
        const auto [entry, isNew] = programs.try_emplace(source.vertex + source.fragment, source);
        if (isNew) log::debug("compiled {}", source.label);
        return entry->second;
    }

    TextureRef acquire(Size size, TextureFormat format) {
        if (size.longerSide() > context->device().maxTextureSize) {
            throw Error("it needs a texture of {}, but this device's limit is {} a side", toString(size),
                        context->device().maxTextureSize);
        }
        return textures.acquire(size, format);
    }

    // Into the framebuffer that is bound.
    void drawAll(const Pass& pass) {
        // A software driver compiles as it draws, and does not survive a failed allocation.
        constexpr std::size_t kCompilerBytes = 32 * limits::kMebibyte;
        const MemoryHeadroom headroom(kCompilerBytes);
        const Size viewport = pass.viewport.value_or(pass.size);
        glViewport(0, 0, viewport.width, viewport.height);
        setScissor(pass.scissor);
        if (pass.clear) clearTarget(*pass.clear, pass.format);
        for (const Draw& draw : pass.draws) {
            Compiled& compiled = compile(*draw.program);
            compiled.program.use(draw.uniforms);
            bindInputs(compiled.program, draw.inputs, samplers);
            setOutputState(draw);
            if (pacing == Pacing::InStrips && draw.program->cost == ProgramSource::Cost::Unknown) {
                drawInStrips(compiled, draw.geometry, pass.scissor.value_or(Rect::of(pass.size)));
                setScissor(pass.scissor);
            } else {
                drawGeometry(compiled.program, draw.geometry);
            }
        }
        setScissor(std::nullopt);
    }

    TextureRef run(const Pass& pass) {
        prepareInputs(pass);
        TextureRef target = acquire(pass.size, pass.format);
        const gl::DepthFramebuffer* indirect =
            needsDepthFramebuffer(pass) ? &depthFramebufferFor(pass) : nullptr;
        if (indirect != nullptr) {
            indirect->bind();
        } else {
            target->bindAsTarget(GL_FRAMEBUFFER);
        }
        drawAll(pass);
        if (indirect != nullptr) indirect->resolveInto(*target);
        gl::checkErrors("drawing");
        return target;
    }

    gl::DepthFramebuffer& depthFramebufferFor(const Pass& pass) {
        const gl::DepthFramebuffer::Shape shape{pass.size, pass.format, pass.samples};
        if (!depthFramebuffer || depthFramebuffer->shape() != shape) depthFramebuffer.emplace(shape);
        return *depthFramebuffer;
    }
};

Executor::Executor(const gl::DeviceChoice& choice) : state_(std::make_unique<State>()) {
    state_->context = gl::Context::open(choice);
    state_->textureLimit = device().maxTextureSize;
    if (device().kind == gl::DeviceKind::Hardware) state_->pacing = Pacing::InStrips;
    glDisable(GL_DITHER);
    glDepthFunc(GL_LEQUAL);  // of two shapes in one plane, the later one shows
}

Executor::~Executor() = default;

const gl::DeviceInfo& Executor::device() const {
    return state_->context->device();
}

int Executor::textureLimit() const {
    return state_->textureLimit;
}

void Executor::setTextureLimit(int limit) {
    state_->textureLimit = std::min(limit, device().maxTextureSize);
}

int Executor::glslVersion() {
    if (GLAD_GL_ES_VERSION_3_2 != 0) return 320;
    return GLAD_GL_ES_VERSION_3_1 != 0 ? 310 : 300;
}

void Executor::setPacing(Pacing pacing) {
    state_->pacing = pacing;
}

void Executor::reportShortfalls(const RunContext& run) {
    for (const std::string& warning : state_->context->takeShortfalls()) run.warnOnce(warning, "{}", warning);
}

TextureRef Executor::run(const Pass& pass) {
    TextureRef drawn = state_->run(pass);
    return gl::storageFor(pass.format) == pass.format ? drawn : state_->run(quantizingPass(drawn, pass.size));
}

std::vector<TextureRef> Executor::runToSeveral(const Pass& pass, int outputs) {
    prepareInputs(pass);
    const gl::FramebufferHandle framebuffer(gl::generate(glGenFramebuffers));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.id());
    std::vector<TextureRef> targets;
    std::vector<GLenum> attachments;
    for (GLenum i = 0; i < static_cast<GLenum>(outputs); ++i) {
        targets.push_back(state_->acquire(pass.size, pass.format));
        targets.back()->attachAs(attachments.emplace_back(GL_COLOR_ATTACHMENT0 + i));
    }
    glDrawBuffers(outputs, attachments.data());
    gl::checkFramebuffer();
    state_->drawAll(pass);
    gl::checkErrors("drawing");
    return targets;
}

TextureRef Executor::runToCube(std::span<const Pass> faces) {
    for (const Pass& pass : faces) prepareInputs(pass);
    auto cube = std::make_shared<gl::Texture>(faces[0].size, faces[0].format, TextureKind::Cube, kCubeFaces);
    const gl::FramebufferHandle framebuffer(gl::generate(glGenFramebuffers));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.id());
    int face = 0;
    for (const Pass& pass : faces) {
        cube->attachAs(GL_COLOR_ATTACHMENT0, face++);
        gl::checkFramebuffer();
        state_->drawAll(pass);
    }
    gl::checkErrors("drawing");
    return cube;
}

TextureRef Executor::uploadLayers(TextureKind kind, Size size, TextureFormat format,
                                  std::span<const void* const> layers, std::size_t stride) {
    auto texture = std::make_shared<gl::Texture>(size, format, kind, static_cast<int>(layers.size()));
    int layer = 0;
    for (const void* texels : layers) texture->write(Rect::of(size), texels, stride, layer++);
    return texture;
}

TextureRef Executor::uploadTexture(Size size, TextureFormat format, const void* texels,
                                   std::ptrdiff_t stride) {
    TextureRef texture = makeTexture(size, format);
    write(texture, Rect::of(size), texels, stride);
    return texture;
}

TextureRef Executor::makeTexture(Size size, TextureFormat format) {
    return state_->acquire(size, format);
}

void Executor::write(const TextureRef& texture, Rect area, const void* texels, std::ptrdiff_t stride) {
    if (stride >= 0) return texture->write(area, texels, static_cast<std::size_t>(stride));
    for (int y = 0; y < area.height; ++y) {
        texture->write({area.x, area.y + y, area.width, 1},
                       static_cast<const std::byte*>(texels) + y * stride, 0);
    }
}

void Executor::attach() {
    state_->context->attach();
}

void Executor::detach() {
    state_->context->detach();
}

void Executor::download(const TextureRef& texture, Rect area, void* texels, std::size_t stride) {
    texture->read(area, texels, stride);
}

BufferRef Executor::uploadFloats(std::span<const float> values) {
    return std::make_shared<const gl::Buffer>(GL_ARRAY_BUFFER, std::as_bytes(values));
}

BufferRef Executor::uploadIndices(std::span<const std::uint32_t> indices) {
    return std::make_shared<const gl::Buffer>(GL_ELEMENT_ARRAY_BUFFER, std::as_bytes(indices));
}

}  // namespace fragmill
