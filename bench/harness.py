"""Runs contestants on one job, checks what they wrote, and prints a table."""

import dataclasses
import os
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
MOST_RUNS = int(os.environ.get("BENCH_RUNS", 7))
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


def shell(command: str) -> str:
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


def problem_with(contestant, status, check):
    """Judges the run that has just ended."""
    try:
        require(status == contestant.status, f"exit status {status}")
        (contestant.check or check)()
    except (WrongOutput, FileNotFoundError) as wrong:
        return str(wrong)
    return ""


def measure_in_turns(contestants: list[Contestant], check: Callable[[], None] | None) -> list[Result]:
    """The contestants take turns, so that a slow spell of the machine falls on them alike."""
    runs: list[list[tuple[float, float, int]]] = [[] for _ in contestants]
    verdicts = []
    for turn in range(MOST_RUNS):
        for contestant, own in zip(contestants, runs):
            if sum(run[0] for run in own) < ENOUGH_SECONDS:
                own.append(run_once(contestant))
            if turn == 0:
                written = sum(file.stat().st_size for file in OUT.rglob("*") if file.is_file())
                verdicts.append((written / 1e6, problem_with(contestant, own[0][2], check)))
    results = []
    for contestant, own, (output_mb, problem) in zip(contestants, runs, verdicts):
        if any(run[2] != own[0][2] for run in own):
            problem = "its exit status varies"
        results.append(Result(contestant.name, statistics.median(run[0] for run in own), max(run[1] for run in own),
                              output_mb, problem))
    return results


def measure(contestant, check):
    return measure_in_turns([contestant], check)[0]


def race(title: str, contestants: list[Contestant], check: Callable[[], None] | None) -> list[Result]:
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
