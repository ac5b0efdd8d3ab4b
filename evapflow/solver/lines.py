"""The points of a grid as lines, along which a few of them show the rest."""

from collections.abc import Callable

import numpy as np

from evapflow.solver.kernel import Indices, Mask, Matrix, Vector

STRIDE = 5  # points from one knot to the next, at most
STENCIL = 6  # knots that a point is interpolated from


class Lines:
    """Points that differ only in one `direction` are a line, and its ends and every few points
    between are `knots`. A point that is on no line, as in a random sample, is a knot too."""

    def __init__(self, places: Matrix, direction: Vector) -> None:
        self._along, across = places @ direction, places[:, direction == 0]
        order = np.lexsort([self._along, *across.T])
        line = np.r_[0, np.diff(across[order], axis=0).any(axis=1).cumsum()]
        lengths = np.bincount(line)
        rank, gaps = np.arange(len(line)) - (lengths.cumsum() - lengths)[line], lengths[line] - 1
        spans = np.maximum(-(-gaps // STRIDE), STENCIL - 1)
        is_knot = (rank == 0) | (np.diff(rank * spans // np.maximum(gaps, 1), prepend=0) > 0)
        self.knots = order[is_knot]

        # For each point, the first knot of its stencil, which is centered where the line allows.
        ends = np.bincount(line, is_knot).cumsum().astype(int)
        self._first = np.empty(len(line), dtype=int)
        centered = is_knot.cumsum() - STENCIL // 2
        self._first[order] = np.clip(centered, np.r_[0, ends][line], ends[line] - STENCIL)
        self._others = np.sort(order[~is_knot])

    def between(self, is_known: Mask) -> Indices:
        """The points, other than knots, whose knots are all known."""
        return self._others[is_known[self._stencils(self._others)].all(axis=0)]

    def interpolate(self, rows: Matrix, points: Indices) -> Matrix:
        """A row for each of some points that lie `between`, from the rows of their knots."""
        stencils, weights = self._stencils(points), np.ones((STENCIL, len(points)))
        knots, along = self._along[stencils], self._along[points]
        with np.errstate(all="ignore"):  # a value that is listed twice gives no start
            for own, other in np.argwhere(~np.eye(STENCIL, dtype=bool)):
                weights[own] *= (along - knots[other]) / (knots[own] - knots[other])
        found = np.empty((rows.shape[1], len(points)))
        for column, own in zip(rows.T, found, strict=True):  # one at a time stays in the cache
            np.einsum("kn,kn->n", column[stencils], weights, out=own)
        return found.T

    def _stencils(self, points: Indices) -> Indices:
        return self.knots[self._first[points] + np.arange(STENCIL)[:, None]]


def smoothest(places: Matrix, fit: Callable[[Matrix], Matrix]) -> Vector:
    """The direction in which a fit bends least from one point to the next. Inputs that move
    together are one direction."""
    centered = places - places.mean(axis=0)
    scaled = centered / np.linalg.norm(centered, axis=0)
    directions = np.trunc(scaled.T @ scaled * (1 + 1e-9))
    middle, ends = fit(0 * directions), fit(directions) + fit(-directions)
    bends = (np.abs(ends - 2 * middle) / (np.abs(middle) + 1e-6)).sum(axis=1)
    counts = np.array([len(np.unique(column)) for column in places.T])
    return np.asarray(directions[np.lexsort([bends / counts**2, counts < 2 * STENCIL])[0]])
