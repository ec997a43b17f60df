// Changes only how a picture is held: its layout, or whether its colour is multiplied by its alpha.

vec4 copy(vec4 color) {
    return color;
}

vec4 premultiply(vec4 color) {
    return premultiplied(color);
}

vec4 unpremultiply(vec4 color) {
    return unpremultiplied(color);
}
