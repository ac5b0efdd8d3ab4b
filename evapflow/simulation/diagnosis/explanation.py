"""Why a plant has no answer, the given values at odds, and the nearest changes that work."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice

from evapflow.errors import Remedy, SolveError
from evapflow.progress import waiting
from evapflow.quantities.messages import Message, listed
from evapflow.simulation.diagnosis import remedies
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput, matching
from evapflow.simulation.diagnosis.causes import find_cause
from evapflow.simulation.diagnosis.causes_at_limit import cause_near
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.simulation.diagnosis.from_neighbor import limit_between
from evapflow.simulation.diagnosis.walk import Limit, Walk
from evapflow.simulation.simulator import Simulator
from evapflow.solver.square import Outcome
from evapflow.spec.document import Document

MOST_NAMED = 3  # given values, and remedies
MOST_WALKS = 24
# Where nothing points to a value: first what is added to a plant, and last its basis.
USUAL = (
    "sink.*",
    "valve.feed.flow",
    "steam.*",
    "product.*",
    "*.discharge.*",
    "heater.temperature",
    "exchanger.temperature",
    "body.*pressure",
    "body.*temperature",
    "flash_stage.*temperature",
    "feed.flow",
    "calandria.area",
    "feed.*",
    "*",
)


def explain(simulator: Simulator, outcome: Outcome) -> SolveError:
    """The cause alone, with no remedies."""
    diagnosis = _Diagnosis(simulator, outcome)
    seen, cause = diagnosis.seen, diagnosis.cause
    return fault_of(seen, cause) if cause else _error(seen, None, [], [])


def fault_of(seen: Evidence, cause: Cause) -> SolveError:
    """For a cause that is known. It makes no search, so it suits every point of a study."""
    return _error(seen, cause, seen.outline.matching(cause.inputs), [])


@waiting("Looking for the cause, and for the nearest plant that works")
def investigate(simulator: Simulator, outcome: Outcome, case: Document | None) -> Outcome:
    """Raise the cause with its remedies, unless the search for those arrives at the answer."""
    diagnosis = _Diagnosis(simulator, outcome)
    seen, cause = diagnosis.seen, diagnosis.cause
    if fix := remedies.reversal(seen):
        raise _error(seen, cause, [], [fix])
    limits = []
    for limit in islice(diagnosis.limits(cause), MOST_NAMED):
        if not limit.move:
            return simulator.steady_states.choose(limit.working)
        limits.append(limit)
    fixes = [*remedies.fewer_effects(cause, case), *remedies.one_each(limits)]
    at_odds, pointed = [limit.walk.given for limit in limits], cause.inputs if cause else ()
    if not fixes:
        movable = matching(seen.inputs, (*pointed, *USUAL))
        if found := remedies.together(simulator, movable[:MOST_WALKS], outcome.p):
            moved, fix, working = found
            at_odds, fixes = at_odds or moved, [fix]
            cause = cause or _cause_on_the_way(simulator, working, outcome)
    # A value that the cause itself speaks of is named, even if no remedy was found for it.
    spoken_of = matching(seen.inputs, (name for name in pointed[:1] if "*" not in name))
    at_odds += [given for given in spoken_of if at_odds and given not in at_odds]
    raise _error(seen, cause, at_odds or matching(seen.inputs, pointed), fixes[:MOST_NAMED])


def _cause_on_the_way(simulator: Simulator, working: Outcome, failed: Outcome) -> Cause | None:
    """From the plant that several moves mend, back toward the user's."""
    limit = limit_between(simulator, working, failed)
    if not (limit and limit.move and (cause := cause_near(limit))):
        return None
    text = "It would fail even part of the way from a plant that works. {}"
    return replace(cause, text=Message(text, cause.text))


class _Diagnosis:
    def __init__(self, simulator: Simulator, outcome: Outcome) -> None:
        self.simulator, self.outcome = simulator, outcome
        self.seen = Evidence(simulator, outcome)
        self._walks: dict[str, Walk] = {}
        self._own_cause = find_cause(self.seen)

    @cached_property
    def cause(self) -> Cause | None:
        """Read at the user's own point. Where the equations have no root there, it is read as
        near as they have one, on the way from a plant that works."""
        if self._own_cause:
            return self._own_cause
        for limit in islice(self.limits(None), MOST_NAMED):
            if not limit.move:
                return None
            if cause := cause_near(limit):
                likeliest = next(self.limits(cause), limit)
                return (likeliest.move and cause_near(likeliest)) or cause
        return None

    def limits(self, cause: Cause | None) -> Iterator[Limit]:
        """The limit of each value that can mend the plant alone, likeliest first: those that the
        cause points to, then those that need the least move, then the usual ones."""
        inputs = self.seen.inputs
        pointed = [self._walk(given) for given in matching(inputs, cause.inputs if cause else ())]
        others = [walk for walk in map(self._walk, matching(inputs, USUAL)) if walk not in pointed]
        others = [] if cause and cause.is_complete else others
        tried = chain(
            (walk.limit(thorough=walk in pointed[:MOST_NAMED]) for walk in pointed),
            (walk.limit(thorough=False) for walk in _by_estimate(others)),
        )
        found, too_large = [], matching(inputs, cause.too_large if cause else ())
        for limit in filter(None, tried):
            found.append(limit.walk)
            if limit.move <= 0 or limit.walk.given not in too_large:
                yield limit
        if not (found and self._own_cause):
            left = (w for w in (*pointed, *others) if w not in found and not w.given.is_one_of_many)
            yield from filter(None, (walk.limit(True) for walk in islice(left, MOST_WALKS)))

    def _walk(self, given: AdjustableInput) -> Walk:
        return self._walks.setdefault(given.key, Walk(self.simulator, given, self.outcome))


def _error(
    seen: Evidence, cause: Cause | None, at_odds: list[AdjustableInput], fixes: list[Remedy]
) -> SolveError:
    advice = "; or ".join(fix.text for fix in fixes)
    nearest = f" The nearest that works: {advice}." if fixes else ""
    # A value that was misread may be the whole trouble.
    notes = "".join(f" Note {doubt}" for doubt in seen.flowsheet.doubts)
    if cause is None:
        text = "The solver gave up, without showing that the plant cannot work."
        return SolveError(text + nearest + notes, "failed", fixes, text + notes)
    names = [given.stated(seen.outcome.p) for given in at_odds[:MOST_NAMED]]
    check = f" Check {listed(names)}." if names else ""
    told = partial(Message, "This plant cannot work. {}{}", cause.text)
    return SolveError(told(check + nearest + notes), "impossible", fixes, told(check + notes))


def _by_estimate(walks: list[Walk]) -> Iterator[Walk]:
    yield from sorted(
        (walk for walk in walks if walk.estimate), key=lambda walk: abs(walk.estimate or 0)
    )[:MOST_WALKS]
