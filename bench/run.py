"""./dev bench [NAME...] measures fragmill beside other tools and prints Markdown tables.

everyday:JOB,JOB and untuned:JOB,JOB run only those jobs. BENCH_RUNS=3 repeats each at most three times.
"""

import sys

import comparing
import everyday
import filtering
import hosts
import life
import life_rules
import life_sweep
import photo_jobs
import presets
import shading
import targets
import video
from harness import FRAGMILL, WORK, shell

BENCHMARKS = {
    "everyday": everyday.tuned,
    "untuned": everyday.untuned,
    "small": everyday.small_run,
    "locks": everyday.lock_share,
    "single": filtering.single,
    "batch": filtering.batch,
    "memory": filtering.memory,
    "jpeg": photo_jobs.plain,
    "jpeg-blur": photo_jobs.blur,
    "thumbnails": photo_jobs.thumbnails,
    "thumbnail-accuracy": photo_jobs.thumbnail_accuracy,
    "tall": photo_jobs.tall_pictures,
    "blur": filtering.blur,
    "video": video.speed,
    "video-memory": video.memory,
    "compare": comparing.images,
    "suite": comparing.suite,
    "life": life.dense,
    "life-sparse": life.sparse,
    "life-agreement": life.agreement,
    "life-rules": life_rules.agreement,
    "life-sweep": life_sweep.sweep,
    "shaders": shading.own_shaders,
    "check": shading.checking,
    "scenes": shading.scenes,
    "hosts": hosts.pictures,
    "targets": targets.verdicts,
    "mediump": targets.mediump,
    "presets": presets.drawing,
    "presets-agreement": presets.agreement,
    "presets-twins": presets.twins,
    "anime4k": presets.upscaling,
}


def main(names):
    if unknown := {name.partition(":")[0] for name in names} - set(BENCHMARKS):
        raise SystemExit(f"unknown benchmark {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    WORK.mkdir(parents=True, exist_ok=True)
    print(shell("echo $(nproc) cores, $(sed -n 's/^model name.*: //p' /proc/cpuinfo | head -1);"
                f"{FRAGMILL} devices | head -1;"
                "dpkg-query -W -f '${Package} ${Version}\\n' libvips-tools ffmpeg imagemagick golly"), end="")
    for name in names or BENCHMARKS:
        benchmark, _, jobs = name.partition(":")
        BENCHMARKS[benchmark](*filter(None, jobs.split(",")))


if __name__ == "__main__":
    main(sys.argv[1:])
