"""The nearest plants that work. Each is solved before it is offered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import casadi as ca

from evapflow.simulation.diagnosis.adjustable_inputs import KELVIN, AdjustableInput
from evapflow.solver.ipopt import Ipopt
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome

if TYPE_CHECKING:
    from evapflow.simulation.simulator import Simulator

# What engineers change first, for when the cause suggests nothing or nothing that works.
USUAL = (
    "feed.flow",
    "steam.*",
    "product.*",
    "*.discharge.*",
    "body.*pressure",
    "body.*temperature",
    "calandria.area",
    "feed.*",
    "sink.flow",
)
MOST_INPUTS = 24
TRIAL_STEPS = [sign * size for size in (1, 0.25, 3, 0.06, 0.5, 2, 4.5, 6, 8) for sign in (1, -1)]
RESOLUTION = 1e-4  # of a move
# A barrier that stays up keeps IPOPT's point a little inside the requirements.
_ROOMY = {
    "ipopt.mu_strategy": "monotone",
    "ipopt.mu_target": 0.01,
    "ipopt.tol": 1e-5,
    "ipopt.max_iter": 60,
}


@dataclass(frozen=True)
class Edge:
    """How near one lever comes to the user's value with the plant still working.

    `beyond` is the failing point just past it, if the equations still have a root there.
    """

    adjustable: AdjustableInput
    move: float
    working: Outcome
    beyond: Outcome | None


def inputs_matching(
    simulator: "Simulator", patterns: Iterable[str], p: Vector
) -> list[AdjustableInput]:
    found = {
        adjustable.key: adjustable
        for pattern in patterns
        for adjustable in simulator.adjustable_inputs
        if adjustable.matches(pattern) and (adjustable.is_temperature or p[adjustable.at].sum() > 0)
    }
    return list(found.values())[:MOST_INPUTS]


def edges(
    simulator: "Simulator", adjustable_inputs: list[AdjustableInput], p: Vector
) -> Iterator[Edge]:
    """For each lever that can make the plant work: find where, and walk back from there."""

    def quickly(far: Vector) -> Outcome:
        return simulator.square.solve_once(simulator.start(far), far, persist=False)

    # Newton alone misses some kinds of plant. Then the likeliest levers get the full solver.
    for solve, tried, steps in (
        (quickly, adjustable_inputs, TRIAL_STEPS),
        (simulator.attempt, adjustable_inputs[:3], TRIAL_STEPS[:4]),
    ):
        found = False
        for adjustable in tried:
            outcomes = (solve(adjustable.moved(p, move)) for move in steps)
            if working := next((outcome for outcome in outcomes if outcome.ok), None):
                found = True
                yield _walk(simulator, adjustable, working, p)
        if found:
            return


def _walk(simulator: "Simulator", adjustable: AdjustableInput, working: Outcome, p: Vector) -> Edge:
    stride = move = adjustable.move_between(p, working.p)
    beyond = None
    while move and abs(stride) > RESOLUTION / 2:
        aim = move - stride if abs(stride) < abs(move) else 0.0
        outcome = simulator.square.resolve(working.x, adjustable.moved(p, aim))
        if outcome and outcome.ok:
            move, working = aim, outcome
        else:
            stride, beyond = (move - aim) / 2, outcome
    return Edge(adjustable, move, working, beyond)


def advice(
    simulator: "Simulator", moves: list[tuple[AdjustableInput, float]], p: Vector
) -> str | None:
    """Some moves in round numbers, if the plant is seen to work with them."""
    for digits, further in ((3, 1), (3, 1.05), (4, 1), (3, 1.3)):
        changed, words = p, []
        for adjustable, move in moves:
            changed, text = adjustable.rounded(changed, further * move, digits)
            words.append(text)
        in_range = all(
            adjustable.low <= value <= adjustable.high
            for adjustable, _ in moves
            for value in changed[adjustable.at]
        )
        if in_range and simulator.attempt(changed).ok:
            return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
    return None


def relax(
    simulator: "Simulator", adjustable_inputs: list[AdjustableInput], p: Vector
) -> list[tuple[AdjustableInput, float]]:
    """The levers that have to move together, and by how much; none if no plant is found.

    IPOPT moves them all as little as it can. Then each is put back, if the rest can make up
    for it within twice that distance.
    """
    adjustable_inputs = [
        a for a in adjustable_inputs if not any(set(a.at) < set(b.at) for b in adjustable_inputs)
    ]
    system, owner = (
        simulator.system,
        {at: adjustable for adjustable in adjustable_inputs for at in adjustable.at},
    )
    varied = [at for at, adjustable in owner.items() if adjustable.is_temperature or p[at]]
    moves = [
        (system.p[at] - p[at]) / KELVIN
        if owner[at].is_temperature
        else ca.log(system.p[at] / p[at])
        for at in varied
    ]
    ipopt = Ipopt(system, ca.sumsqr(ca.vertcat(*moves)), varied, options=_ROOMY)

    def moving(loose: list[AdjustableInput], start: Vector) -> tuple[Outcome, float]:
        low, high = (
            [owner[at].moved(p, far * (owner[at] in loose))[at] for at in varied] for far in (-8, 8)
        )
        found = ipopt.solve(start, p, low, high)
        return simulator.attempt(found.p, found.x), found.objective

    working, least = moving(adjustable_inputs, simulator.start(p))
    if not working.ok:
        return []
    for adjustable in sorted(
        adjustable_inputs, key=lambda adjustable: abs(adjustable.move_between(p, working.p))
    ):
        fewer = [other for other in adjustable_inputs if other is not adjustable]
        outcome, distance = moving(fewer, working.x)
        if outcome.ok and distance < 4 * least:
            adjustable_inputs, working = fewer, outcome
    return [(adjustable, adjustable.move_between(p, working.p)) for adjustable in adjustable_inputs]
