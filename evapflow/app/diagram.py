"""The reports' flow diagram, with parts that can be selected and figures that can be rewritten.

Routing the pipes takes far longer than a solve, so a layout is kept for as long as the plant has
the same parts.
"""

import hashlib
from collections import deque
from html import escape

from evapflow.app.figures import title_of
from evapflow.readers.plain import Json
from evapflow.report.diagram import piped
from evapflow.report.diagram.blocks import block_diagram
from evapflow.report.diagram.draw import Draft, Group, drawings_of
from evapflow.report.diagram.stations import short_name, types_of_body
from evapflow.report.drawing import item_svg
from evapflow.report.network import Network
from evapflow.report.text import printable
from evapflow.units import type_name
from evapflow.units.shapes import Label, bounds, polyline, rectangle

MOST_LAYOUTS = 16


class Diagrams:
    def __init__(self) -> None:
        # None stands for a plant that is too intricate to pipe.
        self._layouts = deque[tuple[object, _Layout | None]](maxlen=MOST_LAYOUTS)

    def of(self, network: Network, known: str) -> Json:
        """The labels that hold figures, and the picture unless it is that which the page knows."""
        structure = _structure(network)
        for layout in [layout for own, layout in list(self._layouts) if own == structure]:
            if layout is None or (labels := layout.labels(network)) is not None:
                break
        else:
            piping = piped(network)
            layout = _Layout(network, Draft(piping)) if piping else None
            labels = layout.labels(network) if layout else []
            self._layouts.appendleft((structure, layout))
        svg = layout.svg if layout else "".join(part.svg() for part in block_diagram(network))
        name = hashlib.sha256(svg.encode()).hexdigest()
        return {"id": name, "labels": labels if layout else [], "svg": svg * (name != known)}


def _structure(network: Network) -> object:
    """All that decides where things stand, and the words that do not change."""
    units = [(n, type_name(u), short_name(network, n)) for n, u in network.units.items()]
    ends = network.source, network.destination
    return units, ends, network.numbers, network.system, types_of_body(network)


class _Layout:
    def __init__(self, network: Network, draft: Draft) -> None:
        rows, courses = draft.rows(), list(draft.courses())
        self._live = {id(g): (g, len(_figures(g, network))) for row in rows for g in row if g.text}
        parts = []
        for number, (row, drawing) in enumerate(zip(rows, drawings_of(rows), strict=True)):
            lines = [
                _part(f"stream:{stream}", "line", item_svg(polyline(points)))
                for part, stream, points in courses
                if part == number and stream in network.numbers
            ]
            groups = (self._group(network, group) for group in row)
            parts.append(drawing.svg([*lines, *groups], role="group"))
        self.svg = "".join(parts)

    def labels(self, network: Network) -> list[tuple[str, float]] | None:
        """The text and the width of each that holds figures; None if they no longer fit."""
        found: list[tuple[str, float]] = []
        for group, count in self._live.values():
            if len(labels := _figures(group, network)) != count:
                return None
            found += [(printable(label.text), round(label.box.width, 1)) for label in labels]
        return found

    def _group(self, network: Network, group: Group) -> str:
        if not (group.unit or group.stream in network.numbers or group.text):
            return "".join(map(item_svg, group.items))
        split = len(group.items) - (self._live[id(group)][1] if group.text else 0)
        still, live = (
            "".join(map(item_svg, i)) for i in (group.items[:split], group.items[split:])
        )
        frame = item_svg(rectangle(bounds(group.items).grown(4), 5, stroke=None))
        markup = f'<g class="frame">{frame}</g>{still}<g class="live">{live}</g>'
        if not (group.unit or group.stream in network.numbers):
            return markup
        part = f"unit:{group.unit}" if group.unit else f"stream:{group.stream}"
        name = escape(printable(title_of(network, part)))
        return _part(part, "part", f"<title>{name}</title>{markup}")


def _figures(group: Group, network: Network) -> list[Label]:
    items = group.text(network) if group.text else []
    return [item for item in items if isinstance(item, Label)]


def _part(part: str, kind: str, markup: str) -> str:
    return f'<g class="{kind}" data-part="{escape(printable(part))}">{markup}</g>'
