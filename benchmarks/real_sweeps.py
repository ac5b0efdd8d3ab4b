"""Sweeps of real plants, with warnings and impossible points, beside TESPy on one core.

python -m benchmarks.real_sweeps    (needs the `bench` extra)

Each sweep is timed from the case's data to the DataFrame, with building and compiling. TESPy is
timed only as it re-solves seven effects of pure water, before and after each sweep. The floor is
one evaluation of the plant's residuals for every point, by the sweep's own means.
"""

import sys
import time
from statistics import median
from typing import Any

import numpy as np

import evapflow
from benchmarks.common import ROOT, hardware, on_one_core, seconds, verdict
from evapflow.simulation.building import compile_case
from evapflow.solver.batch_kernel import BatchKernel
from evapflow.spec.document import Document

SIDE = 200  # of each grid
REPEATS = 7

Json = dict[str, Any]


def span(low: float, high: float, unit: str, points: int = SIDE) -> Json:
    return {"from": f"{low} {unit}", "to": f"{high} {unit}", "points": points}


def sugar(**train: str) -> Json:
    return {
        "liquor": {"name": "sucrose", "purity": "85 %"},
        "feed": {"flow": "100 t/h", "solids": "14 %", "temperature": "110 degC"},
        "product": {"solids": "65 %"},
        "steam": {"temperature": "125 degC"},
        "train": {"effects": 7, "last_effect": {"pressure": "15 kPa"}, **train},
        "sweep": {"feed.flow": span(80, 120, "t/h"), "steam.temperature": span(118, 128, "degC")},
    }


CAUSTIC = {
    "liquor": "naoh",
    "feed": {"flow": "50 t/h", "solids": "10 %", "temperature": "60 degC"},
    "product": {"solids": "30 %"},
    "steam": {"temperature": "150 degC"},
    "train": {
        "effects": 7,
        "liquor_path": "backward",
        "U": "2000 W/m2/K",
        "last_effect": {"pressure": "12 kPa"},
    },
    "sweep": {"steam.temperature": span(80, 141, "degC"), "product.solids": span(20, 50, "%")},
}
FILM = {"evaporator": "falling-film", "U": "computed"}
# A design's flows and areas are in proportion to its feed, which makes that an easy value to sweep.
CURVED = {
    "sweep": {"product.solids": span(55, 70, "%"), "steam.temperature": span(118, 128, "degC")}
}
SWEEPS = {
    "Sucrose, U given": (sugar(U="2000 W/m2/K"), 2000),
    "Sucrose, falling film with U computed": (sugar(**FILM), 800),
    "The same over product solids, and not the feed": (sugar(**FILM) | CURVED, None),
    "That with mixed bodies, as in release 1": (sugar(**FILM, flow_pattern="mixed") | CURVED, 800),
    "Caustic soda, partly impossible": (CAUSTIC, 600),
}


def floor(case: Json, points: int) -> float:
    simulator = compile_case(Document.of(case))
    system, solved = simulator.system, simulator.attempt(simulator.p)
    residuals = BatchKernel([system.x, system.p], [system.f])
    x, p = (np.tile(vector, (points // 10, 1)) for vector in (solved.x, solved.p))
    return 10 * seconds(lambda: residuals(x, p), 5)


def beside_tespy() -> bool:
    from benchmarks.tespy_train import TespyTrain

    rival = TespyTrain()

    def tespy() -> float:
        return seconds(lambda: [rival.steam_flow(20, t) for t in np.linspace(99, 101, 20)]) / 20

    tespy()
    met = []
    for name, (case, least) in SWEEPS.items():
        rows = evapflow.load(case).sweep(workers=1)  # loads the libraries
        rivals, own = [tespy()], []
        for _ in range(REPEATS):
            own.append(seconds(lambda c=case: evapflow.load(c).sweep(workers=1)))
            rivals.append(tespy())
        slow, fast = median(rivals), median(own) / len(rows)
        warned, impossible = (rows["warnings"] != "").mean(), (rows["status"] != "solved").mean()
        lowest = floor(case, len(rows)) / len(rows)
        print(f"\n{name}: {warned:.0%} of points warn, and {impossible:.0%} are impossible.")
        print(f"A point takes {1e6 * fast:.1f} µs, and {1e3 * slow:.0f} ms by TESPy.")
        print(f"The floor is {1e6 * lowest:.2f} µs, or {slow / lowest:.0f} times faster.")
        if least:
            met.append(verdict("Times faster than TESPy", slow / fast, least=least))
        else:
            print(f"Times faster than TESPy: {slow / fast:.0f}")
    return all(met)


def across_a_limit() -> bool:
    """256 points of the multistage flash example, which all work or of which half cannot."""
    case = evapflow.load(ROOT / "examples" / "multistage-flash.yaml")

    def sweep(hottest: float) -> Any:
        top = {"multistage_flash.top_temperature": span(95, 110, "degC", 16)}
        return case.sweep(top | {"feed.temperature": span(22, hottest, "degC", 16)}, workers=1)

    assert (sweep(32)["status"] == "solved").all()
    impossible = (sweep(50)["status"] == "impossible").mean()
    feasible, across = seconds(lambda: sweep(32), 3), seconds(lambda: sweep(50), 3)
    print(f"\nA flash sweep takes {feasible:.2f} s if all of its points work,")
    print(f"and {across:.2f} s if {impossible:.0%} are impossible.")
    return verdict("Across its limit, times longer", across / feasible, most=5)


def films_past_their_limits() -> None:
    """The slowest kind that we know: costly equations, with no root over much of the grid."""
    jet = {"suction_effect": 2, "discharge": {"saturation_temperature": "105 degC"}}
    train = {"effects": 4, "liquor_path": "backward", "thermocompressor": jet, **FILM}
    case = {
        "liquor": {"name": "black-liquor", "bpe_at_50": "7 K"},
        "feed": {"flow": "120 t/h", "solids": "16 %", "temperature": "80 degC"},
        "product": {"solids": "50 %"},
        "steam": {"pressure": "10 bar g"},
        "train": train | {"last_effect": {"saturation_temperature": "55 degC"}},
        "sweep": {
            "train.thermocompressor.discharge.saturation_temperature": span(55, 175, "degC", 100),
            "product.solids": span(12, 85, "%", 100),
        },
    }
    start = time.perf_counter()
    rows = evapflow.load(case).sweep(workers=1)
    each, impossible = (time.perf_counter() - start) / len(rows), rows["status"] != "solved"
    print(f"\nBlack liquor films with a jet, of which {impossible.mean():.0%} are impossible:")
    print(f"A point takes {1e6 * each:.0f} µs.")


if __name__ == "__main__":
    print(hardware())
    on_one_core()
    met = [beside_tespy(), across_a_limit()]
    films_past_their_limits()
    sys.exit(not all(met))
