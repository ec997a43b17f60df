void main() {
    vec4 fragmillColor = vec4(0.0, 0.0, 0.0, 1.0);
    mainImage(fragmillColor, gl_FragCoord.xy);
    gl_FragColor = fragmillColor;
}
