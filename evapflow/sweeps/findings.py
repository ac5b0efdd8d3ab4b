"""One result's sensitivity: its derivatives, percentiles and Sobol indices, and their report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind, UnitSystem
from evapflow.readers.plain import Json
from evapflow.report.content import Bars, Chart, Lines, Series, Sheet
from evapflow.report.text import number
from evapflow.simulation.solution import Solution
from evapflow.solver.kernel import Vector
from evapflow.sweeps.headings import Heading
from evapflow.units.figures import Figure

NOISE = 1e-11  # an elasticity below this is rounding error
MOST_BARS = 15
_ELASTICITY = "Elasticity is the change in % for 1 % more of the input, with temperatures in K."
_SHARES = "Shares of the variance, with 95 % margins. The total counts what an input does jointly."


@dataclass(frozen=True)
class Derivative:
    """In the units of result keys. `elasticity` is the result's change in % for 1 % of input."""

    key: str
    kind: Kind
    value: float
    derivative: float
    elasticity: float


def derivatives(solution: Solution, results: dict[str, Figure]) -> dict[str, list[Derivative]]:
    """For each result, every given value of the case, the largest elasticity first."""
    given = solution.simulator.flowsheet.inputs.figures
    inputs = {key: given[key] for key in solution.simulator.positions}
    values = solution.p[list(solution.simulator.positions.values())].tolist()
    linear = solution.simulator.linearization(results.values(), inputs)
    matrix = linear(solution.x, solution.p)[1][:, 1:]
    ranked = {}
    for (name, result), row in zip(results.items(), matrix.tolist(), strict=True):
        size = _from_zero(solution.value(result.expr), result.kind)
        found = []
        for key, value, rate in zip(inputs, values, row, strict=True):
            kind = inputs[key].kind
            elasticity = rate * _from_zero(value, kind) / size if abs(size) > 1e-13 else math.nan
            if value and abs(elasticity) < NOISE:
                rate = elasticity = 0.0
            rate *= _unit_size(kind) / _unit_size(result.kind)
            found.append(Derivative(key, kind, kind.result(value), rate + 0.0, elasticity + 0.0))
        ranked[name] = sorted(found, key=lambda d: -round(abs(np.nan_to_num(d.elasticity)), 9))
    return ranked


def _from_zero(value: float, kind: Kind) -> float:
    """A percentage of a temperature means something only on the absolute scale."""
    return value - kinds.TEMPERATURE.low if kind.unit == kinds.TEMPERATURE.unit else value


def _unit_size(kind: Kind) -> float:
    return kind.scale(kind.result_unit)[0]


@dataclass(frozen=True)
class Finding:
    """Numbers are in the units of result keys. `shares` are the Sobol indices, ranked."""

    name: str
    kind: Kind
    value: float
    derivatives: Sequence[Derivative]
    percentiles: Sequence[float]
    samples: Vector = field(default_factory=lambda: np.empty(0))
    shares: Sequence[Json] | None = None

    @property
    def at_percentiles(self) -> dict[float, float]:
        values = np.percentile(self.samples, self.percentiles).tolist()
        return dict(zip(self.percentiles, values, strict=True))

    @property
    def _nonzero(self) -> list[Derivative]:
        return [entry for entry in self.derivatives if abs(entry.elasticity) > 0]

    def sentence(self, system: UnitSystem) -> str:
        result = Heading(self.name, self.kind, system)

        def amount(value: float) -> str:
            return f"{number(result.show(value))} {result.unit}".strip()

        if not math.isfinite(self.value):
            return f"{result.name} has no value in this plant."
        text = f"{result.name} is {amount(self.value)}"
        text += f", and moves most with {self._nonzero[0].key}." if self._nonzero else "."
        if len(self.samples) and self.percentiles:
            share, value = max(self.at_percentiles.items())
            text += f" In {share:g} % of the samples it is at most {amount(value)}."
        if self.shares:
            text += f" Its spread comes most from {self.shares[0]['key']}."
        return text

    def tables_and_charts(self, system: UnitSystem) -> Iterator[Sheet | Chart]:
        result = Heading(self.name, self.kind, system)
        if bars := self._nonzero[:MOST_BARS]:
            names, sizes = [s.key for s in bars], [s.elasticity for s in bars]
            yield Bars(f"{result.name}: elasticities", "Elasticity", names, sizes)
        rows = []
        for entry in self.derivatives:
            given = Heading(entry.key, entry.kind, system)
            derivative = entry.derivative * result.scale / given.scale
            rows.append((str(given), given.show(entry.value), derivative, entry.elasticity))
        change = f"Derivative ({result.unit or 'change'} per unit)"
        headers = ["Input", "Value", change, "Elasticity"]
        yield Sheet(f"{result.name}: derivatives", headers, rows, _ELASTICITY)
        if len(self.samples):
            yield from self._spread(result)
        if self.shares:
            headers = ["Input", "First order", "First order (±)", "Total", "Total (±)"]
            table = [list(share.values()) for share in self.shares]
            yield Sheet(f"{result.name}: Sobol indices", headers, table, _SHARES)

    def _spread(self, result: Heading) -> Iterator[Sheet | Chart]:
        shares = np.linspace(0.5, 99.5, 100)
        values = result.show(np.percentile(self.samples, shares))
        curve = Series(result.name, values.tolist(), shares.tolist())
        yield Lines(f"{result.name}: spread", str(result), "Samples below (%)", [curve])
        rows = [(f"Percentile {p:g}", result.show(v)) for p, v in self.at_percentiles.items()]
        rows += [("Mean", result.show(float(self.samples.mean())))]
        rows += [("Standard deviation", result.scale * float(self.samples.std()))]
        yield Sheet(f"{result.name}: {len(self.samples):,} samples", ["Figure", str(result)], rows)
