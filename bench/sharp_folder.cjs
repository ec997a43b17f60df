// node sharp_folder.cjs FOLDER FORMAT STEP... filters a folder into out/, all at once in one process.
// A step is spelt as fragmill's is, and gets the parts between its colons.
const fs = require('fs');
const sharp = require('sharp');

const [folder, format, ...steps] = process.argv.slice(2);
const luma = [0.299, 0.587, 0.114];
const convolve = (image, kernel, scale = 1) => image.convolve({width: 3, height: 3, scale, kernel});
const inside = (image, side, more) => image.resize(+side, +side, {fit: 'inside', ...more});
const STEPS = {
  sepia: (image) => image.recomb([1.2, 1, 0.8].map((tint, i) => luma.map((l, j) => 0.75 * tint * l + (i === j ? 0.25 : 0)))),
  edge: (image) => convolve(image, [-1, -1, -1, -1, 8, -1, -1, -1, -1]),
  sharpen: (image) => convolve(image, [-1, -2, -1, -2, 28, -2, -1, -2, -1], 16),
  grayscale: (image) => image.greyscale().toColourspace('b-w'),
  threshold: (image) => image.threshold(128).toColourspace('b-w'),
  invert: (image) => image.negate({alpha: false}),
  thumbnail: (image, side) => inside(image, side, {withoutEnlargement: true}),
  resize: (image, size, fit) => (fit ? image.resize(...size.split('x').map(Number), {fit: 'cover'}) : inside(image, size)),
  // Its default cuts the Gaussian off at a fifth of its height.
  blur: (image, sigma) => image.blur({sigma: +sigma, minAmplitude: 0.01}),
  median: (image, side = 3) => image.median(+side),
  rotate: (image, degrees) => image.rotate(+degrees, {background: 'white'}),
  flip: (image) => image.flop(),
  crop: (image, region) => {
    const [left, top, width, height] = region.split(/[,x]/).map(Number);
    return image.extract({left, top, width, height});
  },
  pad: (image, margin) => image.extend(+margin.split('=')[1]),
  overlay: (image, input) => image.composite([{input}]),
  flatten: (image) => image.flatten({background: 'white'}),
  // A pipeline resizes only once, so the blocks pass through memory.
  pixelate: async (image, side) => {
    const {width, height} = await image.metadata();
    const {data, info} = await image.resize(width / side, height / side, {kernel: 'linear'}).raw().toBuffer({resolveWithObject: true});
    return sharp(data, {raw: info}).resize(width, height, {kernel: 'nearest'});
  },
  // These two are what fragmill does on reading.
  upright: (image) => image.autoOrient(),
  profile: (image, file) => image.withIccProfile(file),
};
const FORMATS = {
  jpg: (image) => image.jpeg({quality: 90, chromaSubsampling: '4:4:4', optimiseCoding: false}),
  webp: (image) => image.webp({quality: 90, effort: 2}),
  png: (image) => image.png({compressionLevel: 1}),
};

sharp.cache(false);
fs.readdirSync(folder).forEach(async (name) => {
  let image = sharp(`${folder}/${name}`);
  for (const [step, ...parts] of steps.map((text) => text.split(':'))) image = await STEPS[step](image, ...parts);
  await FORMATS[format](image).toFile(`out/${name}.${format}`);
});
