"""The squared paper that pipes run on, and the search for a good way across it."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from evapflow.units.shapes import Box
from evapflow.units.symbols import DOWN, LEFT, RIGHT, UP, Heading

STEP = 10  # pixels between tracks
Cell = tuple[int, int]
State = tuple[Cell, Heading]
HEADINGS = (RIGHT, DOWN, LEFT, UP)
FAR = 60  # cells from its end, beyond which a pipe takes a good way and does not seek the best
CUT_REACH = 4  # cells each side of a cut, where pipes run straight and well apart

# What a pipe would rather avoid, in cells of extra length.
BEND, CROSSING, CROWDING, AT_NOZZLE, AT_CUT, WRONG_SIDE, OVERLAP = 6, 9, 2, 5, 3, 0.05, 300


class Joint(NamedTuple):
    """A way to leave a nozzle or a pipe: the cells up to open ground, and the heading there."""

    cells: tuple[Cell, ...]
    heading: Heading


def cells_in(box: Box) -> Iterator[Cell]:
    columns = range(math.ceil(box.left / STEP), math.floor(box.right / STEP) + 1)
    rows = range(math.ceil(box.top / STEP), math.floor(box.bottom / STEP) + 1)
    return ((x, y) for x in columns for y in rows)


def heading_of(start: Cell, end: Cell) -> Heading:
    return end[0] - start[0], end[1] - start[1]


class Grid:
    def __init__(self, cuts: Sequence[int]) -> None:
        self.blocked: set[Cell] = set()
        self.mouths: set[Cell] = set()  # the open ground in front of nozzles
        self.tracks: tuple[set[Cell], set[Cell]] = set(), set()  # level runs, upright runs
        self.pipes: Counter[Cell] = Counter()
        reach = range(-CUT_REACH, CUT_REACH + 1)
        self.near_cut = {cut // STEP + dx for cut in cuts for dx in reach}

    def block(self, box: Box) -> None:
        self.blocked.update(cells_in(box))

    def occupy(self, cells: Sequence[Cell]) -> None:
        self.pipes.update(set(cells))
        for start, end in pairwise(cells):
            self.tracks[start[0] == end[0]].update((start, end))

    def is_open(self, cell: Cell) -> bool:
        return not (cell in self.blocked or cell in self.pipes or cell[0] in self.near_cut)

    def is_clear(self, box: Box) -> bool:
        return all(map(self.is_open, cells_in(box)))

    def way_out(self, cell: Cell, heading: Heading) -> Joint:
        cells = [cell]
        while (ahead := (cells[-1][0] + heading[0], cells[-1][1] + heading[1])) in self.blocked:
            cells.append(ahead)
        return Joint(tuple(cells), heading)

    def join(self, starts: Sequence[Joint], ends: Sequence[Joint], high: bool) -> list[Cell]:
        """The best way from any of `starts` to any of `ends`, keeping `high` or else low."""
        arrivals = {(end.cells[-1], (-end.heading[0], -end.heading[1])): end for end in ends}
        xs, ys = zip(*(cell for cell, _ in arrivals), strict=True)
        left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)

        def distance(x: int, y: int) -> float:
            return max(left - x, 0, x - right) + max(top - y, 0, y - bottom)

        def toll(cell: Cell, heading: Heading) -> float | None:
            return 0 if (cell, heading) in arrivals else None

        cells = next(self.search(starts, toll, high, distance))
        return cells[:-1] + list(arrivals[cells[-1], heading_of(*cells[-2:])].cells[::-1])

    def search(
        self,
        starts: Sequence[Joint],
        toll: Callable[[Cell, Heading], float | None],
        high: bool,
        distance: Callable[[int, int], float],
    ) -> Iterator[list[Cell]]:
        """Ways to where `toll` gives the cost of stopping, best first (A*).

        Nothing is barred outright, so there is always one more.
        """
        order = count()
        # An entry has its estimate, a tie-break, its cost, its state, its parent, and if it stops.
        queue: list[tuple[float, int, float, Cell, Heading, State | None, bool]] = [
            (0, next(order), 0.0, start.cells[-1], start.heading, None, False) for start in starts
        ]
        before: dict[State, State | None] = {}
        while True:
            _, _, cost, cell, heading, parent, stops = heapq.heappop(queue)
            if stops:
                yield [*_trace(parent, before, starts), cell]
            if stops or (here := (cell, heading)) in before:
                continue
            before[here] = parent
            turns = parent is not None and self.is_open(cell)
            dx, dy = heading
            for onward in (heading, (dy, dx), (-dy, -dx)) if turns else (heading,):
                ahead = cell[0] + onward[0], cell[1] + onward[1]
                spent = cost + 1 + BEND * (onward != heading)
                if (fee := toll(ahead, onward)) is not None:
                    heapq.heappush(queue, (spent + fee, next(order), 0, ahead, onward, here, True))
                if (ahead, onward) not in before:
                    spent += self._cost(ahead, onward[0] == 0, high)
                    left = distance(*ahead)
                    estimate = spent + left + (left - FAR if left > FAR else 0)
                    heapq.heappush(
                        queue, (estimate, next(order), spent, ahead, onward, here, False)
                    )

    def _cost(self, cell: Cell, upright: bool, high: bool) -> float:
        x, y = cell
        along = self.tracks[upright]
        if cell in self.blocked or cell in along:
            return OVERLAP
        cost: float = CROSSING * (cell in self.pipes) + AT_NOZZLE * (cell in self.mouths)
        beside = ((x - 1, y), (x + 1, y)) if upright else ((x, y - 1), (x, y + 1))
        crowded = beside[0] in along or beside[1] in along
        if x in self.near_cut:
            cost += OVERLAP if upright or crowded else AT_CUT
        return cost + CROWDING * crowded + WRONG_SIDE * (not upright and (y > 0) == high)


def _trace(
    state: State | None, before: dict[State, State | None], starts: Sequence[Joint]
) -> list[Cell]:
    cells = []
    while state and (parent := before[state]):
        cells.append(state[0])
        state = parent
    start = next(joint for joint in starts if (joint.cells[-1], joint.heading) == state)
    return [*start.cells, *cells[::-1]]
