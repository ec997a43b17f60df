// node sharp_folder.cjs FOLDER FORMAT STEP... filters a folder into out/, all at once in one process.
const fs = require('fs');
const sharp = require('sharp');

const [folder, format, ...steps] = process.argv.slice(2);
const luma = [0.299, 0.587, 0.114];
const STEPS = {
  sepia: (image) => image.recomb([1.2, 1, 0.8].map((tint, i) => luma.map((l, j) => 0.75 * tint * l + (i === j ? 0.25 : 0)))),
  edge: (image) => image.convolve({width: 3, height: 3, scale: 1, kernel: [-1, -1, -1, -1, 8, -1, -1, -1, -1]}),
  sharpen: (image) => image.convolve({width: 3, height: 3, scale: 16, kernel: [-1, -2, -1, -2, 28, -2, -1, -2, -1]}),
  thumbnail: (image, side) => image.resize(side, side, {fit: 'inside', withoutEnlargement: true}),
  // Its default cuts the Gaussian off at a fifth of its height.
  blur: (image, sigma) => image.blur({sigma, minAmplitude: 0.01}),
};
const FORMATS = {
  jpg: (image) => image.jpeg({quality: 90, chromaSubsampling: '4:4:4', optimiseCoding: false}),
  webp: (image) => image.webp({quality: 90, effort: 2}),
  png: (image) => image.png({compressionLevel: 1}),
};

sharp.cache(false);
for (const name of fs.readdirSync(folder)) {
  let image = sharp(`${folder}/${name}`);
  for (const [step, value] of steps.map((text) => text.split(':'))) image = STEPS[step](image, Number(value));
  FORMATS[format](image).toFile(`out/${name}.${format}`);
}
