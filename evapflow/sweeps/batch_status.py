"""Many points of one compiled plant: an answer for each, or the reason that there is none."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from evapflow.errors import SolveError
from evapflow.simulation.diagnosis.periods import explain, investigate
from evapflow.simulation.simulator import Simulator
from evapflow.solver.batch import Batch, BatchSolver
from evapflow.solver.neighbors import nearest
from evapflow.solver.kernel import Matrix, Vector
from evapflow.solver.square import Outcome
from evapflow.sweeps.points import Indices

CHECKS = 6  # points of a group without answers that the full solver tries

Faults = dict[int, SolveError]
Others = dict[int, tuple[Vector, ...]]


class BatchStatus:
    """The batch solver first, and the full solver behind it.

    The full solver takes a thousand times longer over an impossible point, so it does not see
    each of a large group of them. If at a few it finds just what the batch's own points show,
    those stand for the rest. Otherwise the group is halved, and each half is tried likewise.
    """

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator

    @cached_property
    def _solver(self) -> BatchSolver:
        simulator = self.simulator
        return BatchSolver(simulator.square, simulator.attempt(simulator.p).x, simulator.p)

    def __call__(self, p: Matrix) -> tuple[Matrix, Faults, Others]:
        """A row of unknowns for each point, the faults of those that have no answer, and the
        other steady states of those that have several."""
        if len(p) == 1:
            outcome, fault = self._in_full(p[0])
            return outcome.x[None], {0: fault} if fault else {}, {0: outcome.others}
        batch = self._solver.solve(p)
        if len(missed := np.flatnonzero(~batch.ok)):
            # From where `simulate` starts, in case the equations have another root.
            starts = np.array([self.simulator.start(point) for point in p[missed]])
            batch.take(missed, self._solver.solve_from(starts, p[missed]))
        faults: Faults = {}
        groups = [np.flatnonzero(batch.converged), np.flatnonzero(~batch.converged)]
        while groups:
            group = groups.pop()
            if len(group := group[~batch.ok[group]]):
                groups += self._judge(batch, p, group, faults)
        others = self._choose_states(batch, p) if self.simulator.steady_states.probes else {}
        return batch.x, faults, others

    def _choose_states(self, batch: Batch, p: Matrix) -> Others:
        """Each point is searched as `run` would, unless a spread of them shows no fold at all."""
        states, solved, others = self.simulator.steady_states, np.flatnonzero(batch.ok), {}

        def outcome(at: int) -> Outcome:
            return states.square.judge(batch.x[at].copy(), p[at], states.square.newton.everything)

        spread = _farthest_points(batch, p, solved).tolist()
        if any(branch.turns for at in spread for branch in states.branches(outcome(at))):
            for at in solved.tolist():
                chosen = states.choose(outcome(at))
                batch.x[at], others[at] = chosen.x, chosen.others
        return others

    def _in_full(self, p: Vector) -> tuple[Outcome, SolveError | None]:
        outcome = self.simulator.attempt(p)
        fault = None if outcome.ok else explain(self.simulator, outcome)
        if fault and fault.status == "failed":
            with suppress(SolveError):  # the slow search that `simulate` ends with may yet arrive
                return investigate(self.simulator, outcome, None), None
        return outcome, fault

    def _judge(self, batch: Batch, p: Matrix, group: Indices, faults: Faults) -> list[Indices]:
        """Judge some of a group or all of it, and return the groups that are left."""
        checked = _farthest_points(batch, p, group).tolist()
        for at in checked:
            outcome, fault = self._in_full(p[at])
            if fault:
                faults[at] = fault
            else:
                batch.x[at], batch.converged[at], batch.broken[at] = outcome.x, True, False
        if not len(rest := np.setdiff1d(group, checked)):
            return []

        def shown_by_batch(at: int) -> SolveError:
            solved = outcome.solved | batch.converged[at]
            judged = self.simulator.square.judge(batch.x[at].copy(), p[at], solved)
            return explain(self.simulator, judged)

        if not all(at in faults for at in checked):
            self._solver.retry(batch, p, rest)
        elif not batch.converged[rest].any() and len({str(faults[at]) for at in checked}) == 1:
            # With no root to read, a reason is slow to find, and this one is not the point's own.
            faults |= dict.fromkeys(rest.tolist(), faults[checked[0]])
            return []
        elif all(str(shown_by_batch(at)) == str(faults[at]) for at in checked):
            shown = {at: shown_by_batch(at) for at in rest.tolist()}
            faults |= {at: fault for at, fault in shown.items() if fault.status != "failed"}
            rest = rest[[at not in faults for at in shown]]
        return _halves(p, rest) if len(rest) else []


def _farthest_points(batch: Batch, p: Matrix, group: Indices) -> Indices:
    """The points of a group most likely to differ from the rest: the nearest to a sound one,
    then each time the farthest from those taken."""
    if len(group) <= CHECKS:
        return group
    spread = np.ptp(p, axis=0)
    spread[spread <= 0] = np.inf
    places, sound, taken = p[group] / spread, p[batch.ok], [0]
    if len(sound):
        gaps = (p[group] - sound[nearest(p[group], sound)]) / spread
        taken = [int(np.argmin((gaps**2).sum(axis=1)))]
    distance = np.full(len(group), np.inf)
    while len(taken) < CHECKS:
        distance = np.minimum(distance, ((places - places[taken[-1]]) ** 2).sum(axis=1))
        taken.append(int(np.argmax(distance)))
    return group[list(dict.fromkeys(taken))]


def _halves(p: Matrix, group: Indices) -> list[Indices]:
    """Cut across the input in which the group is widest."""
    widths = np.ptp(p[group], axis=0) / (np.ptp(p, axis=0) + 1e-300)
    return np.array_split(group[np.argsort(p[group, np.argmax(widths)], kind="stable")], 2)
