"""Drawing routed pipes with their arrows and tags, and cutting the long row into parts."""

from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, pairwise
from string import ascii_uppercase

from evapflow.report.diagram.grid import STEP, Boxes, Cell, cells_in, heading_of
from evapflow.report.diagram.pipes import Pipe
from evapflow.report.diagram.routing import Piping
from evapflow.report.diagram.stations import station_for
from evapflow.report.diagram.tags import TITLE, WIDTHS, key, note, signboard, tag
from evapflow.report.drawing import COLORS, Drawing
from evapflow.report.network import Network
from evapflow.units.shapes import (
    PAPER,
    Box,
    Item,
    Label,
    Point,
    Shape,
    bounds,
    circle,
    moved,
    polyline,
)
from evapflow.units.symbols import VALVE, Heading

ARROWS_APART = 14  # cells
MOST_TRIED = 60  # places for a tag


@dataclass(frozen=True)
class Group:
    """Items that show one unit, one stream, or neither. `text` writes the last of their labels for
    another answer of the same plant, so that it need not be laid out again."""

    items: list[Item]
    unit: str = ""
    stream: str = ""
    text: Callable[[Network], list[Item]] | None = None


def drawings_of(rows: list[list[Group]]) -> list[Drawing]:
    parts = [[item for group in row for item in group.items] for row in rows]
    width = max(Drawing(TITLE, items).box.width for items in parts)
    return [Drawing(TITLE, items, width) for items in parts]


class Draft:
    def __init__(self, piping: Piping) -> None:
        self.piping, self.network, self.grid = piping, piping.network, piping.grid
        self.cuts = piping.floor.cuts
        self.pipes = sorted(piping.pipes, key=lambda pipe: list(WIDTHS).index(pipe.fluid))
        # By captions and signs, and then by what is drawn on and beside the pipes.
        self.taken = Boxes(box for s in piping.floor.stations.values() for box in s.boxes[1:])
        self.taken.add(map(bounds, piping.signs))
        self.lowest = {cell: pipe for pipe in self.pipes[::-1] for cell in pipe.cells[1:-1]}
        self.flags = sorted(cell for cell in self.grid.pipes if cell[0] * STEP in self.cuts)

    def parts(self) -> list[Drawing]:
        return drawings_of(self.rows())

    def rows(self) -> list[list[Group]]:
        """What each part holds, from the bottom layer up."""
        groups = [
            Group(station.items, unit=unit, text=partial(_station_text, unit))
            for unit, station in self.piping.floor.stations.items()
        ]
        for layer in (self._runs, self._crossings, self._fittings):
            groups += [Group(items) for pipe in self.pipes for items in layer(pipe)]
        pipes = self.pipes[::-1]  # liquor has the first choice of room
        groups += [group for pipe in pipes for group in self._tags(pipe)]
        groups += [Group(items) for pipe in pipes for items in self._arrows(pipe)]
        groups += [
            Group(sign, stream=stream, text=partial(signboard, stream=stream))
            for stream, sign in zip(self.piping.signed, self.piping.signs, strict=True)
        ]
        rows: list[list[Group]] = [[] for _ in range(len(self.cuts) + 1)]
        for group in groups:
            rows[bisect(self.cuts, bounds(group.items).left)].append(group)
        box = bounds(item for group in rows[-1] for item in group.items)
        hint = "A line continues at the flag with the same letter." * bool(self.flags)
        has_valves = any(self.network.is_a(unit, "valve") for unit in self.network.pipework)
        rows[-1].append(
            Group(moved(key(self.network, hint, has_valves), box.left, box.bottom + 26))
        )
        return rows

    def courses(self) -> Iterator[tuple[int, str, list[Point]]]:
        """Where each stream runs: the number of the part, its name, and the corners of its line."""
        for pipe in self.pipes:
            for stream, (start, end) in zip(pipe.streams, pairwise(pipe.marks), strict=True):
                for part, cells in groupby(pipe.cells[min(start) : max(end) + 1], self._part):
                    if part is not None:
                        yield part, stream, _corners(list(cells))

    def _part(self, cell: Cell) -> int | None:
        in_cut = all(cell[0] + dx in self.grid.near_cut for dx in (-2, 2))
        return None if in_cut else bisect(self.cuts, cell[0] * STEP)

    def _runs(self, pipe: Pipe) -> Iterator[list[Item]]:
        """The pipe's line in each part, with a lettered flag on both sides of each cut."""
        runs = [list(cells) for part, cells in groupby(pipe.cells, self._part) if part is not None]
        for run in runs:
            points = _corners(run)
            if run is runs[-1]:  # it stops inside its arrowhead, to leave the tip sharp
                (x, y), (dx, dy) = points[-1], heading_of(*pipe.cells[-2:])
                points[-1] = x - 5 * dx, y - 5 * dy
            yield [_stroke(pipe, points)]
        for before, after in pairwise(runs):
            n = self.flags.index(((before[-1][0] + after[0][0]) // 2, after[0][1]))
            letter = ascii_uppercase[n % 26] + str(n // 26 or "")
            way = 1 if after[0] > before[-1] else -1
            for (x, y), side in ((before[-1], way), (after[0], -way)):
                yield moved(_flag(letter, way, COLORS[pipe.fluid]), x * STEP + 12 * side, y * STEP)

    def _crossings(self, pipe: Pipe) -> Iterator[list[Item]]:
        """Break each earlier pipe where this one passes over it."""
        for before, cell in pairwise(pipe.cells[:-1]):
            if self.lowest[cell] is not pipe:
                (x, y), (dx, dy) = _point(cell), heading_of(before, cell)
                gap = polyline([(x - 4 * dy, y - 4 * dx), (x + 4 * dy, y + 4 * dx)], stroke=PAPER)
                over = [(x - 3 * dx, y - 3 * dy), (x + 3 * dx, y + 3 * dy)]
                yield [replace(gap, width=4), _stroke(pipe, over)]

    def _fittings(self, pipe: Pipe) -> Iterator[list[Item]]:
        """Valves, the arrowhead, and a dot at each tee."""
        network, color = self.network, COLORS[pipe.fluid]
        shapes = [_arrow(pipe, len(pipe.cells) - 1, 0)]
        for unit, marks in zip(pipe.stops[1:-1], pipe.marks[1:-1], strict=True):
            if network.is_a(unit, "valve"):
                at = max(marks[0], 1)
                heading = heading_of(*pipe.cells[at - 1 : at + 1])
                shapes.append(_turned(VALVE, heading).moved(*_point(pipe.cells[at])))
        for end in (end for end in (0, -1) if pipe.stops[end] in network.pipework):
            shapes.append(circle(*_point(pipe.cells[end]), 3.2, stroke=None, fill=color))
        for shape in shapes:
            self.taken.add([shape.box])
            yield [shape]

    def _tags(self, pipe: Pipe) -> Iterator[Group]:
        network = self.network
        for n, stream in enumerate(pipe.streams):
            if pipe.fluid == "heat" or any(map(network.is_outside, pipe.stops[n : n + 2])):
                continue
            number, stretch = tag(network, stream), pipe.stretch(n)
            middle = (stretch.start + stretch.stop) / 2
            middle = min(middle, stretch.start + 12)  # on a long way, stay near its source
            size = bounds(number)
            nearest = sorted(stretch, key=lambda at: abs(at - middle))[:MOST_TRIED]
            fitting = [at for at in nearest if self._fits_on(pipe, at, size)]
            spots = ((at, moved(number, *_point(pipe.cells[at]))) for at in fitting)
            figures = note(network, stream)
            is_news = not network.is_a(network.source[stream], "valve")
            noted = (t + text for at, t in spots for text in self._beside(pipe, at, t, figures))
            plain = moved(number, *_point(pipe.cells[fitting[0]])) if fitting else None
            if chosen := next(noted, plain) if is_news else plain:
                self.taken.add(item.box for item in chosen)
                text = None if chosen is plain else partial(note, stream=stream)
                yield Group(chosen, stream=stream, text=text)

    def _fits_on(self, pipe: Pipe, at: int, size: Box) -> bool:
        if not self.piping.is_straight(pipe, at):
            return False
        box = size.moved(*_point(pipe.cells[at])).grown(2)
        own = pipe.cells[max(at - 1, 0) : at + 2]
        others = (cell for cell in cells_in(box) if cell not in own)
        return all(map(self.grid.is_open, others)) and not self.taken.meet(box)

    def _beside(
        self, pipe: Pipe, at: int, number: list[Item], text: list[Item]
    ) -> Iterator[list[Item]]:
        """The text on either side of a tag, where it is clear of everything."""
        (x, y), size, mark = _point(pipe.cells[at]), bounds(text), bounds(number)
        if pipe.cells[at][1] == pipe.cells[at - 1][1]:
            places = [(x, mark.top - 2 - size.bottom), (x, mark.bottom + 2 - size.top)]
        else:
            y -= (size.top + size.bottom) / 2
            places = [(mark.right + 3 - size.left, y), (mark.left - 3 - size.right, y)]
        for place in places:
            box = size.moved(*place)
            if self.grid.is_clear(box.grown(3)) and not self.taken.meet(box.grown(1)):
                yield moved(text, *place)

    def _arrows(self, pipe: Pipe) -> Iterator[list[Item]]:
        """More arrowheads along a long pipe, so that its direction shows wherever one looks."""
        last = -ARROWS_APART // 2
        for at in range(len(pipe.cells) - ARROWS_APART // 2):
            if at - last >= ARROWS_APART and self.piping.is_straight(pipe, at):
                arrow = _arrow(pipe, at, 4)
                if not self.taken.meet(arrow.box.grown(5)):
                    last = at
                    yield [arrow]


def _station_text(unit: str, network: Network) -> list[Item]:
    station = station_for(network, unit)
    return station.inscription + station.caption


def _point(cell: Cell) -> Point:
    return cell[0] * STEP, cell[1] * STEP


def _corners(cells: list[Cell]) -> list[Point]:
    threes = zip(cells, cells[1:], cells[2:], strict=False)
    turns = [b for a, b, c in threes if heading_of(a, b) != heading_of(b, c)]
    return [_point(cell) for cell in (cells[0], *turns, cells[-1])]


def _stroke(pipe: Pipe, points: Sequence[Point]) -> Shape:
    return polyline(points, stroke=COLORS[pipe.fluid], width=WIDTHS[pipe.fluid])


def _turned(shape: Shape, heading: Heading) -> Shape:
    """A shape that points right, turned to a heading."""
    dx, dy = heading
    return replace(shape, points=tuple((x * dx - y * dy, x * dy + y * dx) for x, y in shape.points))


def _arrow(pipe: Pipe, at: int, ahead: float) -> Shape:
    half = 2.4 + WIDTHS[pipe.fluid]
    points = [(ahead, 0), (ahead - 9, -half), (ahead - 9, half)]
    head = polyline(points, True, stroke=None, fill=COLORS[pipe.fluid])
    return _turned(head, heading_of(*pipe.cells[at - 1 : at + 1])).moved(*_point(pipe.cells[at]))


def _flag(letter: str, way: int, color: str) -> list[Item]:
    points = [(way * x, y) for x, y in ((-12, -8), (6, -8), (13, 0), (6, 8), (-12, 8))]
    text = Label(letter, -2 * way, 0, color=PAPER, bold=True, size=10)
    return [polyline(points, True, stroke=None, fill=color), text]
