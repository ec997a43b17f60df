"""Builds the benchmarks' images from the photographs that scikit-image ships."""

import pathlib
import random

import skimage
from PIL import Image

from harness import WORK, shell

NAMES = ["astronaut.png", "chelsea.png", "coffee.png", "ihc.png", "motorcycle_left.png",
         "hubble_deep_field.jpg", "retina.jpg", "rocket.jpg"]
STRIP_HEIGHT = 300


def mosaic(seed, size=(4000, 3000)):
    """Strips of photographs at their own scale, so with their real grain. No row holds one twice,
    which a compressor could exploit."""
    folder = pathlib.Path(skimage.__file__).parent / "data"
    photos = [Image.open(folder / name).convert("RGB") for name in NAMES]
    chance = random.Random(seed)
    canvas = Image.new("RGB", size)
    for top in range(0, size[1], STRIP_HEIGHT):
        left = 0
        for photo in chance.sample(photos, len(photos)):
            y = chance.randint(0, photo.height - STRIP_HEIGHT)
            canvas.paste(photo.crop((0, y, photo.width, y + STRIP_HEIGHT)), (left, top))
            left += photo.width
    return canvas


def made_once(name, make):
    """Returns `name`, after calling make(path) if WORK does not have it yet."""
    path = WORK / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        make(path)
    return name


def large_jpegs(count):
    """A folder of 12-megapixel JPEGs; past eight they repeat."""
    def make(index):
        if index >= 8:
            return lambda path: path.symlink_to(f"{index % 8:03}.jpg")
        return lambda path: mosaic(index).save(path, quality=90)
    for index in range(count):
        made_once(f"jpegs{count}/{index:03}.jpg", make(index))
    return f"jpegs{count}"


def tiled(size, path):
    """A JPEG too large to make in memory."""
    shell(f"vips embed {large_jpegs(1)}/000.jpg '{path}[Q=85]' 0 0 {size[0]} {size[1]} --extend repeat")


def small_pngs():
    """A folder of 200 PNGs of 512x512."""
    def make(folder):
        source, chance = mosaic(0), random.Random(0)
        folder.mkdir()
        for index in range(200):
            x, y = chance.randint(0, source.width - 512), chance.randint(0, source.height - 512)
            source.crop((x, y, x + 512, y + 512)).save(folder / f"{index:03}.png")
    return made_once("pngs", make)
