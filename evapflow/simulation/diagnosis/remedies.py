"""The nearest plants that work. Each is solved before it is offered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import casadi as ca

from evapflow.quantities.messages import listed
from evapflow.simulation.diagnosis.adjustable_inputs import KELVIN, AdjustableInput, find_inputs
from evapflow.simulation.simulator import Simulator
from evapflow.solver.ipopt import Ipopt
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome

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
_INTERIOR = {
    "ipopt.mu_strategy": "monotone",
    "ipopt.mu_target": 0.01,
    "ipopt.tol": 1e-5,
    "ipopt.max_iter": 60,
}


@dataclass(frozen=True)
class Limit:
    """How near one input comes to the user's value with the plant still working.

    `beyond` is the failing point just past it, if the equations still have a root there.
    """

    given: AdjustableInput
    move: float
    working: Outcome
    beyond: Outcome | None


def inputs_matching(
    simulator: Simulator, patterns: Iterable[str], p: Vector
) -> list[AdjustableInput]:
    every = find_inputs(simulator)
    found = {
        given.key: given
        for pattern in patterns
        for given in every
        if given.matches(pattern) and (given.is_temperature or p[given.at].sum() > 0)
    }
    return list(found.values())[:MOST_INPUTS]


def limits(simulator: Simulator, inputs: list[AdjustableInput], p: Vector) -> Iterator[Limit]:
    """For each input that can make the plant work: find where, and step back by continuation."""

    def quickly(far: Vector) -> Outcome:
        return simulator.square.solve_once(simulator.start(far), far, persist=False)

    # Newton alone misses some kinds of plant. Then the likeliest inputs get the full solver.
    for solve, tried, steps in (
        (quickly, inputs, TRIAL_STEPS),
        (simulator.attempt, inputs[:3], TRIAL_STEPS[:4]),
    ):
        found = False
        for given in tried:
            outcomes = (solve(given.moved(p, move)) for move in steps)
            if working := next((outcome for outcome in outcomes if outcome.ok), None):
                found = True
                yield _step_back(simulator, given, working, p)
        if found:
            return


def _step_back(simulator: Simulator, given: AdjustableInput, working: Outcome, p: Vector) -> Limit:
    stride = move = given.move_between(p, working.p)
    beyond = None
    while move and abs(stride) > RESOLUTION / 2:
        aim = move - stride if abs(stride) < abs(move) else 0.0
        outcome = simulator.square.resolve(working.x, given.moved(p, aim))
        if outcome and outcome.ok:
            move, working = aim, outcome
        else:
            stride, beyond = (move - aim) / 2, outcome
    return Limit(given, move, working, beyond)


def advice(
    simulator: Simulator, moves: list[tuple[AdjustableInput, float]], p: Vector
) -> str | None:
    """Some moves in round numbers, if the plant is seen to work with them."""
    for digits, further in ((3, 1), (3, 1.05), (4, 1), (3, 1.3)):
        changed, words = p, []
        for given, move in moves:
            changed, text = given.rounded(changed, further * move, digits)
            words.append(text)
        in_range = all(g.low <= value <= g.high for g, _ in moves for value in changed[g.at])
        if in_range and simulator.attempt(changed).ok:
            return listed(words)
    return None


def relax(
    simulator: Simulator, inputs: list[AdjustableInput], p: Vector
) -> list[tuple[AdjustableInput, float]]:
    """The inputs that have to move together, and by how much; none if no plant is found.

    IPOPT moves them all as little as it can. Then each is put back, if the rest can make up
    for it within twice that distance.
    """
    inputs = [a for a in inputs if not any(set(a.at) < set(b.at) for b in inputs)]
    system, owner = simulator.system, {at: given for given in inputs for at in given.at}
    varied = [at for at, given in owner.items() if given.is_temperature or p[at]]
    moves = [
        (system.p[at] - p[at]) / KELVIN
        if owner[at].is_temperature
        else ca.log(system.p[at] / p[at])
        for at in varied
    ]
    ipopt = Ipopt(system, ca.sumsqr(ca.vertcat(*moves)), varied, options=_INTERIOR)

    def moving(loose: list[AdjustableInput], start: Vector) -> tuple[Outcome, float]:
        reach = {at: 8 * (owner[at] in loose) for at in varied}
        low, high = ([owner[at].moved(p, s * reach[at])[at] for at in varied] for s in (-1, 1))
        found = ipopt.solve(start, p, low, high)
        return simulator.attempt(found.p, found.x), found.objective

    working, least = moving(inputs, simulator.start(p))
    if not working.ok:
        return []
    for given in sorted(inputs, key=lambda given: abs(given.move_between(p, working.p))):
        fewer = [other for other in inputs if other is not given]
        outcome, distance = moving(fewer, working.x)
        if outcome.ok and distance < 4 * least:
            inputs, working = fewer, outcome
    return [(given, given.move_between(p, working.p)) for given in inputs]
