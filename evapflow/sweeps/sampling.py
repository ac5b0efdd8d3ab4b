"""Uncertain values, and seeded samples of them."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.quantities.sigma import read_sigma
from evapflow.quantities.values import read_unchecked
from evapflow.solver.kernel import Matrix, Vector
from evapflow.spec.sweep import Range, Settings
from evapflow.sweeps.columns import Column


@dataclass(frozen=True)
class Uncertain:
    """A distribution in inside units. `middle` is its mean, or the mode of a triangle."""

    key: str
    kind: Kind
    shape: str
    low: float
    high: float
    middle: float
    sigma: float

    def column(self, fractions: Vector) -> Column:
        """The values below which these fractions of the distribution lie."""
        return Column.of_numbers(self.key, self.kind, self._quantiles(fractions))

    def _quantiles(self, fractions: Vector) -> Vector:
        low, high, middle = self.low, self.high, self.middle
        if self.shape == "uniform":
            return low + fractions * (high - low)
        if self.shape == "log-uniform":
            return low * (high / low) ** fractions
        if self.shape == "triangular":
            rising = low + np.sqrt(fractions * (high - low) * (middle - low))
            falling = high - np.sqrt((1 - fractions) * (high - low) * (high - middle))
            return np.where(rising < middle, rising, falling)
        if self.shape == "normal":
            return _normal(fractions, middle, self.sigma, low, high)
        variance = math.log1p(min(self.sigma / middle, 1e100) ** 2)
        ends = (math.log(end) if end > 0 else -math.inf for end in (low, high))
        return np.exp(_normal(fractions, math.log(middle) - variance / 2, variance**0.5, *ends))


def _normal(fractions: Vector, mean: float, sigma: float, low: float, high: float) -> Vector:
    from scipy.special import ndtr, ndtri

    below, above = ndtr((low - mean) / sigma), ndtr((high - mean) / sigma)
    return mean + sigma * ndtri(np.clip(below + fractions * (above - below), 1e-16, 1 - 1e-16))


def read_uncertain(
    key: str, kind: Kind, span: Range, own: float | None, ambient: float
) -> Uncertain:
    """`own` is the case's value, which stands in for a mean or a mode that is left out."""

    def read(raw: str | None, otherwise: float) -> float:
        return otherwise if raw is None else read_unchecked(raw, kind, ambient)

    shape = span.drawn_from or "uniform"
    low, high = read(span.start, -math.inf), read(span.to, math.inf)
    if shape in ("uniform", "triangular"):
        low, high = sorted((low, high))
    if not low < high:
        raise CaseError("'from' must be below 'to'.")
    if shape == "uniform":
        if span.spacing == "log" and low <= 0:
            raise CaseError("Log spacing needs both ends above zero.")
        return Uncertain(key, kind, "log-" * (span.spacing == "log") + shape, low, high, 0, 0)
    name = "mode" if shape == "triangular" else "mean"
    middle = read(span.mode or span.mean, math.nan if own is None else own)
    if math.isnan(middle):
        raise CaseError(f"The case has no value here to take as the {name}. Add '{name}'.")
    if not low <= middle <= high:
        raise CaseError(f"The {name}, {kind.show(middle)}, must lie between 'from' and 'to'.")
    if shape == "lognormal" and middle <= 0:
        raise CaseError("A lognormal distribution needs a mean above zero.")
    sigma = _spread(span.sigma, kind, middle) if span.sigma else 0
    return Uncertain(key, kind, shape, low, high, middle, sigma)


def _spread(text: str, kind: Kind, mean: float) -> float:
    sigma = read_sigma(text, kind)
    if sigma.is_relative and kind.unit == kinds.TEMPERATURE.unit:
        raise CaseError("A percentage of a temperature depends on its scale. Give sigma in K.")
    if (spread := sigma.value * (abs(mean) if sigma.is_relative else 1)) <= 1e-12 * abs(mean):
        raise CaseError(f"Sigma must come to more than zero, and '{text}' is as good as none.")
    return spread


def draw(uncertain: Sequence[Uncertain], count: int, settings: Settings) -> list[Column]:
    fractions = _unit_cube(count, len(uncertain), settings)
    return [value.column(own) for value, own in zip(uncertain, fractions.T, strict=True)]


def _unit_cube(count: int, dimensions: int, settings: Settings) -> Matrix:
    random = np.random.default_rng(settings.seed)
    if settings.method == "sobol":
        from scipy.stats import qmc

        with warnings.catch_warnings(action="ignore"):  # it would rather have a power of two
            return np.asarray(qmc.Sobol(dimensions, seed=random).random(count))
    fractions = random.random((dimensions, count))
    if settings.method == "latin_hypercube":  # one point in each of `count` equal slices
        for row in fractions:
            row[:] = (row + random.permutation(count)) / count
    return fractions.T
