"""Solving for many parameter vectors at once, each from what those before it show."""

from dataclasses import dataclass

import numpy as np

from evapflow.solver.batch_kernel import FEWEST, WIDEST, BatchKernel, kept, rows_of
from evapflow.solver.batch_newton import BatchNewton
from evapflow.solver.kernel import Indices, Mask, Matrix, Vector
from evapflow.solver.lines import STRIDE, Lines, smoothest
from evapflow.solver.neighbors import Polynomial, facing, nearest, places_of, spread_out
from evapflow.solver.square import SquareSolver

FIRST_SEEDS, SEED_POINTS = 9, 32  # points solved ahead of the others
SHORTEST_STRIDE = 1e-3  # of the way from a solved point to its neighbor
MOST_HELD = 12_000_000  # fitted factors at a time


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

    def __init__(self, square: SquareSolver, x: Vector, p: Vector) -> None:
        self._typical, self._newton = x, BatchNewton(square.newton, x, p)
        self._margins = BatchKernel([square.system.x, square.system.p], [square.margins])

    def solve(self, p: Matrix) -> Batch:
        """A few seed points first, spread over the batch. Then the knots of its lines, from a fit
        to the seeds, and then the points between the knots."""
        run = _Run(self._newton, p, self._typical)
        seeds = spread_out(run.places, SEED_POINTS)
        for group in np.split(seeds, [FIRST_SEEDS]):
            run.solve(group)
            if not run.is_tried.all():
                known = np.flatnonzero(run.converged)
                run.fit(known[self._judged(run.x[known], p[known], run.converged[known]).ok])
        if len(p) >= STRIDE * FEWEST and run.places.size:
            lines = Lines(run.places, smoothest(run.places, run.roots))
            run.solve(np.sort(lines.knots))
            run.solve(lines.between(run.converged), lines)
        run.solve(np.arange(len(p)))
        batch = self._judged(run.x, p, run.converged)
        if not batch.ok.all():
            self.spread(batch, p, np.flatnonzero(batch.ok))
        return batch

    def spread(self, batch: Batch, p: Matrix, solved: Indices) -> None:
        """From some solved points to those that are not, for as long as that gains any.

        Those that face the solved ones go first, and the rest follow if most of those gain.
        """
        places, is_likely = places_of(p), False
        while len(solved) and len(points := np.flatnonzero(~batch.ok)):
            near, is_facing = facing(places[points], places[solved])
            starts, tried = solved[near], is_facing | is_likely
            batch.take(points[tried], self.solve_from(batch.x[starts[tried]], p[points[tried]]))
            lost = is_facing & ~batch.converged[points]
            self._approach(batch, p, points[lost], starts[lost])
            gained = batch.ok[points]
            solved, is_likely = points[gained], gained[tried].mean() > 0.5

    def _approach(self, batch: Batch, p: Matrix, points: Indices, starts: Indices) -> None:
        """Continuation, halving the stride at each miss. Near a pinch, a step between neighbors
        can multiply an area many times, and Newton's method alone does not follow that."""
        x, left, stride = batch.x[starts], np.ones(len(points)), np.full(len(points), 0.5)
        while len(at := np.flatnonzero((left > 0) & (stride > SHORTEST_STRIDE))):
            aim, goal = left[at] - stride[at], p[points[at]]
            reached = self.solve_from(x[at], goal + aim[:, None] * (p[starts[at]] - goal))
            x[at[reached.ok]], left[at[reached.ok]] = reached.x[reached.ok], aim[reached.ok]
            stride[at[~reached.ok]] /= 2
        if (arrived := left == 0).any():
            batch.take(points[arrived], self.solve_from(x[arrived], p[points[arrived]]))

    def solve_from(self, starts: Matrix, p: Matrix) -> Batch:
        """Newton from a start for each point."""
        x, converged = self._newton.exactly(starts, p)
        return self._judged(x, p, converged)

    def _judged(self, x: Matrix, p: Matrix, converged: Mask) -> Batch:
        broken = ~(self._margins(x, p)[0] >= 0)
        return Batch(x, converged, broken & converged[:, None])


class _Run:
    """A batch as it is being solved, and polynomials for its roots and their Jacobians."""

    def __init__(self, newton: BatchNewton, p: Matrix, typical: Vector) -> None:
        self.newton, self.p, self.places = newton, p, places_of(p)
        self.x = np.tile(typical[:, None], len(p)).T
        self.converged, self.is_tried = np.zeros((2, len(p)), dtype=bool)
        self._fits: list[Polynomial] = []
        self._room = np.empty(MOST_HELD, np.float32)  # fresh memory costs more than filling it

    def fit(self, points: Indices) -> None:
        linear = self.x[points], *self.newton.linearize(self.x[points], self.p[points])
        if (suits := np.isfinite(np.hstack(linear)).all(axis=1)).any():  # no pivot has vanished
            self._fits = [Polynomial(self.places[points[suits]], own[suits]) for own in linear]

    def roots(self, places: Matrix) -> Matrix:
        """By the fit, or flat if there is none."""
        return self._fits[0](places) if self._fits else np.ones((len(places), 1))

    def solve(self, points: Indices, lines: Lines | None = None) -> None:
        """Those not yet tried: with the fitted Jacobians, and where that fails with their own.
        They start on their `lines`, or else from the fit and then from the nearest root."""
        points, known = points[~self.is_tried[points]], np.flatnonzero(self.converged)
        self.is_tried[points] = True
        if self._fits and len(points):
            width = min(WIDEST, MOST_HELD // (self._fits[1].size + 1))
            for part in np.array_split(points, -(-len(points) // width)):
                self._solve_from_fit(part, lines)
            if self.converged[points].mean() < 0.5:  # the roots bend too sharply for a fit
                self._fits = []
        if len(left := points[~self.converged[points]]):
            starts = lines.interpolate(self.x, left) if lines else self._nearest(left, known)
            self.x[left], self.converged[left] = self.newton.exactly(starts, self.p[left])

    def _solve_from_fit(self, points: Indices, lines: Lines | None) -> None:
        (root_fit, factor_fit, size_fit), at = self._fits, self.places[points]
        x = lines.interpolate(self.x, points) if lines else root_fit(at)
        found = self.newton.approximately(
            x, rows_of(self.p, points), size_fit(at), lambda n: factor_fit(at[n], self._room)
        )
        solved, roots = kept(found, points, x)
        self.x[solved], self.converged[solved] = roots, True

    def _nearest(self, points: Indices, known: Indices) -> Matrix:
        if not len(known):
            return self.x[points]
        return self.x[known[nearest(self.places[points], self.places[known])]]
