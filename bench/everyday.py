"""Everyday jobs on folders of eight 12-megapixel pictures, each beside sharp, with the mean of the ratios."""

import dataclasses
import re
import resource
import statistics
from typing import Any, Callable

import numpy
import scipy.ndimage
from PIL import Image, ImageCms, ImageFilter, ImageOps

import photos
from filtering import CONVERT, EDGE, SEPIA, SHARPEN, checker, convolved, for_each, pixels, sharp, spaced
from harness import FRAGMILL, OUT, WORK, Contestant, measure_in_turns, race, shell

COUNT = 8
LUMA = numpy.array([0.299, 0.587, 0.114], numpy.float32)
Reference = Callable[[Image.Image], Any]


@dataclasses.dataclass
class Job:
    steps: list[str]
    expected: Reference  # gives the result's RGB samples
    inputs: Callable[[], str] = lambda: photos.large_jpegs(COUNT)
    extension: str = "jpg"
    most_error: float = 3  # the mean, in levels, which is mostly the output format's own
    slack: int = 0  # in the result's sides
    flags: str = ""
    sharp_steps: list[str] | None = None  # if they are not the same
    vips: str = ""  # a command for one file, where sharp cannot do the job

    def contestants(self) -> list[Contestant]:
        folder = self.inputs()
        flags = "".join(f" -f {step}" for step in self.steps) + ("" if self.extension == "png" else " --quality 90")
        command = f"{FRAGMILL} apply {folder}{flags} {self.flags} --format {self.extension} -o out/"
        ours = Contestant("fragmill", command)
        if self.vips:
            return [ours, Contestant("vips", for_each(folder, self.vips.replace("IN", folder + "/{}")))]
        return [ours, sharp(folder, self.extension, *(self.sharp_steps or self.steps))]


def lanczos(image: Image.Image, side: int) -> Image.Image:
    return ImageOps.contain(image, (side, side), Image.LANCZOS)


def resized(side: int) -> Reference:
    return lambda image: pixels(lanczos(image, side))


def blurred(sigma: float) -> Reference:
    return lambda image: scipy.ndimage.gaussian_filter(pixels(image), (sigma, sigma, 0), mode="nearest")


def median(side: int) -> Reference:
    return lambda image: pixels(image.filter(ImageFilter.MedianFilter(side)))


def grey(samples: Any) -> Any:
    return numpy.repeat(samples[:, :, None], 3, axis=2)


def rotated(degrees: float) -> Reference:
    return lambda image: pixels(image.rotate(-degrees, Image.BICUBIC, expand=True, fillcolor="white"))


def on_white(image: Image.Image) -> Any:
    return pixels(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image))


def with_logo(image: Image.Image) -> Any:
    logo, result = Image.open(WORK / photos.logo()), image.convert("RGBA")
    result.alpha_composite(logo, ((image.width - logo.width) // 2, (image.height - logo.height) // 2))
    return pixels(result)


def in_display_p3(image: Image.Image) -> Any:
    return pixels(ImageCms.profileToProfile(image, ImageCms.createProfile("sRGB"), str(WORK / photos.display_p3())))


def tuned_jobs() -> dict[str, Job]:
    return {
        "none": Job([], pixels),
        "sepia": Job(["sepia"], lambda image: pixels(image) @ SEPIA.T),
        "edge": Job(["edge"], lambda image: convolved(image, EDGE), most_error=5),
        # sharp weighs the channels in linear light.
        "grayscale": Job(["grayscale"], lambda image: grey(pixels(image) @ LUMA), most_error=4),
        "pixelate": Job(["pixelate:10"], lambda image: pixels(image.reduce(10).resize(image.size, Image.NEAREST)),
                        most_error=4),
        "resize": Job(["resize:1600"], resized(1600)),
        "thumbnail": Job(["thumbnail:1600"], resized(1600)),
        "blur-2": Job(["blur:2"], blurred(2), most_error=1.5),
        "blur-10": Job(["blur:10"], blurred(10), most_error=1.5),
        "rotate-90": Job(["rotate:90"], lambda image: pixels(image.transpose(Image.ROTATE_270))),
        # sharp's interpolation is bilinear, and the tools place the result up to a pixel apart.
        "rotate-3": Job(["rotate:3"], rotated(3), most_error=6, slack=2),
        "crop": Job(["crop:1500,1000,1000x1000"], lambda image: pixels(image.crop((1500, 1000, 2500, 2000)))),
        "overlay": Job([f"overlay:{photos.logo()}"], with_logo),
        "profile": Job([], in_display_p3, flags=f"--profile {photos.display_p3()}", most_error=2,
                       sharp_steps=[f"profile:{photos.display_p3()}"]),
        "median": Job(["median"], median(3), most_error=2),
        "exif-turn": Job([], lambda image: pixels(ImageOps.exif_transpose(image)), photos.turned_jpegs,
                         sharp_steps=["upright"]),
        "png": Job([], pixels, photos.large_pngs),
        "transparent-png": Job(["resize:1600"], resized(1600), photos.transparent_pngs, "png"),
        "tiff": Job([], pixels, photos.large_tiffs),
        # sharp's own build has no decoder for HEVC.
        "heic": Job([], pixels, photos.large_heics, most_error=5, vips="vips copy IN 'out/{}.jpg[Q=90]'"),
    }


def untuned_jobs() -> dict[str, Job]:
    """No code was written or changed after a look at these."""
    return {
        "invert": Job(["invert"], lambda image: 255 - pixels(image)),
        "sharpen": Job(["sharpen"], lambda image: convolved(image, SHARPEN), most_error=4),
        "threshold-to-png": Job(["threshold"], lambda image: grey(255.0 * (pixels(image) @ LUMA > 127.5)),
                                extension="png", most_error=12),
        "resize-sharpen": Job(["resize:1600", "sharpen"], lambda image: convolved(lanczos(image, 1600), SHARPEN),
                              most_error=4),
        "resize-400": Job(["resize:400"], resized(400), most_error=5),
        "cover": Job(["resize:1080x1080:fit=cover"],
                     lambda image: pixels(ImageOps.fit(image, (1080, 1080), Image.LANCZOS)), most_error=4),
        "thumbnail-to-webp": Job(["thumbnail:800"], resized(800), extension="webp", most_error=5),
        "border": Job(["pad:margin=100:color=black"], lambda image: pixels(ImageOps.expand(image, 100))),
        "png-onto-white": Job(["flatten"], on_white, photos.transparent_pngs),
        "jpeg-to-png": Job([], pixels, extension="png", most_error=0.5),
    }


def run_jobs(title: str, jobs: dict[str, Job]) -> None:
    print(f"\n### {title}\n\n| Job | Seconds | Peak MB | Peer | Seconds | Peak MB | Ratio |")
    print("|---|--:|--:|---|--:|--:|--:|")
    ratios = {}
    for name, job in jobs.items():
        check = checker(job.inputs(), COUNT, job.expected, job.most_error, job.extension, job.slack)
        ours, peer = measure_in_turns(job.contestants(), check)
        if wrong := [f"{result.name}: {result.problem}" for result in (ours, peer) if result.problem]:
            print(f"| {name} | | | | | | wrong, and left out of the mean: {'; '.join(wrong)} |", flush=True)
            continue
        ratios[name] = peer.seconds / ours.seconds
        print(f"| {name} | {ours.seconds:.2f} | {ours.peak_mb:.0f} | {peer.name} | {peer.seconds:.2f} "
              f"| {peer.peak_mb:.0f} | {ratios[name]:.2f} |", flush=True)
    if not ratios:
        raise SystemExit("every job was wrong")
    worst = min(ratios, key=lambda name: ratios[name])
    print(f"\nGeometric mean {statistics.geometric_mean(ratios.values()):.2f}; worst {worst}, {ratios[worst]:.2f}.")


def chosen(jobs: dict[str, Job], names: tuple[str, ...]) -> dict[str, Job]:
    if unknown := set(names) - set(jobs):
        raise SystemExit(f"unknown job {', '.join(unknown)}; choose from {', '.join(jobs)}")
    return {name: jobs[name] for name in names or jobs}


def tuned(*names: str) -> None:
    run_jobs("Everyday jobs", chosen(tuned_jobs(), names))


def untuned(*names: str) -> None:
    run_jobs("Jobs that were not tuned", chosen(untuned_jobs(), names))


def small_run() -> None:
    """What each turn of a shell loop costs."""
    folder = photos.small_jpeg()
    source = f"{folder}/000.jpg"
    race("One JPEG of 800x600, sepia, to JPEG", [
        Contestant("fragmill", f"{FRAGMILL} apply {source} -f sepia -o out/0.jpg"),
        Contestant("ImageMagick", f"{CONVERT} {source} -color-matrix '{spaced(SEPIA)}' -quality 90 out/0.jpg"),
        sharp(folder, "jpg", "sepia"),
        Contestant("fragmill, no step", f"{FRAGMILL} apply {source} -o out/0.jpg",
                   check=checker(folder, 1, pixels, 3, "jpg")),
    ], checker(folder, 1, lambda image: pixels(image) @ SEPIA.T, 3, "jpg"))


def processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def lock_share() -> None:
    """The time for which the locks that all workers share are held, against all the processor's time, and the
    speed-up over one core that Amdahl's law then allows."""
    print("\n### Work under a shared lock\n\n| Job | Contexts | Share | On 16 cores | On 64 cores |")
    print("|---|--:|--:|--:|--:|")
    for name, job in chosen(tuned_jobs(), ("sepia", "edge", "resize", "overlay")).items():
        command = job.contestants()[0].command
        OUT.mkdir(exist_ok=True)
        before = processor_seconds_of_children()
        found = re.search(r"contexts: (\d+); .* held for ([\d.]+) ms", shell(f"{command} -v 2>&1"))
        if not found:
            raise SystemExit("fragmill did not report its locks")
        share = float(found[2]) / 1000 / (processor_seconds_of_children() - before)
        speedups = " | ".join(f"{1 / (share + (1 - share) / cores):.1f}" for cores in (16, 64))
        print(f"| {name} | {found[1]} | {share:.3%} | {speedups} |")
