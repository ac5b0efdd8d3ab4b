"""Where the points of a batch lie among one another, and what some of them say of the rest."""

from itertools import combinations_with_replacement
from math import comb

import numpy as np
from numpy.typing import NDArray

from evapflow.solver.kernel import Indices, Mask, Matrix

HIGHEST_DEGREE = 10
MOST_PAIRS = 50_000  # whose distances are held at a time, so that they stay in the cache
WORTH_A_TREE = 10_000_000  # pairs, since SciPy is slow to load


def places_of(p: Matrix) -> Matrix:
    """The inputs that vary, each scaled to run from −1 to 1."""
    low, spread = p.min(axis=0), np.ptp(p, axis=0)
    varies = spread > 0
    return np.asarray(2 * (p[:, varies] - low[varies]) / spread[varies] - 1)


def nearest(places: Matrix, known: Matrix) -> Indices:
    """For each place, the nearest of those known."""
    if places.size and len(places) * len(known) > WORTH_A_TREE:
        from scipy.spatial import KDTree

        return np.asarray(KDTree(known).query(places)[1])
    # One product gives each squared distance, less a term that is the same along its row.
    weights = np.vstack([-2 * known.T, (known**2).sum(axis=1)])
    rows = np.column_stack([places, np.ones(len(places))])
    parts = np.array_split(rows, 1 + len(places) * len(known) // MOST_PAIRS)
    return np.concatenate([(part @ weights).argmin(axis=1) for part in parts])


def facing(places: Matrix, known: Matrix) -> tuple[Indices, Mask]:
    """For each place, the nearest of those known, and whether no other place is nearer to that."""
    near, least = nearest(places, known), np.full(len(known), np.inf)
    distances = ((places - known[near]) ** 2).sum(axis=1)
    np.minimum.at(least, near, distances)
    return near, distances <= 1.01 * least[near]  # ties on a grid differ by rounding


def spread_out(places: Matrix, count: int, first: int = 0) -> Indices:
    """Up to so many places, each the farthest from those before it."""
    taken, distance = [first], np.full(len(places), np.inf)
    while len(taken) < min(count, len(places)):
        distance = np.minimum(distance, ((places - places[taken[-1]]) ** 2).sum(axis=1))
        taken.append(int(np.argmax(distance)))
    return np.array(list(dict.fromkeys(taken)))


class Polynomial:
    """A least-squares fit to rows of values at a few places, of the degree that those allow."""

    def __init__(self, places: Matrix, values: Matrix) -> None:
        (count, inputs), self.size = places.shape, values.shape[1]
        degrees = range(1, HIGHEST_DEGREE + 1)
        degree = max((d for d in degrees if comb(inputs + d, d) <= 0.7 * count), default=1)
        self._terms = list(combinations_with_replacement(range(inputs + 1), degree))
        self._coefficients = (np.linalg.pinv(self._basis(places), 1e-9) @ values).astype(
            values.dtype
        )

    def __call__(self, places: Matrix, room: NDArray | None = None) -> Matrix:
        """A row for each place, laid out as a `BatchKernel` reads it fastest. The rows are kept in
        `room`, if that is given."""
        out = None if room is None else room[: self.size * len(places)].reshape(-1, len(places))
        basis = self._basis(places).T.astype(self._coefficients.dtype)
        return np.matmul(self._coefficients.T, basis, out=out).T

    def _basis(self, places: Matrix) -> Matrix:
        factors = np.vstack([np.ones(len(places)), places.T])
        return np.array([factors[list(term)].prod(axis=0) for term in self._terms]).T
