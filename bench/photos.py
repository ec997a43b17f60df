"""Builds the benchmarks' images from the photographs that scikit-image ships."""

import pathlib
import random

import skimage
from PIL import Image

from harness import WORK, shell

NAMES = ["astronaut.png", "chelsea.png", "coffee.png", "ihc.png", "motorcycle_left.png",
         "hubble_deep_field.jpg", "retina.jpg", "rocket.jpg"]
STRIP_HEIGHT = 300
ORIENTATION_TAG = 0x0112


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


def large_jpegs(count: int) -> str:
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


def folder_of_eight(name, extension, save):
    """save(image, path) writes each of eight 12-megapixel pictures."""
    for index in range(8):
        made_once(f"{name}/{index:03}.{extension}", lambda path: save(mosaic(index), path))
    return name


def turned_jpegs() -> str:
    """As from a camera that was held upright."""
    exif = Image.Exif()
    exif[ORIENTATION_TAG] = 6
    return folder_of_eight("turned", "jpg", lambda image, path: image.save(path, quality=90, exif=exif))


def large_pngs() -> str:
    return folder_of_eight("large-pngs", "png", lambda image, path: image.save(path, compress_level=3))


def cut_out(image):
    """An oval of the picture, with a soft rim and nothing around it."""
    alpha = Image.radial_gradient("L").point(lambda distance: 8 * (200 - distance))
    image.putalpha(alpha.resize(image.size, Image.BILINEAR))
    return Image.alpha_composite(Image.new("RGBA", image.size), image)


def transparent_pngs() -> str:
    return folder_of_eight("transparent", "png", lambda image, path: cut_out(image).save(path, compress_level=3))


def large_tiffs() -> str:
    return folder_of_eight("tiffs", "tif", lambda image, path: image.save(path, compression="tiff_lzw"))


def large_heics() -> str:
    """Encoding HEVC is slow, so the eight are one picture."""
    source = large_jpegs(1) + "/000.jpg"
    made_once("heics/000.heic", lambda path: shell(f"heif-enc -q 50 -p preset=ultrafast -o {path} {source}"))
    for index in range(1, 8):
        made_once(f"heics/{index:03}.heic", lambda path: path.symlink_to("000.heic"))
    return "heics"


def small_jpeg() -> str:
    made_once("small/000.jpg", lambda path: mosaic(0, (800, 600)).save(path, quality=90))
    return "small"


def logo() -> str:
    return made_once("logo.png", lambda path: cut_out(mosaic(9, (400, 300))).save(path))


def display_p3() -> str:
    """The profile that libvips has built in."""
    def make(path):
        shell(f"vips icc_transform {small_jpeg()}/000.jpg p3.png p3 --input-profile srgb")
        path.write_bytes(Image.open(WORK / "p3.png").info["icc_profile"])
    return made_once("p3.icc", make)
