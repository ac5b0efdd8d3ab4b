"""Whether a sweep's rows say what single solves say, on generated plants swept past their limits.

python -m benchmarks.sweep_verdicts [COUNT [FIRST_SEED]]

Two of each plant's given values are swept over a wide grid. Rows are checked on both sides of
wherever the status changes, which is where a shared verdict would be wrong, and at random.
"""

import math
import random
import sys
from collections import Counter
from collections.abc import Iterator

import numpy as np

import evapflow
from benchmarks.common import verdict
from benchmarks.generator import FAMILIES, generate

SIDE, CHECKED = 50, 5  # points along each value; rows at the edges, and as many anywhere


def spans(node: dict, prefix: str = "") -> Iterator[tuple[str, list[str]]]:
    """Each flow, temperature, pressure and area of a case, with a wide range about it."""
    for name, raw in node.items():
        number, _, unit = str(raw).partition(" ")
        if isinstance(raw, dict):
            yield from spans(raw, f"{prefix}{name}.")
        elif unit in ("degC", "kg/s", "kPa", "m2"):
            own = float(number)
            ends = (max(1, own - 30), own + 30) if unit == "degC" else (0.3 * own, 3 * own)
            yield f"{prefix}{name}", [f"{v!r} {unit}" for v in np.linspace(*ends, SIDE).tolist()]


def trial(seed: int) -> Iterator[str]:
    """For each row that is checked, its status if a single solve agrees, or else both."""
    plant, draw = generate(seed, list(FAMILIES)), random.Random(seed)
    case, axes = evapflow.load(plant.case), dict(draw.sample(list(spans(plant.case)), 2))
    rows = case.sweep(axes, workers=1)
    status = rows["status"].to_numpy()
    edges = [at + n for at in np.flatnonzero(status[1:] != status[:-1]).tolist() for n in (0, 1)]
    for at in draw.sample(edges, min(CHECKED, len(edges))) + draw.sample(range(SIDE**2), CHECKED):
        point = {key: axes[key][n] for key, n in zip(axes, divmod(at, SIDE), strict=True)}
        found = _compared(rows.iloc[at], case, point)
        if " " in found:
            print(f"Seed {seed} ({plant.family}) at {point}: {found}", flush=True)
        yield found


def _compared(row: dict, case: evapflow.Case, point: dict[str, str]) -> str:
    try:
        summary, status = case.with_values(point).simulate().summary, "solved"
    except (evapflow.SolveError, evapflow.CaseError) as error:
        summary, status = {}, getattr(error, "status", "invalid")
    if status != row["status"]:
        return f"{row['status']} in the sweep, {status} alone"
    figures = ((row[name], value) for name, value in summary.items() if value is not None)
    is_same = all(math.isclose(*pair, rel_tol=1e-6, abs_tol=1e-9) for pair in figures)
    return status if is_same else "solved, to other figures"


def main(count: int = 100, first: int = 0) -> bool:
    found = Counter(status for seed in range(first, first + count) for status in trial(seed))
    print(dict(found))
    return verdict("Rows that differ", sum(n for text, n in found.items() if " " in text), most=0)


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
