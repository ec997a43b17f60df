void mainImage(out vec4 color, vec2 at) {
    color = vec4(fract(at.x / 16.0 + iTime), float(iFrame) / 4.0, iTimeDelta * 2.0 + iFrameRate / 100.0, 1.0);
}
