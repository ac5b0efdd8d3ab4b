"""The load on a vacuum system, and the power to pump it. Flows are kg/s, pressures kPa."""

from evapflow.properties import water
from evapflow.properties.algebra import Expr, log, polynomial, smooth_max
from evapflow.quantities import kinds

TORR, POUND_AN_HOUR = kinds.PRESSURE.read(1, "torr"), kinds.FLOW.read(1, "lb/h")
HORSEPOWER, CUBIC_FOOT = kinds.POWER.read(1, "hp"), kinds.VOLUME.read(1, "ft3")

PUMP_PRESSURES = (10 * TORR, 500 * TORR)
_PUMPS = {
    "liquid_ring": (13.8, 0.924),
    "reciprocating": (7.14, 0.963),
    "rotary_piston": (7.63, 1.088),
    "jet_and_ring": (22.5, 0.810),
}


def air_leakage(volume: Expr, pressure: Expr) -> Expr:
    """Into a tight system of some m³: 5 + (0.0298 + 0.03088·ln P − 0.0005733·ln²P)·V^0.66.

    Seider's correlation, in lb/h, torr and ft³.

    >>> round(air_leakage(100, 100 * TORR) / POUND_AN_HOUR, 1)
    40.1
    """
    factor = polynomial((0.0298, 0.03088, -0.0005733), log(pressure / TORR))
    return (5 + factor * (volume / CUBIC_FOOT) ** 0.66) * POUND_AN_HOUR


def saturating_vapor(air: Expr, pressure: Expr, temperature: Expr) -> Expr:
    """The water vapor that leaves with air vented at a temperature, °C, by Dalton's law.

    >>> round(saturating_vapor(1, 10, 30), 3)
    0.459
    """
    partial = water.saturation_pressure(temperature)
    # The floor keeps this finite for a vent that is too warm, which the unit then refuses.
    air_pressure = smooth_max(pressure - partial, 1e-6 * pressure)
    return air * water.MOLAR_MASS / water.AIR_MOLAR_MASS * partial / air_pressure


def pump_power(machine: str, air: Expr, pressure: Expr) -> Expr:
    """kW to draw dry air: bhp = a·(lb/h ÷ torr)^m.

    Minton, Handbook of Evaporation Technology (1986), eq. 23.6. Holds from 10 to 500 torr.

    >>> [round(pump_power(m, 50 * POUND_AN_HOUR, 100 * TORR) / HORSEPOWER, 2) for m in _PUMPS]
    [7.27, 3.66, 3.59, 12.83]
    """
    scale, exponent = _PUMPS[machine]
    size = smooth_max(air / POUND_AN_HOUR / (pressure / TORR), 0)
    return scale * size**exponent * HORSEPOWER
