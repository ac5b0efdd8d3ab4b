"""What each unit is to a cost estimator: which item it is, and how large."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from evapflow.quantities import kinds
from evapflow.spec.economics import VOLUME
from evapflow.units import Ejector, HeatPump, Unit, type_name
from evapflow.units.figures import Figure
from evapflow.units.heating_surface import HeatingSurface
from evapflow.units.ports import Matter

MASS = kinds.Kind("mass", "kg", "kg", "lb", "_kg")
SUCTION = kinds.Kind("load by pressure", "kg/s/kPa", "kg/h/kPa", "lb/h/torr", "_kg_h_kPa")
# A flash tank is taken to hold five minutes of liquid when half full, and to be a steel
# cylinder three diameters tall.
HOLD_UP, LIQUID_DENSITY = 300, 1000  # s, kg/m³
WALL, STEEL_DENSITY = 0.008, 7850  # m, kg/m³

Sizes = dict[str, Figure]


@dataclass(frozen=True)
class Item:
    """`name` is the key under `economics.equipment`, and `priced_as` that in the books.

    `sizes` holds each measure by which the unit can be priced, the usual one first.
    """

    name: str
    priced_as: str
    sizes: Sizes
    type: str | None = None


def _own_sizes(unit: Unit) -> Sizes:
    """Whichever of the usual measures the unit has; its flow is all that enters it."""
    measures = ("area", "power", "duty", "volume_flow")
    sizes = {name: unit.figures[name] for name in measures if name in unit.figures}
    entering = [inlet.flow for inlet in unit.inlets.values() if isinstance(inlet, Matter)]
    return sizes | ({"flow": Figure(sum(entering), kinds.FLOW)} if entering else {})


def _tank_sizes(unit: Unit) -> Sizes:
    volume = 2 * HOLD_UP * unit.feed.flow / LIQUID_DENSITY
    diameter_squared = ((4 * volume / (3 * math.pi)) ** 2 + 1e-12) ** (1 / 3)
    shell = 3.5 * math.pi * diameter_squared * WALL * STEEL_DENSITY
    return {"volume": Figure(volume, VOLUME), "shell_mass": Figure(shell, MASS)} | _own_sizes(unit)


def _ejector_sizes(unit: Unit) -> Sizes:
    return {"suction": Figure(unit.load / unit.pressure, SUCTION), "flow": unit.figures["load"]}


# By unit type: the item, what the books price it as, and its sizes.
ITEMS: dict[str, tuple[str, str, Callable[[Unit], Sizes]]] = {
    "calandria": ("evaporator", "evaporator", _own_sizes),
    "surface_condenser": ("condenser", "exchanger", _own_sizes),
    "barometric_condenser": ("condenser", "barometric_condenser", _own_sizes),
    "heater": ("preheater", "exchanger", _own_sizes),
    "exchanger": ("exchanger", "exchanger", _own_sizes),
    "flash_stage": ("flash_stage", "exchanger", _own_sizes),
    "compressor": ("compressor", "compressor", _own_sizes),
    "thermocompressor": ("thermocompressor", "thermocompressor", _own_sizes),
    "flash_tank": ("flash_tank", "flash_tank", _tank_sizes),
    "ejector": ("ejector", "ejector", _ejector_sizes),
}
CIRCULATION_PUMP = "circulation_pump"
_IN_THE_BOOKS = {"rising-film": "long_tube", "radial": "centrifugal"}
# Pipework is in the installation factors, and a body is in the price of its heating surface.
NOT_EQUIPMENT = {"feed", "steam", "water", "product", "sink", "body"}
NOT_EQUIPMENT |= {"mixer", "splitter", "valve", "split_range"}


def item_of(unit: Unit) -> Item:
    """A unit of a type not listed here is an item of that name, which no book prices."""
    own = "calandria" if isinstance(unit, HeatingSurface) else type_name(unit)
    name, priced_as, sizes = ITEMS.get(own, (own, own, _own_sizes))
    design = getattr(unit, "evaporator", None) or getattr(unit, "machine", None)
    design = f"{unit.stages}_stage" if isinstance(unit, Ejector) else design
    return Item(name, priced_as, sizes(unit), _IN_THE_BOOKS.get(design or "", design))


def parts_of(unit: Unit) -> dict[str, Item]:
    """What a unit holds that the books do not count in its own price."""
    figures, parts = unit.figures, {}
    if isinstance(unit, HeatPump):
        sizes = {name: figures[name] for name in ("power", "volume_flow")}
        parts["compressor"] = Item("compressor", "compressor", sizes)
        parts["source"] = Item("exchanger", "exchanger", {"area": figures["source_area"]})
    if "pump_power" in figures:
        parts["pump"] = Item(CIRCULATION_PUMP, CIRCULATION_PUMP, {"power": figures["pump_power"]})
    return parts
