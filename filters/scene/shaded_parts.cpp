#include "core/kernel/shader_files.h"
#include "filters/host/unset_causes.h"
#include "filters/scene/drawable.h"
#include "filters/scene/host_strokes.h"

// Surfaces and strokes that are drawn by the author's own shaders.
namespace fragmill::scene {
namespace {

// Makes the attributes of one draw: for the mesh's own vertices, or for a host's stroke vertices.
class AttributeSource {
public:
    AttributeSource(const Shape& shape, glm::vec4 color, const Dialect& dialect, const MeshBuffers& buffers,
                    const HostStrokes* strokes)
        : shape_(shape),
          color_(color),
          flipsTexCoords_(dialect.imageRows == Layout::TopDown),
          buffers_(buffers),
          strokes_(strokes) {}

    [[nodiscard]] AttributeInput standard(std::string name, VertexInput input) const {
        const geometry::Mesh& mesh = *shape_.mesh;
        const Material& material = shape_.material;
        switch (input) {
            case VertexInput::Position:
                return {std::move(name), strokes_ != nullptr ? upload(mesh.positions) : buffers_.positions,
                        3};
            case VertexInput::Normal:
                return {std::move(name), strokes_ != nullptr ? upload(mesh.normals) : buffers_.normals, 3};
            // Meshes have no tangents, and this is what raylib gives to one without them.
            case VertexInput::Tangent: return constant(std::move(name), {1, 0, 0, 1});
            case VertexInput::TexCoord:
                return {
                    std::move(name),
                    upload(mesh.texCoords,
                           [&](glm::vec2 uv) { return glm::vec2(uv.x, flipsTexCoords_ ? 1 - uv.y : uv.y); }),
                    2};
            case VertexInput::Color:
                if (mesh.colors.empty()) return constant(std::move(name), color_);
                return {std::move(name), upload(mesh.colors, [&](glm::vec4 own) { return own * color_; }), 4};
            case VertexInput::Ambient:
                return constant(std::move(name), {material.ambient.value_or(color_), 1});
            case VertexInput::Specular: return constant(std::move(name), {material.specular, 1});
            case VertexInput::Emissive: return constant(std::move(name), {material.emissive, 1});
            case VertexInput::Shininess: return constant(std::move(name), {material.shininess, 0, 0, 1});
            default: break;
        }
        if (strokes_ == nullptr || !strokes_->inputs.contains(input)) {
            return constant(std::move(name), glm::vec4(0));
        }
        return {std::move(name), uploadValues(strokes_->inputs.at(input)), 4};
    }

    [[nodiscard]] AttributeInput authors(const Shader::Attribute& attribute) const {
        if (attribute.meaning) return standard(attribute.variable.glName, *attribute.meaning);
        const std::size_t components = attribute.variable.type.components();
        std::vector<glm::vec4> values(attribute.values.size() / components, glm::vec4(0, 0, 0, 1));
        for (std::size_t i = 0; i < attribute.values.size(); ++i) {
            values[i / components][static_cast<int>(i % components)] = attribute.values[i];
        }
        return values.size() == 1 ? constant(attribute.variable.glName, values.front())
                                  : AttributeInput{attribute.variable.glName, upload(values), 4};
    }

private:
    static AttributeInput constant(std::string name, glm::vec4 value) {
        return {.name = std::move(name), .constant = {value.x, value.y, value.z, value.w}};
    }

    template <typename Value, typename Change = std::identity>
    [[nodiscard]] BufferRef upload(const std::vector<Value>& perVertex, Change change = {}) const {
        std::vector<Value> drawn(strokes_ != nullptr ? strokes_->sources.size() : perVertex.size());
        for (std::size_t i = 0; i < drawn.size(); ++i) {
            drawn[i] = change(perVertex[strokes_ != nullptr ? strokes_->sources[i] : i]);
        }
        return uploadValues(drawn);
    }

    const Shape& shape_;
    glm::vec4 color_;
    bool flipsTexCoords_;  // so that an image is upright in a host that holds it top row first
    const MeshBuffers& buffers_;
    const HostStrokes* strokes_;
};

class ShadedPart final : public Drawable {
public:
    ShadedPart(const Shape& shape, const Shader& shader, const MeshBuffers& buffers)
        : shape_(shape),
          shader_(shader),
          program_(shader.binder->program()),
          color_(isStroke() ? shape.stroke.value_or(Stroke{}).color : shape.fill.value_or(glm::vec4(1))),
          source_(program_.source(Executor::glslVersion(),
                                  lightingSource() + std::string(shaderFile("host/shape.vert")))),
          geometry_(makeGeometry(buffers)),
          centre_(buffers.centre) {}

    void addDraws(DrawContext& context, DrawList& list) const override {
        const Dialect& dialect = program_.dialect();
        const glm::mat4 model = shape_.transform.at(list.seconds());
        const HostState host = hostState(
            context, list.hostViewpoint({dialect.eyeYPointsDown, isStroke() && dialect.eyeYPointsDown}),
            model);
        Draw draw{.program = source_, .geometry = geometry_};
        if (!program_.hasVertexShader()) draw.uniforms = standInUniforms(host.values, list.scene().camera);
        draw.uniforms.push_back(
            program_.finish(shader_.blends ? glsl::Finish::AsItIs : glsl::Finish::MakeOpaque));
        if (shader_.blends) {
            draw.blend = dialect.alpha == AlphaConvention::Premultiplied ? Blend::OverPremultiplied
                                                                         : Blend::OverStraight;
        }
        shader_.binder->bind(context, host, draw);
        draw.depth = list.scene().testsDepth ? DepthUse::TestAndWrite : DepthUse::Ignore;
        inspectBoundDraw(context, *shader_.binder, host, draw, list.scene().size, Layout::BottomUp);

        // Stroke shaders make their soft edges and sprites with alpha, so they are never solid.
        const bool isTranslucent = shader_.blends && (isStroke() || hasTranslucentFill(shape_));
        if (!isTranslucent) return list.addSolid(std::move(draw));
        list.addTranslucent(std::move(draw), model * centre_);
    }

private:
    [[nodiscard]] bool isStroke() const { return shader_.target == Shader::Target::Stroke; }

    [[nodiscard]] Geometry makeGeometry(const MeshBuffers& buffers) const {
        const HostStrokes strokes =
            isStroke() ? hostStrokes(shape_, shape_.stroke.value_or(Stroke{}), shader_) : HostStrokes{};
        const AttributeSource source(shape_, color_, program_.dialect(), buffers,
                                     isStroke() ? &strokes : nullptr);
        Geometry geometry{
            .indices = isStroke() ? nullptr : buffers.triangles,
            .count = static_cast<int>(isStroke() ? strokes.sources.size() : shape_.mesh->triangles.size()),
            .primitive = strokes.primitive};
        for (const Shader::Attribute& attribute : shader_.attributes) {
            geometry.attributes.push_back(source.authors(attribute));
        }
        if (program_.hasVertexShader()) return geometry;
        for (const char* name : {"position", "normal", "color", "texCoord", "lineDirection", "pointOffset"}) {
            geometry.attributes.push_back(source.standard(name, parseVertexInput(name)));
        }
        return geometry;
    }

    [[nodiscard]] HostState hostState(DrawContext& context, const Viewpoint& viewpoint,
                                      const glm::mat4& model) const {
        HostState host{viewpoint.values()};
        host.values.merge(viewpoint.transformsFor(model));
        host.values.merge(materialValues(shape_, color_));
        const Dialect& dialect = program_.dialect();
        if (const auto& texture = shape_.material.texture) {
            const Size size = texture->size();
            host.input = {texture->texture(context, dialect.imageRows, dialect.alpha), size,
                          dialect.imageFilter};
            host.values[UniformSemantic::TexelSize] = {1.0 / size.width, 1.0 / size.height};
        } else if (program_.mentions("isTexture")) {
            // p5.js's materials always have a sampler, and a flag for whether to use it.
            host.input = HostState::Texture{};
        }
        return host;
    }

    [[nodiscard]] std::vector<Uniform> standInUniforms(const SemanticValues& values,
                                                       const Camera& camera) const {
        using enum UniformSemantic;
        std::vector<Uniform> uniforms = lightingUniforms(values, camera);
        for (Uniform& uniform : asUniforms(values, {ModelView, Projection, NormalMatrix, Resolution})) {
            uniforms.push_back(std::move(uniform));
        }
        const bool isLit =
            program_.mentions("PROCESSING_LIGHT_SHADER") || program_.mentions("PROCESSING_TEXLIGHT_SHADER");
        uniforms.push_back({"lightsVertices", {isLit ? 1.0 : 0.0}});
        return uniforms;
    }

    const Shape& shape_;
    const Shader& shader_;
    const HostProgram& program_;
    glm::vec4 color_;
    std::shared_ptr<const ProgramSource> source_;
    Geometry geometry_;
    glm::vec4 centre_;
};

}  // namespace

std::unique_ptr<Drawable> makeShadedPart(const Shape& shape, const Shader& shader, MeshCache& meshes) {
    return std::make_unique<ShadedPart>(shape, shader, meshes.buffersFor(*shape.mesh));
}

}  // namespace fragmill::scene
