"""A solved plant as a graph, for the pictures and tables that are made from it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from evapflow.quantities import kinds
from evapflow.quantities.kinds import UnitSystem
from evapflow.quantities.messages import listed
from evapflow.readers import keys
from evapflow.report.text import label, quantity, words
from evapflow.simulation.solution import Solution
from evapflow.spec.schema import STREAMS
from evapflow.units import type_names
from evapflow.units.figures import name_of
from evapflow.units.ports import fluid_name
from evapflow.units.sources import Sink, Source

TRACE = 1e-9  # what smoothed equations leave where there is none, as of crystals in clear liquor
PIPEWORK = ("mixer", "splitter", "valve")
VACUUM = ("vacuum_pump", "ejector")
CONTROLS = ("split_range",)
CONDENSERS: tuple[str, ...] = ("surface_condenser", "barometric_condenser")
CONDENSERS += ("air_cooled_condenser", "evaporative_condenser", "cooling_tower")
IDLE = 1e-3  # kW
STREAM_FIGURES = {
    "flow": kinds.FLOW,
    "volume_flow": kinds.LIQUID_FLOW,
    "solids": kinds.SOLIDS,
    "concentration": kinds.CONCENTRATION,
    "baume": kinds.BAUME,
    "crystals": kinds.FRACTION,
    "air": kinds.FRACTION,
    "temperature": kinds.TEMPERATURE,
    "pressure": kinds.PRESSURE,
    "enthalpy": kinds.ENTHALPY,
}
# Ports whose name says nothing of what they carry.
_PLAIN_PORTS = ("out", "liquid", "cooled", "heated", "onward", "discharge")


class Network:
    """Units and streams by name. A stream's end is None where no unit is."""

    def __init__(self, solution: Solution, system: UnitSystem = "si") -> None:
        self.solution, self.system = solution, system
        self.flowsheet = solution.simulator.flowsheet
        self.units, self.lines = self.flowsheet.units, self.flowsheet.lines
        self._types = {name: set(type_names(unit)) for name, unit in self.units.items()}
        self._leave_out_idle_condensers()
        self.source = {s: _name(line.source) for s, line in self.lines.items()}
        self.destination = {s: _name(line.destination) for s, line in self.lines.items()}
        self.entering: dict[str | None, list[str]] = {unit: [] for unit in self.units}
        self.leaving: dict[str | None, list[str]] = {unit: [] for unit in self.units}
        for ends, streams in ((self.destination, self.entering), (self.source, self.leaving)):
            for stream in (stream for stream, unit in ends.items() if unit is not None):
                streams[ends[stream]].append(stream)

    def _leave_out_idle_condensers(self) -> None:
        """Every train has one, but under vapor recompression nothing may reach it."""
        if any(self.is_a(unit, *VACUUM) for unit in self.units):
            return
        for name in [unit for unit in self.units if self.is_a(unit, *CONDENSERS)]:
            unit, lines = self.units[name], self.lines.items()
            is_idle = abs(self.figure(name, "duty")) < IDLE
            if is_idle and all(
                line.destination is None for _, line in lines if line.source is unit
            ):
                self.units = {own: other for own, other in self.units.items() if other is not unit}
                self.lines = {
                    stream: replace(line, destination=None) if line.destination is unit else line
                    for stream, line in lines
                    if line.source is not unit and (line.source, line.destination) != (None, unit)
                }

    # Units

    def is_a(self, unit: str | None, *types: str) -> bool:
        return unit is not None and not self._types[unit].isdisjoint(types)

    def is_outside(self, unit: str | None) -> bool:
        return unit is None or isinstance(self.units[unit], Source | Sink)

    @cached_property
    def pipework(self) -> set[str]:
        return {unit for unit in self.units if self.is_a(unit, *PIPEWORK)}

    @cached_property
    def equipment(self) -> list[str]:
        """All that is not pipework, a control, or a way in or out."""
        others = (u for u in self.units if u not in self.pipework and not self.is_outside(u))
        return [unit for unit in others if not self.is_a(unit, *CONTROLS)]

    @cached_property
    def consumers(self) -> list[str]:
        return [unit for unit in self.units if self.is_a(unit, "consumer")]

    @cached_property
    def other_effects(self) -> str:
        """Sentences on the rows of a train's effects table that are not its own effects."""
        train = self.flowsheet.spec.train if self.flowsheet.spec else None
        rows = list(enumerate(self.effects, 1))[train.effects :] if train else []
        return " ".join(
            f"Effect {number} is the body named {listed(bodies)}." for number, bodies in rows
        )

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """The names that the user made up for units and ports, by their folded form."""
        if (spec := self.flowsheet.spec) is None:
            names = list(self.units)
        else:
            names = [name for name, settings in spec.units.items() if keys.match("type", settings)]
            names += spec.train.consumers if spec.train else ()
            ends = (
                end.partition(".") for text in spec.streams.values() for end in text.split("->")
            )
            junctions = [u for u in names if self.is_a(u if u in self.units else None, "splitter")]
            names += [port.strip() for unit, _, port in ends if keys.match(unit, junctions)]
        return {keys.fold(name): name for name in names if name not in STREAMS}

    def called(self, name: str) -> str:
        """A unit or a port in words, or as it was typed if the user named it."""
        return self._spellings.get(keys.fold(name)) or words(name)

    def spelled(self, stream: str) -> str:
        """A stream's name, with a splitter's outlet as it was typed."""
        unit, dot, port = stream.partition(".")
        is_branch = dot and unit == self.source[stream] and self.is_a(unit, "splitter")
        return f"{unit}.{self._spellings.get(port, port)}" if is_branch else stream

    @cached_property
    def body_of(self) -> dict[str, str]:
        """The body that each heating surface is part of."""
        pairs: dict[str, str] = {}
        for wall in (s for s in self.lines if self.fluid(s) == "heat"):
            surface, body = self.source[wall], self.destination[wall]
            is_pair = surface in self.equipment and body in self.equipment
            if is_pair and not {surface, body} & {*pairs, *pairs.values()}:
                pairs[str(surface)] = str(body)
        return pairs

    @cached_property
    def surface_of(self) -> dict[str, str]:
        return {body: surface for surface, body in self.body_of.items()}

    @cached_property
    def chests(self) -> dict[str, str]:
        """As `body_of`, without the heat pumps: they stand apart from the body that they heat."""
        return {s: body for s, body in self.body_of.items() if not self.is_a(s, "heat_pump")}

    @cached_property
    def effects(self) -> list[list[str]]:
        """The bodies of each row of the effects table."""
        return [[name_of(one.body) for one in effect] for effect in self.flowsheet.effects]

    @cached_property
    def stages(self) -> list[str]:
        """The stages of a multistage flash plant, hottest first."""
        stages = [unit for unit in self.units if self.is_a(unit, "flash_stage")]
        return sorted(stages, key=lambda stage: -self.figure(stage, "temperature"))

    def figure(self, unit: str, name: str) -> float:
        """A unit's figure in inside units; NaN if it has none by that name."""
        return self.solution.values.get(f"units.{unit}.{name}", float("nan"))

    def shown(self, unit: str, *names: str) -> list[str]:
        """Those of the figures that the unit has, with their units."""
        figures = self.units[unit].figures
        has = (name for name in names if name in figures)
        return [quantity(self.figure(unit, name), figures[name].kind, self.system) for name in has]

    # Streams

    def fluid(self, stream: str) -> str:
        return fluid_name(self.lines[stream].stream.fluid)

    def port(self, stream: str, entering: bool) -> str:
        """The name of the port that a stream enters by, or leaves by."""
        line = self.lines[stream]
        if entering and None not in (line.source, line.destination):
            return str(line.stream.port.arcs()[0].destination.parent_block().local_name)
        return str(line.stream.local_name)

    def state(self, stream: str, name: str) -> float:
        """A stream's figure in inside units; NaN if it has none by that name."""
        if name == "temperature" and self.fluid(stream) == "vapor":
            return self.solution.vapor_temperature(stream)
        return self.solution.values.get(f"streams.{stream}.{name}", float("nan"))

    def flow(self, stream: str) -> float:
        return 0.0 if self.fluid(stream) == "heat" else self.state(stream, "flow")

    def energy(self, stream: str) -> float:
        if self.fluid(stream) == "heat":
            return self.state(stream, "duty")
        return self.flow(stream) * self.state(stream, "enthalpy")

    def described(self, stream: str, *names: str) -> list[str]:
        """Some of a stream's figures, with their units."""
        states = ((self.state(stream, name), STREAM_FIGURES[name]) for name in names)
        return [quantity(v * (abs(v) > TRACE) + 0.0, kind, self.system) for v, kind in states]

    @cached_property
    def numbers(self) -> dict[str, int]:
        """What the diagram and the stream table call each stream: liquor first, as it flows."""
        found: dict[str, None] = {}
        for fluid in ("liquor", "vapor", "water"):
            waiting = dict.fromkeys(s for s in self.lines if self.fluid(s) == fluid)
            while waiting:
                stream = next(self._next_in_line(waiting, found))
                found[stream] = waiting.pop(stream)
        return {stream: number for number, stream in enumerate(found, 1)}

    def _next_in_line(self, waiting: dict[str, None], found: dict[str, None]) -> Iterator[str]:
        """The last stream's own way on; else one that waits for no other; in a loop, any."""

        def is_ready(stream: str) -> bool:
            return not any(s in waiting for s in self.entering.get(self.source[stream], ()))

        if (last := next(reversed(found), None)) and (unit := self.destination[last]):
            onward = [stream for stream in self.leaving[unit] if stream in waiting]
            onward = [s for s in onward if is_ready(s) or not self.is_a(unit, "mixer")]
            yield from sorted(onward, key=lambda s: abs(self.flow(s) - self.flow(last)))
        yield from filter(is_ready, waiting)
        reached = {self.destination[stream] for stream in found}
        yield from (stream for stream in waiting if self.source[stream] in reached)
        yield from waiting

    def path(self, stream: str, downstream: bool = True) -> list[str]:
        """A stream and those beyond it to the end of the pipework, keeping to the largest flow."""
        ends = self.destination if downstream else self.source
        onward = self.leaving if downstream else self.entering
        streams, passed = [stream], set()
        while (unit := ends[streams[-1]]) in self.pipework and unit not in passed:
            passed.add(unit)
            streams.append(max(onward[unit], key=self.flow))
        return streams

    def follow(self, stream: str, downstream: bool = True) -> str:
        return self.path(stream, downstream)[-1]

    def title(self, stream: str) -> str:
        """What to call a stream where it enters or leaves the plant."""
        source, destination = self.source[stream], self.destination[stream]
        port = self.lines[stream].stream.local_name
        if stream not in (source, destination, f"{source or destination}.{port}"):
            return stream  # the user's own name for it
        if stream in (source, destination):
            return self._spellings.get(keys.fold(stream)) or label(stream)
        passed = set()
        while port.startswith(_PLAIN_PORTS) and source is not None and source not in passed:
            passed.add(source)
            alike = [s for s in self.entering[source] if self.fluid(s) == self.fluid(stream)]
            if self.fluid(stream) != "water" or not alike:
                break
            before = min(alike, key=lambda s: abs(self.flow(s) - self.flow(stream)))
            port, source = self.lines[before].stream.local_name, self.source[before]
        return words(self.fluid(stream)) if port.startswith(_PLAIN_PORTS) else self.called(port)


def _name(unit: object) -> str | None:
    return None if unit is None else name_of(unit)
