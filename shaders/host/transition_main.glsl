varying vec2 fragmillTexCoord;

void main() {
    gl_FragColor = transition(fragmillTexCoord);
}
