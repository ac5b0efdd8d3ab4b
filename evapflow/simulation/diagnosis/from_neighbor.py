"""The limit between a plant that works and one that may not, where a sweep has both at hand.

It spares the search for a plant that works, which is most of the time that a diagnosis takes.
"""

from dataclasses import dataclass, field

import numpy as np

from evapflow.quantities.kinds import TEMPERATURE
from evapflow.simulation.diagnosis.adjustable_inputs import KELVIN, AdjustableInput
from evapflow.simulation.diagnosis.outline import outline_of
from evapflow.simulation.diagnosis.walk import Limit, Walk
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome

FARTHEST = 1.0  # the move, past the working plant, to which the line is followed


@dataclass(frozen=True)
class Line(AdjustableInput):
    """Several given values that move together, in a straight line. Its names are the first's."""

    direction: Vector = field(kw_only=True)  # their changes in a move of 1

    def moved(self, p: Vector, move: float) -> Vector:
        p = p.copy()
        p[self.at] += move * self.direction
        return p

    def move_between(self, p: Vector, other: Vector) -> float:
        return float((other - p)[self.at[0]] / self.direction[0])

    def reach(self, p: Vector) -> tuple[float, float]:
        return self.low, self.high


def limit_between(simulator: Simulator, working: Outcome, failed: Outcome) -> Limit | None:
    """By continuation from the one toward the other. With no `move`, it has arrived."""
    changed = {key: at for key, at in simulator.positions.items() if working.p[at] != failed.p[at]}
    if not changed:
        return None
    inputs, key, at = simulator.flowsheet.inputs, next(iter(changed)), list(changed.values())
    change, sizes = (working.p - failed.p)[at], np.fmax(abs(working.p[at]), abs(failed.p[at]))
    sizes[[inputs.figures[name].kind.name == TEMPERATURE.name for name in changed]] = KELVIN
    move = float(np.sign(change[0]) * np.abs(change / sizes).max())
    sets = next((one.sets for one in outline_of(simulator).inputs if one.key == key), set())
    ends = min(0, move - FARTHEST * (move < 0)), max(0, move + FARTHEST * (move > 0))
    names = key, list(changed), at, sets, inputs.written[key]
    line = Line(*names, *ends, simulator.flowsheet.ambient, direction=change / move)
    return Walk(simulator, line, failed).limit_from(working)
