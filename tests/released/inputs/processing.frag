uniform sampler2D texture, ppixels;
uniform vec2 texOffset;
uniform float time;
varying vec4 vertTexCoord;

void main() {
    vec4 ahead = texture2D(texture, vertTexCoord.st + texOffset * vec2(2.5 + 9.0 * time, 1.5));
    gl_FragColor = mix(ahead, texture2D(ppixels, vertTexCoord.st).gbra, 0.4);
}
