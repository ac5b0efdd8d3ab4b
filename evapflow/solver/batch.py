"""Newton's method on many parameter vectors at once, with no Python work for each."""

from collections.abc import Sequence
from dataclasses import dataclass

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from evapflow.solver.batch_kernel import WIDEST, BatchKernel
from evapflow.solver.elimination import solve_symbolically
from evapflow.solver.interrupts import interruptible
from evapflow.solver.kernel import Indices, Mask, Matrix, Vector
from evapflow.solver.neighbors import Polynomial, nearest, places_of, spread_out
from evapflow.solver.newton import TOLERANCE
from evapflow.solver.square import SquareSolver

ITERATIONS = 12
STALLED = 4  # steps in a row that come no nearer, after which a point is left
SEED_POINTS = (32, 9)  # points solved first for the others to start from, and likewise for those
TINY, SAFETY = 1e-9, 3  # an error, and a factor on what the next is foreseen to be
FARTHEST = 0.1  # an error from which fitted Jacobians cannot be expected to lead to a root
CONTRACTION = 0.2  # of the error, the most that a step by a fitted Jacobian may leave
MOST_HELD = 16_000_000  # entries of fitted Jacobians at a time


@dataclass(frozen=True)
class Batch:
    """A row for each point. `broken` marks the inequalities that a converged point breaks."""

    x: Matrix
    converged: Mask
    broken: Mask

    @property
    def ok(self) -> Mask:
        return self.converged & ~self.broken.any(axis=1)

    def take(self, points: Indices, other: "Batch") -> None:
        """Take the results of another attempt at some points, wherever it did better."""
        better = other.ok | other.converged & ~self.converged[points]
        at = points[better]
        self.x[at], self.converged[at] = other.x[better], True
        self.broken[at] = other.broken[better]


class BatchSolver:
    """Judges each point as `SquareSolver` does. A point that it misses may still have an answer.

    `x` and `p` are a typical point, best a solved one: it is the first start, and sets the pivots.
    """

    @interruptible()
    def __init__(self, square: SquareSolver, x: Vector, p: Vector) -> None:
        system, self._typical = square.system, x
        point, jacobian = [system.x, system.p], system.jacobian
        sizes = ca.mtimes(ca.fabs(jacobian), ca.fabs(system.x) + 1e-3 * system.scale) + 1e-300
        self._bounds = system.lower, system.upper
        self._residuals = BatchKernel(point, [system.f])
        self._margins = BatchKernel(point, [square.margins])

        # The step is written out once, for any values of the derivatives that are not constant.
        entries = jacobian.nonzeros()
        varying = {e.element_hash(): e for e in entries if not e.is_constant()}
        symbols, side = ca.SX.sym("A", len(varying)), ca.SX.sym("f", len(x))
        symbol_of = dict(zip(varying, symbols.elements(), strict=True))
        entries = [symbol_of.get(entry.element_hash(), entry) for entry in entries]
        matrix = ca.SX(jacobian.sparsity(), ca.vcat(entries))
        step = solve_symbolically(matrix, side, square.newton.scaled_jacobian(x, p))
        self._step = BatchKernel([symbols, side], [step], np.float32)  # it need only be rough
        derivatives = ca.vcat([ca.SX(0, 1), *varying.values()])
        exact = self._step.function(derivatives, ca.densify(system.f))
        moved = ca.fmin(ca.fmax(system.x - exact, system.lower), system.upper)
        self._newton = BatchKernel(point, [moved, system.f / sizes])
        self._linearize = BatchKernel(point, [derivatives, sizes])

    def solve(self, p: Matrix) -> Batch:
        """Solve a few points from the typical one, and the rest from those."""
        batch = self._from_seeds(p, SEED_POINTS)
        self.retry(batch, p, np.flatnonzero(~batch.ok))
        return batch

    def _from_seeds(self, p: Matrix, counts: Sequence[int]) -> Batch:
        x, converged = np.tile(self._typical, (len(p), 1)), np.zeros(len(p), dtype=bool)
        if counts and len(p) > counts[0]:
            places = places_of(p)
            seeds = spread_out(places, counts[0])
            ahead = self._from_seeds(p[seeds], counts[1:])
            if (known := ahead.converged).any():
                x = ahead.x[known][nearest(places, places[seeds[known]])]
            if (sound := ahead.ok).any():
                roots, at = ahead.x[sound], seeds[sound]
                derivatives, sizes = self._linearize(roots, p[at])
                fits = [
                    Polynomial(places[at], own) for own in (roots, np.float32(derivatives), sizes)
                ]
                width = min(WIDEST, MOST_HELD // (derivatives.shape[1] + 1))
                for part in np.array_split(np.arange(len(p)), -(-len(p) // width)):
                    self._follow_fit([fit(places[part]) for fit in fits], p, part, x, converged)
        self._iterate(p, np.flatnonzero(~converged), x, converged)
        return self._judged(x, p, converged)

    def retry(self, batch: Batch, p: Matrix, points: Indices) -> None:
        """Try some points again from the nearest solved ones, for as long as that gains any.

        Those that face the solved ones go first, and the rest follow if most of those gain.
        """
        solved, places, is_likely = np.flatnonzero(batch.ok), places_of(p), False
        while len(solved) and len(points):
            sources = solved[nearest(places[points], places[solved])]
            order = np.argsort(((places[points] - places[sources]) ** 2).sum(axis=1), kind="stable")
            tried = order if is_likely else order[np.unique(sources[order], return_index=True)[1]]
            again = self.solve_from(batch.x[sources[tried]], p[points[tried]])
            batch.take(points[tried], again)
            solved, is_likely = points[tried][again.ok], again.ok.mean() > 0.5
            points = points[~batch.ok[points]]

    def solve_from(self, starts: Matrix, p: Matrix) -> Batch:
        """Newton from a start for each point. Steps are cut off at the bounds."""
        x, converged = np.array(starts, dtype=float), np.zeros(len(p), dtype=bool)
        self._iterate(p, np.arange(len(p)), x, converged)
        return self._judged(x, p, converged)

    def _iterate(self, p: Matrix, active: Indices, x: Matrix, converged: Mask) -> None:
        """Newton's method on some rows of `x`. Those that converge are written back and marked."""
        here, inputs = x[active], p[active]
        least, stalls = np.full(len(active), np.inf), np.zeros(len(active), dtype=int)
        for _ in range(ITERATIONS):
            moved, errors = self._newton(here, inputs)
            error = np.abs(errors).max(axis=1, initial=0)
            done = error <= TOLERANCE
            x[active[done]], converged[active[done]] = here[done], True
            least, stalls = np.fmin(least, error), (stalls + 1) * (error >= least)
            if not (going := (error > TOLERANCE) & (stalls < STALLED)).any():
                break
            active, here, inputs, least, stalls = _kept(going, active, moved, inputs, least, stalls)

    def _follow_fit(
        self, fitted: list[Matrix], p: Matrix, active: Indices, x: Matrix, converged: Mask
    ) -> None:
        """As `_iterate`, from fitted roots and with fitted Jacobians, so that only the residuals
        are evaluated. That is five times cheaper. A point is left once it converges slowly."""
        here, derivatives, sizes = fitted
        here, inputs = np.clip(here, *self._bounds, out=here), np.asfortranarray(p[active])
        before, going = np.full(len(active), FARTHEST), np.ones(len(active), dtype=bool)
        with np.errstate(all="ignore"):
            for steps in range(ITERATIONS):
                residuals = self._residuals(here, inputs)[0]
                error = np.abs(residuals / sizes).max(axis=1, initial=0)
                going &= (error < CONTRACTION * before) | (error <= TOLERANCE)
                if (going & (error > TOLERANCE)).any():
                    here -= self._step(derivatives, residuals)[0]
                    np.clip(here, *self._bounds, out=here)
                # The last step needs no check if it is tiny, and the one before gained enough.
                left = np.where(steps and error <= TINY, SAFETY * error**2 / before, error)
                done = going & (np.fmin(left, error) <= TOLERANCE) & np.isfinite(here).all(axis=1)
                x[active[done]], converged[active[done]] = here[done], True
                if not (going := going & ~done).any():
                    break
                before = error
                if going.mean() < 0.7:  # else leaving points out costs more than it saves
                    here, inputs, derivatives, sizes = _kept(
                        going, here, inputs, derivatives, sizes
                    )
                    active, before, going = _kept(going, active, before, going)

    def _judged(self, x: Matrix, p: Matrix, converged: Mask) -> Batch:
        broken = ~(self._margins(x, p)[0] >= 0)
        return Batch(x, converged, broken & converged[:, None])


def _kept(rows: Mask, *arrays: NDArray) -> Sequence[NDArray]:
    """Some rows of each, in the layout that kernels read fastest."""
    return arrays if rows.all() else [array.T.compress(rows, axis=-1).T for array in arrays]
