"""The given values that a remedy may move, and how a move is written for the user."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import pairwise
from statistics import median

import numpy as np

from evapflow.properties import water
from evapflow.quantities import kinds
from evapflow.quantities.messages import listed
from evapflow.quantities.values import Value, scale_of, split_quantity, written_like
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.units import type_name

KELVIN = 30  # a move of 1 shifts a temperature by this, and multiplies any other value by e
TRIAL_STEPS = (0.25, 1, 0.06, 2.3, 4.6, 6.9, 9.2)  # the larger undo a slip of the decimal point
FARTHEST = 12.0
FEW = 4  # values in a list, each of which is still worth trying alone
# No remedy makes equipment worse: these may only fall, and those only rise.
_LOSSES = (
    "*_loss",
    "*.fouling",
    "*.air",
    "*.leak",
    "*.non_equilibrium",
    "*_pressure_drop",
    "*.liquor_level",
    "*bpe",
)
_MERITS = ("*efficiency", "*.U", "*_U")


@dataclass(frozen=True)
class AdjustableInput:
    """One key of the case, or a per-effect key whose values move together.

    `sets` names what it gives, by unit (`bleed_2.flow`) and by type of unit (`sink.flow`).
    """

    key: str
    members: list[str]
    at: list[int]  # in p
    sets: set[str]
    written: Value
    low: float
    high: float
    ambient: float
    likely: tuple[float, ...] = ()  # values that the rest of the case suggests
    is_one_of_many: bool = False  # and much like the others of its list
    _shown: dict[float, str] = field(default_factory=dict, init=False, compare=False)

    def matches(self, pattern: str) -> bool:
        return any(fnmatchcase(name, pattern) for name in self.sets)

    @property
    def is_temperature(self) -> bool:
        return self.written.kind.name == kinds.TEMPERATURE.name

    def reach(self, p: Vector) -> tuple[float, float]:
        """The farthest moves down and up."""
        down = 0 if any(map(self.matches, _MERITS)) else -FARTHEST
        up = 0 if any(map(self.matches, _LOSSES)) else FARTHEST
        return self.move_between(p, self.moved(p, down)), self.move_between(p, self.moved(p, up))

    def trial_moves(self, p: Vector) -> list[float]:
        likely = [self._move(float(p[self.at].mean()), value) for value in self.likely]
        steps = [sign * size for size in TRIAL_STEPS for sign in (1, -1)]
        low, high = self.reach(p)
        first = 0 if self.written.kind.extensive else 4  # a size may be out by any factor
        moves = (*steps[:first], *likely, *steps[first:])
        return [move for move in moves if move and low < move < high]

    def show(self, value: float) -> str:
        """In the unit that the user wrote."""
        if value not in self._shown:  # a grid comes back to each value many times
            self._shown[value] = written_like(value, self.written, self.ambient)
        return self._shown[value]

    def stated(self, p: Vector) -> str:
        return f"{self.key} ({self.show(p[self.at[0]])})" if len(self.at) == 1 else self.key

    def moved(self, p: Vector, move: float) -> Vector:
        values, p = p[self.at], p.copy()
        values = values + KELVIN * move if self.is_temperature else values * math.exp(move)
        p[self.at] = np.clip(values, self.low, self.high)
        return p

    def move_between(self, p: Vector, other: Vector) -> float:
        return self._move(float(p[self.at].mean()), float(other[self.at].mean()))

    def _move(self, before: float, after: float) -> float:
        return (after - before) / KELVIN if self.is_temperature else math.log(after / before)

    def rounded(self, p: Vector, move: float, digits: int) -> tuple[Vector, str]:
        """A move carried on to a round number in the user's own unit, and the advice to make it."""
        if 1 < len(self.at) <= FEW:
            each = []
            for key, at in zip(self.members, self.at, strict=True):
                p, text = replace(self, key=key, members=[key], at=[at]).rounded(p, move, digits)
                each.append(text)
            return p, listed(each)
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


def matching(inputs: list[AdjustableInput], patterns: Iterable[str]) -> list[AdjustableInput]:
    """In the order of the patterns."""
    found = {given.key: given for pattern in patterns for given in inputs if given.matches(pattern)}
    return list(found.values())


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
        return f"{type_name(flowsheet.units[unit])}.{name}" if unit in flowsheet.units else name

    def given(name: str, members: list[str], sets: set[str]) -> AdjustableInput:
        at, first = [positions[key] for key in members], figures[members[0]]
        written = flowsheet.inputs.written[members[0]]
        ends = first.low, first.high, flowsheet.ambient
        likely = between.get(first.kind.name, ()) if len(members) == 1 else ()
        if len(at) == 1 and (size := simulator.start.in_proportion(simulator.p, at[0])):
            likely = size, size / 3, size * 3
        return AdjustableInput(name, members, at, sets, written, *ends, likely)

    between = _between_given_temperatures(flowsheet.inputs.written.values())
    inputs = []
    for stem, members in families.items():
        types = {by_type(path) for key in members for path in paths[key]}
        if len(members) == 1:
            inputs.append(given(members[0], members, {*paths[members[0]], *types}))
            continue
        whole, each = given(stem, members, types), []
        values = [float(flowsheet.inputs.written[key]) for key in members]
        for n, key in enumerate(members):
            one, usual = given(key, [key], {*paths[key]}), median(values[:n] + values[n + 1 :])
            # A value far from its fellows answers for its kind, and ahead of the whole list.
            if one.is_temperature or 1 / 4 * usual <= values[n] <= 4 * usual:
                each.append(replace(one, is_one_of_many=len(members) > FEW))
            else:
                inputs.append(replace(one, sets=one.sets | types, likely=(usual,)))
        inputs += [whole, *each]
    if "liquor.bpe" in positions:  # no unit states it
        inputs.append(given("liquor.bpe", ["liquor.bpe"], {"liquor.bpe"}))
    return [one for one in inputs if one.is_temperature or simulator.p[one.at].min() > 0]


def _between_given_temperatures(values: Iterable[Value]) -> dict[str, tuple[float, ...]]:
    """Temperatures, and the pressures that go with them, in the widest gaps between those given."""
    values = [value for value in values if not value.is_free]
    given = {float(v) for v in values if v.kind.name == kinds.TEMPERATURE.name}
    pressures = (float(v) for v in values if v.kind.name == kinds.PRESSURE.name and 1 < v < 3000)
    given |= set(map(water.saturation_temperature, pressures))
    gaps = sorted(pairwise(sorted(given)), key=lambda gap: gap[0] - gap[1])
    middles = tuple(sum(gap) / 2 for gap in gaps[:5])
    boiling = (t for t in middles if water.COLDEST < t < water.HOTTEST)
    return {
        kinds.TEMPERATURE.name: middles,
        kinds.PRESSURE.name: tuple(map(water.saturation_pressure, boiling)),
    }
