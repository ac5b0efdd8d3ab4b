"""Why a plant has no answer, in the plant's own terms, and the nearest changes that work."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice

from evapflow.errors import CaseError, SolveError
from evapflow.quantities.messages import Message
from evapflow.simulation.building import compile_case
from evapflow.simulation.diagnosis import remedies
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput
from evapflow.simulation.diagnosis.causes import Cause, find_cause
from evapflow.simulation.diagnosis.causes_at_limit import cause_at_limit
from evapflow.simulation.diagnosis.evidence import Evidence
from evapflow.simulation.diagnosis.remedies import Limit
from evapflow.simulation.simulator import Simulator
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
    cause, limit = _diagnose(simulator, outcome)
    if limit and not limit.move:
        return limit.working
    fixes = _fewer_effects(cause, case)
    tried: list[AdjustableInput] = []
    for patterns in (cause.inputs if cause else (), remedies.USUAL, ("*",)):
        inputs = [i for i in remedies.inputs_matching(simulator, patterns, p) if i not in tried]
        tried += inputs
        for limit in islice(remedies.limits(simulator, inputs, p), MOST_REMEDIES - len(fixes)):
            if not limit.move:
                return limit.working
            fixes += filter(None, [remedies.advice(simulator, [(limit.given, limit.move)], p)])
        if fixes:
            raise _error(cause, fixes)
    moves = remedies.relax(simulator, tried, p) if tried else []  # no single change is enough
    together = remedies.advice(simulator, moves, p) if moves else None
    raise _error(cause, [together] if together else [])


def _diagnose(simulator: Simulator, outcome: Outcome) -> tuple[Cause | None, Limit | None]:
    """Where the equations have no root, approach this plant by continuation from one that works."""
    if cause := find_cause(Evidence(simulator, outcome)):
        return cause, None
    inputs = remedies.inputs_matching(simulator, (*remedies.USUAL, "*"), outcome.p)
    for limit in remedies.limits(simulator, inputs, outcome.p):
        if not limit.move:
            return None, limit
        if limit.beyond and (cause := find_cause(Evidence(simulator, limit.beyond))):
            where = limit.given.written.kind.of(limit.beyond.p[limit.given.at[0]])
            text = "It would fail even with {} at {}. {}"
            return replace(cause, text=Message(text, limit.given.key, where, cause.text)), limit
        if cause := cause_at_limit(Evidence(simulator, limit.working)):
            return cause, limit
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


def _error(cause: Cause | None, fixes: list[str]) -> SolveError:
    nearest = f" The nearest that works: {'; or '.join(fixes)}." if fixes else ""
    if cause is None:
        text = "The solver gave up, without showing that the plant cannot work."
        return SolveError(text + nearest, "failed")
    return SolveError(Message("This plant cannot work. {}{}", cause.text, nearest))
