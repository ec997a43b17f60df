"""Published shaders in fragmill and in their real hosts, which run in Chromium."""

import base64
import json
import os
import re
import subprocess
import urllib.parse

import numpy
from PIL import Image
from skimage import data

from harness import FRAGMILL, ROOT, WORK, npm_install, shell

WIDTH, HEIGHT = 96, 64
SECONDS = 2
PROGRESS = 0.4
LEVELS = 2
ISF_FILES = WORK / "collections" / "ISF-Files"
# A picture counts as stable if its host draws it alike on both.
DRIVERS = {"Mesa": "--use-angle=gl-egl --ignore-gpu-blocklist",
           "SwiftShader": "--use-angle=swiftshader --enable-unsafe-swiftshader"}


def saved(name, pixels, size):
    picture = Image.fromarray(pixels).resize(size).convert("RGBA")
    picture.save(WORK / name)
    return {"width": size[0], "height": size[1], "pixels": list(picture.tobytes())}


def isf_job(path):
    """None for a file that npm's host is known to draw wrongly or cannot feed: one with targets, sound or imports."""
    text = path.read_text(errors="replace")
    description = json.loads(text[text.index("/*") + 2:text.index("*/")])
    inputs = description.get("INPUTS", [])
    if re.search(r'"TARGET"|"PATH"|"audio', text):
        return None
    # That host has other ideas than the specification's own of a default that is missing or out of range.
    names = {entry["NAME"] for entry in inputs}
    parameters = json.loads(shell(f'{FRAGMILL} filters "{path}" --json'))["parameters"]
    values = {entry["name"]: json.loads(f'[{entry["default"]}]') for entry in parameters if entry["name"] in names and "default" in entry}
    values = {name: value[0] if len(value) == 1 else value for name, value in values.items()}
    images = sorted((entry["NAME"] for entry in inputs if entry["TYPE"] == "image"), key=lambda name: name not in ("inputImage", "startImage"))
    step = str(path) + "".join(f":{name}=second-same.png" for name in images[1:])
    if "progress" in names and "progress" not in values:
        values["progress"] = PROGRESS
        step += f":progress={PROGRESS}"
    vertex = path.with_suffix(".vs")
    return {"name": path.stem, "fragment": text, "vertex": vertex.read_text() if vertex.exists() else None,
            "values": values, "images": images, "step": step}


def in_chromium(flags):
    offline = "--no-first-run --disable-quic --disable-background-networking --disable-component-update --disable-sync"
    sandbox = "--no-sandbox" if os.geteuid() == 0 else ""  # it does not start as root otherwise
    page = shell(f"EGL_PLATFORM=surfaceless chromium --headless {offline} {sandbox} --use-gl=angle {flags} "
                 "--user-data-dir=chromium --dump-dom hosts.html")
    return json.loads(urllib.parse.unquote(base64.b64decode(re.search(r"RESULTS([\w+/=]{100,})", page).group(1)).decode()))


def pixels_of(result):
    return numpy.frombuffer(base64.b64decode(result["pixels"]), numpy.uint8).reshape(HEIGHT, WIDTH, 4)[::-1].astype(int)


def step_for(kind, result, jobs):
    if kind == "isf":
        return jobs[result["name"]]["step"]
    (WORK / "published.glsl").write_text(result["source"])
    if kind == "p5":
        return "published.glsl:dialect=p5" + (f':filterParameter={result["parameter"]}' if "parameter" in result else "")
    return f"published.glsl:progress={PROGRESS}" + "".join(f":{name}=second-same.png" for name in ["to", *result["images"]])


def verdict_on(kind, result, other, jobs):
    if "pixels" not in result or "pixels" not in other:
        return "do not run in the host"
    expected = pixels_of(result)
    if abs(expected - pixels_of(other)).max() > LEVELS:
        return "differ between drivers"
    subprocess.run([FRAGMILL, "apply", "first.png", "-f", step_for(kind, result, jobs), "--time", str(SECONDS), "-q", "-o", "ours.png"], cwd=WORK, check=True)
    ours = numpy.array(Image.open(WORK / "ours.png").convert("RGBA")).astype(int)
    return "match" if abs(ours - expected).max() <= LEVELS else "do not match"


def pictures():
    npm_install("p5@1.11", "gl-transition", "gl-transitions", "interactive-shader-format", "esbuild")
    if not ISF_FILES.exists():
        raise SystemExit(f"put a copy of Vidvox/ISF-Files at {ISF_FILES}")
    jobs = {job["name"]: job for path in sorted(ISF_FILES.glob("ISF/*.fs")) if (job := isf_job(path))}
    job = {"width": WIDTH, "height": HEIGHT, "seconds": SECONDS, "progress": PROGRESS, "isf": list(jobs.values()),
           "first": saved("first.png", data.astronaut(), (WIDTH, HEIGHT)), "second": saved("second-same.png", data.coffee(), (WIDTH, HEIGHT))}
    (WORK / "job.js").write_text(f"const job = {json.dumps(job)};")
    (WORK / "nothing.js").write_text("")  # for Node's crypto, which the ISF host's arithmetic loads and never uses
    shell(f"NODE_PATH=node_modules node_modules/.bin/esbuild {ROOT}/bench/hosts.js --bundle --alias:crypto=./nothing.js --define:global=window --outfile=hosts.js")
    (WORK / "hosts.html").write_text("".join(f'<script src="{name}"></script>' for name in ["job.js", "node_modules/p5/lib/p5.min.js", "hosts.js"]) + "<body>")
    mesa, other = (in_chromium(flags) for flags in DRIVERS.values())
    print(f"\n### Published shaders within {LEVELS} levels of their hosts\n\nOn {mesa['driver']} and {other['driver']}.\n")
    for kind in ["transitions", "isf", "p5"]:
        verdicts = {result["name"]: verdict_on(kind, result, again, jobs) for result, again in zip(mesa[kind], other[kind])}
        counts = "; ".join(f"{list(verdicts.values()).count(verdict)} {verdict}" for verdict in sorted(set(verdicts.values())))
        print(f"- {kind}: {counts}. Not matching: {', '.join(name for name, verdict in verdicts.items() if verdict == 'do not match') or 'none'}")
