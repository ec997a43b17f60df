// Makes a whole fragment shader of a file of functions, so that it can be compiled.
void main() {
    gl_FragColor = vec4(0.0);
}
