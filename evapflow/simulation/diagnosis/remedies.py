"""The nearest plants that work. Each is solved before it is offered."""

from contextlib import suppress
from dataclasses import replace
from statistics import fmean

import casadi as ca

from evapflow.errors import CaseError, Remedy
from evapflow.quantities.messages import listed
from evapflow.quantities.values import written_like
from evapflow.simulation.building import compile_case
from evapflow.simulation.diagnosis.adjustable_inputs import KELVIN, AdjustableInput
from evapflow.simulation.diagnosis.conflicts import reversed_lists
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.simulation.diagnosis.usable import driving_force, usable_point
from evapflow.simulation.diagnosis.walk import Limit, Walk
from evapflow.simulation.simulator import Simulator
from evapflow.solver.ipopt import Ipopt
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome
from evapflow.spec.document import Document
from evapflow.spec.resize import lists_for

Moves = list[tuple[AdjustableInput, float]]

# A barrier that stays up keeps IPOPT's point a little inside the requirements.
_INTERIOR = {
    "ipopt.mu_strategy": "monotone",
    "ipopt.mu_target": 0.01,
    "ipopt.tol": 1e-5,
    "ipopt.max_iter": 60,
}


def one_each(limits: list[Limit]) -> list[Remedy]:
    """A change of each value alone. Cramped plants are offered only for lack of better, and
    after the likeliest, none that draws more warnings or needs a much larger change.
    Those with the fewest warnings come first."""
    found = []
    for limit in limits:
        walk, usable = limit.walk, usable_point(limit)
        moves = [(walk.given, usable.move)] if usable else []
        if usable and (advice := _advice(walk.simulator, moves, walk.failed.p)):
            found.append((usable, advice[0]))
    found = [(usable, remedy) for usable, remedy in found if not usable.is_cramped] or found
    kept = [
        (usable, remedy)
        for usable, remedy in found
        if usable.warnings <= found[0][0].warnings
        and abs(usable.move) <= max(2, 1.25 * abs(found[0][0].move))
    ]
    return [remedy for _, remedy in sorted(kept, key=lambda pair: pair[0].warnings)]


def together(
    simulator: Simulator, inputs: list[AdjustableInput], p: Vector
) -> tuple[list[AdjustableInput], Remedy, Outcome] | None:
    """For when no single change is found to be enough: the values that move, the advice, and the
    plant that follows it."""
    moves = _relax(simulator, inputs, p) if inputs else []
    found = moves and _advice(simulator, _with_room(simulator, moves, p), p)
    return ([given for given, _ in moves], *found) if found else None


def _with_room(simulator: Simulator, moves: Moves, p: Vector) -> Moves:
    """Each of some moves that only just work, carried on in turn to a usable plant."""
    moves = list(moves)
    for n, (given, move) in enumerate(moves):
        others = p
        for other, own in moves[:n] + moves[n + 1 :]:
            others = other.moved(others, own)
        working = simulator.attempt(given.moved(others, move))
        walk = Walk(simulator, given, replace(working, p=others))
        if working.ok and (usable := usable_point(Limit(walk, move, working))):
            moves[n] = given, usable.move
    return moves


def reversal(seen: Evidence) -> Remedy | None:
    p, words, lists = seen.outcome.p.copy(), [], {}
    for given in reversed_lists(seen):
        p[given.at] = p[given.at[::-1]]
        texts = [seen.flowsheet.inputs.written[key].text for key in reversed(given.members)]
        if given.members != [f"{given.key}.{n + 1}" for n in range(len(texts))]:
            return None  # they are not written as a plain list
        words.append(f"set {given.key} to [{', '.join(texts)}]")
        lists[given.key] = texts
    return Remedy(listed(words), lists) if words and seen.simulator.attempt(p).ok else None


def fewer_effects(cause: Cause | None, case: Document | None) -> list[Remedy]:
    if cause is None or case is None or case.spec.train is None:
        return []
    for count in range(cause.effects, 0, -1)[:3]:
        with suppress(CaseError):  # it may have a bleed, say, on an effect that is now gone
            lists = lists_for(case, count, digits=4)
            changes = {"train.effects": count, **lists}
            simulator = compile_case(case.with_values(changes))
            outcome = simulator.attempt(simulator.p)
            train = Evidence(simulator, outcome).train if outcome.ok else None
            if train and fmean(train["driving_force"]) > driving_force(count) / 2:
                sets = (f"set {key} to [{', '.join(values)}]" for key, values in lists.items())
                lead = f"{'set' if lists else 'lower'} train.effects to {count}"
                return [Remedy(listed([lead, *sets]), changes)]
    return []


def _advice(simulator: Simulator, moves: Moves, p: Vector) -> tuple[Remedy, Outcome] | None:
    """Some moves in round numbers, and the plant with them, if that is seen to work."""
    for digits, further in ((3, 1), (3, 1.05), (4, 1), (3, 1.3)):
        changed, words = p, []
        for given, move in moves:
            changed, text = given.rounded(changed, further * move, digits)
            words.append(text)
        in_range = all(g.low <= value <= g.high for g, _ in moves for value in changed[g.at])
        if in_range and (working := simulator.attempt(changed)).ok:
            return Remedy(listed(words), _as_written(simulator, moves, changed)), working
    return None


def _as_written(simulator: Simulator, moves: Moves, p: Vector) -> dict[str, str]:
    """Each moved value in the unit that the case has for it."""
    written, ambient = simulator.flowsheet.inputs.written, simulator.flowsheet.ambient
    keys = (key for given, _ in moves for key in given.members)
    return {
        key: written_like(p[simulator.positions[key]], written[key], ambient, digits=8)
        for key in keys
    }


def _relax(simulator: Simulator, inputs: list[AdjustableInput], p: Vector) -> Moves:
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
        reach = {given.key: given.reach(p) for given in loose}
        low, high = (
            [owner[at].moved(p, reach.get(owner[at].key, (0, 0))[side])[at] for at in varied]
            for side in (0, 1)
        )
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
