"""Streams joined into pipes: a pipe runs on through pipework, and other pipes tee into it."""

from dataclasses import dataclass, field

from evapflow.report.diagram.grid import Cell
from evapflow.report.diagram.placing import Floor


@dataclass(eq=False)
class Pipe:
    """`stops` are the units along it, both ends included: one more than its `streams`.

    Once it is routed, `marks` has for each stop the positions in `cells` where that stop is drawn.
    """

    streams: list[str]
    stops: list[str | None]
    fluid: str
    cells: list[Cell] = field(default_factory=list)
    marks: list[list[int]] = field(default_factory=list)

    def lay(self, cells: list[Cell]) -> None:
        self.cells = cells
        self.marks = [[0], *([] for _ in self.stops[1:-1]), [len(cells) - 1]]

    def room_for(self, stop: int, spacing: int) -> range:
        """The positions that keep a stop in order, leaving `spacing` for each stream between."""
        low = (max(at) + spacing * (stop - n) for n, at in enumerate(self.marks[:stop]) if at)
        high = (min(at) - spacing * n for n, at in enumerate(self.marks[stop + 1 :], 1) if at)
        return range(max(low, default=0), min(high, default=len(self.cells) - 1) + 1)

    def stretch(self, stream: int) -> range:
        """The positions that belong to one of its streams alone."""
        return range(max(self.marks[stream]) + 1, min(self.marks[stream + 1]))


def manifold(floor: Floor, junction: str | None) -> dict[str, int]:
    """The x that each branch serves, if a junction gathers or deals out liquid along the row."""
    network = floor.network
    if junction not in network.pipework or not network.leaving[junction]:
        return {}
    deals = len(network.leaving[junction]) > 1
    branches = (network.leaving if deals else network.entering)[junction]
    stations = {stream: floor.reached_by(stream, deals) for stream in branches}
    served = {s: at.x for s, at in stations.items() if at and at.symbol.inscribed}
    return served if len(served) > 2 and network.fluid(branches[0]) != "vapor" else {}


def _ranks(floor: Floor) -> dict[str, tuple[float, float]]:
    """Which stream a pipe keeps to: a manifold's farthest, to be its header; else the largest."""
    network = floor.network
    reach: dict[str, int] = {}
    for junction in sorted(network.pipework):
        deals = len(network.leaving[junction]) > 1
        if served := manifold(floor, junction):
            trunk = (network.entering if deals else network.leaving)[junction][0]
            station = floor.reached_by(trunk, not deals)
            # Without a station there, the feed comes from the left and the product goes right.
            start = station.x if station else (min if deals else max)(served.values())
            reach |= {stream: abs(x - start) for stream, x in served.items()}
    return {stream: (reach.get(stream, 0), network.flow(stream)) for stream in network.lines}


def join_into_pipes(floor: Floor) -> list[Pipe]:
    """Each pipe tees only into pipes that come before it."""
    network, ranks = floor.network, _ranks(floor)
    walls = set(network.chests.items())
    left = [s for s in network.lines if (network.source[s], network.destination[s]) not in walls]
    left.sort(key=lambda s: (not network.is_outside(network.source[s]), ranks[s]), reverse=True)
    free = set(network.pipework)
    pipes = []
    while left:
        stream = next((s for s in left if network.source[s] not in free), left[0])
        pipe = Pipe([], [network.source[stream]], network.fluid(stream))
        free.discard(network.source[stream] or "")
        while True:
            left.remove(stream)
            pipe.streams.append(stream)
            pipe.stops.append(unit := network.destination[stream])
            if unit not in free:
                break
            onward = [s for s in network.leaving[unit] if network.destination[s] not in pipe.stops]
            free.remove(unit)
            if not onward:  # the pipework loops back on itself: another pipe closes the loop
                break
            stream = max(onward, key=ranks.__getitem__)
        pipes.append(pipe)
    return pipes
