"""The process flow diagram: place the equipment, route the pipes on a grid, then draw both."""

from evapflow.report.diagram.as_drawn import AsDrawn
from evapflow.report.diagram.draw import Draft
from evapflow.report.diagram.placing import Floor
from evapflow.report.diagram.routing import Piping
from evapflow.report.drawing import Drawing
from evapflow.report.network import Network


def diagram(network: Network) -> list[Drawing]:
    """The diagram in parts that each fit across a page."""
    drawn = AsDrawn(network)
    return Draft(Piping(drawn, Floor(drawn))).parts()
