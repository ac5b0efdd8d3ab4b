"""The plant's summary and its table by effect, as expressions over its units."""

import math
from typing import NotRequired, TypedDict

from pyomo.core import Expr_if

from evapflow.properties.algebra import Expr
from evapflow.quantities import kinds
from evapflow.units import Body, Calandria, Feed, FlashStage, Product, Unit
from evapflow.units.figures import Figure, name_of
from evapflow.units.heating_surface import HeatingSurface
from evapflow.units.ports import Liquid

_TUBES = ("tube_count", "tube_diameter", "tube_length")
_WETTING = ("wetting_rate", "minimum_wetting_rate", "top_wetting_rate", "minimum_top_wetting_rate")
SIZES = (*_TUBES, "separator_diameter", *_WETTING, "circulation", "pump_power", "residence_time")

Row = dict[str, Figure | str | None]
Wall = tuple[Unit, Unit]  # a heating surface and its body


class Costs(TypedDict):
    equipment: dict[str, Row]
    annual: dict[str, Figure]
    operating_cost: Figure
    annual_charge: Figure
    use: dict[str, Figure]
    uncosted: list[str]
    assumed: dict[str, str]
    accuracy: str


class Tables(TypedDict):
    summary: dict[str, Figure]
    effects: list[dict[str, Figure]]
    sizes: NotRequired[dict[str, Row]]
    streams: dict[str, Row]
    units: dict[str, Row]
    costs: NotRequired[Costs]


def summary_table(units: list[Unit], effects: list[dict[str, Figure]]) -> dict[str, Figure]:
    steam = sum(unit.live_steam for unit in units)
    evaporation = sum(unit.evaporated for unit in units)
    products = [unit.into for unit in units if isinstance(unit, Product)]
    product = sum(stream.flow for stream in products)
    solids = sum(stream.solids_flow for stream in products)
    area = sum(effect["area"].expr for effect in effects)
    area += sum(unit.area for unit in units if isinstance(unit, FlashStage))
    summary = {
        "steam": Figure(steam, kinds.FLOW),
        "evaporation": Figure(evaporation, kinds.FLOW),
        "economy": Figure(ratio(evaporation, steam), kinds.NUMBER),
        "feed": Figure(sum(unit.flow for unit in units if isinstance(unit, Feed)), kinds.FLOW),
        "product": Figure(product, kinds.FLOW),
        "product_solids": Figure(ratio(solids, product), kinds.SOLIDS),
        "total_area": Figure(area, kinds.AREA),
        "power": Figure(sum(unit.compressor_power for unit in units), kinds.POWER),
    }
    surfaces = [unit for unit in units if isinstance(unit, HeatingSurface)]
    if pumps := [s.pump_power for s in surfaces if "pump_power" in s.figures]:
        summary["circulation_power"] = Figure(sum(pumps), kinds.POWER)
    liquids = [s for s in products if isinstance(s, Liquid)]
    shares = [(s.flow, s.liquor.crystals(s.solids, s.temperature)) for s in liquids]
    if crystals := [flow * share for flow, share in shares if share is not None]:
        summary["crystals"] = Figure(sum(crystals), kinds.FLOW)
    return summary


def effects_table(units: list[Unit], walls: list[Wall]) -> list[dict[str, Figure]]:
    """A row for each effect. Bodies count in the order listed unless they state an `effect`."""
    surface_of = {id(body): surface for surface, body in walls}
    stages: dict[tuple[int, int], list[Wall]] = {}
    for position, body in enumerate((unit for unit in units if isinstance(unit, Body)), 1):
        number = (position, 1) if body.effect is None else (body.effect, 0)
        stages.setdefault(number, []).append((surface_of[id(body)], body))
    return [_effect_row(stages[number]) for number in sorted(stages)]


def _effect_row(stages: list[Wall]) -> dict[str, Figure]:
    """Flows and areas add over a staged effect's bodies; the state is that of the last."""
    surfaces = [surface for surface, _ in stages]
    surface, body = stages[-1]
    vapor = sum(body.vapor.flow for _, body in stages)
    condensed = sum(s.condensate.flow for s in surfaces if isinstance(s, Calandria))

    def total(name: str) -> Expr:
        # A user's own heat source, such as an electric heater, may have no area.
        return sum(getattr(s, name, 0.0) for s in surfaces)

    def overall_U(surface: Unit) -> Expr:
        return getattr(surface, "overall_U", getattr(surface, "U", math.nan))

    mean_U = overall_U(surface)
    if len(stages) > 1:
        mean_U = sum(overall_U(s) * s.area for s in surfaces) / total("area")
    chest, force = (getattr(surface, n, math.nan) for n in ("chest_temperature", "driving_force"))
    return {
        **{n: body.figures[n] for n in ("temperature", "pressure", "saturation_temperature")},
        "chest_temperature": Figure(chest, kinds.TEMPERATURE),
        "driving_force": Figure(force, kinds.TEMPERATURE_DIFFERENCE),
        "bpe": body.figures["bpe"],
        "solids": body.figures["solids"],
        "liquor": Figure(body.liquor.flow, kinds.FLOW),
        "vapor": Figure(vapor, kinds.FLOW),
        "duty": Figure(sum(body.heat.duty for _, body in stages), kinds.DUTY),
        "U": Figure(mean_U, kinds.COEFFICIENT),
        "area": Figure(total("area"), kinds.AREA),
        "economy": Figure(ratio(vapor, condensed), kinds.NUMBER),
    }


def sizes_table(walls: list[Wall]) -> dict[str, Row]:
    """By body, for those of a named type: its sizes, with its heating surface's."""
    rows = {}
    for surface, body in walls:
        if getattr(surface, "evaporator", None):
            figures = body.figures | surface.figures
            sizes = {name: figures[name] for name in SIZES if name in figures}
            rows[name_of(body)] = {"evaporator": surface.evaporator} | sizes
    return rows


def ratio(numerator: Expr, denominator: Expr) -> Expr:
    """A quotient that is NaN (null in a result) where the denominator is as good as zero."""
    if isinstance(denominator, int | float):
        return numerator / denominator if denominator else math.nan
    vanishes = abs(denominator) <= 1e-9 * abs(numerator)
    return Expr_if(IF=vanishes, THEN=math.nan, ELSE=numerator / denominator)
