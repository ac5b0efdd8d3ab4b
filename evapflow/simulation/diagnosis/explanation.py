"""Why a plant has no answer, in the plant's own terms, and the nearest changes that work."""

from contextlib import suppress
from itertools import islice

from evapflow.errors import CaseError, SolveError
from evapflow.quantities.messages import Message
from evapflow.simulation.building import compile_case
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
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome
from evapflow.spec.document import Document
from evapflow.spec.resize import with_effects

MOST_REMEDIES = 3


def explain(simulator: Simulator, outcome: Outcome) -> SolveError:
    """The cause alone, which is quick enough for every point of a study."""
    return _error(_diagnose(simulator, outcome)[0], [])


def investigate(simulator: Simulator, outcome: Outcome, case: Document | None) -> Outcome:
    """Raise the cause with its remedies, unless the search for those arrives at the answer."""
    p = outcome.p
    cause, edge = _diagnose(simulator, outcome)
    if edge and not edge.move:
        return edge.working
    remedies = _fewer_effects(cause, case)
    tried: list[AdjustableInput] = []
    for patterns in (cause.inputs if cause else (), USUAL, ("*",)):
        inputs = [given for given in inputs_matching(simulator, patterns, p) if given not in tried]
        tried += inputs
        for edge in islice(edges(simulator, inputs, p), MOST_REMEDIES - len(remedies)):
            if not edge.move:
                return edge.working
            remedies += filter(None, [advice(simulator, [(edge.given, edge.move)], p)])
        if remedies:
            raise _error(cause, remedies)
    raise _error(cause, _several_changes(simulator, tried, p))


def _diagnose(simulator: Simulator, outcome: Outcome) -> tuple[Cause | None, Edge | None]:
    """Where the equations have no root to read, a plant that works is walked toward this one."""
    if cause := find_cause(Evidence(simulator, outcome)):
        return cause, None
    for edge in edges(simulator, inputs_matching(simulator, (*USUAL, "*"), outcome.p), outcome.p):
        if not edge.move:
            return None, edge
        if edge.beyond and (cause := find_cause(Evidence(simulator, edge.beyond))):
            where = edge.given.written.kind.of(edge.beyond.p[edge.given.at[0]])
            text = Message(
                "It would fail even with {} at {}. {}", edge.given.key, where, cause.text
            )
            return Cause(text, cause.inputs, cause.effects), edge
        if cause := cause_at_limit(Evidence(simulator, edge.working)):
            return cause, edge
    return None, None


def _fewer_effects(cause: Cause | None, case: Document | None) -> list[str]:
    if cause is None or case is None or case.spec.train is None:
        return []
    for count in range(cause.effects, 0, -1)[:4]:
        with suppress(CaseError):  # it may have a bleed, say, on an effect that is now gone
            simulator = compile_case(with_effects(case, count)[0])
            if simulator.attempt(simulator.p).ok:
                return [f"use {count} effect{'s' * (count > 1)}"]
    return []


def _several_changes(simulator: Simulator, inputs: list[AdjustableInput], p: Vector) -> list[str]:
    moves = relax(simulator, inputs, p) if inputs else []
    together = advice(simulator, moves, p) if moves else None
    return [together] if together else []


def _error(cause: Cause | None, remedies: list[str]) -> SolveError:
    nearest = f" The nearest that works: {'; or '.join(remedies)}." if remedies else ""
    if cause is None:
        text = "The solver gave up, without showing that the plant cannot work."
        return SolveError(text + nearest, "failed")
    return SolveError(Message("This plant cannot work. {}{}", cause.text, nearest))
