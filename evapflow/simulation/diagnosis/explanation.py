"""Why a plant has no answer, in the plant's own terms, and the nearest changes that work."""

from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from evapflow.errors import NEAREST, CaseError, SolveError
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput
from evapflow.simulation.diagnosis.causes import Cause, find_cause
from evapflow.simulation.diagnosis.causes_at_limit import cause_at_limit
from evapflow.simulation.diagnosis.evidence import Evidence
from evapflow.simulation.diagnosis.remedies import (
    USUAL,
    Edge,
    advice,
    edges,
    inputs_matching,
    relax,
)
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome

if TYPE_CHECKING:
    from evapflow.simulation.simulator import Simulator

Resized = Callable[[int], "Simulator"]  # the same train with another number of effects

MOST_REMEDIES = 3


def explain(simulator: "Simulator", outcome: Outcome) -> SolveError:
    """The cause alone, which is quick enough for every point of a study."""
    return _error(_diagnose(simulator, outcome)[0], [])


def investigate(simulator: "Simulator", outcome: Outcome, resized: Resized | None) -> Outcome:
    """Raise the cause with its remedies, unless the search for those arrives at the answer."""
    p = outcome.p
    cause, edge = _diagnose(simulator, outcome)
    if edge and not edge.move:
        return edge.working
    remedies = _fewer_effects(cause, resized)
    tried: list[AdjustableInput] = []
    for patterns in (cause.adjustable_inputs if cause else (), USUAL, ("*",)):
        adjustable_inputs = [
            adjustable
            for adjustable in inputs_matching(simulator, patterns, p)
            if adjustable not in tried
        ]
        tried += adjustable_inputs
        for edge in islice(edges(simulator, adjustable_inputs, p), MOST_REMEDIES - len(remedies)):
            if not edge.move:
                return edge.working
            remedies += filter(None, [advice(simulator, [(edge.adjustable, edge.move)], p)])
        if remedies:
            raise _error(cause, remedies)
    raise _error(cause, _several_changes(simulator, tried, p))


def _diagnose(simulator: "Simulator", outcome: Outcome) -> tuple[Cause | None, Edge | None]:
    """Where the equations have no root to read, a plant that works is walked toward this one."""
    if cause := find_cause(Evidence(simulator, outcome)):
        return cause, None
    for edge in edges(simulator, inputs_matching(simulator, (*USUAL, "*"), outcome.p), outcome.p):
        if not edge.move:
            return None, edge
        if edge.beyond and (cause := find_cause(Evidence(simulator, edge.beyond))):
            where = edge.adjustable.written.kind.show(edge.beyond.p[edge.adjustable.at[0]])
            text = f"It would fail even with {edge.adjustable.key} at {where}. {cause.text}"
            return Cause(text, cause.adjustable_inputs, cause.effects), edge
        if cause := cause_at_limit(Evidence(simulator, edge.working)):
            return cause, edge
    return None, None


def _fewer_effects(cause: Cause | None, resized: Resized | None) -> list[str]:
    if cause is None or resized is None:
        return []
    for count in range(cause.effects, 0, -1)[:4]:
        with suppress(CaseError):  # it may have a bleed, say, on an effect that is now gone
            simulator = resized(count)
            if simulator.attempt(simulator.p).ok:
                return [f"use {count} effect{'s' * (count > 1)}"]
    return []


def _several_changes(
    simulator: "Simulator", adjustable_inputs: list[AdjustableInput], p: Vector
) -> list[str]:
    moves = relax(simulator, adjustable_inputs, p) if adjustable_inputs else []
    together = advice(simulator, moves, p) if moves else None
    return [together] if together else []


def _error(cause: Cause | None, remedies: list[str]) -> SolveError:
    nearest = f" {NEAREST} {'; or '.join(remedies)}." if remedies else ""
    if cause is None:
        text = "The solver gave up, without showing that the plant cannot work."
        return SolveError(text + nearest, "failed")
    return SolveError(f"This plant cannot work. {cause.text}{nearest}")
