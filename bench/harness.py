"""Runs contestants on one job, checks what they wrote, and prints a table."""

import dataclasses
import pathlib
import shutil
import statistics
import subprocess
import time
from typing import Callable

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "build" / "bench"
OUT = WORK / "out"
FRAGMILL = ROOT / "build" / "fragmill"
# A contestant is run again until it has had this many runs, or this much time.
MOST_RUNS = 7
ENOUGH_SECONDS = 8


@dataclasses.dataclass
class Contestant:
    name: str
    command: str  # for sh, run in WORK; it writes below out/
    status: int = 0
    check: Callable[[], None] | None = None  # replaces the job's


@dataclasses.dataclass
class Result:
    name: str
    seconds: float
    peak_mb: float
    output_mb: float
    problem: str


class WrongOutput(Exception):
    pass


def require(condition, problem):
    if not condition:
        raise WrongOutput(problem)


def shell(command):
    return subprocess.run(command, shell=True, cwd=WORK, check=True, capture_output=True, text=True).stdout


def npm_install(*packages):
    """Each is a name, or a name@version."""
    if not all((WORK / "node_modules" / package.partition("@")[0]).exists() for package in packages):
        shell(f"npm install --silent --prefix . {' '.join(packages)}")


def run_once(contestant):
    """Returns the wall time, the largest process's peak memory in MB, and the exit status."""
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir(parents=True)
    # GNU time, because a child of this process would inherit its own peak.
    command = ["/usr/bin/time", "-q", "-f", "%M", "-o", "peak", "sh", "-c", contestant.command]
    with open(WORK / "printed", "w") as printed:
        start = time.perf_counter()
        status = subprocess.run(command, cwd=WORK, stdin=subprocess.DEVNULL, stdout=printed, stderr=printed).returncode
        seconds = time.perf_counter() - start
    return seconds, int((WORK / "peak").read_text()) / 1000, status


def printed():
    return (WORK / "printed").read_text()


def measure(contestant, check):
    runs = [run_once(contestant)]
    while len(runs) < MOST_RUNS and sum(run[0] for run in runs) < ENOUGH_SECONDS:
        runs.append(run_once(contestant))
    problem = ""
    try:
        require(runs[-1][2] == contestant.status, f"exit status {runs[-1][2]}")
        (contestant.check or check)()
    except (WrongOutput, FileNotFoundError) as wrong:
        problem = str(wrong)
    written = sum(file.stat().st_size for file in OUT.rglob("*") if file.is_file())
    return Result(contestant.name, statistics.median(run[0] for run in runs), max(run[1] for run in runs),
                  written / 1e6, problem)


def race(title, contestants, check):
    """The first contestant is the one that the others are compared with."""
    print(f"\n### {title}\n\n| Tool | Seconds | Peak MB | Output MB | Time ratio |\n|---|--:|--:|--:|--:|")
    results = []
    for contestant in contestants:
        results.append(result := measure(contestant, check))
        ratio = f"wrong: {result.problem}" if result.problem else f"{result.seconds / results[0].seconds:.2f}"
        print(f"| {result.name} | {result.seconds:.3f} | {result.peak_mb:.0f} | {result.output_mb:.2f} | {ratio} |",
              flush=True)
    if results[0].problem:
        raise SystemExit(f"{results[0].name} was wrong")
    return results
