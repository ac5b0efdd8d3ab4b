"""The shape of a result, and the plant's summary and sizes as expressions over its units."""

import math
from collections.abc import Callable
from typing import NotRequired, TypedDict

from evapflow.flowsheet.liquor_paths import ends_of
from evapflow.properties.algebra import Expr
from evapflow.properties.solvent import WATER_SOLVENT
from evapflow.quantities import kinds
from evapflow.units import DirectHeater, FlashStage, SubmergedBurner, Turbine, Unit
from evapflow.units.figures import Figure, name_of, quotient, ratio
from evapflow.units.heating_surface import HeatingSurface
from evapflow.units.open_air import OpenAir
from evapflow.units.ports import Liquid

ROOM = 20.0  # °C, at which the water that is evaporated is counted by volume
_TUBES = ("tube_count", "tube_diameter", "tube_length", "bundle_diameter", "vessel_diameter")
_WETTING = ("wetting_rate", "minimum_wetting_rate", "top_wetting_rate", "minimum_top_wetting_rate")
SIZES = (*_TUBES, "separator_diameter", *_WETTING, "circulation", "pump_power", "residence_time")

Row = dict[str, Figure | str | int | None]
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
    steam_supplies: NotRequired[dict[str, dict[str, Figure]]]
    capital_range: NotRequired[dict[str, Figure]]


class Tables(TypedDict):
    summary: dict[str, Figure]
    effects: list[dict[str, Figure]]
    bodies: list[Row]
    sizes: NotRequired[dict[str, Row]]
    streams: dict[str, Row]
    units: dict[str, Row]
    costs: NotRequired[Costs]
    periods: NotRequired[dict[str, dict[str, Figure]]]


def summary_table(units: list[Unit], effects: list[dict[str, Figure]]) -> dict[str, Figure]:
    steam = sum(unit.live_steam for unit in units)
    evaporation = sum(unit.evaporated for unit in units)
    feeds, products, side_streams = ends_of(units)
    feed = sum(stream.flow for stream in feeds) - sum(stream.flow for stream in side_streams)
    product = sum(stream.flow for stream in products)
    solids = sum(stream.solids_flow for stream in products)
    areas = [effect["area"].expr for effect in effects]
    areas += [unit.area for unit in units if isinstance(unit, FlashStage)]
    known = [area for area in areas if not is_null(area)]
    solvent = feeds[0].solvent if feeds else WATER_SOLVENT
    as_water = Figure(evaporation / solvent.liquid_density(ROOM), kinds.LIQUID_FLOW)
    strength = quotient(solids, product, kinds.SOLIDS)
    if len(products) == 1 and isinstance(products[0], Liquid):
        strength = Figure(products[0].solids, kinds.SOLIDS)
    summary = {
        "steam": Figure(steam, kinds.FLOW),
        "evaporation": Figure(evaporation, kinds.FLOW, others=(as_water,)),
        "economy": quotient(evaporation, steam, kinds.NUMBER),
        "feed": Figure(feed, kinds.FLOW),
        "product": Figure(product, kinds.FLOW),
        "product_solids": strength,
        "total_area": Figure(sum(known or areas), kinds.AREA),
        "power": Figure(sum(unit.compressor_power for unit in units), kinds.POWER),
    }
    surfaces = [unit for unit in units if isinstance(unit, HeatingSurface)]
    pumps = [s.pump_power for s in surfaces if not is_zero(s.pump_power)]
    drawn = sum([*pumps, *(unit.work_in for unit in units if not isinstance(unit, Turbine))])
    kind = kinds.SPECIFIC_POWER
    summary["specific_power"] = (
        Figure(0.0, kind) if is_zero(drawn) else quotient(drawn, evaporation, kind, beside=feed)
    )
    if heats := [u.heat_input for u in units if isinstance(u, DirectHeater | SubmergedBurner)]:
        summary["heat_input"] = Figure(sum(heats), kinds.DUTY)
    if pumps:
        summary["circulation_power"] = Figure(sum(pumps), kinds.POWER)
    if outdoors := [unit for unit in units if isinstance(unit, OpenAir)]:
        summary["cooling_power"] = Figure(sum(unit.power for unit in outdoors), kinds.POWER)
    if make_up := [unit.make_up.flow for unit in outdoors if "make_up" in unit.supplies]:
        summary["make_up_water"] = Figure(sum(make_up), kinds.FLOW)
    liquids = [s for s in products if isinstance(s, Liquid)]
    shares = [
        (s.flow, s.crystals if s.is_salting else s.liquor.crystals(s.solids, s.temperature))
        for s in liquids
    ]
    if crystals := [flow * share for flow, share in shares if share is not None]:
        summary["crystals"] = Figure(sum(crystals), kinds.FLOW)
    return summary


def year_summary(
    summaries: list[dict[str, Figure]], hours: list[Expr], greatest: Callable[[list[Expr]], Expr]
) -> dict[str, Figure]:
    """Rates are means over the hours of running, and ratios are those of the means."""

    def mean(name: str, per: str | None = None) -> Expr:
        terms = [
            share * own[name].expr * (own[per].expr if per else 1)
            for share, own in zip(hours, summaries, strict=True)
            if name in own and not is_zero(own[name].expr)
        ]
        return sum(terms) / sum(hours) if terms else 0.0

    drawn = mean("specific_power", "evaporation")
    special = {
        "economy": ratio(mean("evaporation"), mean("steam")),
        "product_solids": ratio(mean("product_solids", "product"), mean("product")),
        "specific_power": 0.0 if is_zero(drawn) else ratio(drawn, mean("evaporation")),
        "total_area": greatest([own["total_area"].expr for own in summaries]),
    }
    kind_of = {name: figure.kind for own in summaries for name, figure in own.items()}
    return {name: Figure(special.get(name, mean(name)), kind) for name, kind in kind_of.items()}


def sizes_table(walls: list[Wall]) -> dict[str, Row]:
    """By body, for those of a named type: its sizes, with its heating surface's."""
    rows = {}
    for surface, body in walls:
        if getattr(surface, "evaporator", None):
            figures = body.figures | surface.figures
            sizes = {name: figures[name] for name in SIZES if name in figures}
            rows[name_of(body)] = {"evaporator": surface.evaporator} | sizes
    return rows


def is_zero(expr: Expr) -> bool:
    """Whether it is the number 0, as a sum over no units is."""
    return isinstance(expr, int | float) and expr == 0


def is_null(expr: Expr) -> bool:
    """Whether it has no value at any answer, as an area has none without a U."""
    return isinstance(expr, float) and math.isnan(expr)
