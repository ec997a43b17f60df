// Draws published shaders in their own hosts. hosts.py bundles this, and gives it `job`.
const { Renderer } = require("interactive-shader-format/src/main.js");
const createTransition = require("gl-transition").default;
const transitions = require("gl-transitions");

const { width, height } = job;

function context() {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return canvas.getContext("webgl", { premultipliedAlpha: false, antialias: false });
}

// Bottom row first.
function pixelsOf(gl) {
  const pixels = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return btoa(Array.from(pixels, (byte) => String.fromCharCode(byte)).join(""));
}

function canvasOf(picture) {
  const canvas = Object.assign(document.createElement("canvas"), { width: picture.width, height: picture.height });
  canvas.getContext("2d").putImageData(new ImageData(Uint8ClampedArray.from(picture.pixels), picture.width), 0, 0);
  return canvas;
}

function textureOf(gl, canvas) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, canvas);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  const bind = (unit) => (gl.activeTexture(gl.TEXTURE0 + unit), gl.bindTexture(gl.TEXTURE_2D, texture), unit);
  return { bind, shape: [canvas.width, canvas.height] };
}

function drawTransitions(first, second) {
  const gl = context();
  const [from, to] = [textureOf(gl, first), textureOf(gl, second)];
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, -1, 4, 4, -1]), gl.STATIC_DRAW);
  return transitions.map((transition) => {
    const images = Object.keys(transition.paramsTypes).filter((name) => transition.paramsTypes[name] === "sampler2D");
    const result = { name: transition.name, source: transition.glsl, images };
    try {
      createTransition(gl, transition).draw(job.progress, from, to, width, height, Object.fromEntries(images.map((name) => [name, to])));
      return { ...result, pixels: pixelsOf(gl) };
    } catch {
      return result;
    }
  });
}

function drawIsf(first, second) {
  const gl = context();
  return job.isf.map(({ name, fragment, vertex, values, images }) => {
    try {
      const renderer = new Renderer(gl);
      renderer.loadSource(fragment, vertex ?? undefined);
      if (!renderer.valid) return { name };
      // draw() calls this after it has started to deal out texture units anew, and then unbinds the active one.
      renderer.setDateUniforms = () => {
        images.forEach((key, index) => renderer.setValue(key, index === 0 ? first : second));
        gl.activeTexture(gl.TEXTURE15);
        for (const [key, value] of Object.entries({ TIME: job.seconds, TIMEDELTA: 0, FRAMEINDEX: 0, DATE: [2000, 1, 1, job.seconds] })) renderer.setValue(key, value);
      };
      for (const [key, value] of Object.entries(values)) renderer.setValue(key, value);
      gl.clear(gl.COLOR_BUFFER_BIT);
      renderer.draw(gl.canvas);
      return { name, pixels: pixelsOf(gl) };
    } catch {
      return { name };
    }
  });
}

// The filters that p5.js itself publishes.
function drawP5(first) {
  const sketch = new p5(() => {});
  return ["gray", "invert", "erode", "dilate", "opaque", "posterize", "threshold"].map((name) => {
    const canvas = sketch.createGraphics(width, height, sketch.WEBGL);
    const picture = sketch.createGraphics(width, height);
    const parameter = { posterize: 4, threshold: 0.5 }[name];
    picture.drawingContext.drawImage(first, 0, 0);
    canvas.image(picture, -width / 2, -height / 2);
    canvas.filter(name, parameter);
    return { name, parameter, source: canvas._renderer.defaultFilterShaders[name]._fragSrc, pixels: pixelsOf(canvas.drawingContext) };
  });
}

window.addEventListener("load", () => {
  const [first, second] = [canvasOf(job.first), canvasOf(job.second)];
  const gl = context();
  const driver = gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL);
  const results = { driver, transitions: drawTransitions(first, second), isf: drawIsf(first, second), p5: drawP5(first) };
  document.body.textContent = `RESULTS${btoa(encodeURIComponent(JSON.stringify(results)))}`;
});
