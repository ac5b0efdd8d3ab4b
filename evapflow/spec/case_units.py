"""The units that a case was written in, so that answers can be given in them."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.kinds import CaseUnits, Kind, Scale
from evapflow.quantities.measures import is_customary
from evapflow.quantities.values import read_quantity, scale_of, split_quantity, without_reference
from evapflow.readers import keys
from evapflow.spec.optimize import STUDIES
from evapflow.spec.schema import ambient_of

# Each kind, what a key must say to be of it, and its usual spellings.
_KINDS = (
    (kinds.FLOW, "", "kg/s kg/min kg/h kg/d t/h t/d lb/h lb/min lb/s klb/h"),
    (kinds.LIQUID_FLOW, "", "m³/s m³/h m³/d L/s L/min L/h gpm gal/h gal/d"),
    (kinds.TEMPERATURE, "temperature", "°C °F K"),
    (kinds.PRESSURE, "pressure(?!_drop|_rise)", "kPa MPa psia mbar"),
    (kinds.SOLIDS, "solids", ""),
    (kinds.AREA, "", "m² ft²"),
    (kinds.COEFFICIENT, "", "W/m²/K kW/m²/K Btu/h/ft²/°F kcal/h/m²/°C kJ/h/m²/K"),
    (kinds.RESISTANCE, "", "m²·K/W m²·K/kW h·ft²·°F/Btu"),
    (kinds.POWER, "power", "kW MW hp"),
    (kinds.DUTY, "duty|heat_input", "kW MW Btu/h kcal/h Gcal/h kJ/h"),
    (kinds.CONCENTRATION, "solids|concentration", "g/L mg/L"),
)
_APART = re.compile(
    r"(liquor|economics|fit|name|title_block|streams)(\.|$)|.*\.(curve|sigma|step)\b"
)
_MAIN = ("feed.", "product.", "steam.", "train.evaporation")
# A flow by mass, and the flow by volume in which it is about the same number or a handy one.
_BY_VOLUME = {"kg/s": "L/s", "kg/min": "L/min", "kg/h": "L/h", "t/h": "m³/h", "t/d": "m³/d"}


class _Written(NamedTuple):
    rank: tuple[bool, bool, float]
    kind: Kind
    unit: str


def case_units(data: Mapping[str, object]) -> CaseUnits:
    """Each kind takes the unit of its largest value in the feed, the product and the steam, or
    else in the rest of the plant, or else in a study."""
    ambient = ambient_of(data)
    written = sorted(_quantities(data, "", ambient), key=lambda one: one.rank)
    units = {one.kind: one.unit for one in written}
    votes = [is_customary(unit) for kind, unit in units.items() if kind is not kinds.SOLIDS]
    is_us = 2 * sum(votes) > len(votes)
    for by_mass, by_volume in () if is_us else _BY_VOLUME.items():
        if units.get(kinds.FLOW) == by_mass:
            units.setdefault(kinds.LIQUID_FLOW, by_volume)
        if units.get(kinds.LIQUID_FLOW) == by_volume:
            units.setdefault(kinds.FLOW, by_mass)
    if kinds.LIQUID_FLOW in units and not is_us:
        units.setdefault(kinds.FLOW, "t/h")
    if kinds.TEMPERATURE in units:
        units[kinds.TEMPERATURE_DIFFERENCE] = "°F" if units[kinds.TEMPERATURE] == "°F" else "K"
    if kinds.PRESSURE in units:
        units[kinds.PRESSURE_DIFFERENCE] = without_reference(units[kinds.PRESSURE])
    scales = {k.role: Scale(unit, *scale_of(unit, k, ambient)) for k, unit in units.items()}
    return CaseUnits("us" if is_us else "si", scales)


def _quantities(node: object, key: str, ambient: float) -> Iterator[_Written]:
    if isinstance(node, Mapping) and not _APART.match(key):
        for name, item in node.items():
            yield from _quantities(item, keys.join(key, keys.fold(name)), ambient)
    elif isinstance(node, list):
        for item in node[:100]:
            yield from _quantities(item, key, ambient)
    elif isinstance(node, str) and not _APART.match(key):
        node = f"1 {node}" if re.search(r"\bu(\.\d+)?\.unit$", key) else node  # of a formula
        yield from filter(None, [_quantity(node, key, ambient)])


@lru_cache(maxsize=4096)  # the app asks again at each move of a slider
def _quantity(text: str, key: str, ambient: float) -> _Written | None:
    for kind, pattern, usual in _KINDS:
        with suppress(CaseError):
            if re.search(pattern, key) and (unit := split_quantity(text)[1]):
                value = read_quantity(text, kind, ambient)
                rank = not key.startswith(STUDIES), key.startswith(_MAIN), float(value)
                return _Written(rank, kind, _spelled(unit, kind, usual.split(), ambient))
    return None


def _spelled(unit: str, kind: Kind, usual: list[str], ambient: float) -> str:
    """`degC` is shown as `°C`. A unit that has no usual spelling keeps the user's."""
    if kind is kinds.SOLIDS and "%" in unit:
        return "%"
    own = scale_of(unit, kind, ambient)
    alike = (u for u in usual if all(map(math.isclose, own, scale_of(u, kind, ambient))))
    return next(alike, unit)
