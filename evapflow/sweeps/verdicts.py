"""Why each point that a batch leaves without an answer has none, at far less than a solve each."""

from collections.abc import Container, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from evapflow.errors import SolveError
from evapflow.quantities.messages import Message
from evapflow.simulation.diagnosis.causes import Rule, find_cause, first_rule
from evapflow.simulation.diagnosis.causes_at_limit import cause_near
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.simulation.diagnosis.explanation import fault_of
from evapflow.simulation.diagnosis.from_neighbor import limit_between
from evapflow.simulation.diagnosis.outline import outline_of
from evapflow.simulation.diagnosis.periods import explain, investigate
from evapflow.simulation.simulator import Simulator
from evapflow.solver.batch import Batch, BatchSolver
from evapflow.solver.kernel import Indices, Matrix, Vector
from evapflow.solver.neighbors import nearest, places_of, spread_out
from evapflow.solver.square import Outcome
from evapflow.sweeps.rows import wording

CHECKS = 6  # points of a group that are looked into one by one
MOST_PARTS = 8  # into which unlike causes alone divide the points with no root
NEARBY = "{} That was found at values nearby."

Faults = dict[int, SolveError]


class Verdicts:
    """A few points of a group are checked. If they bear out what the batch's own points show, or
    all lie past limits that can be shared, that stands for the rest. Otherwise the group is halved,
    and each half is tried likewise. A point that proves to have an answer gets it in `batch`.
    """

    def __init__(self, simulator: Simulator, solver: BatchSolver, batch: Batch, p: Matrix) -> None:
        self.simulator, self.solver, self.batch, self.p = simulator, solver, batch, p
        self.faults: Faults = {}
        self._at_limit: dict[int, Cause] = {}  # for each point that was checked from a neighbor

    def find(self) -> Faults:
        batch = self.batch
        groups = [np.flatnonzero(batch.converged), np.flatnonzero(~batch.converged)]
        while groups:
            group = groups.pop()
            if len(group := group[~batch.ok[group]]):
                checked = self._likeliest_to_differ(group)
                for at in checked:
                    self._check(at)
                if len(rest := self._extend(checked, np.setdiff1d(group, checked))):
                    groups += self._halves(rest)
        return {at: self.faults[at] for at in np.flatnonzero(~batch.ok).tolist()}

    def _check(self, at: int) -> None:
        if self.batch.ok[at]:
            return
        outcome, fault = self._from_neighbor(at) or solve_in_full(self.simulator, self.p[at])
        if fault:
            self.faults[at] = fault
        else:
            self.batch.x[at], self.batch.converged[at] = outcome.x, True
            self.batch.broken[at] = False
            self.solver.spread(self.batch, self.p, np.array([at]))

    def _from_neighbor(self, at: int) -> tuple[Outcome, SolveError | None] | None:
        """From cold, and then by continuation from a point that works. If that ends at a limit
        with a cause, the further starts of the full solver are spared."""
        simulator, p = self.simulator, self.p[at]
        if not self.batch.ok.any() or simulator.flowsheet.periods:
            return None
        cold = simulator.square.solve_once(simulator.start(p), p, persist=False)
        if (cold := simulator.steady_states.choose(cold)).ok:
            return cold, None
        limit = limit_between(simulator, self._outcome(self._working_near(at)), cold)
        if limit and not limit.move:
            return limit.working, None
        if not (limit and (cause := cause_near(limit))):
            return None
        self._at_limit[at] = cause
        is_own = len(limit.walk.given.at) == 1
        return cold, self._fault(cold, cause if is_own else _nearby(cause))

    def _extend(self, checked: list[int], rest: Indices) -> Indices:
        """Give the rest of a group the verdict of those checked, and return the points left."""
        if not len(rest) or self.batch.ok[checked].any():
            return rest
        faults, has_roots = self.faults, bool(self.batch.converged[rest].any())
        unshown = [at for at, fault in self._shown(checked) if str(fault) != str(faults[at])]
        if not unshown:
            shown = self._shown(rest.tolist(), self._rules_at(checked))
            faults |= {at: fault for at, fault in shown if fault}
        elif self._can_share(sources := checked if has_roots else unshown, rest, has_roots):
            self._share(sources, rest)
        elif len({wording(str(faults[at])) for at in checked}) == 1:
            self._copy(checked, rest)
        return rest[[at not in faults for at in rest.tolist()]]

    def _can_share(self, sources: list[int], rest: Indices, has_roots: bool) -> bool:
        """Where limits overlap, the one that is met first varies from point to point. So unlike
        limits do not divide the points with no root for ever."""
        if not all(at in self._at_limit for at in sources):
            return False
        is_small = not has_roots and len(rest) <= (~self.batch.converged).sum() / MOST_PARTS
        return is_small or len({_kind(self._at_limit[at]) for at in sources}) == 1

    def _shown(
        self, points: list[int], likeliest: Container[Rule | None] = ()
    ) -> Iterator[tuple[int, SolveError | None]]:
        """Each with the fault that the batch's own point shows, if it shows one."""
        simulator, batch = self.simulator, self.batch
        if simulator.flowsheet.periods:
            for at in points:
                fault = explain(simulator, self._outcome(at)) if batch.converged[at] else None
                yield at, fault if fault and fault.status != "failed" else None
            return
        trains = outline_of(simulator).trains(batch.x[points], self.p[points])
        for at, train in zip(points, trains, strict=True):
            seen = Evidence(simulator, self._outcome(at), train)
            yield at, fault_of(seen, cause) if (cause := find_cause(seen, likeliest)) else None

    def _share(self, sources: list[int], rest: Indices) -> None:
        """Each point that shows no cause of its own takes that of the nearest source."""
        causes = [self._at_limit[at] for at in sources]
        if len(causes) < CHECKS or len({str(cause.text) for cause in causes}) > 1:
            causes = list(map(_nearby, causes))
        for at, n in self._closest(sources, rest):
            own = self._outcome(at)  # any root that it has is not to be trusted
            unsolved = replace(own, solved=own.solved & False, broken=own.broken & False)
            self.faults[at] = self._fault(unsolved, causes[n])

    def _copy(self, checked: list[int], rest: Indices) -> None:
        """Each point takes the whole fault of the nearest that was checked."""
        faults = [self.faults[at] for at in checked]
        if len(set(map(str, faults))) > 1:
            faults = [SolveError(Message(NEARBY, one.message), one.status) for one in faults]
        self.faults |= {at: faults[n] for at, n in self._closest(checked, rest)}

    def _closest(self, checked: list[int], rest: Indices) -> Iterator[tuple[int, int]]:
        closest = nearest(self._places[rest], self._places[checked])
        return zip(rest.tolist(), closest.tolist(), strict=True)

    def _fault(self, outcome: Outcome, otherwise: Cause) -> SolveError:
        seen = Evidence(self.simulator, outcome)
        return fault_of(seen, find_cause(seen) or otherwise)

    def _rules_at(self, checked: list[int]) -> set[Rule | None]:
        plain = () if self.simulator.flowsheet.periods else map(self._outcome, checked)
        return {first_rule(Evidence(self.simulator, outcome)) for outcome in plain}

    def _outcome(self, at: int) -> Outcome:
        batch, everything = self.batch, self.simulator.square.newton.everything
        solved = everything if batch.converged[at] else ~everything
        return Outcome(batch.x[at].copy(), self.p[at], solved, batch.broken[at])

    @cached_property
    def _places(self) -> Matrix:
        return places_of(self.p)

    def _working_near(self, at: int) -> int:
        """The nearest of those that differ from a point in the fewest inputs."""
        sound = np.flatnonzero(self.batch.ok)
        gaps = self._places[sound] - self._places[at]
        return int(sound[np.lexsort([(gaps**2).sum(axis=1), (gaps != 0).sum(axis=1)])[0]])

    def _likeliest_to_differ(self, group: Indices) -> list[int]:
        """The nearest to a sound point, then each time the farthest from those taken."""
        places, sound, first = self._places[group], self._places[self.batch.ok], 0
        if len(sound):
            first = int(np.argmin(((places - sound[nearest(places, sound)]) ** 2).sum(axis=1)))
        return group[spread_out(places, CHECKS, first)].tolist()

    def _halves(self, group: Indices) -> list[Indices]:
        """Cut across the input in which the group is widest."""
        places = self._places[group]
        along = places[:, np.argmax(np.ptp(places, axis=0))] if places.size else group
        return np.array_split(group[np.argsort(along, kind="stable")], 2)


def solve_in_full(simulator: Simulator, p: Vector) -> tuple[Outcome, SolveError | None]:
    """One point as `simulate` would have it, but for the remedies."""
    outcome = simulator.attempt(p)
    fault = None if outcome.ok else explain(simulator, outcome)
    if fault and fault.status == "failed":
        try:  # the slow search that `simulate` ends with may yet arrive, or find the cause
            return investigate(simulator, outcome, None), None
        except SolveError as error:
            fault = SolveError(error.cause, error.status)
    return outcome, fault


def _kind(cause: Cause) -> object:
    """Causes that blame the same values are one limit, as a pinch is with a span that BPE takes."""
    return cause.inputs or wording(str(cause.text))


def _nearby(cause: Cause) -> Cause:
    return replace(cause, text=Message(NEARBY, cause.text))
