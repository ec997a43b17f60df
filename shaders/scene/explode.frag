uniform sampler2D picture;  // premultiplied

in vec2 texCoord;
flat in float opacity;

out vec4 target;

void main() {
    target = texture(picture, texCoord) * opacity;
}
