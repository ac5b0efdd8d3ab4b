"""Solving for many parameter vectors at once, each from what those before it show."""

from dataclasses import dataclass

import numpy as np

from evapflow.solver.batch_kernel import FEWEST, WIDEST, BatchKernel
from evapflow.solver.batch_newton import BatchNewton
from evapflow.solver.kernel import Indices, Mask, Matrix, Vector
from evapflow.solver.neighbors import (
    Polynomial,
    between_rows,
    facing,
    nearest,
    places_of,
    spread_out,
)
from evapflow.solver.square import SquareSolver

FIRST_SEEDS, SEED_POINTS = 9, 32  # points solved ahead of the others
STRIDE = 5  # one point in so many is solved next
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
        """A few seed points first, spread over the batch, and the rest from a fit to those."""
        run = _Run(self._newton, p, self._typical)
        seeds, points = spread_out(run.places, SEED_POINTS), np.arange(len(p))
        run.solve(seeds[:FIRST_SEEDS])
        for known, group in ((seeds[:FIRST_SEEDS], seeds[FIRST_SEEDS:]), (seeds, points)):
            if len(group := np.setdiff1d(group, known)):
                run.fit(known[self._judged(run.x[known], p[known], run.converged[known]).ok])
                if len(group) >= STRIDE * FEWEST:
                    run.solve(group[group % STRIDE == 0])
                    run.learn_strides()
                    group = group[group % STRIDE > 0]
                run.solve(group)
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
        self.x, self.converged = np.tile(typical[:, None], len(p)).T, np.zeros(len(p), dtype=bool)
        self._fits: list[Polynomial] = []
        self._misses: Matrix | None = None
        self._strides: Matrix | None = None  # every few points' roots, or NaN
        self._room = np.empty(MOST_HELD, np.float32)  # fresh memory costs more than filling it

    def fit(self, points: Indices) -> None:
        if len(points):
            linear = self.x[points], *self.newton.linearize(self.x[points], self.p[points])
            self._fits = [Polynomial(self.places[points], values) for values in linear]

    def learn_strides(self) -> None:
        """Along a grid, every few points show the roots, and the fit's miss, at those between."""
        x, places, converged = (own[::STRIDE] for own in (self.x, self.places, self.converged))
        self._strides = np.where(converged[:, None], x, np.nan)
        if self._fits:
            self._misses = ((x - self._fits[0](places)) * converged[:, None]).astype(np.float32)

    def solve(self, points: Indices) -> None:
        """From the fit, and where that fails by exact steps from the roots that were known."""
        known = np.flatnonzero(self.converged)
        if self._fits:
            root_fit, factor_fit, size_fit = self._fits
            width = min(WIDEST, MOST_HELD // (factor_fit.size + 1))
            for part in np.array_split(points, -(-len(points) // width)):
                at = self.places[part]
                roots, linear = root_fit(at), (factor_fit(at, self._room), size_fit(at))
                if self._misses is not None:
                    roots += between_rows(self._misses, part / STRIDE)
                x, found = self.newton.approximately(roots, self.p[part], *linear)
                self.x[part[found]], self.converged[part] = x[found], found
            if self.converged[points].mean() < 0.5:  # the roots bend too sharply for a fit
                self._fits = []
        if len(left := points[~self.converged[points]]):
            starts = self._starts(left, known)
            self.x[left], self.converged[left] = self.newton.exactly(starts, self.p[left])

    def _starts(self, points: Indices, known: Indices) -> Matrix:
        """Between the strides for a point that lies in line with them, and else the nearest."""
        starts, is_apart = self.x[points], np.full(len(points), len(known) > 0)
        if len(known) and self._strides is not None:
            starts = between_rows(self._strides, points / STRIDE)
            gaps = between_rows(self.places[::STRIDE], points / STRIDE) - self.places[points]
            is_apart = (np.abs(gaps) > 1e-4).any(axis=1) | np.isnan(starts[:, 0])
        if is_apart.any():
            near = nearest(self.places[points[is_apart]], self.places[known])
            starts[is_apart] = self.x[known[near]]
        return starts
