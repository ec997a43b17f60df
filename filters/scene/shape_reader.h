#pragma once

#include "filters/scene/mesh_reader.h"
#include "filters/scene/shader_reader.h"

namespace fragmill::scene {

// Reads [[shape]] tables into a scene whose lights are known. Shapes share their meshes, images and programs.
class ShapeReader {
public:
    ShapeReader(Scene& scene, glsl::Environment environment, std::int64_t maxPixels)
        : scene_(scene), shaders_(std::move(environment), maxPixels), maxPixels_(maxPixels) {}

    void read(const TomlValue& table);

private:
    Material readMaterial(const TomlValue& table, const ShapeType& type);
    std::shared_ptr<const ImageTexture> textureAt(const TomlValue& file);
    std::shared_ptr<const geometry::Mesh> meshFor(const TomlValue& table, const ShapeType& type, MeshUse use);

    Scene& scene_;
    ShaderReader shaders_;
    std::int64_t maxPixels_;
    std::map<Path, std::shared_ptr<const ImageTexture>> textures_;
    std::map<std::string, std::shared_ptr<const geometry::Mesh>> meshes_;
    std::size_t vertexCount_ = 0;
};

}  // namespace fragmill::scene
