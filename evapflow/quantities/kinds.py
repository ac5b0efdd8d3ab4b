"""Kinds of quantity: the unit that each has inside, in results and on screen."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

from evapflow.errors import CaseError
from evapflow.quantities.currencies import as_dollars, currency_in
from evapflow.quantities.measures import Measure, ice_point, is_moisture, readings

if TYPE_CHECKING:
    from numpy import ndarray

Numeric = TypeVar("Numeric", float, "ndarray")


class Scale(NamedTuple):
    """A reading in `unit` is `zero + size * reading` inside. That of a gauge has a zero."""

    unit: str
    zero: float
    size: float


@dataclass(frozen=True)
class CaseUnits:
    """The units that a case was written in, by `Kind.role`. Other kinds take those of `base`."""

    base: Literal["si", "us"]
    scales: Mapping[tuple[str, str], Scale] = field(hash=False)


UnitSystem = Literal["si", "us"] | CaseUnits
UnitChoice = Literal["si", "us", "case"]  # as users ask for one


@dataclass(frozen=True)
class Kind:
    """What a number measures.

    `unit` is used in the equations, `si` in result keys (which end in `suffix`) and on screen,
    `us` on screen. `typical` starts and scales the solver; it grows with the plant where the
    kind is `extensive`. A given value lies from `low` to `high`, and is not 0 if `positive`.
    """

    name: str
    unit: str
    si: str
    us: str
    suffix: str
    typical: float = 1
    extensive: bool = False
    low: float = 0
    high: float = math.inf
    positive: bool = False
    currency: str = ""  # of money, and of prices

    def __hash__(self) -> int:
        return hash(self.name)  # kinds key the caches of every conversion

    def in_currency(self, code: str) -> "Kind":
        if self.currency in ("", code):
            return self
        unit, si, us, suffix = (
            text.replace(self.currency, code) for text in (self.unit, self.si, self.us, self.suffix)
        )
        return replace(self, unit=unit, si=si, us=us, suffix=suffix, currency=code)

    def scale(self, unit: str) -> tuple[float, float]:
        """The (size, zero) of a unit: inside value = (reading - zero) * size."""
        return _scale(self, unit)

    def read(self, reading: Numeric, unit: str) -> Numeric:
        """A number or array in `unit`, as the equations hold it."""
        size, zero = self.scale(unit)
        return (reading - zero) * size

    def convert(self, value: Numeric, unit: str) -> Numeric:
        """A number or array from the equations, in `unit`."""
        size, zero = self.scale(unit)
        return value / size + zero

    @property
    def result_unit(self) -> str:
        """The unit that result keys carry. Fractions stay fractions."""
        return self.si if self.suffix else self.unit

    def result(self, value: Numeric) -> Numeric:
        return self.convert(value, self.result_unit)

    @property
    def role(self) -> tuple[str, str]:
        """What kinds share if they are shown in one unit. A tube's bore and its length are not."""
        return self.name, self.us

    def unit_in(self, system: UnitSystem) -> str:
        if isinstance(system, CaseUnits):
            own = system.scales.get(self.role)
            return own.unit if own else self.unit_in(system.base)
        return self.us if system == "us" else self.si

    def shown(self, value: Numeric, system: UnitSystem) -> Numeric:
        """A number or array from the equations, in the unit of `heading`."""
        if isinstance(system, CaseUnits) and (own := system.scales.get(self.role)):
            return (value - own.zero) / own.size
        return self.convert(value, self.unit_in(system))

    def heading(self, name: str, system: UnitSystem) -> str:
        """The name of a column or an axis, with its unit."""
        return f"{name} ({self.unit_in(system)})" if self.unit_in(system) else name

    def of(self, value: float) -> "Amount":
        return Amount(float(value), self)

    def show(self, value: float, system: UnitSystem = "si") -> str:
        """A value in a sentence.

        >>> TEMPERATURE.show(100, "us"), SOLIDS.show(0.4)
        ('212 °F', '40 %')
        """
        return _with_unit(self.shown(value, system), self.unit_in(system))

    def show_each(self, values: "ndarray") -> list[str]:
        """As `show`, in SI."""
        return [_with_unit(number, self.si) for number in self.shown(values, "si").tolist()]

    def write(self, value: float) -> str:
        """A value as case-file text that reads back the same."""
        return f"{self.convert(value, self.si):.15g} {self.si}".strip()

    @property
    def difference(self) -> "Kind":
        """The kind of a change in this one: no offset, either sign."""
        base = {"°C": TEMPERATURE_DIFFERENCE}.get(self.unit, self)
        if self.name == PRESSURE.name:
            base = PRESSURE_DIFFERENCE
        return replace(base, low=-math.inf, high=math.inf, positive=False)


@dataclass(frozen=True)
class Amount:
    """A number in inside units, with its kind."""

    value: float
    kind: Kind

    def result(self) -> float | None:
        """In the unit of the result keys; None where it has no value."""
        return self.kind.result(self.value) if math.isfinite(self.value) else None

    def shown(self, system: UnitSystem) -> float:
        return self.kind.shown(self.value, system)

    def show(self, system: UnitSystem = "si") -> str:
        return self.kind.show(self.value, system)


def _with_unit(number: float, unit: str) -> str:
    digits = f"{number:.0f}" if 1e4 <= abs(number) < 1e12 else f"{number:.4g}"
    return f"{digits} {unit}" if unit else digits


@lru_cache(maxsize=4096)
def _scale(kind: Kind, unit: str) -> tuple[float, float]:
    if kind.name == SOLIDS.name and is_moisture(unit):
        return -0.01, 100
    inside = readings(as_dollars(kind.unit) if kind.currency else kind.unit)[0]
    measures = _in_money(unit, kind.currency) if kind.currency else readings(unit)
    zero = ice_point(unit) if kind.unit == "°C" else 0
    if re.search(r"\bppt\b", unit, re.IGNORECASE) and kind.name != SOLIDS.name:
        raise CaseError(f"'{unit}' is parts per thousand only of solids. Use another unit.")
    for measure in measures:
        if measure.dimension == inside.dimension and zero is not None:
            return measure.size / inside.size, zero
    usual = " or ".join(dict.fromkeys((kind.si, kind.us)))
    fix = f"Use a unit such as {usual}." if kind.si else "Leave the unit out."
    if (other := measured_by(unit, kind)) is not kind:
        fix = f"It counts by {other.name}, which cannot be converted here. {fix}"
    raise CaseError(f"'{unit}' is not a unit of {kind.name}. {fix}")


def _in_money(unit: str, currency: str) -> Sequence[Measure]:
    spelled = as_dollars(unit, currency)
    try:
        return readings(spelled)
    except CaseError as error:
        if currency_in(unit):
            raise
        fix = "Write a currency by its three letters, such as CNY or SEK."
        raise CaseError(f"{error.reason} {fix}") from None


def measured_by(unit: str, kind: Kind) -> Kind:
    """The kind in which a unit states a quantity: its own, unless it is one that the plant's
    equations relate to that, as they do a volume flow to a mass flow.

    >>> measured_by("gpm", FLOW).name, measured_by("t/h", FLOW).name
    ('liquid volume flow', 'mass flow')
    """
    try:
        dimensions = [measure.dimension for measure in readings(unit)]
    except CaseError:
        return kind
    for one in (kind, *alternatives(kind)):
        if readings(one.unit)[0].dimension in dimensions:
            return one if one is kind else replace(one, positive=kind.positive)
    return kind


def alternatives(kind: Kind) -> list[Kind]:
    """The other kinds in which the same thing can be stated."""
    for usual, *others in _MEASURES:
        if kind.name == usual.name:
            return others
        if any(kind.name == other.name for other in others if other is not DUTY):
            return [usual, *(other for other in others if other.name != kind.name)]
    return []


FLOW = Kind("mass flow", "kg/s", "kg/s", "lb/h", "_kg_s", extensive=True)
THROUGHPUT = replace(FLOW, positive=True)
VOLUME_FLOW = Kind("volume flow", "m³/s", "m³/s", "cfm", "_m3_s", extensive=True)
LIQUID_FLOW = Kind("liquid volume flow", "m³/s", "m³/s", "gpm", "_m3_s", 1e-3, extensive=True)
POWER = Kind("power", "kW", "kW", "hp", "_kW", 100, extensive=True)
SPECIFIC_POWER = Kind("power by flow", "kJ/kg", "kWh/t", "kWh/klb", "_kWh_t", 70)
DUTY = Kind("heat flow", "kW", "kW", "Btu/h", "_kW", 2300, extensive=True)
AREA = Kind("area", "m²", "m²", "ft²", "_m2", 100, extensive=True, positive=True)
TEMPERATURE = Kind("temperature", "°C", "°C", "°F", "_C", 70, low=-273.15)
TEMPERATURE_DIFFERENCE = Kind("temperature difference", "K", "K", "°F", "_K", 10)
PRESSURE = Kind("pressure", "kPa", "kPa", "psia", "_kPa", 30, positive=True)
PRESSURE_DIFFERENCE = Kind("pressure difference", "kPa", "kPa", "psi", "_kPa")
ENTHALPY = Kind("enthalpy", "kJ/kg", "kJ/kg", "Btu/lb", "_kJ_kg", 300, low=-math.inf)
HEAT_CAPACITY = Kind("heat capacity", "kJ/kg/K", "kJ/kg/K", "Btu/lb/°F", "_kJ_kgK", positive=True)
COEFFICIENT = Kind(
    "heat transfer coefficient", "kW/m²/K", "W/m²/K", "Btu/h/ft²/°F", "_W_m2K", 2, positive=True
)
RESISTANCE = Kind("fouling resistance", "m²·K/kW", "m²·K/W", "h·ft²·°F/Btu", "_m2K_W", 0.1)
HEAT_FLUX = Kind("heat flux", "kW/m²", "kW/m²", "Btu/h/ft²", "_kW_m2", 20)
WETTING_RATE = Kind("wetting rate", "kg/m/s", "kg/m/s", "lb/h/ft", "_kg_ms", 0.1)
DENSITY = Kind("density", "kg/m³", "kg/m³", "lb/ft³", "_kg_m3", 1000, positive=True)
VISCOSITY = Kind("viscosity", "mPa·s", "mPa·s", "cP", "_mPa_s", positive=True)
CONDUCTIVITY = Kind("conductivity", "W/m/K", "W/m/K", "Btu/h/ft/°F", "_W_mK", positive=True)
MASS = Kind("mass", "kg", "kg", "lb", "_kg")
LENGTH = Kind("length", "m", "m", "ft", "_m")
VOLUME = Kind("volume", "m³", "m³", "ft³", "_m3", positive=True)
VELOCITY = Kind("velocity", "m/s", "m/s", "ft/s", "_m_s", positive=True)
SPEED = Kind("rotational speed", "rpm", "rpm", "rpm", "_rpm", 3000, positive=True)
TIME = Kind("time", "s", "s", "s", "_s", 60)
HOURS = Kind("time", "h", "h", "h", "_h", 8, positive=True)
NUMBER = Kind("pure number", "", "", "", "")
FRACTION = Kind("fraction", "", "%", "%", "", 0.1, high=1)
SOLIDS = replace(FRACTION, name="solids fraction", typical=0.2, high=0.9999)
EFFICIENCY = replace(FRACTION, name="efficiency", typical=0.8, positive=True)
HEAT_LOSS = replace(FRACTION, name="heat loss")
COMPONENT = Kind("mass fraction", "", "ppm", "ppm", "", 1e-3, high=1)
CONCENTRATION = Kind("mass per volume", "kg/m³", "g/L", "lb/gal", "_g_L", 200, high=3000)
BAUME = Kind("Baumé density", "°Bé", "°Bé", "°Bé", "_Be", 20, high=100)
PER_WATER = Kind(
    "ratio to water", "kg/kg water", "g/100 g water", "lb/100 lb water", "_g_100g", 0.3
)

# The ways to state one thing, led by that of its variable.
_MEASURES: tuple[tuple[Kind, ...], ...]
_MEASURES = ((FLOW, LIQUID_FLOW), (SOLIDS, CONCENTRATION, BAUME, PER_WATER), (HEAT_LOSS, DUTY))
_MEASURES += ((COMPONENT, CONCENTRATION),)
