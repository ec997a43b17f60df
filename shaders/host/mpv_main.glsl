void main() {
    gl_FragColor = hook();
}
