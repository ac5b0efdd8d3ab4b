"""The black liquor example from cold, beside release 1 on the same file and one core.

python -m benchmarks.cold_start    (in a git checkout)
"""

import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median

from benchmarks.common import (
    ROOT,
    cold_simulate,
    hardware,
    on_one_core,
    python_in,
    release_1,
    seconds,
    verdict,
)


def whole_run(folder: Path, case: Path) -> float:
    return seconds(lambda: python_in(folder, "-m", "evapflow", "run", case))


def compared(what: str, timed: Callable[[Path, Path], float], earlier: Path, most: float) -> bool:
    """By turns, since a machine's speed drifts. The first pair only compiles the modules."""
    case = earlier / "examples" / "black-liquor.yaml"
    pairs = [(timed(ROOT, case), timed(earlier, case)) for _ in range(10)][1:]
    now, then = map(median, zip(*pairs, strict=True))
    print(f"{what} takes {now:.3f} s, and {then:.3f} s in release 1.")
    return verdict("Times as long", median(now / then for now, then in pairs), most=most)


if __name__ == "__main__":
    print(hardware())
    on_one_core()
    with release_1() as earlier:
        met = [
            compared("A cold simulate()", cold_simulate, earlier, 0.5),
            compared("The whole `evapflow run`", whole_run, earlier, 1),
        ]
    sys.exit(not all(met))
