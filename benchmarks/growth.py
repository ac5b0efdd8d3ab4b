"""How time and memory grow with ten times the points, effects, units or periods, on one core.

python -m benchmarks.growth    (on Linux)

Each size runs in a new process, after a small run of the same kind has loaded the libraries. Its
memory is what it adds to that process's peak.
"""

import sys
import time
from multiprocessing import get_context
from statistics import median

import psutil

import evapflow
from benchmarks.common import grid, hardware, on_one_core, train, verdict
from benchmarks.periods import PLANT, month


def points(count: int) -> None:
    rows = evapflow.load(train()).sweep(grid(100 * count), workers=1)
    assert (rows["status"] == "solved").all()


def swept_effects(count: int) -> None:
    rows = evapflow.load(train(count)).sweep(grid(10_000 if count > 1 else 100), workers=1)
    assert (rows["status"] == "solved").all()


def effects(count: int) -> None:
    evapflow.load(train(count)).simulate().to_dict()


def units(count: int) -> None:
    """A free-form chain of bodies, each with its own steam: five units for each."""
    own: dict[str, dict] = {
        "feed": {"type": "feed", "flow": "20 kg/s", "solids": "3 %", "temperature": "60 degC"},
        "product": {"type": "sink"},
    }
    streams, before = [], "feed"
    for n in range(count):
        own |= {
            f"steam_{n}": {"type": "steam", "temperature": "90 degC", "flow": f"{15 / count} kg/s"},
            f"calandria_{n}": {"type": "calandria", "U": "2000 W/m2/K"},
            f"body_{n}": {"type": "body", "pressure": "20 kPa"},
            f"vapor_{n}": {"type": "sink"},
            f"drain_{n}": {"type": "sink"},
        }
        streams += [
            f"{before} -> body_{n}",
            f"steam_{n} -> calandria_{n}.steam",
            f"calandria_{n}.heat -> body_{n}.heat",
            f"calandria_{n}.condensate -> drain_{n}",
            f"body_{n}.vapor -> vapor_{n}",
        ]
        before = f"body_{n}.liquor"
    case = {"liquor": "sucrose", "units": own, "streams": [*streams, f"{before} -> product"]}
    evapflow.load(case).simulate().to_dict()


def _year(count: int) -> evapflow.Case:
    hours = {"hours": f"{7920 / count} h"}
    parts = {f"part {n + 1}": month(12 * n / count) | hours for n in range(count)}
    return evapflow.load(PLANT | {"periods": parts})


def periods(count: int) -> None:
    _year(count).simulate().to_dict()


def optimized_periods(count: int) -> None:
    _year(count).optimize(workers=1).to_dict()


MEASURES = {
    "Points of a sweep, from 100,000": (points, 1000),
    "Effects in a sweep, from 4": (swept_effects, 4),
    "Effects in a simulation, from 4": (effects, 4),
    "Units in a simulation, from 100": (units, 20),
    "Periods in a simulation, from 6": (periods, 6),
    "Periods in an optimization, from 6": (optimized_periods, 6),
}


def cost(name: str, factor: int) -> tuple[float, float]:
    """Seconds and MB."""
    work, size = MEASURES[name]
    work(1)
    before, start = psutil.Process().memory_info().rss / 1e6, time.perf_counter()
    work(factor * size)
    spent = time.perf_counter() - start
    with open("/proc/self/status") as status:
        peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    return spent, peak * 1024 / 1e6 - before


def main() -> bool:
    met = []
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in MEASURES:
            runs = [[pool.apply(cost, (name, factor)) for factor in (1, 10)] for _ in range(3)]
            (short, small), (long, large) = (
                map(median, zip(*r, strict=True)) for r in zip(*runs, strict=True)
            )
            print(
                f"\n{name}: {short:.2f} s and {small:.0f} MB, then {long:.2f} s and {large:.0f} MB."
            )
            met.append(verdict("Times longer", long / short, most=12))
            met.append(verdict("Times the memory", large / small, most=12))
    return all(met)


if __name__ == "__main__":
    print(hardware())
    on_one_core()
    sys.exit(not main())
