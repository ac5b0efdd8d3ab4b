"""A solved plant's tables, for the page, the workbook, DataFrames and the terminal alike."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.quantities.messages import listed
from evapflow.report.capacity import capacity_sheets
from evapflow.report.chemistry import APART, components_sheet, scale_sheet
from evapflow.report.content import Sheet
from evapflow.report.costs import cost_sheets
from evapflow.report.data_sheets import data_sheets
from evapflow.report.leading import is_driven_by_power, misleading
from evapflow.report.network import STREAM_FIGURES, TRACE, Network
from evapflow.report.text import label, plural, quantity, words
from evapflow.simulation.solution import Solution
from evapflow.units.components import group_of
from evapflow.units.figures import Figure
from evapflow.units.ports import fluid_label

EFFECT_NAMES = {"temperature": "Liquor temperature", "liquor": "Liquor out"}

K = TypeVar("K")
_Table = Mapping[K, Mapping[str, object]]  # of a result: each row's figures and words, by name


def plant_sheets(network: Network) -> dict[str, list[Sheet]]:
    """The tables under each heading, but for the summary."""
    sections = {
        "Effects": [effects_sheet(network), bodies_sheet(network), sizes_sheet(network)],
        "Costs": cost_sheets(network.solution, network.system),
        "Capacity": capacity_sheets(network.solution, network.system),
        "Streams": [streams_sheet(network), components_sheet(network), balance_sheet(network)],
        "Scale": [scale_sheet(network)],
        "Equipment": equipment_sheets(network),
        "Data sheets": data_sheets(network),
    }
    filled = {name: [sheet for sheet in sheets if sheet.rows] for name, sheets in sections.items()}
    return {name: sheets for name, sheets in filled.items() if sheets}


def headline(network: Network) -> list[str]:
    """What the plant does and what that takes, in a sentence each."""
    table, values = network.flowsheet.tables["summary"], network.solution.values

    def said(name: str) -> str:
        value = values.get(f"summary.{name}", 0.0)
        return quantity(value, table[name].kind, network.system) if abs(value) > TRACE else ""

    train = network.flowsheet.spec.train if network.flowsheet.spec else None
    concentrators = int(bool(train and train.concentrator))
    effects = len(network.effects) - concentrators - bool(train and "reflux_body" in network.units)
    counts = (
        ("effect", effects),
        ("concentrator", concentrators),
        ("flash stage", len(network.stages)),
        ("submerged burner", sum(network.is_a(u, "submerged_burner") for u in network.units)),
        ("gas contactor", sum(network.is_a(u, "gas_contactor") for u in network.units)),
    )
    parts = " and ".join(f"{n} {name}{'s' * (n > 1)}" for name, n in counts if n)
    if not (parts and said("evaporation") and said("feed")):
        return []
    does = f"The plant evaporates {said('evaporation')} from {said('feed')} of feed in {parts}"
    if said("product_solids"):
        strength = said("product_solids").replace("%", "% solids")
        does += f", and leaves {said('product')} at {strength}"
    needs = {"steam": "live steam", "heat_input": "heat", "power": "compressor power"}
    needs["total_area"] = "heating area"
    takes = [f"{said(name)} of {what}" for name, what in needs.items() if said(name)]
    if is_driven_by_power(network.flowsheet) and said("specific_power"):
        does += f", for {said('specific_power')} of vapor"
    return [f"{does}.", *[f"It takes {listed(takes)}."] * bool(takes)]


def summary_figures(solution: Solution) -> list[tuple[str, float, Kind]]:
    """Names, inside values and kinds, without what the plant has none of."""
    table, values = solution.simulator.flowsheet.tables["summary"], solution.values
    always = "heat_input" if "heat_input" in table else "steam"
    names = [n for n in table if n == always or abs(values[f"summary.{n}"]) > TRACE]
    if is_driven_by_power(solution.simulator.flowsheet):
        names.sort(key=lambda name: name != "specific_power")
    hidden = misleading(solution.simulator.flowsheet)
    return [(label(n), values[f"summary.{n}"], table[n].kind) for n in names if n not in hidden]


def summary_sheet(network: Network) -> Sheet:
    system, figures = network.system, summary_figures(network.solution)
    rows = [(name, _converted(network, v, kind), kind.unit_in(system)) for name, v, kind in figures]
    return Sheet("Summary", ["Figure", "Value", "Unit"], rows)


def effects_sheet(network: Network) -> Sheet:
    rows = dict(enumerate(network.flowsheet.tables["effects"], 1))
    sheet = _tabulated(network, "Effects", "Effect", "effects", rows)
    return replace(sheet, note=network.other_effects)


def bodies_sheet(network: Network) -> Sheet:
    """Empty where each effect is one body, since it would repeat the effects."""
    bodies = network.flowsheet.tables["bodies"]
    rows = dict(enumerate(bodies, 1)) if len(bodies) > len(network.effects) else {}
    return _tabulated(network, "Bodies", "Body", "bodies", rows)


def sizes_sheet(network: Network) -> Sheet:
    return _tabulated(network, "Sizes", "Body", "sizes", network.flowsheet.tables.get("sizes", {}))


def equipment_sheets(network: Network) -> list[Sheet]:
    """A table for each type of unit, since each has figures of its own."""
    by_type: dict[str, dict[str, Mapping[str, object]]] = defaultdict(dict)
    for unit in (*network.equipment, *network.consumers):
        row = dict(network.flowsheet.tables["units"][unit])
        by_type[str(row.pop("type"))][unit] = row
    return [_tabulated(network, words(plural(n)), "Unit", "units", by_type[n]) for n in by_type]


def streams_sheet(network: Network) -> Sheet:
    figures = {
        name: kind
        for name, kind in STREAM_FIGURES.items()
        if any(math.isfinite(network.state(stream, name)) for stream in network.numbers)
    }
    rows = []
    for stream, number in network.numbers.items():
        ends = network.source[stream], network.destination[stream]
        fluid = fluid_label(network.lines[stream].stream.fluid)
        state = (_converted(network, network.state(stream, n), kind) for n, kind in figures.items())
        rows.append([number, network.spelled(stream), fluid, *ends, *state])
    measured = (kind.heading(words(name), network.system) for name, kind in figures.items())
    ambient = kinds.PRESSURE.show(network.flowsheet.ambient)
    is_absolute = kinds.PRESSURE.shown(0.0, network.system) == 0
    datum = "are absolute" if is_absolute else f"count from {ambient}"
    note = f"Pressures {datum}. Enthalpy counts from liquid water at its freezing point."
    return Sheet("Streams", ["No.", "Stream", "Fluid", "From", "To", *measured], rows, note)


def balance_sheet(network: Network) -> Sheet:
    """What crosses the plant's boundary, summed from the streams."""
    gains = [g for work, lost in network.solution.work_and_loss.values() for g in (work, -lost)]
    rows = []
    for name, rates in network.solution.crossings.items():
        kind, outside = (kinds.DUTY, gains) if name == "energy" else (kinds.FLOW, [])
        outside = [-network.solution.gas_burnt] if name == "air" else outside
        taken = sum(r for line, r in rates if line.enters) + sum(g for g in outside if g > 0)
        given = sum(r for line, r in rates if line.leaves) - sum(g for g in outside if g < 0)
        amounts = (_converted(network, rate, kind) for rate in (taken, given))
        rows.append([kind.heading(name[:1].upper() + name[1:], network.system), *amounts])
    return Sheet("Balance", ["Quantity", "In", "Out"], rows, closure(network))


def closure(network: Network) -> str:
    gap = max(*network.solution.balance.values(), 1e-15)
    names = "solids" + ", each component" * (len(network.solution.balance) > 3)
    return f"Mass, {names} and energy balance to within {gap:.0e}."


def _tabulated(network: Network, title: str, first: str, prefix: str, table: _Table[K]) -> Sheet:
    """A row for each entry of a result's table, and a column for each figure that any has."""
    names = EFFECT_NAMES if prefix in ("effects", "bodies") else {}
    columns: dict[str, dict[object, object]] = defaultdict(dict)
    for row, items in table.items():
        for key, item in items.items():
            if isinstance(item, Figure) and (item.is_inner or group_of(key) in APART):
                continue
            name = names.get(key) or words(key.replace(".", " of "))
            if isinstance(item, Figure):
                value = network.solution.values[f"{prefix}.{row}.{key}"]
                name = item.kind.heading(name, network.system)
                item = _converted(network, value, item.kind)
                item = math.ceil(item - 1e-6) if item and key == "tube_count" else item
            columns[name][row] = item
    kept = {name: cells for name, cells in columns.items() if set(cells.values()) != {None}}
    rows = [[row, *(cells.get(row) for cells in kept.values())] for row in table]
    return Sheet(title, [first, *kept], rows)


def _converted(network: Network, value: float, kind: Kind) -> float | None:
    if not math.isfinite(value):
        return None
    return kind.shown(value if abs(value) > TRACE else 0.0, network.system)
