"""A solved flowsheet, as numbers under the keys that users see."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from evapflow.errors import SolveError
from evapflow.flowsheet.flowsheet import Line
from evapflow.garbage import collection_paused
from evapflow.properties.algebra import Expr
from evapflow.quantities.messages import Sentence
from evapflow.readers.plain import Json
from evapflow.simulation.capacity import Capacity, capacity_of
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.warnings import Raised, merged, raised_by
from evapflow.solver.kernel import Vector
from evapflow.spec.schema import FORMAT
from evapflow.units.components import AIR, group_of
from evapflow.units.figures import Figure
from evapflow.units.ports import Matter, Vapor

TRACE_FED = 1e-6  # of the mass, the least that a component's gap is measured against
BALANCE = 1e-8  # the widest gap in a plant's balances that counts as closed


@dataclass(frozen=True)
class Solution:
    """One point of a compiled flowsheet. Each part is worked out when first asked for."""

    simulator: Simulator
    x: Vector
    p: Vector
    others: tuple[Vector, ...] = ()  # the other steady states

    @cached_property
    def values(self) -> dict[str, float]:
        """Every figure of the tables in inside units, by dotted key."""
        numbers = tidy(self.simulator.evaluate_figures(self.x, self.p))
        return dict(zip(self.simulator.figures, numbers, strict=True))

    def value(self, expr: Expr) -> float:
        """Any expression of the model, in inside units."""
        return float(self.simulator.system.evaluator([expr])(self.x, self.p)[0])

    def summary(self) -> Json:
        table = self.simulator.flowsheet.tables["summary"]
        numbers = tidy(self.simulator.evaluate_summary(self.x, self.p))
        return dict(map(_entry, table, table.values(), numbers))

    @cached_property
    def warnings(self) -> list[Sentence]:
        """A sentence for each thing to beware of. Units that share a warning share a sentence."""
        return [*self.other_states, *merged(self.raised).values(), *self.simulator.flowsheet.notes]

    @property
    def other_states(self) -> list[Sentence]:
        return self.simulator.steady_states.warnings(self.x, self.others) if self.others else []

    @cached_property
    def raised(self) -> list[Raised]:
        numbers = self.simulator.evaluate_warnings(self.x, self.p)
        return raised_by(self.simulator.flowsheet.warnings, numbers)

    @property
    def periods(self) -> "Mapping[str, Solution]":
        return {}

    @cached_property
    def capacity(self) -> Capacity | None:
        system = self.simulator.system
        if system.unsupported or not system.is_square:
            return None
        return capacity_of(self.simulator, self.x, self.p, self.values)

    @cached_property
    def work_and_loss(self) -> dict[str, list[float]]:
        """The work or bought heat that each unit takes in, and the heat that it loses, kW."""
        rows = self.simulator.evaluate_outside_energy(self.x, self.p).reshape(-1, 2).tolist()
        return dict(zip(self.simulator.flowsheet.units, rows, strict=True))

    @property
    def gas_burnt(self) -> float:
        """The fuel and oxygen that burners turn to water, kg/s."""
        units = self.simulator.flowsheet.units
        return sum(self.values.get(f"units.{name}.water_formed", 0.0) for name in units)

    @cached_property
    def crossings(self) -> dict[str, list[tuple[Line, float]]]:
        """What each stream carries across the plant's boundary: mass, components and energy."""
        carried_as = self.simulator.flowsheet.components.balanced | {"energy": "enthalpy"}
        rates = {what: list[tuple[Line, float]]() for what in ("mass", *carried_as)}
        for name, line in self.simulator.flowsheet.lines.items():
            if isinstance(line.stream, Matter) and (line.enters or line.leaves):
                per_kg = (self.values.get(f"streams.{name}.{n}", 0.0) for n in carried_as.values())
                for carried, share in zip(rates.values(), (1, *per_kg), strict=True):
                    carried.append((line, self.values[f"streams.{name}.flow"] * share))
        return rates

    @cached_property
    def balance(self) -> dict[str, float]:
        """What enters less what leaves, summed from the streams.

        The gap is a fraction of the feed, steam and work alone: cooling water would dwarf it.
        """
        gaps, sizes = {}, {}
        for what, rates in self.crossings.items():
            outside = [w - lost for w, lost in self.work_and_loss.values()] * (what == "energy")
            outside += [-self.gas_burnt] * (what == AIR)
            fed = [rate for line, rate in rates if line.enters and line.source is not None]
            fed = fed if what != AIR else [rate for line, rate in rates if line.enters]
            gaps[what] = sum([*outside, *(r * (line.enters - line.leaves) for line, r in rates)])
            sizes[what] = sum(map(abs, outside + fed))
        for name in self.simulator.flowsheet.components.balanced:  # there may be none of it
            sizes[name] = max(sizes[name], TRACE_FED * sizes["mass"])
        return {what: abs(gap) / (sizes[what] or 1) for what, gap in gaps.items()}

    def vapor_temperature(self, stream: str) -> float:
        vapor = cast(Vapor, self.simulator.flowsheet.lines[stream].stream)
        names = "saturation_temperature", "enthalpy", AIR
        state = (self.values.get(f"streams.{stream}.{name}", 0.0) for name in names)
        return cast(float, vapor.temperature_from(*state))

    def check_balances(self) -> None:
        for what, gap in self.balance.items():
            if not gap <= BALANCE:
                fix = "If the plant has a unit of your own, check its balances."
                raise SolveError(f"The {what} balance is open by {gap:.1e}. {fix}", "failed")

    @collection_paused()
    def to_dict(self) -> Json:
        return self.tables() | ({"capacity": self.capacity.to_dict()} if self.capacity else {})

    def tables(self) -> Json:
        """The result without the study of its capacity, which needs the solver."""
        flowsheet = self.simulator.flowsheet
        result: Json = {"status": "solved", "format": FORMAT, "name": flowsheet.name}
        result |= _fill(flowsheet.tables, iter(self.values.values()))
        for name, line in flowsheet.lines.items():
            if isinstance(line.stream, Vapor):
                result["streams"][name]["temperature_C"] = self.vapor_temperature(name)
        return result | {"balance": dict(self.balance), "warnings": list(map(str, self.warnings))}


class Reconciled(Solution):
    """A fitted state. What a fit holds fixed does not limit the plant, so this has no capacity."""

    capacity = None


def _fill(table: Mapping[str, object], numbers: Iterator[float]) -> Json:
    """The tables, with each figure replaced by the next number."""

    def inside(item: object) -> object:
        if isinstance(item, list):
            return list(map(inside, item))
        return _fill(item, numbers) if isinstance(item, dict) else item

    filled: Json = {}
    for name, item in table.items():
        if not isinstance(item, Figure):
            filled[name] = inside(item)
        elif group := group_of(name):
            own = _entry(name.removeprefix(f"{group}."), item, next(numbers))
            filled.setdefault(group, {}).update([own])
        else:
            filled.update([_entry(name, item, next(numbers))])
    return filled


def tidy(numbers: Vector) -> list:
    """A shut valve passes nothing, not rounding error."""
    return np.where(np.abs(numbers) < 1e-13, 0.0, numbers).tolist()


def _entry(name: str, figure: Figure, number: float) -> tuple[str, float | None]:
    return name + figure.kind.suffix, figure.kind.result(number) if math.isfinite(number) else None
