"""The given values that a remedy may move, and how a move is written for the user."""

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from evapflow.quantities import kinds
from evapflow.quantities.values import Value, scale_of, split_quantity
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.units import type_name

KELVIN = 30  # a move of 1 shifts a temperature by this, and multiplies any other value by e


@dataclass(frozen=True)
class AdjustableInput:
    """One key of the case, or a per-effect key whose values move together.

    `sets` names what it gives, by unit (`bleed_2.flow`) and by type of unit (`sink.flow`).
    """

    key: str
    at: list[int]  # in p
    sets: set[str]
    written: Value
    low: float
    high: float
    ambient: float

    def matches(self, pattern: str) -> bool:
        return any(fnmatchcase(name, pattern) for name in self.sets)

    @property
    def is_temperature(self) -> bool:
        return self.written.kind.name == kinds.TEMPERATURE.name

    def moved(self, p: Vector, move: float) -> Vector:
        values, p = p[self.at], p.copy()
        values = values + KELVIN * move if self.is_temperature else values * math.exp(move)
        p[self.at] = np.clip(values, self.low, self.high)
        return p

    def move_between(self, p: Vector, other: Vector) -> float:
        before, after = p[self.at].sum(), other[self.at].sum()
        return (after - before) / KELVIN if self.is_temperature else math.log(after / before)

    def rounded(self, p: Vector, move: float, digits: int) -> tuple[Vector, str]:
        """A move carried on to a round number in the user's own unit, and the advice to make it."""
        before, after = (float(values[self.at].sum()) for values in (p, self.moved(p, move)))
        if len(self.at) > 1 and self.is_temperature:
            zero, size, unit, how = before, float(len(self.at)), "K", "by"
        elif len(self.at) > 1:
            zero, size, unit, how = 0, before / 100, "% of its values", "to"
        else:
            kind, how = self.written.kind, "to"
            unit = split_quantity(self.written.text, kind)[1]
            zero, size = scale_of(unit, kind, self.ambient)
        reading, rises = (after - zero) / size, move * size > 0
        step = 10.0 ** (math.floor(math.log10(abs(reading) or 1)) + 1 - digits)
        reading = step * (math.ceil if rises else math.floor)(reading / step)
        p, after = p.copy(), zero + size * reading
        if self.is_temperature:
            p[self.at] += (after - before) / len(self.at)
        else:
            p[self.at] *= after / before
        amount = f"{abs(reading) if how == 'by' else reading:.12g} {unit}".strip()
        return p, f"{'raise' if move > 0 else 'lower'} {self.key} {how} {amount}"


def find_inputs(simulator: Simulator) -> list[AdjustableInput]:
    flowsheet, positions = simulator.flowsheet, simulator.positions
    figures = flowsheet.inputs.figures
    paths: dict[str, list[str]] = {}
    for path, key in flowsheet.stated_by.items():
        if key in positions:
            paths.setdefault(key, []).append(path)
    families: dict[str, list[str]] = {}
    for key in paths:
        stem, _, number = key.rpartition(".")
        families.setdefault(stem if number.isdecimal() else key, []).append(key)

    def by_type(path: str) -> str:
        unit, _, name = path.partition(".")
        return f"{type_name(flowsheet.units[unit])}.{name}"

    def given(name: str, members: list[str], sets: set[str]) -> AdjustableInput:
        at, first = [positions[key] for key in members], figures[members[0]]
        written = flowsheet.inputs.written[members[0]]
        return AdjustableInput(name, at, sets, written, first.low, first.high, flowsheet.ambient)

    inputs = []
    for stem, members in families.items():
        types = {by_type(path) for key in members for path in paths[key]}
        if len(members) > 1:
            inputs.append(given(stem, members, types))
        alone = types if len(members) == 1 else ()
        inputs += [given(key, [key], {*paths[key], *alone}) for key in members]
    return inputs
