"""A plant's costs as tables, for the screen, the page and the workbook alike."""

from evapflow.quantities.kinds import UnitSystem
from evapflow.report.content import Sheet
from evapflow.report.text import label
from evapflow.simulation.solution import Solution


def cost_sheets(solution: Solution, system: UnitSystem = "si") -> list[Sheet]:
    """Capital by unit and yearly cost by item; nothing for a case without `economics`."""
    if "costs" not in solution.simulator.flowsheet.tables:
        return []
    sheets = [_capital(solution, system), _yearly(solution, system)]
    return [sheet for sheet in sheets if sheet.rows]


def _capital(solution: Solution, system: UnitSystem) -> Sheet:
    costs, rows = solution.simulator.flowsheet.tables["costs"], []
    for name, row in costs["equipment"].items():
        size = _quantity(solution, f"costs.equipment.{name}.size", system)
        cost = solution.values[f"costs.equipment.{name}.installed_cost"]
        rows.append([name, row["basis"], *size, round(cost)])
    if len(rows) > 1:
        rows.append(["Total", "", "", "", round(solution.values["summary.capital_cost"])])
    headers = ["Equipment", "Basis", "Size", "Unit", "Installed (USD)"]
    return Sheet("Capital", headers, rows, costs["accuracy"])


def _yearly(solution: Solution, system: UnitSystem) -> Sheet:
    costs, values = solution.simulator.flowsheet.tables["costs"], solution.values
    total, rows = values["summary.annual_cost"], []
    for name in costs["annual"]:
        if cost := round(values[f"costs.annual.{name}"]):
            use = _quantity(solution, f"costs.use.{name}", system)
            rows.append([label(name), *use, cost, round(100 * cost / total)])
    rows.append(["Total", "", "", round(total), 100])
    assumed = [f"{name} {value}" for name, value in costs["assumed"].items()]
    notes = {"Not costed": costs["uncosted"], "Assumed": assumed}
    note = " ".join(f"{what}: {', '.join(names)}." for what, names in notes.items() if names)
    return Sheet("Yearly cost", ["Item", "Use", "Unit", "Cost (USD/yr)", "Share (%)"], rows, note)


def _quantity(solution: Solution, key: str, system: UnitSystem) -> tuple[object, str]:
    """A number and its unit, as two cells; blank where the plant has no such figure."""
    if (figure := solution.simulator.figures.get(key)) is None:
        return "", ""
    unit = figure.kind.unit_in(system)
    return figure.kind.convert(solution.values[key], unit), unit
