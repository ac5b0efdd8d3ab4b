"""How fast each result moves with each input, at the plant's answer."""

import math
from dataclasses import dataclass

import numpy as np

from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.simulation.solution import Solution
from evapflow.units.figures import Figure

NOISE = 1e-11  # an elasticity below this is rounding error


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
