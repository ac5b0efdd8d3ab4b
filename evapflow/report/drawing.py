"""Pictures made of shapes and labels, and their SVG."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

from evapflow.report.text import printable
from evapflow.units.shapes import INK, PAPER, Box, Item, Label, bounds, moved, rectangle

# Told apart in gray too, and by those who confuse red and green.
COLORS = {"liquor": "#0b7a55", "vapor": "#d1541d", "water": "#3d8fd1", "heat": "#8a5fb0"}
NAMES = {"liquor": "Liquor", "vapor": "Steam and vapor", "water": "Water", "heat": "Heat or power"}
FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"
LEADING = 13  # from one line of text to the next
POINTS_IN = {"M": 1, "L": 1, "Q": 2, "C": 3, "Z": 0}


@dataclass(frozen=True)
class Drawing:
    title: str
    items: Sequence[Item]
    least_width: float = 0  # the parts of one picture share a width, and so a scale

    @property
    def box(self) -> Box:
        box = bounds(self.items).grown(10)
        return replace(box, right=box.left + max(box.width, self.least_width))

    def svg(self, body: Iterable[str] | None = None, role: str = "img") -> str:
        """`body` is the markup of its items, if they are to be grouped."""
        box = self.box
        paper = rectangle(box, stroke=None, fill=PAPER)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="{role}" font-family="{FONT}" '
            f'width="{box.width:.0f}" height="{box.height:.0f}" stroke-linejoin="round" '
            f'viewBox="{box.left:.0f} {box.top:.0f} {box.width:.0f} {box.height:.0f}">'
            f"<title>{escape(printable(self.title))}</title>\n"
            + "\n".join([item_svg(paper), *(body or map(item_svg, self.items))])
            + "\n</svg>"
        )


def fitted(text: str, width: float) -> str:
    """SVG attributes that make a text this wide in any font. A lone letter keeps its shape."""
    return f' textLength="{width:.1f}" lengthAdjust="spacingAndGlyphs"' * (len(text) > 1)


def item_svg(item: Item) -> str:
    if isinstance(item, Label):
        place = f'x="{item.x:.1f}" y="{item.y + 0.35 * item.size:.1f}" text-anchor="{item.anchor}"'
        pen = f'fill="{item.color}" font-size="{item.size}"' + ' font-weight="bold"' * item.bold
        pen += fitted(item.text, item.box.width)
        return f"<text {place} {pen}>{escape(printable(item.text))}</text>"
    points = (f"{x:.1f},{y:.1f}".replace(".0", "") for x, y in item.points)
    path = "".join(s + " ".join(next(points) for _ in range(POINTS_IN[s])) for s in item.steps)
    pen = f' stroke="{item.stroke}" stroke-width="{item.width}"' if item.stroke else ""
    return f'<path d="{path}" fill="{item.fill or "none"}"{pen}/>'


def stacked(parts: Sequence[Drawing]) -> Drawing:
    """The parts of a picture, one below another."""
    items: list[Item] = []
    top = 0.0
    for part in parts:
        box = part.box
        items += moved(part.items, -box.left, top - box.top)
        top += box.height + 10
    return Drawing(parts[0].title, items)


def paragraph(title: str, lines: Iterable[str], anchor: str, color: str = INK) -> list[Item]:
    """A bold name, folded if it is long, over lines of figures. Its first line is at (0, 0)."""
    name = textwrap.wrap(title, 20)
    rows = [(text, color, True) for text in name] + [(text, INK, False) for text in lines]
    return [
        Label(text, 0, LEADING * n, anchor, ink, bold) for n, (text, ink, bold) in enumerate(rows)
    ]


def legend(entries: Iterable[tuple[str, str]], thickness: float) -> list[Item]:
    """A row of (text, color), starting at (0, 0)."""
    items: list[Item] = []
    left = 0.0
    for text, color in entries:
        swatch = Box(left, -thickness / 2, left + 18, thickness / 2)
        items += [rectangle(swatch, stroke=None, fill=color), Label(text, left + 24, 0, "start")]
        left = items[-1].box.right + 16
    return items
