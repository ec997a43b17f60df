"""What users' shaders cost beside the built-in filters, and how scenes scale."""

import math
import random

import numpy
from PIL import Image

import photos
from harness import FRAGMILL, OUT, ROOT, WORK, Contestant, race, require, run_once, shell

EXTRA_PASSES = 30
ROUNDS = 5
PROCESSING = ("texture", "vec4 vertTexCoord", "vertTexCoord.st")
LIBGDX = ("u_texture", "vec2 v_texCoords", "v_texCoords")


def host_edge(name, sampler, varying, coordinate, bias=""):
    taps = " - ".join(f"texture2D({sampler}, {coordinate} + texOffset * vec2({x}, {y}){bias})"
                      for y in (-1, 0, 1) for x in (-1, 0, 1) if x or y)
    (WORK / name).write_text(f"uniform sampler2D {sampler}; uniform vec2 texOffset; varying {varying};\n"
                             f"void main() {{ vec4 c = texture2D({sampler}, {coordinate});\n"
                             f"gl_FragColor = vec4((8.0 * c - {taps}).rgb, c.a); }}\n")
    return name


def host_invert(name, sampler, varying, coordinate):
    (WORK / name).write_text(f"uniform sampler2D {sampler}; varying {varying};\n"
                             f"void main() {{ vec4 c = texture2D({sampler}, {coordinate}); gl_FragColor = vec4(1.0 - c.rgb, c.a); }}\n")
    return name


def native_copy(name):
    (WORK / f"{name}.glsl").write_text((ROOT / f"shaders/{name}.glsl").read_text())
    return f"{name}.glsl"


def pass_costs(steps, expected):
    """The seconds that one more pass adds, so without codecs, start-up or compiling.

    The differences are small, so the steps take turns and each counts with its quickest run.
    """
    def run(step, repeat):
        command = f"{FRAGMILL} apply {photos.large_jpegs(1)}/000.jpg -f {step}:repeat={repeat} -o out/a.png"
        seconds, _, status = run_once(Contestant(step, command))
        require(status == 0, f"{step}: exit status {status}")
        if repeat == 1:
            shell(f"{FRAGMILL} compare {expected} out/a.png --tolerance 1")
        return seconds

    rounds = [{step: (run(step, 1), run(step, 1 + EXTRA_PASSES)) for step in steps} for _ in range(ROUNDS)]
    return {step: (min(times[step][1] for times in rounds) - min(times[step][0] for times in rounds)) / EXTRA_PASSES
            for step in steps}


def own_shaders():
    print("\n### One pass over 12 megapixels\n\n| Shader | Milliseconds | Ratio |\n|---|--:|--:|")
    # Repeats of the built-in invert would fuse, so its own file stands in for it.
    for name, write_host, built_in in [("edge", host_edge, "edge"), ("invert", host_invert, native_copy("invert"))]:
        shell(f"{FRAGMILL} apply {photos.large_jpegs(1)}/000.jpg -f {name} -o built-in.png")
        steps = {built_in: "built in", write_host("libgdx.frag", *LIBGDX): "libGDX", write_host("processing.frag", *PROCESSING): "Processing"}
        steps.setdefault(native_copy(name), "a file in the built-in form")
        if name == "edge":
            steps[host_edge("unproven.frag", *PROCESSING, bias=", 0.0")] = "Processing, with lookups beyond proof"
        costs = pass_costs(steps, "built-in.png")
        for step, label in steps.items():
            print(f"| {name}, {label} | {costs[step] * 1000:.0f} | {costs[step] / costs[built_in]:.2f} |", flush=True)


def scene(name, shapes):
    (WORK / name).write_text('size = [1280, 720]\n[[light]]\ntype = "directional"\n' + "".join(f"[[shape]]\n{shape}\n" for shape in shapes))
    return f"{FRAGMILL} render {name} -o out/scene.png"


def terrain(triangles):
    side = round(math.sqrt(triangles / 2))

    def write(path):
        with open(path, "w") as file:
            for y in range(side + 1):
                file.writelines(f"v {4 * x / side - 2:.5f} {4 * y / side - 2:.5f} {0.1 * math.sin(30 * x / side) * math.cos(20 * y / side):.5f}\n"
                                for x in range(side + 1))
            for corner in (y * (side + 1) + x + 1 for y in range(side) for x in range(side)):
                file.write(f"f {corner} {corner + 1} {corner + side + 2}\nf {corner} {corner + side + 2} {corner + side + 1}\n")
    file = photos.made_once(f"terrain{triangles}.obj", write)
    return Contestant(f"{triangles} triangles", scene(f"terrain{triangles}.toml", [f'type = "obj"\nfile = "{file}"']))


def crowd(count):
    chance = random.Random(0)
    shapes = [f'type = "{chance.choice(["sphere", "torus", "cone"])}"\ndetail = 24\nscale = {1.5 / math.sqrt(count):.4f}\n'
              f"translate = [{chance.uniform(-3, 3):.3f}, {chance.uniform(-2, 2):.3f}, {chance.uniform(-1, 1):.3f}]" for _ in range(count)]
    return Contestant(f"{count} shapes", scene(f"crowd{count}.toml", shapes))


def scenes():
    def check():
        require((numpy.asarray(Image.open(OUT / "scene.png")) > 0).mean() > 0.1, "nearly blank")
    race("An OBJ mesh at 1280x720", [terrain(count) for count in (100_000, 1_000_000, 2_000_000)], check)
    race("Lit shapes at 1280x720", [crowd(count) for count in (100, 1000, 10_000)], check)


def checking():
    for shader in [ROOT / "examples/shaders/dusk.frag", ROOT / "test_images/chart.frag"]:
        draw = f"{FRAGMILL} render {shader} --size 1920x1080 --frames 10 -o out/{{frame}}.pam"
        flags = ["--check", "--target webgl1,webgl2,gles,gl,mobile --allow compile"]
        race(f"Ten frames of {shader.name} at 1920x1080", [Contestant("plain", draw), *(Contestant(flag, f"{draw} {flag}") for flag in flags)],
             lambda: require(len(list(OUT.iterdir())) == 10, "frames are missing"))
