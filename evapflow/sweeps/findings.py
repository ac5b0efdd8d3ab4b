"""What is found of one result's sensitivity, and how a report tells it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from evapflow.quantities.kinds import Kind, UnitSystem
from evapflow.readers.plain import Json
from evapflow.report.content import Bars, Chart, Lines, Series, Sheet
from evapflow.report.text import number
from evapflow.solver.kernel import Vector
from evapflow.sweeps.derivatives import Derivative
from evapflow.sweeps.headings import Heading

MOST_BARS = 15
_ELASTICITY = "Elasticity is the change in % for 1 % more of the input, with temperatures in K."
_SHARES = "Shares of the variance, with 95 % margins. The total counts what an input does jointly."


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
