"""A compressor's curve, as its vendor draws it."""

from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.measures import gravity
from evapflow.quantities.values import Value, read_quantity
from evapflow.spec.fields import Reads, Section, choice, fixed

HEAD = replace(kinds.ENTHALPY, name="head", typical=40, low=0, positive=True)
HEAD_PER_METER = gravity.size / 1000  # kJ/kg
_SUCTION = replace(kinds.TEMPERATURE, low=1, high=170)
RISES = ("head", "compression_ratio", "lift")
MOST_POINTS = 50


def _read_head(raw: object, _: float) -> Value:
    """Energy per mass, or the height that vendors quote for it."""
    try:
        height = read_quantity(raw, replace(kinds.LENGTH, low=-float("inf")))
    except CaseError:
        return read_quantity(raw, HEAD)
    if height <= 0:
        raise CaseError(f"{height.text} must be above zero.")
    return Value(HEAD_PER_METER * height, HEAD, height.text)


class Point(Section):
    flow: Annotated[Value, fixed(replace(kinds.VOLUME_FLOW, positive=True))]
    efficiency: Annotated[Value, fixed(kinds.EFFICIENCY)]
    head: Annotated[Value | None, Reads(_read_head, {"type": "string"})] = None
    compression_ratio: Annotated[Value | None, fixed(replace(kinds.NUMBER, low=1, high=20))] = None
    lift: Annotated[Value | None, fixed(replace(kinds.TEMPERATURE_DIFFERENCE, high=80))] = None


class Curve(Section):
    """Points at one speed, from surge to choke. `flow` is the volume drawn in."""

    speed: Annotated[Value, fixed(kinds.SPEED)]
    points: list[Point]
    basis: Annotated[str, choice("isentropic", "polytropic")] = "isentropic"
    suction_temperature: Annotated[Value | None, fixed(_SUCTION)] = None

    def check(self) -> None:
        if not 2 <= len(self.points) <= MOST_POINTS:
            raise CaseError(f"Give 2 to {MOST_POINTS} points, from surge to choke.", "points")
        named = {tuple(point.stated(*RISES)) for point in self.points}
        if len(named) > 1 or len(rises := named.pop()) != 1:
            raise CaseError(f"Give each point the same one of: {', '.join(RISES)}.", "points")
        (rise,) = rises
        for number, (before, point) in enumerate(pairwise(self.points), 2):
            if point.flow <= before.flow:
                raise CaseError("List the points by rising flow.", f"points.{number}.flow")
            if getattr(point, rise) > getattr(before, rise):
                fix = "Start at the surge point: no machine runs to the left of its peak."
                raise CaseError(f"This rises with the flow. {fix}", f"points.{number}.{rise}")
        if self.points[0].compression_ratio == 1 or self.points[0].lift == 0:
            raise CaseError("This curve raises no pressure. Check it.", f"points.1.{rise}")
        if rise != "head" and self.suction_temperature is None:
            fault = f"A {rise} holds for one suction. Give the saturation temperature of that."
            raise CaseError(fault, "suction_temperature")
        if rise != "head" and self.basis == "polytropic":
            raise CaseError("A polytropic curve needs the head of each point. Give that.", "basis")
