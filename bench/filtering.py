"""Filtering photographs, beside sharp, libvips, ffmpeg and ImageMagick."""

import functools
from typing import Any, Callable

import numpy
import scipy.ndimage
from PIL import Image

import photos
from harness import FRAGMILL, OUT, ROOT, WORK, Contestant, npm_install, race, require

CONVERT = "/usr/bin/convert"
SEPIA = 0.25 * numpy.eye(3) + 0.75 * numpy.outer([1.2, 1, 0.8], [0.299, 0.587, 0.114])
EDGE = numpy.array([[-1, -1, -1], [-1, 8, -1], [-1, -1, -1]])
SHARPEN = 2 * numpy.outer([0, 1, 0], [0, 1, 0]) - numpy.outer([1, 2, 1], [1, 2, 1]) / 16


def pixels(image: Image.Image) -> Any:
    return numpy.asarray(image.convert("RGB"), dtype=numpy.float32)


def convolved(image: Image.Image, kernel: Any) -> Any:
    return scipy.ndimage.correlate(pixels(image), kernel[:, :, None], mode="nearest")


def spaced(matrix: Any) -> str:
    return " ".join(f"{value:g}" for value in matrix.flat)


def vips_matrix(name, matrix):
    (WORK / name).write_text("3 3\n" + "".join(spaced(row) + "\n" for row in matrix))
    return name


def checker(folder: str, count: int, expected: Callable[[Image.Image], Any], most_error: float,
            extension: str = "png", slack: int = 0) -> Callable[[], None]:
    """Checks the number of outputs, and the last one's mean error in levels. Its sides may be `slack` pixels off."""
    @functools.cache
    def wanted():
        source = sorted((WORK / folder).iterdir())[count - 1]
        # Pillow does not read HEIC, so the JPEG that it was made from stands in.
        if source.suffix == ".heic":
            source = WORK / photos.large_jpegs(1) / "000.jpg"
        return numpy.clip(expected(Image.open(source)), 0, 255)

    def check():
        outputs = sorted(OUT.glob(f"*.{extension}"))
        require(len(outputs) == count, f"{len(outputs)} files")
        actual = pixels(Image.open(outputs[-1]))
        require(numpy.abs(numpy.subtract(actual.shape, wanted().shape)).max() <= slack, f"size {actual.shape}")
        height, width, _ = numpy.minimum(actual.shape, wanted().shape)
        error = numpy.abs(actual[:height, :width] - wanted()[:height, :width]).mean()
        require(error <= most_error, f"mean error {error:.1f} levels")
    return check


def for_each(folder: str, command: str) -> str:
    """Runs `command` on both cores, with {} as each file's name."""
    return f"ls {folder} | xargs -P2 -I{{}} {command}"


def sharp(folder: str, extension: str, *steps: str) -> Contestant:
    npm_install("sharp@0.35")
    return Contestant("sharp", f"NODE_PATH=node_modules node {ROOT}/bench/sharp_folder.cjs {folder} {extension} {' '.join(steps)}")


def ffmpeg_graph(step):
    if step == "edge":
        return f"format=gbrp,convolution='{spaced(EDGE)}:{spaced(EDGE)}:{spaced(EDGE)}'"
    mixer = ":".join(f"{'rgb'[i]}{'rgb'[j]}={SEPIA[i, j]:.5f}" for i in range(3) for j in range(3))
    return f"format=rgb24,colorchannelmixer={mixer}"


def race_filter(title, folder, step, tuned_only=False):
    files = sorted((WORK / folder).iterdir())
    sequence = f"{folder}/%03d{files[0].suffix}"
    graph = ffmpeg_graph(step)
    if step == "sepia":
        vips, mask = "recomb", vips_matrix("sepia.mat", SEPIA)
        magick = f"-color-matrix '{spaced(SEPIA)}'"
        # ffmpeg upsamples a JPEG's colour more crudely than libjpeg, and edge magnifies that.
        check = checker(folder, len(files), lambda image: pixels(image) @ SEPIA.T, 1.5)
    else:
        vips, mask = "conv", vips_matrix("edge.mat", EDGE)
        magick = f"-morphology Convolve '3x3: {spaced(EDGE)}'"
        check = checker(folder, len(files), lambda image: convolved(image, EDGE), 3)

    def peers(label, vips_flags, ffmpeg_flags, magick_flags):
        return [
            Contestant(f"vips, {label}", for_each(folder, f"vips {vips} {folder}/{{}} 'out/{{}}.png{vips_flags}' {mask}")),
            Contestant(f"ffmpeg, {label}", f'ffmpeg -v error -i {sequence} -vf "{graph}" {ffmpeg_flags} out/%03d.png'),
            Contestant(f"ImageMagick, {label}",
                       for_each(folder, f"{CONVERT} {folder}/{{}} {magick} {magick_flags} out/{{}}.png")),
        ]

    contestants = [Contestant("fragmill", f"{FRAGMILL} apply {folder} -f {step} -o out/"), sharp(folder, "png", step)]
    contestants += peers("tuned", "[compression=1,filter=up]", "-compression_level 1 -pred up",
                         "-define png:compression-level=1 -define png:compression-filter=2")
    if not tuned_only:
        contestants += peers("defaults", "", "", "")
        contestants.append(Contestant("fragmill --compression small", contestants[0].command + " --compression small"))
    race(title, contestants, check)


def single():
    race_filter("One 12-megapixel JPEG, sepia, to PNG", photos.large_jpegs(1), "sepia")
    race_filter("One 12-megapixel JPEG, edge, to PNG", photos.large_jpegs(1), "edge")


def batch():
    for step in ["sepia", "edge"]:
        race_filter(f"Eight 12-megapixel JPEGs, {step}, to PNG", photos.large_jpegs(8), step, tuned_only=True)
        race_filter(f"200 PNGs of 512x512, {step}, to PNG", photos.small_pngs(), step, tuned_only=True)


def memory():
    def contestant(count):
        folder = photos.large_jpegs(count)
        return Contestant(f"fragmill, {count} files", f"{FRAGMILL} apply {folder} -f sepia -o out/",
                          check=checker(folder, count, lambda image: pixels(image) @ SEPIA.T, 0.5))
    race("Memory over ten times the files", [contestant(8), contestant(80)], None)


def blur():
    folder = photos.large_jpegs(1)
    for sigma in [2, 50]:
        def expected(image):
            return scipy.ndimage.gaussian_filter(pixels(image), (sigma, sigma, 0), mode="nearest")
        race(f"One 12-megapixel JPEG, blur with sigma {sigma}, to PNG", [
            Contestant("fragmill", f"{FRAGMILL} apply {folder} -f blur:{sigma} -o out/"),
            sharp(folder, "png", f"blur:{sigma}"),
            Contestant("vips, tuned", f"vips gaussblur {folder}/000.jpg 'out/0.png[compression=1,filter=up]' {sigma} "
                                      "--min-ampl 0.01"),
            Contestant("ffmpeg, tuned", f"ffmpeg -v error -i {folder}/000.jpg -vf format=gbrp,gblur={sigma}:steps=3 "
                                        "-compression_level 1 -pred up out/0.png"),
        ], checker(folder, 1, expected, 1.5))
