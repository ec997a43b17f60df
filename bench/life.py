"""Life beside Golly's bgolly: speed, and agreement on the patterns that Golly ships.

BGOLLY and GOLLY name another bgolly than Debian's, and the folder that has its Patterns and Rules.
"""

import os
import pathlib
import re
import statistics
import subprocess
import zipfile

from harness import FRAGMILL, OUT, ROOT, WORK, Contestant, race, require, shell

GOLLY = pathlib.Path(os.environ.get("GOLLY", "/usr/share/golly"))
BGOLLY = os.environ.get("BGOLLY", "bgolly")
AGREEMENT_STEPS = 64
ALGORITHMS = ["QuickLife", "Generations", "Larger than Life", "Super", "RuleLoader"]
MACHINES = re.compile("von Neumann machines")

# Powers of two, which are bgolly's best strides, near 10^3, 10^6 and 10^9.
SPARSE_STEPS = [2**10, 2**20, 2**30]
SPARSE = {
    "acorn": "x = 7, y = 3, rule = B3/S23\nbo$3bo$2o2b3o!\n",
    "lidka": GOLLY / "Patterns/Life/Methuselahs/lidka-predecessor.rle",
    "Gosper gun": ROOT / "examples/life/gun.rle",
    "period-52 gun": GOLLY / "Patterns/Life/Guns/period-52-glider-gun.rle",
    "breeder": GOLLY / "Patterns/Life/Breeders/breeder.lif",
    "switch-engine breeder": GOLLY / "Patterns/Life/Breeders/switch-engine-breeder.rle",
    "metapixel galaxy": GOLLY / "Patterns/HashLife/metapixel-galaxy.mc.gz",
}


def shape(path):
    """An RLE's size and runs, which both programs write in the one shortest way."""
    lines = [line for line in path.read_text(encoding="latin-1").splitlines() if not line.startswith("#")]
    runs = "".join(lines[1:]).replace(".", "b")
    if not re.search("[B-Xp-y]", runs):
        runs = runs.replace("A", "o")
    return re.findall(r"\d+", lines[0])[:2], re.sub(r"^\d*\$", "", runs)


def squares(path):
    """A macrocell file in the one way that fragmill writes its cells."""
    return shell(f"{FRAGMILL} life '{path}' --steps 0 --format mc -o -").split("\n", 3)[3]


def race_life(title, pattern, steps, algorithms, output="end.rle"):
    first = {}

    def check():
        cells = (squares if output.endswith(".mc") else shape)(OUT / output)
        require(first.setdefault("cells", cells) == cells, "other cells")

    contestants = [Contestant("fragmill", f"{FRAGMILL} life '{pattern}' --steps {steps} -o out/{output}")]
    if pattern == "soup.rle":
        contestants.append(Contestant("fragmill, shader engine", contestants[0].command + " --engine shader"))
    for algorithm in algorithms:
        stride = f"-i {steps}" if algorithm == "HashLife" else ""
        # QuickLife writes no macrocell file, so it gets to write nothing.
        is_mute = algorithm == "QuickLife" and output.endswith(".mc")
        command = f"{BGOLLY} -q -q -M 2048 -a {algorithm} {stride} -m {steps} {'' if is_mute else f'-o out/{output}'} '{pattern}'"
        contestants.append(Contestant(f"bgolly, {algorithm}", command, check=(lambda: None) if is_mute else None))
    return race(title, contestants, check)


def dense():
    for edges, place in [("grow", "the plane"), ("torus", "a torus")]:
        shell(f"{FRAGMILL} life --random 0.5 --size 4096x4096 --edges {edges} --steps 0 -o soup.rle")
        race_life(f"1000 steps of a 50% soup of 4096x4096 on {place}", "soup.rle", 1000, ["QuickLife"])


def sparse():
    ratios, misses = [], []
    for name, source in SPARSE.items():
        if isinstance(source, str):
            (WORK / "seed.rle").write_text(source)
            source = WORK / "seed.rle"
        is_macrocell = ".mc" in source.name
        if not is_macrocell:  # bgolly counts from the file's own generation
            shell(f"{FRAGMILL} life '{source}' --steps 0 --format rle -o - | grep -v '^#' > start.rle")
            source = WORK / "start.rle"
        for steps in SPARSE_STEPS:
            algorithms = ["HashLife"] + (["QuickLife"] if steps == SPARSE_STEPS[0] and not is_macrocell else [])
            ours, *peers = race_life(f"{name}, {steps} steps", source, steps, algorithms, "end.mc")
            best = min(peer.seconds for peer in peers if not peer.problem)
            ratios.append(best / ours.seconds)
            if ours.seconds > 2 * best + 0.05:
                misses.append(f"{name} at {steps}")
    print(f"\nGeometric mean of Golly's time over ours: {statistics.geometric_mean(ratios):.2f}, "
          f"from {min(ratios):.2f} to {max(ratios):.2f}. Slower than twice its time and 50 ms: {', '.join(misses) or 'none'}.")


def shipped_patterns():
    for path in sorted((GOLLY / "Patterns").rglob("*.zip")):
        zipfile.ZipFile(path).extractall(WORK / "unzipped" / path.stem)
    for folder in [GOLLY / "Patterns", WORK / "unzipped"]:
        yield from (path for path in sorted(folder.rglob("*"))
                    if re.search(r"^[^.].*\.(rle|lif|cells|mcl?)(\.gz)?$", path.name))


def golly_result(path, folders, end, output):
    """Whether some algorithm of bgolly runs the pattern."""
    (WORK / output).unlink(missing_ok=True)
    for algorithm in ["HashLife" if ".mc" in path.suffixes else "QuickLife", *ALGORITHMS[1:]]:
        for folder in folders if algorithm == "RuleLoader" else folders[:1]:
            subprocess.run([BGOLLY, "-q", "-q", "-a", algorithm, "-s", f"{folder}/", "-m", end, "-o", output, path],
                           cwd=WORK, capture_output=True)
            if (WORK / output).exists():
                return True
    return False


def verdict_on(path):
    folders = [path.parent, *(rule.parent for rule in (WORK / "unzipped").rglob("Flow6.rule")), GOLLY / "Rules"]
    output = "end.mc" if ".mc" in path.suffixes else "end.rle"
    ours = subprocess.run([FRAGMILL, "life", path, "--steps", str(AGREEMENT_STEPS), "-o", WORK / f"our-{output}",
                           *(f"--rules={folder}" for folder in folders)], capture_output=True, text=True)
    if MACHINES.search(ours.stderr):
        return "are von Neumann machines, refused by name"
    if ours.returncode != 0:
        return f"failed: {ours.stderr.strip()}"
    if not golly_result(path, folders, re.search(r"generation (\d+)", ours.stdout).group(1), output):
        return f"run, but not in bgolly: {path.name}"
    cells = shape if output == "end.rle" else lambda file: shell(
        f"{FRAGMILL} life {file} --steps 0 --format mc -o - " + " ".join(f"--rules '{folder}'" for folder in folders)).split("\n", 3)[3]
    return "agree" if cells(WORK / f"our-{output}") == cells(WORK / output) else f"differ: {path.name}"


def agreement():
    verdicts = [verdict_on(path) for path in shipped_patterns()]
    print(f"\n### Golly's own patterns after {AGREEMENT_STEPS} steps\n")
    for verdict in sorted(set(verdicts)):
        print(f"- {verdicts.count(verdict)} {verdict}")
    require(not any(verdict.startswith(("failed", "differ")) for verdict in verdicts), "some patterns disagree")
