"""The `economics` section, and the kinds of quantity that money brings."""

import math
from dataclasses import replace
from typing import Annotated

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.quantities.values import Value, read_quantity, split_quantity
from evapflow.spec.fields import Reads, Section, Text, by_name, choice, fixed, read_section

MONEY = Kind("sum of money", "USD", "USD", "USD", "", 1e6)
YEARLY_COST = Kind("yearly cost", "USD/yr", "USD/yr", "USD/yr", "", 1e6)
MASS_PRICE = Kind("price by mass", "USD/t", "USD/t", "USD/klb", "_USD_t", 20)
VOLUME_PRICE = Kind("price by volume", "USD/m³", "USD/m³", "USD/kgal", "_USD_m3", 0.05)
POWER_PRICE = Kind("price of electricity", "USD/kWh", "USD/kWh", "USD/kWh", "_USD_kWh", 0.08)
HOURS = Kind("time in a year", "h", "h", "h", "_h", 8000, high=8784, positive=True)
HOURS_A_YEAR = replace(HOURS, unit="h/yr", si="h/yr", us="h/yr")
YEARS = Kind("lifetime", "yr", "yr", "yr", "_yr", 20, high=200, positive=True)
YEARLY_MASS = Kind("yearly mass", "t/yr", "t/yr", "short_ton/yr", "_t_yr", 1e4)
YEARLY_ENERGY = Kind("yearly energy", "kWh/yr", "kWh/yr", "kWh/yr", "_kWh_yr", 1e6)
STEAM_EMISSION = Kind("mass of CO2 by mass of steam", "kg/t", "kg/t", "lb/klb", "_kg_t", 180)
POWER_EMISSION = Kind("mass of CO2 by energy", "kg/kWh", "kg/kWh", "lb/MWh", "_kg_kWh", 0.4)
FACTOR = replace(kinds.NUMBER, name="factor", positive=True)
COST_INDEX = replace(FACTOR, name="cost index", typical=800)
EXPONENT = replace(FACTOR, name="exponent", typical=0.6, high=3)

# A reference size says nothing of the plant's own, so it must not scale the starting values.
SIZES = [
    replace(kind, extensive=False, positive=True)
    for kind in (kinds.AREA, kinds.POWER, kinds.FLOW, kinds.VOLUME, kinds.VOLUME_FLOW)
]
FAMILY = choice("turton", "seider", "towler", "none")
MATERIAL = choice("carbon_steel", "stainless_steel", "copper", "monel", "nickel", "titanium")


def one_of(*choices: Kind) -> Reads[Value]:
    """A quantity of whichever of these kinds its unit suits."""

    def suits(raw: object, kind: Kind) -> bool:
        try:
            unit = split_quantity(str(raw))[1]
            return bool(unit and kind.scale(unit))
        except CaseError:
            return False

    def read(raw: object, ambient: float) -> Value:
        return read_quantity(raw, next((k for k in choices if suits(raw, k)), choices[0]), ambient)

    return Reads(read, fixed(choices[0]).json_schema)


class Equipment(Section):
    """How to cost one item: by the user's power law, or by a choice among the correlations."""

    cost: Annotated[Value | None, fixed(MONEY)] = None
    size: Annotated[Value | None, one_of(*SIZES)] = None
    exponent: Annotated[Value | None, fixed(EXPONENT)] = None
    correlations: Annotated[str | None, FAMILY] = None
    type: Text | None = None
    material: Annotated[str | None, MATERIAL] = None
    factor: Annotated[Value | None, fixed(FACTOR)] = None

    def check(self) -> None:
        law = self.stated("cost", "size", "exponent")
        if law and list(law) != ["cost"] and len(law) < 3:
            missing = next(name for name in ("cost", "size", "exponent") if name not in law)
            raise CaseError("A power law needs cost, size and exponent. Add this one.", missing)
        if law and (other := self.stated("correlations", "type", "material")):
            fault = "Your own cost replaces the correlations, so this has no effect. Remove one."
            raise CaseError(fault, next(iter(other)))


def _read_equipment(raw: object, ambient: float) -> dict[str, Equipment]:
    fault = "Write each item as 'evaporator: {cost: ..., size: ..., exponent: ...}'."
    return by_name(lambda item: read_section(Equipment, item, ambient), raw, fault)


class Emissions(Section):
    """CO2 released for what the plant uses."""

    steam: Annotated[Value | None, fixed(STEAM_EMISSION)] = None
    electricity: Annotated[Value | None, fixed(POWER_EMISSION)] = None


class Economics(Section):
    steam: Annotated[Value | None, fixed(MASS_PRICE)] = None
    electricity: Annotated[Value | None, fixed(POWER_PRICE)] = None
    cooling_water: Annotated[Value | None, one_of(MASS_PRICE, VOLUME_PRICE)] = None
    labor: Annotated[Value | None, one_of(YEARLY_COST, MONEY)] = None
    maintenance: Annotated[Value | None, fixed(kinds.FRACTION)] = None
    operating_hours: Annotated[Value | None, one_of(HOURS, HOURS_A_YEAR)] = None
    annual_charge: Annotated[Value | None, fixed(kinds.FRACTION)] = None
    interest: Annotated[Value | None, fixed(kinds.FRACTION)] = None
    lifetime: Annotated[Value | None, fixed(YEARS)] = None
    correlations: Annotated[str, FAMILY] = "turton"
    material: Annotated[str, MATERIAL] = "carbon_steel"
    cost_index: Annotated[Value | None, fixed(COST_INDEX)] = None
    equipment: Annotated[dict[str, Equipment], Reads(_read_equipment, {"type": "object"})] = {}
    emissions: Emissions | None = None
    added_capital: Annotated[Value | None, fixed(replace(MONEY, low=-math.inf))] = None

    def check(self) -> None:
        loan = self.stated("interest", "lifetime")
        if loan and self.annual_charge is not None:
            raise CaseError("Interest and lifetime set this. Keep it or them.", "annual_charge")
        if len(loan) == 1:
            missing = "lifetime" if "interest" in loan else "interest"
            raise CaseError("Interest and lifetime go together. Add this one.", missing)
