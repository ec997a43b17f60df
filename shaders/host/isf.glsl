// What an ISF host gives to both stages.

varying vec2 isf_FragNormCoord;

vec2 IMG_SIZE(sampler2D image) {
    return vec2(textureSize(image, 0));
}

vec4 IMG_NORM_PIXEL(sampler2D image, vec2 at) {
    return texture2D(image, at);
}

vec4 IMG_PIXEL(sampler2D image, vec2 at) {
    return IMG_NORM_PIXEL(image, at / IMG_SIZE(image));
}

vec4 IMG_THIS_NORM_PIXEL(sampler2D image) {
    return IMG_NORM_PIXEL(image, isf_FragNormCoord);
}

vec4 IMG_THIS_PIXEL(sampler2D image) {
    return IMG_THIS_NORM_PIXEL(image);
}
