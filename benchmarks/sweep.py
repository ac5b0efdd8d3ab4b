"""A 10,000-point sweep of a 7-effect train, beside a Pyomo loop and TESPy, on one core.

python -m benchmarks.sweep    (needs the `bench` extra)

The sweep is timed from the case's data to the DataFrame, with building and compiling. The others
are timed only as they re-solve its first points, each from the one before.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

import evapflow
from benchmarks.common import grid, hardware, on_one_core, seconds, train, verdict
from benchmarks.tespy_train import CASE, TespyTrain
from evapflow.solver.external import find_solver

POINTS, LOOPED = 10_000, 50

SteamFlow = Callable[[float, float], float]  # from the feed flow and the steam's temperature


def pyomo_loop(case: dict[str, Any]) -> SteamFlow:
    model, solver = evapflow.load(case).build().model, find_solver("pounce")

    def steam_flow(feed: float, steam_temperature: float) -> float:
        model.given["feed.flow"].fix(feed)
        model.given["steam.temperature"].fix(steam_temperature)
        solver.solve(model)
        return float(model.steam.flow.value)

    return steam_flow


def beside(name: str, case: dict[str, Any], rival: SteamFlow, agree: float, least: float) -> bool:
    def sweep() -> Any:
        return evapflow.load(case).sweep(grid(POINTS), workers=1)

    rows = sweep()  # loads the libraries, as the rival's first solve does
    assert (rows["status"] == "solved").all()
    points = rows[["feed.flow", "steam.temperature"]][:LOOPED].to_numpy().tolist()
    ours, theirs = rows["steam_kg_s"][:LOOPED], np.array([rival(*point) for point in points])
    gap = np.abs(theirs / ours - 1).max()
    fast = seconds(sweep, 5) / POINTS
    slow = seconds(lambda: [rival(*point) for point in points], 3) / LOOPED
    print(f"A point takes {1e6 * fast:.1f} µs in a sweep, and {1e3 * slow:.1f} ms by {name}.")
    same = verdict("Largest relative gap in steam flow", gap, most=agree)
    return verdict(f"Times faster than {name}", slow / fast, least=least) and same


if __name__ == "__main__":
    print(hardware())
    on_one_core()
    met = [
        beside("Pyomo's solve()", train(), pyomo_loop(train()), 1e-6, 300),
        # TESPy's water is IAPWS-95, and ours IF97.
        beside("TESPy", CASE, TespyTrain().steam_flow, 1e-3, 200),
    ]
    sys.exit(not all(met))
