"""Arithmetic that serves numbers and Pyomo expressions alike."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from numpy.polynomial.legendre import leggauss

__all__ = ["Expr", "exp", "log", "log10", "polynomial", "smooth_max", "smooth_min", "sqrt", "tanh"]


class Symbolic:
    """A Pyomo variable or expression, for a type checker; Pyomo's own types say nothing.

    It has no `float`, `<` or `>`, since it has no value yet. `<=` and `>=` make constraints.
    """

    if TYPE_CHECKING:

        def _combine(self, other: "Expr", /) -> "Expr": ...
        def __neg__(self) -> "Expr": ...

        __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _combine
        __truediv__ = __rtruediv__ = __pow__ = __rpow__ = __le__ = __ge__ = _combine
        __abs__ = __neg__


Expr = float | Symbolic
Scalar = TypeVar("Scalar", float, Expr)  # where numbers alone give a number

if TYPE_CHECKING:

    def exp(x: Scalar, /) -> Scalar: ...

    atan = log = log10 = sqrt = exp
else:
    from pyomo.core import atan, exp, log, log10, sqrt  # noqa: F401

_rounding: ContextVar[Expr | None] = ContextVar("rounding", default=None)


def polynomial(coefficients: Sequence[Scalar], z: Scalar) -> Scalar:
    """c0 + c1·z + c2·z² + ...

    >>> polynomial([1, 2, 3], 2)
    17
    """
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = coefficient + z * total
    return total


def power_law(*factors: tuple[Expr, float]) -> Expr:
    """A product of positive bases, each to its power. Correlations share the logarithms, which
    are three times cheaper than powers.

    >>> round(power_law((4, 0.5), (8, -1 / 3), (3, 2)), 12)
    9.0
    """
    return exp(sum(power * log(base) for base, power in factors))


@cache
def gauss_points(count: int) -> tuple[tuple[float, float], ...]:
    """Gauss and Legendre's points on 0 to 1, each with its weight, for the mean of a function.

    >>> round(sum(weight * at**4 for at, weight in gauss_points(3)), 12)
    0.2
    """
    points, weights = leggauss(count)
    return tuple(zip(((1 + points) / 2).tolist(), (weights / 2).tolist(), strict=True))


def tanh(x: Scalar) -> Scalar:
    """The hyperbolic tangent, to 1e-15. Pyomo cannot bound its own, which stops IDAES's tools.

    >>> [round(tanh(x), 12) for x in (-1e6, 0, 0.5, 1e6)]
    [-1.0, 0.0, 0.46211715726, 1.0]
    """
    shift = sqrt(x**2 + 1)  # it cancels, and keeps both exponents below zero
    rising, falling = exp(x - shift), exp(-x - shift)
    return (rising - falling) / (rising + falling)


def smooth_max(a: Expr, b: Expr, softness: Expr = 1e-9) -> Expr:
    """The greater of two values. The corner is rounded over `softness` to be smooth."""
    return (a + b + _distance(a, b, softness)) * 0.5


def smooth_min(a: Expr, b: Expr, softness: Expr = 1e-9) -> Expr:
    return (a + b - _distance(a, b, softness)) * 0.5


def largest(values: Sequence[Expr]) -> Expr:
    """The greatest of several. They are paired off, so that rounding adds up least.

    >>> round(largest([1, 5, 2]), 12)
    5.0
    """
    if not (half := len(values) // 2):
        return values[0]
    return smooth_max(largest(values[:half]), largest(values[half:]), 1e-14)


def clamp(value: Expr, low: Expr, high: Expr) -> Expr:
    """A value held inside the range of a fit.

    >>> [round(clamp(x, 1, 3), 9) for x in (0, 2, 4)]
    [1.0, 2.0, 3.0]
    """
    return smooth_min(smooth_max(value, low), high)


@contextmanager
def rounding_corners(fraction: Expr) -> Iterator[None]:
    """Corners built inside this block are rounded further, over a fraction of their values.

    An optimum often sits on a corner, and is found by letting the fraction fall to zero.
    """
    token = _rounding.set(fraction)
    try:
        yield
    finally:
        _rounding.reset(token)


def _distance(a: Expr, b: Expr, softness: Expr) -> Expr:
    square, fraction = (a - b) ** 2 + softness**2, _rounding.get()
    if fraction is None or isinstance(square, int | float):
        return sqrt(square)
    return sqrt(square + fraction**2 * (a**2 + b**2))
