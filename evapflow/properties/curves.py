"""The user's constants, polynomials and tables as smooth functions."""

from collections.abc import Callable, Sequence

import numpy as np

from evapflow.properties.algebra import Expr, polynomial
from evapflow.properties.liquor import Range
from evapflow.properties.pchip import Hermite, Pchip
from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.spec.curves import UNSTATED, Rows, temperatures_of

Given = Callable[[Value], Expr]  # turns one of the user's numbers into an input of the model


class Function:
    """A property along its axis (solids, mostly), and perhaps against the temperature too."""

    by_temperature = False

    def __call__(self, at: Expr, temperature: Expr) -> Expr:
        raise NotImplementedError

    def ranges(self, at: Expr, temperature: Expr, data: str) -> list[Range]:
        """The span of the data along the axis, and then that of their temperatures."""
        return []


class Polynomial(Function):
    def __init__(self, coefficients: Sequence[Expr]) -> None:
        self.coefficients = coefficients

    def __call__(self, at: Expr, temperature: Expr) -> Expr:
        return polynomial(self.coefficients, at)


class Line(Function):
    """A table with one value in each row."""

    def __init__(self, rows: Rows, axis: kinds.Kind) -> None:
        self.curve = Pchip([(at, row[UNSTATED]) for at, row in rows.items()])
        self.axis, self.span = axis, (min(rows), max(rows))

    def __call__(self, at: Expr, temperature: Expr) -> Expr:
        return self.curve(at)

    def ranges(self, at: Expr, temperature: Expr, data: str) -> list[Range]:
        what = "the temperature" if self.axis is kinds.TEMPERATURE else "the concentration"
        return [Range(what, at, self.axis, data, *self.span)]


class Chart(Function):
    """A table against solids and temperature.

    A gap is filled from its own row, as properties are nearly straight in the temperature. Each
    isotherm is then a monotone cubic. Between isotherms the blend must be linear in their values,
    which are expressions, so it is a cubic whose slopes come from the neighboring isotherms.
    """

    by_temperature = True

    def __init__(self, rows: Rows, across: str = "the temperature") -> None:
        self.across, self.span = across, (min(rows), max(rows))
        temperatures = temperatures_of(rows)
        lines = {solids: Pchip(list(row.items())) for solids, row in rows.items()}
        self.isotherms = [Pchip([(x, line(t)) for x, line in lines.items()]) for t in temperatures]
        self.weights = [_weight(temperatures, t) for t in temperatures]
        self.edges = [_edge([(x, end(row)) for x, row in rows.items()]) for end in (min, max)]

    def __call__(self, at: Expr, temperature: Expr) -> Expr:
        pairs = zip(self.weights, self.isotherms, strict=True)
        return sum(weight(temperature) * isotherm(at) for weight, isotherm in pairs)

    def ranges(self, at: Expr, temperature: Expr, data: str) -> list[Range]:
        coldest, hottest = (edge(at) for edge in self.edges)
        return [
            Range("the concentration", at, kinds.SOLIDS, data, *self.span),
            Range(self.across, temperature, kinds.TEMPERATURE, data, coldest, hottest),
        ]


def _weight(temperatures: list[float], own: float) -> Hermite:
    """1 at one temperature and 0 at the others. Together, they reproduce any parabola."""
    values = [float(t == own) for t in temperatures]
    slopes = np.gradient(values, temperatures, edge_order=2 if len(values) > 2 else 1)
    return Hermite(list(zip(temperatures, values, strict=True)), slopes.tolist())


def _edge(points: list[tuple[float, float]]) -> Hermite:
    """The temperature at which the rows start or stop; level beyond the first and the last."""
    return Hermite(points, [0.0] * len(points))
