"""What a diagnosis needs to know of a plant, whatever its numbers. A sweep asks at every point."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from weakref import WeakKeyDictionary, proxy

import numpy as np

from evapflow.flowsheet.flowsheet import Line
from evapflow.flowsheet.liquor_paths import ends_of
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput, find_inputs, matching
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solution import tidy
from evapflow.solver.batch_kernel import BatchKernel
from evapflow.solver.kernel import Indices, Mask, Matrix
from evapflow.units import Body, Splitter, Steam, Unit
from evapflow.units.ports import Liquid, fluid_name

TRAIN = ("chest_temperature", "saturation_temperature", "temperature", "bpe", "duty")

Train = dict[str, list[float]]


class Outline:
    def __init__(self, simulator: Simulator) -> None:
        self._simulator, self.flowsheet = proxy(simulator), simulator.flowsheet
        system = simulator.system
        # Where each variable's value lies in x and p end to end, by its id.
        self.places = {id(var): at for var, at in system.x_index.items()}
        self.given = {id(var): len(system.unknowns) + at for var, at in system.p_index.items()}
        self.places |= self.given
        # One that is given in another measure has its value once that is solved.
        restated = {self.places.get(id(own.expr)) for own in self.flowsheet.restated.values()}
        self.given |= {var: at for var, at in self.places.items() if at in restated}
        self.units: Callable[..., list[Unit]] = cache(self._units)
        self.matching = cache(self._matching)

    def _units(self, *types: type) -> list[Unit]:
        return [unit for unit in self.flowsheet.units.values() if isinstance(unit, types)]

    @cached_property
    def inputs(self) -> list[AdjustableInput]:
        return find_inputs(self._simulator)

    def _matching(self, patterns: Iterable[str]) -> list[AdjustableInput]:
        return matching(self.inputs, patterns)

    @cached_property
    def steam_users(self) -> list[Unit]:
        """The units that live steam reaches, past any splitter."""
        users: list[Unit | None] = [*self.units(Steam)]
        for unit in users:
            if isinstance(unit, Steam | Splitter):
                users += [line.destination for line in self.leaving(unit)]
        return [u for u in users if u is not None and not isinstance(u, Steam | Splitter)]

    def leaving(self, unit: Unit) -> list[Line]:
        return [line for line in self.flowsheet.lines.values() if line.source is unit]

    @cached_property
    def is_only_way_out(self) -> bool:
        """Whether all liquor leaves by one stream."""
        lines = self.flowsheet.lines.values()
        return sum(k.leaves and fluid_name(k.stream.fluid) == "liquor" for k in lines) == 1

    @cached_property
    def ends(self) -> tuple[Liquid, Liquid] | None:
        """The feed and the product, in a plant that boils and has one of each."""
        units = list(self.flowsheet.units.values())
        feeds, products, side_streams = ends_of(units)
        boils = any(not isinstance(unit.evaporated, float) for unit in units)
        is_simple = all(len(end) == 1 and isinstance(end[0], Liquid) for end in (feeds, products))
        return (feeds[0], products[0]) if boils and is_simple and not side_streams else None

    @cached_property
    def vapor_flows(self) -> Indices:
        """The place of each body's."""
        return np.array([self.places.get(id(b.vapor.flow), -1) for b in self.units(Body)], int)

    def trains(self, x: Matrix, p: Matrix) -> list[Train]:
        """For each point, each of `TRAIN` at every effect."""
        shape = len(x), len(TRAIN), len(self.flowsheet.tables["effects"])
        columns = tidy(self._trains(x, p)[0].reshape(shape))
        return [dict(zip(TRAIN, own, strict=True)) for own in columns]

    @cached_property
    def _trains(self) -> BatchKernel:
        system, effects = self._simulator.system, self.flowsheet.tables["effects"]
        column = system.translate.column(row[name].expr for name in TRAIN for row in effects)
        return BatchKernel([system.x, system.p], [column])

    @cached_property
    def is_direct(self) -> Mask:
        """The requirements that follow from the given values, with no balances between."""
        square = self._simulator.square
        return ~square.reading(square.newton.coupled)


_KNOWN = WeakKeyDictionary[Simulator, Outline]()


def outline_of(simulator: Simulator) -> Outline:
    if simulator not in _KNOWN:
        _KNOWN[simulator] = Outline(simulator)
    return _KNOWN[simulator]
