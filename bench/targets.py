"""--target beside real compilers: Chromium's verdicts on published shaders, and Mesa's own mediump."""

import base64
import dataclasses
import json
import os
import pathlib
import random
import re
import shutil
import subprocess
import urllib.parse

import numpy

import gles
from harness import FRAGMILL, ROOT, WORK, shell

COLLECTIONS = WORK / "collections"
# These files go to the browser as they are.
WHOLE_SHADERS = {"patriciogonzalezvivo/thebookofshaders": "**/*.frag", "raysan5/raylib": "examples/**/*.fs",
                 "BradLarson/GPUImage2": "framework/**/*.fsh"}
TRANSITIONS = "gl-transitions/gl-transitions"
SHADERTOY_EXPORTS = "wurishi/shadertoygraph"
SHADERTOYS = 500
TARGETS = ("webgl1", "webgl2")
MEDIUMP_SHADERS = 30
SIDE = 256
SECONDS = 100.3

SHADERTOY_UNIFORMS = """precision highp float; precision highp int;
uniform vec3 iResolution, iChannelResolution[4]; uniform vec4 iMouse, iDate; uniform int iFrame;
uniform float iTime, iTimeDelta, iFrameRate, iSampleRate, iChannelTime[4];
uniform sampler2D iChannel0, iChannel1, iChannel2, iChannel3;
void mainImage(out vec4 c, in vec2 f);
"""
SHADERTOY_MAIN = "void main() { vec4 color = vec4(0.0, 0.0, 0.0, 1.0); mainImage(color, gl_FragCoord.xy); %s = color; }"
TRANSITION_START = """precision highp float; varying vec2 _uv;
uniform sampler2D from, to; uniform float progress, ratio;
vec4 getFromColor(vec2 uv) { return texture2D(from, uv); } vec4 getToColor(vec2 uv) { return texture2D(to, uv); }
"""


@dataclasses.dataclass
class Shader:
    name: str
    path: pathlib.Path
    hosted: dict[str, str]  # the text that the browser gets, for each target


def files_of(repository: str, pattern: str) -> list[pathlib.Path]:
    folder = COLLECTIONS / repository.partition("/")[2]
    if not folder.exists():
        raise SystemExit(f"put a copy of {repository} at {folder}")
    return sorted(folder.glob(pattern))


def as_published(path: pathlib.Path, before: str = "", after: str = "") -> Shader:
    text = before + path.read_text(encoding="utf-8-sig", errors="replace") + after
    return Shader(str(path.relative_to(COLLECTIONS)), path, dict.fromkeys(TARGETS, text))


def on_shadertoy(name: str, code: str) -> Shader:
    path = WORK / "shadertoys" / f"{name}.frag"
    path.parent.mkdir(exist_ok=True)
    path.write_text(code)
    extensions = "#extension GL_OES_standard_derivatives : enable\n#extension GL_EXT_shader_texture_lod : enable\n"
    functions = (ROOT / "shaders/host/shadertoy_webgl1.glsl").read_text()
    starts = {"webgl1": extensions + SHADERTOY_UNIFORMS + functions + SHADERTOY_MAIN % "gl_FragColor",
              "webgl2": f"#version 300 es\n{SHADERTOY_UNIFORMS}out vec4 hostColor;\n" + SHADERTOY_MAIN % "hostColor"}
    return Shader(f"shadertoy/{name}", path,
                  {target: f"{start}\n#define HW_PERFORMANCE 1\n#line 1\n{code}\n" for target, start in starts.items()})


def shadertoys() -> list[Shader]:
    """The picture's pass of each export that reads only flat textures, after any common code."""
    paths = files_of(SHADERTOY_EXPORTS, "export/*.json")
    random.Random(0).shuffle(paths)
    shaders: list[Shader] = []
    for path in paths:
        passes = {entry["type"]: entry for entry in json.loads(path.read_text())["renderpass"]}
        inputs = passes["image"]["inputs"] if "image" in passes else None
        if inputs is None or any(entry.get("type") in ("cubemap", "volume") for entry in inputs):
            continue
        code = "\n".join(passes[kind]["code"] for kind in ("common", "image") if kind in passes)
        shaders.append(on_shadertoy(path.stem.partition("_")[0], code))
        if len(shaders) == SHADERTOYS:
            break
    return shaders


def published() -> list[Shader]:
    whole = [as_published(path) for repository, glob in WHOLE_SHADERS.items() for path in files_of(repository, glob)]
    transitions = [as_published(path, TRANSITION_START, "\nvoid main() { gl_FragColor = transition(_uv); }")
                   for path in files_of(TRANSITIONS, "transitions/*.glsl")]
    return whole + transitions + shadertoys()


def chromium_errors(shaders: list[Shader]) -> dict[str, list[str]]:
    sources = {target: [shader.hosted[target] for shader in shaders] for target in TARGETS}
    (WORK / "sources.js").write_text(f"const sources = {json.dumps(sources)};")
    shutil.copy(ROOT / "bench/targets.js", WORK)
    (WORK / "targets.html").write_text('<meta charset="utf-8"><script src="sources.js"></script>'
                                       '<script src="targets.js"></script><body>')
    offline = "--no-first-run --disable-quic --disable-background-networking --disable-component-update --disable-sync"
    sandbox = "--no-sandbox" if os.geteuid() == 0 else ""  # it does not start as root otherwise
    page = shell(f"chromium --headless {offline} {sandbox} --use-gl=angle --use-angle=swiftshader "
                 "--enable-unsafe-swiftshader --user-data-dir=chromium --dump-dom targets.html")
    results = re.search(r"RESULTS([\w+/=]{20,})", page)
    if results is None:
        raise SystemExit("Chromium gave no results")
    errors: dict[str, list[str]] = json.loads(urllib.parse.unquote(base64.b64decode(results.group(1)).decode()))
    return errors


def our_errors(shaders: list[Shader]) -> dict[str, list[str]]:
    """A shader that fragmill itself cannot compile counts as refused by every target."""
    command = [str(FRAGMILL), "compile", "--json", "--target", ",".join(TARGETS), *(str(one.path) for one in shaders)]
    printed = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False).stdout
    errors: dict[str, list[str]] = {target: [] for target in TARGETS}
    for outcome in map(json.loads, printed.splitlines()):
        for target in TARGETS:
            refusals = [finding["message"] for finding in outcome["findings"] if target in finding["targets"]]
            failed_anywhere = outcome["status"] == "failed" and not outcome["findings"]
            errors[target].append(outcome["message"] if failed_anywhere else "\n".join(refusals))
    return errors


def first_line(errors: str) -> str:
    lines = [line for line in errors.splitlines() if not line.startswith("WARNING")]
    return lines[0].replace(f"{WORK}/", "") if lines else "compiles"


def compare(shaders: list[Shader]) -> None:
    theirs, ours = chromium_errors(shaders), our_errors(shaders)
    print(f"\n### Verdicts on {len(shaders)} published shaders\n\n{shell('chromium --version 2>/dev/null')}")
    print("| Target | Both compile | Both refuse | Only Chromium refuses | Only fragmill refuses | Agreement |")
    print("|---|--:|--:|--:|--:|--:|")
    disagreements = []
    for target in TARGETS:
        rows = list(zip(shaders, theirs[target], ours[target], strict=True))
        verdicts = [(bool(chromium), bool(fragmill)) for _, chromium, fragmill in rows]
        counts = [verdicts.count(pair) for pair in [(False, False), (True, True), (True, False), (False, True)]]
        print(f"| {target} | {' | '.join(map(str, counts))} | {sum(counts[:2]) / len(shaders):.1%} |")
        disagreements += [f"- {target}, {shader.name}. Chromium: {first_line(chromium)}. Ours: {first_line(fragmill)}"
                          for shader, chromium, fragmill in rows if bool(chromium) != bool(fragmill)]
    print("", *disagreements, sep="\n")


def verdicts() -> None:
    compare(published())


def differs_visibly(exact: gles.Pixels, rounded: gles.Pixels) -> bool:
    """By the measure of docs/targets.md."""
    padded = numpy.pad(exact.astype(int), ((1, 1), (1, 1), (0, 0)), mode="edge")
    around = numpy.stack([padded[y:y + SIDE, x:x + SIDE] for y in range(3) for x in range(3)])
    wrong = (rounded < around.min(axis=0) - 8) | (rounded > around.max(axis=0) + 8)
    return bool(wrong.any(axis=2).mean() >= 1 / 500)


def mediump() -> None:
    """llvmpipe computes mediump in 16 bits, but keeps subnormal numbers and may reorder, so it need not agree."""
    canvas = gles.Canvas(SIDE, SIDE)
    paths = files_of("patriciogonzalezvivo/thebookofshaders", "**/*.frag")
    random.Random(0).shuffle(paths)
    names: dict[tuple[bool, bool], list[str]] = {(a, b): [] for a in (False, True) for b in (False, True)}
    for path in paths:
        source = path.read_text(errors="replace")
        if "mediump" not in source or "sampler2D" in source:
            continue
        exact, rounded = (canvas.draw(text, SECONDS) for text in (source.replace("mediump", "highp"), source))
        if exact is None or rounded is None:
            continue
        flags = f"--size {SIDE}x{SIDE} --time {SECONDS} --json --target mobile -o mobile.png".split()
        printed = subprocess.run([FRAGMILL, "render", path, *flags], cwd=WORK, capture_output=True, check=False)
        kinds = {json.loads(line).get("finding", {}).get("kind") for line in printed.stdout.splitlines()}
        names[differs_visibly(exact, rounded), "precision" in kinds].append(str(path.relative_to(COLLECTIONS)))
        if sum(map(len, names.values())) == MEDIUMP_SHADERS:
            break
    print(f"\n### mediump in {MEDIUMP_SHADERS} published shaders\n\n- Sound in both: {len(names[False, False])}")
    print(f"- Visibly wrong in both: {len(names[True, True])}")
    for label, key in (("Only on llvmpipe", (True, False)), ("Only in fragmill", (False, True))):
        print(f"- {label}: {len(names[key])} {' '.join(names[key])}")
