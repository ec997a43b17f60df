"""The everyday batch: 12-megapixel JPEGs to JPEG or WebP, beside sharp and libvips."""

import numpy
import scipy.ndimage
from PIL import Image

import photos
from filtering import CONVERT, SEPIA, SHARPEN, checker, convolved, ffmpeg_graph, for_each, pixels, sharp, spaced, vips_matrix
from harness import FRAGMILL, OUT, WORK, Contestant, race, require, run_once

# vips, like fragmill, stops subsampling colour at quality 90.
VIPS_OUT = "'out/{}[Q=90]'"
JPEG_ERROR = 3


def fragmill(folder, extension, *steps):
    flags = "".join(f" -f {step}" for step in steps)
    return Contestant("fragmill", f"{FRAGMILL} apply {folder}{flags} --format {extension} --quality 90 -o out/")


def race_job(title, steps, expected, peers=(), extension="jpg", most_error=JPEG_ERROR):
    folder = photos.large_jpegs(8)
    contestants = [fragmill(folder, extension, *steps), sharp(folder, extension, *steps)]
    contestants += [Contestant(name, for_each(folder, command.replace("IN", folder + "/{}"))) for name, command in peers]
    race(f"Eight 12-megapixel JPEGs, {title}, to {extension}", contestants, checker(folder, 8, expected, most_error, extension))


def lanczos(image, side):
    return image.resize((side, side * 3 // 4), Image.LANCZOS)


def plain():
    race_job("no step", [], pixels, [("vips", f"vips copy IN {VIPS_OUT}")])
    race_job("sepia", ["sepia"], lambda image: pixels(image) @ SEPIA.T, [
        ("vips", f"vips recomb IN {VIPS_OUT} {vips_matrix('sepia.mat', SEPIA)}"),
        ("ffmpeg", f'ffmpeg -v error -i IN -vf "{ffmpeg_graph("sepia")}" -pix_fmt yuvj444p -q:v 3 -huffman default out/{{}}'),
        ("ImageMagick", f"{CONVERT} IN -color-matrix '{spaced(SEPIA)}' -quality 90 out/{{}}")])


def blur():
    for step in ["blur:2:fast=true", "blur:2"]:
        race_job(step, [step], lambda image: scipy.ndimage.gaussian_filter(pixels(image), (2, 2, 0), mode="nearest"),
                 [("vips", f"vips gaussblur IN {VIPS_OUT} 2 --min-ampl 0.01")], most_error=1.5)


def thumbnails():
    race_job("thumbnail:1600 and sharpen", ["thumbnail:1600", "sharpen"], lambda image: convolved(lanczos(image, 1600), SHARPEN), most_error=4)
    race_job("thumbnail:320", ["thumbnail:320"], lambda image: pixels(lanczos(image, 320)),
             [("vips", f"vips thumbnail IN {VIPS_OUT} 320")], most_error=5)
    race_job("thumbnail:1600", ["thumbnail:1600"], lambda image: pixels(lanczos(image, 1600)),
             [("vips", "vips thumbnail IN 'out/{}.webp[Q=90,effort=2]' 1600")], "webp", most_error=4)


def thumbnail_accuracy():
    """To PNG, so that only the resize differs."""
    folder = photos.large_jpegs(1)
    print("\n### PSNR of a thumbnail against Pillow's Lanczos of the whole picture\n\n| Side | fragmill | sharp |\n|--:|--:|--:|")
    for side in [128, 320, 400, 600, 800, 1000, 1600, 2400]:
        exact = pixels(lanczos(Image.open(WORK / folder / "000.jpg"), side))
        scores = []
        for tool in [fragmill, sharp]:
            run_once(tool(folder, "png", f"thumbnail:{side}"))
            scores.append(10 * numpy.log10(255 ** 2 / ((pixels(Image.open(next(OUT.iterdir()))) - exact) ** 2).mean()))
        print(f"| {side} | {scores[0]:.1f} | {scores[1]:.1f} |")


def tall_pictures():
    def contestant(width, height, extension):
        name = photos.made_once(f"tall{width}x{height}.jpg", lambda path: photos.tiled((width, height), path))

        def check():
            Image.MAX_IMAGE_PIXELS = None
            require(Image.open(OUT / f"0.{extension}").size == (width, height), "wrong size")
        return Contestant(f"{width}x{height} to {extension}",
                          f"{FRAGMILL} apply {name} -f sepia -f sharpen --max-pixels 1000000000 -o out/0.{extension}", check=check)

    # A JPEG has at most 65,500 rows, so the tenfold pair starts lower.
    race("Memory for one large JPEG, sepia and sharpen",
         [contestant(12000, 9000, "jpg"), contestant(12000, 9000, "png"), contestant(12000, 6000, "jpg"), contestant(12000, 60000, "jpg")], None)
