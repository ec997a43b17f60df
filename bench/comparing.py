"""Comparing images and running suites, beside odiff, ImageMagick and a shell loop."""

import numpy
from PIL import Image

import photos
from harness import FRAGMILL, WORK, Contestant, npm_install, printed, race, require, shell

CHANGED_PIXELS = 200 * 100


def odiff():
    """The native program in npm's odiff-bin, without its Node wrapper."""
    npm_install("odiff-bin")
    return next((WORK / "node_modules").glob("@odiff/linux-*/odiff"))


def images():
    def changed(path):
        pixels = numpy.array(photos.mosaic(0))
        pixels[1000:1100, 2000:2200] ^= 0x80
        Image.fromarray(pixels).save(path)

    pair = " ".join([photos.made_once("expected.png", lambda path: photos.mosaic(0).save(path)),
                     photos.made_once("actual.png", changed)])
    contestants = [Contestant("fragmill", f"{FRAGMILL} compare {pair}", status=1),
                   Contestant("ImageMagick compare", f"/usr/bin/compare -metric AE {pair} null:", status=1),
                   Contestant("odiff", f"{odiff()} {pair} --threshold 0", status=22)]
    race("Two 12-megapixel PNGs that differ", contestants,
         lambda: require(str(CHANGED_PIXELS) in printed(), "another count of pixels"))


def suite():
    source = photos.made_once("suite/input.png", lambda path: photos.mosaic(0).crop((0, 0, 256, 256)).save(path))
    steps = [f"{name}:{(index + 1) / 50}" for name in ["sepia", "vignette", "edge", "blur"] for index in range(50)]
    (WORK / "suite/suite.toml").write_text(
        "".join(f'[[case]]\nname = "{index}"\nrun = "apply input.png -f {step}"\n' for index, step in enumerate(steps)))
    (WORK / "suite/loop.sh").write_text("set -e\n" + "".join(
        f"{FRAGMILL} apply {source} -f {step} -o out/a.png\n{FRAGMILL} compare suite/{index}.png out/a.png\n"
        for index, step in enumerate(steps)))
    shell(f"{FRAGMILL} test suite --update")
    race("200 golden cases of 256x256", [
        Contestant("fragmill test", f"{FRAGMILL} test suite", check=lambda: require("200 passed" in printed(), "failures")),
        Contestant("a shell loop of apply and compare", "sh suite/loop.sh"),
    ], lambda: require(printed().count("identical") == 200, "failures"))
