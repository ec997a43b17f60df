"""Life beside Golly's bgolly: speed, and agreement on the patterns that Golly ships."""

import gzip
import pathlib
import re
import subprocess

from harness import FRAGMILL, OUT, ROOT, WORK, Contestant, race, require, shell

GOLLY_PATTERNS = pathlib.Path("/usr/share/golly/Patterns")
AGREEMENT_STEPS = 100


def shape(path):
    """An RLE's size and runs, which both programs write in the one shortest way."""
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return re.findall(r"\d+", lines[0])[:2], re.sub(r"^\d*\$", "", "".join(lines[1:]))


def race_life(title, pattern, steps, algorithms):
    first = {}

    def check():
        require(first.setdefault("shape", shape(OUT / "end.rle")) == shape(OUT / "end.rle"), "other cells")

    ours = f"{FRAGMILL} life {pattern} --steps {steps} -o out/end.rle"
    contestants = [Contestant("fragmill", ours),
                   Contestant("fragmill, with no shader cache", f"MESA_SHADER_CACHE_DISABLE=true {ours}")]
    for algorithm in algorithms:
        stride = f"-i {steps}" if algorithm == "HashLife" else ""
        contestants.append(Contestant(f"bgolly, {algorithm}", f"bgolly -q -q -a {algorithm} {stride} -m {steps} -o out/end.rle {pattern}"))
    race(title, contestants, check)


def speed():
    for side in [1024, 4096]:
        shell(f"{FRAGMILL} life --random 0.5 --size {side}x{side} --steps 0 -o soup.rle")
        race_life(f"1000 steps of a 50% soup on a torus of {side}x{side}", "soup.rle", 1000, ["QuickLife"])
    race_life("10000 steps of the Gosper gun on the infinite plane", ROOT / "examples/life/gun.rle", 10000, ["QuickLife", "HashLife"])


def text_of(path):
    content = path.read_bytes()
    return (gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content).decode("latin-1")


def agreement():
    counts = {"agree": 0, "refused by name": 0, "have B0, which Golly shows inverted": 0}
    for path in sorted(GOLLY_PATTERNS.rglob("*")):
        if not re.search(r"\.(rle|lif|cells)(\.gz)?$", path.name):
            continue
        ours = subprocess.run([FRAGMILL, "life", path, "--steps", str(AGREEMENT_STEPS), "-o", WORK / "ours.rle"],
                              capture_output=True, text=True)
        if re.search(r"rule *= *[bB]0", text_of(path)):
            counts["have B0, which Golly shows inverted"] += 1
        elif ours.returncode != 0:
            require(re.search("fragmill runs|beyond the limit", ours.stderr), ours.stderr)
            counts["refused by name"] += 1
        else:
            # bgolly counts from the file's own generation.
            end = re.search(r"generation (\d+)", ours.stdout).group(1)
            shell(f"bgolly -q -q -m {end} -o golly.rle '{path}'")
            require(shape(WORK / "ours.rle") == shape(WORK / "golly.rle"), f"{path} differs")
            counts["agree"] += 1
    print(f"\n### Golly's own patterns after {AGREEMENT_STEPS} steps\n")
    print("; ".join(f"{count} {verdict}" for verdict, count in counts.items()))
