"""Many points of one compiled plant: an answer for each, or the reason that there is none."""

from functools import cached_property

import numpy as np

from evapflow.simulation.simulator import Simulator
from evapflow.solver.batch import Batch, BatchSolver
from evapflow.solver.kernel import Matrix, Vector
from evapflow.solver.neighbors import nearest, places_of, spread_out
from evapflow.solver.square import Outcome
from evapflow.sweeps.verdicts import CHECKS, Faults, Verdicts, solve_in_full

STARTS = 64  # first guesses that are made for the points of a batch

Others = dict[int, tuple[Vector, ...]]


class BatchStatus:
    """The batch solver first, and slower means behind it."""

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator

    @cached_property
    def _solver(self) -> BatchSolver:
        simulator, p = self.simulator, self.simulator.p
        typical = simulator.square.solve_once(simulator.start(p), p, persist=False)
        return BatchSolver(simulator.square, typical.x, p)

    def __call__(self, p: Matrix) -> tuple[Matrix, Faults, Others]:
        """A row of unknowns for each point, the faults of those that have no answer, and the
        other steady states of those that have several."""
        if len(p) == 1:
            outcome, fault = solve_in_full(self.simulator, p[0])
            return outcome.x[None], {0: fault} if fault else {}, {0: outcome.others}
        batch = self._solver.solve(p)
        if len(missed := np.flatnonzero(~batch.ok)):
            # From about where `simulate` starts, in case the equations have another root.
            places = places_of(p)[missed]
            few = spread_out(places, STARTS)
            starts = np.array([self.simulator.start(point) for point in p[missed[few]]])
            batch.take(
                missed, self._solver.solve_from(starts[nearest(places, places[few])], p[missed])
            )
            self._solver.spread(batch, p, missed[batch.ok[missed]])
        faults = Verdicts(self.simulator, self._solver, batch, p).find()
        others = self._choose_states(batch, p) if self.simulator.steady_states.probes else {}
        return batch.x, faults, others

    def _choose_states(self, batch: Batch, p: Matrix) -> Others:
        """Each point is searched as `run` would, unless a spread of them shows no fold at all."""
        states, solved, others = self.simulator.steady_states, np.flatnonzero(batch.ok), {}

        def outcome(at: int) -> Outcome:
            return states.square.judge(batch.x[at].copy(), p[at], states.square.newton.everything)

        spread = solved[spread_out(places_of(p)[solved], CHECKS)].tolist() if len(solved) else []
        if any(branch.turns for at in spread for branch in states.branches(outcome(at))):
            for at in solved.tolist():
                chosen = states.choose(outcome(at))
                batch.x[at], others[at] = chosen.x, chosen.others
        return others
