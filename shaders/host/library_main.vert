// Makes a whole vertex shader of a file of functions, so that it can be compiled.
void main() {
    gl_Position = vec4(0.0);
}
