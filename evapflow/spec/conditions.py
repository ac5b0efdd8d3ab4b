"""Sections that state a stream's condition, and the field types that sections share."""

from typing import Annotated, Self

from pydantic import model_validator

from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.spec.fields import Section, quantity, refuse

Throughput = Annotated[Value | None, quantity(kinds.THROUGHPUT)]
Solids = Annotated[Value | None, quantity(kinds.SOLIDS)]
Temperature = Annotated[Value | None, quantity(kinds.TEMPERATURE)]
Difference = Annotated[Value | None, quantity(kinds.TEMPERATURE_DIFFERENCE)]
Pressure = Annotated[Value | None, quantity(kinds.PRESSURE)]
Area = Annotated[Value | None, quantity(kinds.AREA)]
Coefficient = Annotated[Value | None, quantity(kinds.COEFFICIENT)]
Efficiency = Annotated[Value | None, quantity(kinds.EFFICIENCY)]


class Feed(Section):
    flow: Throughput = None
    solids: Solids = None
    temperature: Temperature = None


class Product(Section):
    solids: Solids = None
    flow: Throughput = None
    crystals: Annotated[Value | None, quantity(kinds.FRACTION)] = None


class Steam(Section):
    """Dry saturated, unless both temperature and pressure are given."""

    temperature: Temperature = None
    pressure: Pressure = None
    flow: Annotated[Value | None, quantity(kinds.FLOW)] = None


class HotWater(Section):
    """Heats the first effect in place of steam."""

    flow: Throughput = None
    temperature: Temperature = None
    outlet_temperature: Temperature = None


class Saturation(Section):
    """A vapor's pressure, stated one way."""

    pressure: Pressure = None
    saturation_temperature: Temperature = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        given = [name for name, value in self.stated().items() if not value.is_free]
        if len(given) > 1:
            raise refuse(f"{' and '.join(given)} conflict: each sets the other. Keep one.")
        return self


class LastEffect(Saturation):
    boiling_temperature: Temperature = None
