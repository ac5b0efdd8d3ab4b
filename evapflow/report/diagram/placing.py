"""Where equipment stands: effects in one long row from hot to cold, the rest above and below.

The row is later cut into lengths that fit a page, so room is left around each cut.
"""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from string import ascii_lowercase

from evapflow.errors import CaseError
from evapflow.quantities.kinds import AREA
from evapflow.report.diagram.grid import STEP
from evapflow.report.drawing import paragraph
from evapflow.report.network import CONDENSERS, VACUUM, Network
from evapflow.report.text import quantity, words
from evapflow.units.shapes import Box, Item, bounds, moved
from evapflow.units.symbols import ABOVE, BELOW, EFFECT, Symbol, fitted

LONGEST_ROW = 1100  # with its ends, about the width of a page on its side
CUT_ROOM = 170
MAIN_LEVEL = 50  # of a symbol in the main row that is drawn about its middle
_PULL = {"heat": 0, "vapor": 1}  # which of its streams decides where a unit stands
PIPE_ROOM = 110  # between two stations, if pipework leads off there


@dataclass(frozen=True)
class Station:
    """A symbol in its place. An effect's heating surface is part of its body's station."""

    symbol: Symbol
    inscription: list[Item]
    caption: list[Item]
    x: int = 0
    y: int = 0

    @property
    def items(self) -> list[Item]:
        return moved([*self.symbol.shapes, *self.inscription, *self.caption], self.x, self.y)

    @cached_property
    def boxes(self) -> list[Box]:
        """That of the symbol, then that of the caption."""
        parts = (self.symbol.shapes, self.caption)
        return [bounds(part).moved(self.x, self.y) for part in parts if part]

    @property
    def box(self) -> Box:
        return Box.around(self.boxes)


class Floor:
    """`stations` by unit, `main` the box around the main row, and `cuts` the x of each cut."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.stations: dict[str, Station] = {}
        self.cuts: list[int] = []
        drawn = [unit for unit in network.equipment if unit not in network.chests]
        self._line_up(self._main_row(drawn))
        boxes = [station.boxes[0] for station in self.stations.values()]
        self.main = Box.around(boxes or [Box(0, 0, 0, 0)])
        waiting = [unit for unit in drawn if unit not in self.stations]
        while waiting:
            wishes = ((unit, x) for unit in waiting if (x := self._beside(unit)) is not None)
            unit, x = next(wishes, (waiting[0], _snap(self.main.right)))
            waiting.remove(unit)
            self._settle(unit, x)

    def station_of(self, unit: str | None) -> Station | None:
        return self.stations.get(self.network.chests.get(unit or "", unit or ""))

    def reached_by(self, stream: str, downstream: bool) -> Station | None:
        """The station at the far end of a stream's pipework."""
        ends = self.network.destination if downstream else self.network.source
        return self.station_of(ends[self.network.follow(stream, downstream)])

    def _main_row(self, drawn: list[str]) -> list[str]:
        network = self.network

        def coldness(unit: str) -> float:
            saturation = network.figure(unit, "saturation_temperature")
            return 0 if math.isnan(saturation) else -round(saturation, 3)

        row = sorted([*network.body_of.values(), *network.stages], key=coldness)
        if row and row[0] in network.stages:  # the brine heater heads the stages
            before = (network.source[network.follow(s, False)] for s in network.entering[row[0]])
            row[:0] = [str(unit) for unit in before if network.is_a(unit, "heater")][:1]
        condensers = [unit for unit in drawn if network.is_a(unit, *CONDENSERS)]
        return row + sorted(condensers, key=coldness) if row else drawn

    def _line_up(self, row: list[str]) -> None:
        stations = [self._station(unit) for unit in row]
        steps = []
        for n, station in enumerate(stations):
            is_busy = any(map(self._has_pipework, row[n : n + 2]))
            gap = max(station.symbol.gap, PIPE_ROOM * is_busy)
            steps.append(_snap(max(station.boxes[0].width + gap, station.box.right + 80)))
        length = sum(steps) / (math.ceil(sum(steps) / LONGEST_ROW) or 1)
        x = 0
        for n, (unit, station) in enumerate(zip(row, stations, strict=True)):
            if n and sum(steps[:n]) + steps[n] / 2 > length * (len(self.cuts) + 1):
                self.cuts.append(_snap(x - steps[n - 1] / 2 + CUT_ROOM / 2 + 5))
                x += CUT_ROOM
            self.stations[unit] = replace(
                station, x=x, y=0 if station.symbol.inscribed else MAIN_LEVEL
            )
            x += steps[n]

    def _has_pipework(self, unit: str) -> bool:
        network = self.network
        neighbors = [network.source[stream] for stream in network.entering[unit]]
        neighbors += [network.destination[stream] for stream in network.leaving[unit]]
        return not network.pipework.isdisjoint(neighbors)

    def _beside(self, unit: str) -> int | None:
        """Just before what its vapor goes to or after where it comes from; else so for liquids."""
        network = self.network
        if network.is_a(unit, *VACUUM):  # by the condenser, though no stream carries its air
            return _snap(self.main.right) + self._symbol(unit).aside
        ports = {network.port(s, entering=True): s for s in network.entering[unit]}
        ports |= {network.port(s, entering=False): s for s in network.leaving[unit]}
        if {"hot", "heated"} <= ports.keys() and (fed := self.reached_by(ports["heated"], True)):
            side = 1 if network.fluid(ports["hot"]) == "water" else -1  # condensate drains right
            return fed.x + side * self._symbol(unit).aside
        ways = [(s, True) for s in network.leaving[unit]]
        ways += [(s, False) for s in network.entering[unit]]
        for stream, downstream in sorted(ways, key=lambda way: _PULL.get(network.fluid(way[0]), 2)):
            if other := self.reached_by(stream, downstream):
                aside = self._symbol(unit).aside
                return other.x + (-aside if downstream else aside)
        return None

    def _settle(self, unit: str, x: int) -> None:
        """Take the free place nearest to `x` on the unit's level, or on one further out."""
        station = self._station(unit)
        level = station.symbol.level
        taken = [box.grown(20) for other in self.stations.values() for box in other.boxes]
        reach = _snap(station.box.width) + 60
        for y in count(level, 60 if level > 0 else -60):
            for shift in sorted(range(-reach, reach + 1, 10), key=abs):
                boxes = [box.moved(x + shift, y).grown(20) for box in station.boxes]
                whole = Box.around([boxes[0].grown(30), *boxes])
                is_cut = any(whole.left < cut < whole.right for cut in self.cuts)
                if not (is_cut or any(box.meets(other) for box in boxes for other in taken)):
                    self.stations[unit] = replace(station, x=x + shift, y=y)
                    return

    def _station(self, unit: str) -> Station:
        symbol, name = self._symbol(unit), words(unit)
        figures = self.network.shown(unit, *symbol.figures)
        if symbol.inscribed is None:
            return Station(symbol, [], _caption(symbol, name, figures))
        short = self._short_name(unit)
        for surface in (s for s, body in self.network.body_of.items() if body == unit):
            if not math.isnan(area := self.network.figure(surface, "area")):
                figures.append(quantity(area, AREA, self.network.system))
        inside = moved(paragraph(short, figures, "middle"), 0, symbol.inscribed)
        is_usual = re.fullmatch(r"(body|effect|stage)(_?\d+[a-z]?)?", unit)
        return Station(symbol, inside, [] if is_usual else _caption(symbol, name, []))

    def _symbol(self, unit: str) -> Symbol:
        network = self.network
        own = type(network.units[unit]).symbol
        if not isinstance(own, Symbol | None):
            raise CaseError("Its class's `symbol` must be a Symbol(...).", f"units.{unit}")
        if unit in network.body_of.values():
            own = own or EFFECT
        streams = network.entering[unit] + network.leaving[unit]
        level = ABOVE if "vapor" in map(network.fluid, streams) else BELOW
        return fitted(own, len(streams), level)

    def _short_name(self, unit: str) -> str:
        if unit in self.network.stages:
            return f"Stage {self.network.stages.index(unit) + 1}"
        for number, bodies in enumerate(self.network.effects, 1):
            if unit in bodies:
                letter = ascii_lowercase[bodies.index(unit) % 26] * (len(bodies) > 1)
                return f"Effect {number}{letter}"
        return ""


def _caption(symbol: Symbol, name: str, figures: list[str]) -> list[Item]:
    """Off the upper right corner, which no nozzle faces."""
    text = paragraph(name, figures, "start")
    box = bounds(symbol.shapes)
    return moved(text, min(box.right, 18), box.top - 6 - bounds(text).bottom)


def _snap(length: float) -> int:
    return STEP * round(length / STEP)
