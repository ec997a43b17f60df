"""Whether random rules of the families that Golly 4 added give Golly's cells. BGOLLY must name such a bgolly."""

import os
import random
import re
import subprocess

from harness import FRAGMILL, WORK

BGOLLY = os.environ.get("BGOLLY", "bgolly")
CASES = 300
SIDE = 24
ANNOTATIONS = {"History": 7, "Super": 26, "Investigator": 21}


def digits(dice: random.Random, count: int, alphabet: str = "0123456789abcdef") -> str:
    return "".join(dice.choices(alphabet, k=count))


def wide_rule(dice: random.Random) -> tuple[str, int]:
    reach, states = dice.randint(1, 6), dice.choice([2, 2, 4])
    places = (2 * reach + 1) ** 2
    shape = dice.choice("MNC2BD+X*#HA3LG@WW")
    most = {"+": 4 * reach, "X": 4 * reach, "3": 3 * reach, "A": 6 * reach, "*": 8 * reach, "#": 8 * reach,
            "G": (reach + 1) ** 4}.get(shape, max(3, places // 3))
    if shape == "@":
        shape += digits(dice, places // 4, "7bdef") + dice.choice(["", "H", "L"])
    if shape == "W":
        weights = dice.choice([digits(dice, places, "1234567a"), "0" + "0".join(digits(dice, places, "123f"))])
        shape += weights + dice.choice(["", ",0" + digits(dice, states - 1, "123")]) + dice.choice(["", "H"])
    first, second, third, fourth = sorted(dice.choices(range(1, most + 1), k=4))
    if dice.random() < 0.3:
        return f"R{reach},C{states},M{dice.randint(0, 1)},S{first}..{third},B{second}..{fourth},N{shape}", states
    flashes = "0," if states == 2 and shape[0] not in "WG" and dice.random() < 0.2 else ""
    return f"R{reach},C{states},S{first}-{second},{third}-{fourth},B{flashes}{first}-{third},N{shape}", states


def annotated_rule(dice: random.Random) -> tuple[str, int]:
    base = dice.choice(["Life", "B36/S23", "B2n3-kq/S2-i34q", "B2/S34H", "B13/S012V", "B1234/S0", "B0123478/S34678"])
    suffix = dice.choice(list(ANNOTATIONS))
    return base + suffix, ANNOTATIONS[suffix]


def symbol_of(state: int) -> str:
    return "." if state == 0 else ("p" if state > 24 else "") + chr(ord("A") + (state - 1) % 24)


def cells_in(name: str) -> str:
    lines = [line for line in (WORK / name).read_text().splitlines() if not line.startswith(("#", "x"))]
    return re.sub(r"^\d*\$", "", "".join(lines).replace("b", ".").replace("o", "A"))


def agreement() -> None:
    dice = random.Random(1)
    verdicts: dict[str, list[str]] = {"agree": [], "differ": [], "are refused by bgolly": []}
    for number in range(CASES):
        is_wide = number % 3 != 0
        rule, states = wide_rule(dice) if is_wide else annotated_rule(dice)
        # Few states at a time make it likely that parents agree.
        palette = [0, 0, 0, 1, *dice.choices(range(states), k=dice.choice([3, 12]))]
        rows = ["".join(symbol_of(state) for state in dice.choices(palette, k=SIDE)) for _ in range(SIDE)]
        grid = ":T40,40" if is_wide and ",B0" not in rule and dice.random() < 0.3 else ""
        (WORK / "soup.rle").write_text(f"x = {SIDE}, y = {SIDE}, rule = {rule}{grid}\n" + "$\n".join(rows) + "!\n")
        (WORK / "golly.rle").unlink(missing_ok=True)
        steps = str(dice.randint(1, 6))
        subprocess.run([BGOLLY, "-a", "Larger than Life" if is_wide else "Super", "-m", steps, "-o", "golly.rle",
                        "soup.rle"], cwd=WORK, capture_output=True)
        if not (WORK / "golly.rle").exists():
            verdicts["are refused by bgolly"].append(rule)
            continue
        subprocess.run([FRAGMILL, "life", "soup.rle", "--steps", steps, "-o", "ours.rle"], cwd=WORK, check=True,
                       stdout=subprocess.DEVNULL)
        verdicts["agree" if cells_in("ours.rle") == cells_in("golly.rle") else "differ"].append(rule + grid)
    print(f"\n### {CASES} random rules\n")
    for verdict, rules in verdicts.items():
        print(f"- {len(rules)} {verdict}")
    if verdicts["differ"]:
        raise SystemExit("\n".join(verdicts["differ"]))
