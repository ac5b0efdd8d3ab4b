"""What is written on streams: a number for each, and a sign where one enters or leaves."""

from evapflow.report.drawing import COLORS, paragraph
from evapflow.report.network import Network
from evapflow.units.shapes import PAPER, Box, Item, Label, bounds, moved, rectangle

_STATE = {"liquor": ("solids", "temperature"), "vapor": ("temperature", "pressure")}


def tag(network: Network, stream: str) -> list[Item]:
    """A stream's number in the stream table, centered on (0, 0)."""
    color = COLORS[network.fluid(stream)]
    number = Label(str(network.numbers[stream]), 0, 0, size=9.5)
    half = max(number.box.right + 3, 7)
    return [rectangle(Box(-half, -7, half, 7), 7, stroke=color, fill=PAPER, width=1), number]


def note(network: Network, stream: str) -> list[Item]:
    """The figures to write beside a tag, where there is room."""
    names: tuple[str, ...] = ("flow", "solids") if network.fluid(stream) == "liquor" else ("flow",)
    if network.is_a(network.source[stream], "heater", "exchanger") and "solids" in names:
        names = ("temperature",)
    return paragraph("", network.described(stream, *names), "middle")


def signboard(network: Network, stream: str) -> list[Item]:
    fluid = network.fluid(stream)
    flow, *state = network.described(stream, "flow", *_STATE.get(fluid, ("temperature",)))
    text = paragraph(network.title(stream), [flow, ", ".join(state)], "start", COLORS[fluid])
    number = tag(network, stream)
    return moved(number, -bounds(number).right - 4, 0) + text
