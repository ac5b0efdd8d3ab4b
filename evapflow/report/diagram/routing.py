"""Running each pipe from nozzle to nozzle, to a tee on another pipe, or out of the plant."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from evapflow.report.diagram.effort import Effort
from evapflow.report.diagram.grid import HEADINGS, STEP, Cell, Grid, Joint, cells_in, heading_of
from evapflow.report.diagram.pipes import Pipe, join_into_pipes, manifold
from evapflow.report.diagram.placing import Floor
from evapflow.report.diagram.tags import signboard
from evapflow.report.network import Network
from evapflow.units.shapes import Box, Item, bounds, moved
from evapflow.units.symbols import DOWN, LEFT, RIGHT, UP, Heading

CLEARANCE = 14  # pixels around a symbol
SETTING_OUT, SIGN_TRIAL = 30, 2  # steps of effort: for each stream, and to try a place for a sign
OUTWARD = 0.5  # the pull on an open end, for each cell that it lies within the plant
SPACINGS = (4, 3, 2, 1, 0)  # cells between the stops of a pipe: the most that there is room for
# The cost, in cells, of a pipe's open end for each way that it may point.
ASKEW = {
    "liquor": {DOWN: 0, LEFT: 0, RIGHT: 0, UP: 25},
    "vapor": {DOWN: 25, LEFT: 4, RIGHT: 4, UP: 0},
    "condensate": {DOWN: 0, LEFT: 30, RIGHT: 30, UP: 60},
    "water": {DOWN: 0, LEFT: 25, RIGHT: 8, UP: 50},
}

Tee = tuple[Pipe, int, int]  # the pipe that it is on, the stop, and the position along the pipe


class HemmedInError(Exception):
    """What is already drawn leaves no way for a stream's pipe."""

    def __init__(self, stream: str) -> None:
        self.stream = stream


class Piping:
    """`pipes` with their cells, and the `signs` at their open ends.

    The pipes that start with the streams in `first` are run first, with those they tee into.
    """

    def __init__(
        self, network: Network, floor: Floor, effort: Effort, first: Sequence[str]
    ) -> None:
        self.network, self.floor = network, floor
        self.grid = Grid(floor.cuts, effort)
        effort.spend(SETTING_OUT * len(network.lines))
        self.signs: list[list[Item]] = []
        self.signed: list[str] = []  # the stream of each sign
        for station in floor.stations.values():
            for box, margin in zip(station.boxes, (CLEARANCE, 6), strict=False):
                self.grid.block(box.grown(margin))
        self.pipes = join_into_pipes(floor)
        self._host: dict[str | None, Pipe] = {}  # the pipe that brings each junction into being
        for pipe in self.pipes:
            self._host |= {
                u: pipe for u in pipe.stops if u in network.pipework and u not in self._host
            }
        self._mouths = {pipe: set(self._mouths_of(pipe)) for pipe in self.pipes}
        self.grid.mouths.update(cell for cells in self._mouths.values() for cell in cells)
        waiting = sorted(self.pipes, key=self._urgency)
        for stream in reversed(first):
            urgent = self._with_hosts(next(p for p in waiting if stream in p.streams))
            waiting.sort(key=lambda pipe: pipe not in urgent)
        while waiting:
            waiting.remove(pipe := next(filter(self._can_run, waiting)))
            self._run(pipe)
        for pipe in self.pipes:
            self._mark_the_rest(pipe)

    def _mouths_of(self, pipe: Pipe) -> Iterator[Cell]:
        for joint in (*self._nozzles(pipe, 0), *self._nozzles(pipe, -1)):
            (x, y), (dx, dy) = joint.cells[-1], joint.heading
            yield from ((x + n * dx, y + n * dy) for n in (1, 2))

    def _urgency(self, pipe: Pipe) -> tuple[float, ...]:
        """Pipes within the plant go first, the short before the long, and so run straightest."""
        a, b = (self.floor.station_of(pipe.stops[end]) for end in (0, -1))
        span = abs(a.x - b.x) + 2 * abs(a.y - b.y) if a and b else math.inf
        open_ends = sum(self._is_open(pipe, end) for end in (0, -1))
        is_drain = pipe.stops[0] in self.network.chests  # it leaves sideways, so can go anywhere
        return open_ends, pipe.fluid == "water", span, is_drain

    def _is_open(self, pipe: Pipe, end: int) -> bool:
        """Whether an end is free to lie anywhere: the outside, or a junction not yet drawn."""
        unit = pipe.stops[end]
        return self.network.is_outside(unit) or self._host.get(unit) is pipe

    def _hosts(self, pipe: Pipe) -> set[Pipe]:
        """The pipes that its ends tee into."""
        return {self._host.get(pipe.stops[end], pipe) for end in (0, -1)} - {pipe}

    def _with_hosts(self, pipe: Pipe) -> set[Pipe]:
        """A pipe, and all that must be run before it."""
        found = {pipe}
        while more := {host for known in found for host in self._hosts(known)} - found:
            found |= more
        return found

    def _can_run(self, pipe: Pipe) -> bool:
        return all(host.cells for host in self._hosts(pipe))

    def _run(self, pipe: Pipe) -> None:
        self.grid.mouths.subtract(self._mouths[pipe])
        starts, ends = self._joints(pipe, 0), self._joints(pipe, -1)
        if starts and ends:
            cells = self.grid.join(list(starts), list(ends), self._keeps_high(pipe))
        elif ends:
            cells = self._lead_out(pipe, 0, list(ends))[::-1]
        else:
            cells = self._lead_out(pipe, -1, list(starts) or [self._fresh_start(pipe)])
        if not cells:
            raise HemmedInError(pipe.streams[0])
        pipe.lay(cells)
        self.grid.occupy(cells)
        for joints, cell in ((starts, cells[0]), (ends, cells[-1])):
            tee = next((tee for joint, tee in joints.items() if joint.cells[0] == cell), None)
            if tee is not None:
                host, stop, at = tee
                host.marks[stop].append(at)

    def _keeps_high(self, pipe: Pipe) -> bool:
        return pipe.fluid == "vapor" or self.network.port(pipe.streams[-1], True) == "spray"

    def _joints(self, pipe: Pipe, end: int) -> dict[Joint, Tee | None]:
        """Where an end may be, each with its tee if it is one."""
        if self._is_open(pipe, end):
            return {}
        if pipe.stops[end] not in self.network.pipework:
            return dict.fromkeys(self._nozzles(pipe, end))
        options = (dict(self._tees(pipe.stops[end], spacing)) for spacing in SPACINGS)
        if not (tees := next(filter(None, options), None)):
            raise HemmedInError(pipe.streams[0])
        return dict(tees)

    def _nozzles(self, pipe: Pipe, end: int) -> list[Joint]:
        unit, stream = pipe.stops[end], pipe.streams[end]
        if (station := self.floor.station_of(unit)) is None:
            return []
        way = "in" if end else "out"
        port = self.network.port(stream, entering=bool(end))
        if unit in self.network.chests and port != "vent":
            port = f"chest {way}"
        nozzles = station.symbol.nozzles
        every = [nozzle for choices in nozzles.values() for nozzle in choices]
        for choices in (nozzles.get(port, nozzles.get(way, ())), nozzles.get("", ()), every):
            joints = [
                self.grid.way_out(((station.x + x) // STEP, (station.y + y) // STEP), heading)
                for x, y, heading in choices
            ]
            if unused := [joint for joint in joints if joint.cells[0] not in self.grid.pipes]:
                return unused
        return joints

    def _tees(self, junction: str | None, spacing: int) -> Iterator[tuple[Joint, Tee]]:
        grid = self.grid
        hosts = [pipe for pipe in self.pipes if pipe.cells and junction in pipe.stops]
        if spacing and manifold(self.floor, junction):  # each branch comes off the header itself
            hosts = [self._host[junction]]
        for host in hosts:
            stop = host.stops.index(junction)
            for at in host.room_for(stop, spacing):
                cell = host.cells[at]
                is_apart = all(abs(at - other) >= 2 for other in host.marks[stop])
                is_plain = grid.pipes[cell] == 1 and cell not in grid.blocked
                if not spacing or (is_apart and is_plain and cell[0] not in grid.near_cut):
                    along = [heading_of(cell, near) for near in host.cells[max(at - 1, 0) : at + 2]]
                    for heading in (h for h in HEADINGS if h not in along):
                        yield Joint((cell,), heading), (host, stop, at)

    def _lead_out(self, pipe: Pipe, end: int, starts: list[Joint]) -> list[Cell]:
        """Run to the nearest place, clear of the main row, with room for the stream's sign."""
        sign = signboard(self.network, pipe.streams[end])
        size, main = bounds(sign), self.floor.main
        keep_out = Box(main.left - 20, main.top - 30, main.right + 20, main.bottom + 50)
        near = Box.around(_box_at(start.cells[-1]) for start in starts)
        near = near.grown(STEP * (2 + (SPACINGS[0] + 1) * (len(pipe.stops) - 2)))
        if served := [x for stop in pipe.stops for x in manifold(self.floor, stop).values()]:
            # A header runs past all that it serves, to the end opposite its own station.
            span = Box(min(served) - 80, -math.inf, max(served) + 80, math.inf)
            is_left = near.left + near.right < span.left + span.right
            near = replace(span, left=-math.inf) if is_left else replace(span, right=math.inf)

        is_drain = self.network.port(pipe.streams[end], entering=False) == "condensate"
        askew = ASKEW["condensate" if is_drain and pipe.fluid == "water" else pipe.fluid]
        plant = self.floor.whole.grown(40)
        if askew is ASKEW["condensate"] and starts[0].cells[0][1] > 0:  # it drains downward
            keep_out, plant = replace(keep_out, top=-math.inf), replace(plant, top=-math.inf)

        def distance(x: int, y: int, _: Heading) -> float:
            """To where a sign may stand, with a pull toward the open ground around the plant."""
            least = max(_depth(near, x, y), _depth(keep_out, x, y))
            return least + OUTWARD * _depth(plant, x, y)

        @cache
        def toll(cell: Cell, heading: Heading) -> float | None:
            if _box_at(cell).meets(near):
                return None
            self.grid.effort.spend(SIGN_TRIAL)
            if (place := _beyond(cell, heading, size)).meets(keep_out):
                return None
            behind = cell[0] - heading[0], cell[1] - heading[1]
            is_clear = self.grid.is_open(cell) and self.grid.is_open(behind)
            is_clear = is_clear and self.grid.is_clear(place.grown(7))
            # A sign must not stand in front of a nozzle whose pipe is yet to come.
            is_clear = is_clear and not any(map(self.grid.mouths.get, cells_in(place.grown(7))))
            return askew[heading] if is_clear else None

        for cells in self.grid.search(starts, toll, self._keeps_high(pipe), distance):
            self.grid.effort.spend(len(cells) // 4)
            heading = heading_of(*cells[-2:])
            place = _beyond(cells[-1], heading, size).grown(6)
            is_straight = len(set(map(heading_of, cells[-4:], cells[-3:]))) == 1
            if is_straight and not any(place.meets(_box_at(cell)) for cell in cells):
                self._put_up(pipe.streams[end], sign, cells[-1], heading)
                return cells
        return []

    def _fresh_start(self, pipe: Pipe) -> Joint:
        """A pipe that meets no equipment starts below everything else."""
        lowest = max((y for _, y in (*self.grid.blocked, *self.grid.pipes)), default=0)
        sign = signboard(self.network, pipe.streams[0])
        cell = -10, lowest + 4 + int(bounds(sign).height) // STEP
        self._put_up(pipe.streams[0], sign, cell, LEFT)
        return Joint((cell,), RIGHT)

    def _put_up(self, stream: str, sign: list[Item], cell: Cell, heading: Heading) -> None:
        size = bounds(sign)
        place = _beyond(cell, heading, size)
        self.signed.append(stream)
        self.signs.append(moved(sign, place.left - size.left, place.top - size.top))
        self.grid.block(place.grown(6))
        self.grid.block(_box_at(cell).grown(STEP))  # no other pipe crosses the open end

    def _mark_the_rest(self, pipe: Pipe) -> None:
        """Give each stop that nothing tees into, such as a valve, a place on a straight."""
        for stop in (n for n, marks in enumerate(pipe.marks) if not marks):
            room = next(filter(None, (pipe.room_for(stop, spacing) for spacing in SPACINGS)))
            middle = room[len(room) // 2]
            best = min(room, key=lambda at: (not self.is_straight(pipe, at), abs(at - middle)))
            pipe.marks[stop].append(best)

    def is_straight(self, pipe: Pipe, at: int) -> bool:
        """Whether a position and both its neighbors are in line, in the open, and on no other."""
        cells = pipe.cells[max(at - 1, 0) : at + 2]
        in_line = len(cells) == 3 and heading_of(*cells[:2]) == heading_of(*cells[1:])
        is_alone = all(self.grid.pipes[c] == 1 and c[0] not in self.grid.near_cut for c in cells)
        return in_line and is_alone and pipe.cells[at] not in self.grid.blocked


def _box_at(cell: Cell) -> Box:
    return Box(cell[0] * STEP, cell[1] * STEP, cell[0] * STEP, cell[1] * STEP)


def _depth(box: Box, x: int, y: int) -> float:
    """How many cells a cell lies inside a box."""
    x, y = x * STEP, y * STEP
    return max(0, min(x - box.left, box.right - x, y - box.top, box.bottom - y)) / STEP


def _beyond(cell: Cell, heading: Heading, size: Box) -> Box:
    """Where a sign of some size stands, just past the end of its pipe."""
    x = cell[0] * STEP + heading[0] * (size.width / 2 + 7)
    y = cell[1] * STEP + heading[1] * (size.height / 2 + 7)
    return Box(x - size.width / 2, y - size.height / 2, x + size.width / 2, y + size.height / 2)
