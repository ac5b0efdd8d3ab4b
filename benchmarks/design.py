"""Optimizing a 7-effect train, and searching all the liquor orders of six effects, on one core.

python -m benchmarks.design
"""

import sys
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import minimize

import evapflow
from benchmarks.common import hardware, on_one_core, seconds, train, verdict
from evapflow.optimization.problem import DesignProblem

ECONOMICS = {
    "steam": "20 USD/t",
    "cooling_water": "0.05 USD/t",
    "equipment": {"evaporator": {"cost": "900000 USD", "size": "100 m2", "exponent": 0.65}},
}
STEAM, VACUUM, HOTTEST = (90, 150), (8, 50), 125  # °C, kPa, °C
# From further off, SLSQP spends most of its steps on plants that cannot work.
NEAR_THE_BEST = {"steam.temperature": "130 degC", "train.last_effect.pressure": "13 kPa"}


def continuous() -> bool:
    """Seven areas, the steam and the vacuum, with a limit on the liquor's temperature."""
    case = evapflow.load(train(7) | {"economics": ECONOMICS}).with_values(NEAR_THE_BEST)
    study = {
        "vary": {
            "train.area": "free",
            "steam.temperature": {"min": f"{STEAM[0]} degC", "max": f"{STEAM[1]} degC"},
            "train.last_effect.pressure": {"min": f"{VACUUM[0]} kPa", "max": f"{VACUUM[1]} kPa"},
        },
        "limits": {"effects.temperature": {"max": f"{HOTTEST} degC"}},
    }
    cost: dict[str, float] = {}
    simulated: dict[bytes, tuple[float, float]] = {}

    def ours() -> None:
        optimum = case.with_values({"optimize": study}).optimize(workers=1)
        cost["ours"] = optimum.summary["annual_cost"]

    def slsqp() -> None:
        # It has the same start, variables scaled to 1, and one solve for cost and limit.
        simulated.clear()
        start = case.simulate()
        steam, vacuum = start.value("steam.temperature"), start.value("effects.7.pressure")
        sizes = np.array([*[start.value("effects.1.area")] * 6, steam, vacuum])
        areas = [*(f"{area!r} m2" for area in sizes[:6].tolist()), "free"]
        compiled = case.with_values({"train.area": areas}).build().compile()

        def simulate(scaled: np.ndarray) -> tuple[float, float]:
            if scaled.tobytes() not in simulated:
                simulated[scaled.tobytes()] = _cost_and_hottest(compiled, scaled * sizes)
            return simulated[scaled.tobytes()]

        found = minimize(
            lambda scaled: simulate(scaled)[0] / start.summary["annual_cost"],
            np.ones(8),
            method="SLSQP",
            bounds=[(0.01, 100)] * 6 + [np.divide(STEAM, steam), np.divide(VACUUM, vacuum)],
            constraints={"type": "ineq", "fun": lambda scaled: 1 - simulate(scaled)[1] / HOTTEST},
        )
        cost["slsqp"], hottest = simulate(found.x)
        assert found.success and hottest < HOTTEST + 1e-3

    ours()  # neither side is charged for imports
    fast, slow = seconds(ours, 5), seconds(slsqp, 5)
    print(f"optimize() takes {fast:.2f} s to {cost['ours']:.2f} USD/yr.")
    print(f"SLSQP takes {slow:.2f} s and {len(simulated)} solves to {cost['slsqp']:.2f}.")
    cheap = verdict("Cost, times SLSQP's", cost["ours"] / cost["slsqp"], most=1)
    return verdict("Continuous design, times faster than SLSQP", slow / fast, least=5) and cheap


def _cost_and_hottest(plant: evapflow.CompiledPlant, values: np.ndarray) -> tuple[float, float]:
    *areas, steam, vacuum = values.tolist()
    changes = {
        **{f"train.area.{n}": f"{area!r} m2" for n, area in enumerate(areas, 1)},
        "steam.temperature": f"{steam!r} degC",
        "train.last_effect.pressure": f"{vacuum!r} kPa",
    }
    try:
        result = plant.solve(changes)
    except evapflow.SolveError:
        return 1e8, steam
    return result.summary["annual_cost"], result.value("effects.1.temperature")


def orders(what: str, vary: dict[str, Any]) -> bool:
    case = evapflow.load(train(6) | {"economics": ECONOMICS})
    study = case.with_values({"optimize": {"vary": {"train.liquor_path": "any"} | vary}})

    def search() -> None:
        candidates = study.optimize(workers=1).to_dict()["candidates"]
        assert sum(candidate["status"] == "solved" for candidate in candidates) == 720

    one, every = seconds(case.simulate, 9), seconds(search, 3)
    print(f"A cold simulate() takes {1e3 * one:.0f} ms; 720 orders, {what}, take {every:.2f} s.")
    return verdict(f"720 orders, {what}, in simulations", every / one, most=50)


def sqp_against_ipopt() -> bool:
    """The search of all orders again, with IPOPT following each from the same nearby optimum."""
    vary = {"train.liquor_path": "any", "train.area": "free"}
    study = evapflow.load(train(6) | {"economics": ECONOMICS, "optimize": {"vary": vary}})
    costs = []

    def search() -> None:
        candidates = study.optimize(workers=1).to_dict()["candidates"]
        costs.append([candidate["objective"] for candidate in candidates])

    sqp = seconds(search)
    with patch.object(DesignProblem, "by_sqp", DesignProblem.by_ipopt):
        ipopt = seconds(search)
    np.testing.assert_allclose(*costs, rtol=1e-6)
    print(f"720 optima take {sqp:.2f} s by the SQP, and {ipopt:.1f} s by IPOPT alone.")
    return verdict("The SQP, times faster than IPOPT", ipopt / sqp, least=3)


if __name__ == "__main__":
    print(hardware())
    on_one_core()
    met = [continuous(), orders("equal areas", {})]
    met.append(orders("each at its best areas", {"train.area": "free"}))
    met.append(sqp_against_ipopt())
    sys.exit(not all(met))
