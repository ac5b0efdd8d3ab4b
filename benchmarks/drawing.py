"""How long generated plants take to draw, against their own cold solve, and if all is drawn.

python -m benchmarks.drawing [COUNT [FIRST_SEED]]
"""

import gc
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import evapflow
from benchmarks.common import hardware, train, verdict
from benchmarks.generator import generate
from evapflow.report.diagram import diagram, piped
from evapflow.report.diagram.grid import STEP
from evapflow.report.diagram.routing import Piping
from evapflow.report.diagram.stations import short_name
from evapflow.report.network import Network
from evapflow.units.shapes import Label, Shape


class Trial(NamedTuple):
    diagram: float  # its CPU time over that of the solve
    page: float
    is_piped: bool
    missing: list[str]


def letters(name: str) -> str:
    """A long name is folded, and only a name of our own is respelled."""
    return "".join(filter(str.isalnum, name.lower()))


def missing_from_diagram(network: Network, piping: Piping | None) -> list[str]:
    """The equipment whose name is not written, and the streams with neither number nor pipe."""
    items = [item for part in diagram(network) for item in part.items]
    texts = [item.text for item in items if isinstance(item, Label)]
    names = letters("".join(item.text for item in items if isinstance(item, Label) and item.bold))
    drawn = {stream for stream, number in network.numbers.items() if str(number) in texts}
    if piping:
        tips = {item.points[0] for item in items if isinstance(item, Shape) and not item.stroke}
        for pipe in piping.pipes:
            if tuple(STEP * at for at in pipe.cells[-1]) in tips:
                drawn.update(pipe.streams)
        drawn |= network.lines.keys() - piping.network.lines.keys()  # blends, made in a body
    units = (unit for unit in network.equipment if unit not in network.chests)
    unnamed = [
        unit
        for unit in units
        if short_name(network, unit) not in texts and letters(unit) not in names
    ]
    return unnamed + [stream for stream in network.numbers if stream not in drawn]


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    gc.collect()  # so that no step pays for the garbage of the one before
    start = time.process_time()
    return work(), time.process_time() - start


def measure(case: dict[str, Any]) -> Trial:
    result, solve = timed(lambda: evapflow.load(case).simulate())
    with tempfile.TemporaryDirectory() as folder:
        _, picture = timed(lambda: result.report(Path(folder, "plant.svg")))
        _, page = timed(lambda: result.report(Path(folder, "plant.html")))
    network = Network(result._solution)
    piping = piped(network)
    return Trial(picture / solve, page / solve, bool(piping), missing_from_diagram(network, piping))


def trial(seed: int) -> Trial | None:
    """None for a plant that does not solve, which `convergence` counts."""
    case = generate(seed).case
    try:
        return measure(case)
    except evapflow.SolveError:
        return None


def warm_up() -> None:
    """Load the libraries, which would otherwise count in the first solve."""
    measure(train(1))


def main(count: int = 500, first: int = 0) -> bool:
    seeds = range(first, first + count)
    with ProcessPoolExecutor(initializer=warm_up) as pool:
        trials = {s: t for s, t in zip(seeds, pool.map(trial, seeds), strict=True) if t}
    for seed, found in trials.items():
        if found.missing:
            print(f"Seed {seed} lacks {', '.join(found.missing)}")
    blocks = [seed for seed, found in trials.items() if not found.is_piped]
    print(f"{len(trials)} of {count} plants solved and drawn on {hardware()}")
    print(f"Drawn as block diagrams: {len(blocks)} {blocks}")
    met = [verdict("Incomplete", sum(bool(t.missing) for t in trials.values()), most=0)]
    for what in ("diagram", "page"):
        ratios = {seed: getattr(found, what) for seed, found in trials.items()}
        worst = max(ratios, key=ratios.__getitem__)
        print(f"The {what} over the solve, median: {median(ratios.values()):.2f}")
        met.append(verdict(f"The {what} over the solve, seed {worst}", ratios[worst], most=5))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
