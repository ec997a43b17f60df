// Compiles each of `sources` in WebGL 1 and WebGL 2. targets.py gives it those, already inside their hosts' wrappers.

function errorsIn(kind, texts) {
  const gl = document.createElement("canvas").getContext(kind);
  for (const name of gl.getSupportedExtensions()) gl.getExtension(name);
  return texts.map((text) => {
    const shader = gl.createShader(gl.FRAGMENT_SHADER);
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    const errors = gl.getShaderParameter(shader, gl.COMPILE_STATUS) ? "" : gl.getShaderInfoLog(shader) || "no log";
    gl.deleteShader(shader);
    if (gl.isContextLost()) throw new Error("the context was lost");
    return errors;
  });
}

window.addEventListener("load", () => {
  const results = { webgl1: errorsIn("webgl", sources.webgl1), webgl2: errorsIn("webgl2", sources.webgl2) };
  document.body.textContent = `RESULTS${btoa(encodeURIComponent(JSON.stringify(results)))}`;
});
