"""What a failed attempt shows of a plant."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import TypeVar, cast

import numpy as np

from evapflow.flowsheet.flowsheet import Line
from evapflow.properties.algebra import Expr
from evapflow.quantities.messages import Message, Sentence
from evapflow.simulation.diagnosis.outline import Train, outline_of
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome
from evapflow.units import Unit
from evapflow.units.figures import Check

U = TypeVar("U", bound=Unit)


@dataclass(frozen=True)
class Cause:
    """`inputs` has patterns for the given values that may cure it, likeliest first."""

    text: Sentence
    inputs: tuple[str, ...] = ()
    effects: int = 0  # about how many would work, where there are too many
    is_complete: bool = False  # any other value would cure it only by waste
    too_large: tuple[str, ...] = ()  # values that it would be absurd to raise


class Evidence:
    """Calling it gives a variable's value, or NaN if that is unsolved.

    A sweep works out the `train` of many points at once, and hands each its own.
    """

    def __init__(self, simulator: Simulator, outcome: Outcome, train: Train | None = None) -> None:
        self._train = train
        self.simulator, self.outcome, self.flowsheet = simulator, outcome, simulator.flowsheet
        self.outline = outline = outline_of(simulator)
        self.ends, self.steam_users, self.inputs = outline.ends, outline.steam_users, outline.inputs
        solved = np.where(outcome.solved, outcome.x, np.nan)
        self._values = np.concatenate([solved, outcome.p, [np.nan]])

    def __call__(self, var: Expr) -> float:
        return self._values[self.outline.places.get(id(var), -1)]

    def given(self, var: Expr) -> float:
        return self._values[self.outline.given.get(id(var), -1)]

    def units(self, *types: type[U]) -> list[U]:
        return cast(list[U], self.outline.units(*types))

    def total_given(self, variables: Iterable[Expr]) -> float:
        """The sum of those that are given."""
        return sum(value for value in map(self.given, variables) if not math.isnan(value))

    @cached_property
    def requirements(self) -> Vector:
        """A row for each: its value and its limit."""
        return self.simulator.evaluate_requirements(self.outcome.x, self.outcome.p).reshape(-1, 2)

    @cached_property
    def broken(self) -> list[Check]:
        """Each requirement that is seen to fail."""
        return list(compress(self.simulator.requirements, self.outcome.broken.tolist()))

    def sentence(self, check: Check) -> Message:
        return check.message(*self.requirements[self.simulator.requirements.index(check)])

    @cached_property
    def train(self) -> Train | None:
        """The effects' columns, if the effects are solved and each heats the next."""
        flows = self._values[self.outline.vapor_flows].tolist()
        if not self.flowsheet.tables["effects"] or math.isnan(sum(flows)):
            return None
        train = self._train or self.outline.trains(self.outcome.x[None], self.outcome.p[None])[0]
        chests, vapors = train["chest_temperature"], train["saturation_temperature"]
        ends = zip(chests, train["temperature"], strict=True)
        train["driving_force"] = [chest - boiling for chest, boiling in ends]  # of the last stage
        steps = zip(vapors, chests[1:], strict=False)
        return train if all(chest <= vapor + 1e-6 for vapor, chest in steps) else None

    def backflows(self, unit: Unit) -> list[Line]:
        """What runs backwards into a unit. With none, its faults are its own."""
        inlets = (line for line in self.flowsheet.lines.values() if line.destination is unit)
        return [line for line in inlets if self(line.rate) < -1e-12]
