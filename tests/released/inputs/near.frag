uniform sampler2D texture;
uniform vec2 texOffset;
varying vec4 vertTexCoord;

void main() {
    gl_FragColor = 0.5 * (texture2D(texture, vertTexCoord.st + texOffset) + texture2D(texture, vertTexCoord.st));
}
