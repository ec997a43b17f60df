#pragma once

#include "filters/scene/scene.h"

// Lines and points in the forms that hosts feed to their stroke shaders.
namespace fragmill::scene {

struct HostStrokes {
    Primitive primitive = Primitive::Triangles;
    std::vector<geometry::Index> sources;                  // the mesh's vertex behind each one drawn
    std::map<VertexInput, std::vector<glm::vec4>> inputs;  // and what the host adds to it
};

// The form is the one whose inputs the shader reads, or plain lines or points if it reads none.
HostStrokes hostStrokes(const Shape& shape, const Stroke& stroke, const Shader& shader);

}  // namespace fragmill::scene
