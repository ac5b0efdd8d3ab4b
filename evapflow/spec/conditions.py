"""Sections that state a stream's condition, and the field types that sections share."""

from typing import Annotated

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.spec.fields import Section, quantity

Throughput = Annotated[Value | None, quantity(kinds.THROUGHPUT)]
Solids = Annotated[Value | None, quantity(kinds.SOLIDS)]
Temperature = Annotated[Value | None, quantity(kinds.TEMPERATURE)]
Difference = Annotated[Value | None, quantity(kinds.TEMPERATURE_DIFFERENCE)]
Pressure = Annotated[Value | None, quantity(kinds.PRESSURE)]
Area = Annotated[Value | None, quantity(kinds.AREA)]
Coefficient = Annotated[Value | None, quantity(kinds.COEFFICIENT)]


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

    def check(self) -> None:
        given = [name for name, value in self if value is not None and not value.is_free]
        if len(given) > 1:
            raise CaseError(f"{' and '.join(given)} conflict: each sets the other. Keep one.")


class LastEffect(Saturation):
    boiling_temperature: Temperature = None
