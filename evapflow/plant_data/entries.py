"""A fit as plain data, under the keys that users see."""

import math
from datetime import datetime
from typing import Any

import numpy as np

from evapflow.plant_data.cleaning import BestRun
from evapflow.plant_data.fouling import Law
from evapflow.plant_data.gross_errors import SIGNIFICANCE, p_value, scores
from evapflow.plant_data.history import History
from evapflow.plant_data.least_squares import Estimate
from evapflow.plant_data.trends import Trends
from evapflow.quantities import kinds
from evapflow.quantities.kinds import HOURS
from evapflow.readers import keys
from evapflow.readers.timestamps import Moment
from evapflow.simulation.solution import Solution
from evapflow.spec.schema import FORMAT
from evapflow.units.figures import Figure

_B = kinds.Kind("scaling rate", "m4·K2/kW2/h", "(m²·K/W)²/h", "(h·ft²·°F/Btu)²/h", "_m4K2_W2h")
_CLEAN = {"clean_U": kinds.COEFFICIENT}
CONSTANTS = {
    "scaling": _CLEAN | {"b": _B},
    "asymptotic": _CLEAN | {"final_resistance": kinds.RESISTANCE, "time_constant": HOURS},
}


def overview(trends: Trends) -> dict[str, Any]:
    history = trends.history
    problem, runs = history.problem, trends.runs
    return {
        "status": "solved",
        "format": FORMAT,
        "name": problem.simulator.flowsheet.name,
        "fitted": len(history.fitted),
        "skipped": history.skip_counts(),
        "estimated": {key: problem.inputs[key].kind.result_unit for key in problem.estimated},
        "held": list(problem.held),
        "instruments": {
            name: {"missing": missing, "suspect": suspect}
            for name, missing, suspect in zip(
                history.names(), history.missing.tolist(), history.blamed.tolist(), strict=True
            )
        },
        "clean_at": list(map(_moment, runs.clean_at if runs else [])),
        "fouling": {key: _law_entry(law) for key, law in trends.laws.items()},
        "cleaning": {aim: run and _run_entry(trends, run) for aim, run in trends.best.items()},
    }


def row_entry(trends: Trends, row: int) -> dict[str, Any]:
    history = trends.history
    row_fit, clock = history.row_fits.get(row), history.readings.clock
    entry = {
        "line": history.readings.lines[row],
        "time": _moment(clock.moments[row]) if clock else None,
        "suspects": history.names(row_fit.suspects if row_fit else []),
    }
    if row_fit is None or row_fit.estimate is None:
        return {"status": "skipped", "message": history.skipped[row], "intervals": {}} | entry
    estimates, intervals = {}, {}
    for key in history.problem.estimated:
        kind, column = history.problem.inputs[key].kind, history.column(key)
        estimates[key] = _number(kind.result(history.values[row, column]))
        limits = [_number(kind.result(limit)) for limit in history.intervals(row, column)]
        intervals[key] = None if estimates[key] is None else limits
    result = _plant_entry(history, row_fit.estimate)
    result["warnings"] += row_warnings(history, row)
    return (result | entry) | {
        "estimates": estimates,
        "intervals": intervals,
        "undetermined": history.undetermined(row),
        "fouling_m2K_W": {key: _number(_fouling(trends, key, row)) for key in trends.surfaces},
        "global_test": _test_entry(row_fit.first),
        "readings": _reading_entries(history, row),
    }


def columns(trends: Trends) -> dict[str, Any]:
    """The rows in brief, by column."""
    history, everything = trends.history, slice(None)
    clock = history.readings.clock
    row_fits = list(map(history.row_fits.get, range(len(history.skipped))))
    table: dict[str, Any] = {"line": history.readings.lines}
    table |= {"time": clock.moments} if clock else {}
    table["status"] = ["skipped" if reason else "solved" for reason in history.skipped]
    table["message"] = [reason or "" for reason in history.skipped]
    table["p_value"] = [p_value(v.first) if v and v.first else math.nan for v in row_fits]
    table["suspects"] = [", ".join(history.names(v.suspects if v else [])) for v in row_fits]
    for key in history.problem.estimated:
        kind, column = history.problem.inputs[key].kind, history.column(key)
        numbers = (history.values[:, column], *history.intervals(everything, column))
        for part, values in zip(("", "_low", "_high"), numbers, strict=True):
            table[f"{key}{part}{kind.suffix}"] = kind.result(values)
        if key in trends.surfaces:
            table[f"{key}_fouling_m2K_W"] = _fouling(trends, key, everything)
    for column, instrument in enumerate(history.readings.instruments):
        table[f"{instrument.name} reconciled"] = instrument.reading(history.values[:, column])
    return table


def row_warnings(history: History, row: int) -> list[str]:
    row_fit, sentences = history.row_fits[row], []
    if dropped := history.names(row_fit.dropped):
        sentences.append(f"{', '.join(dropped)}: at odds with the other readings, so left out.")
    if alike := history.names(row_fit.alike):
        sentences.append(
            f"One of {', '.join(alike)} is wrong, but these data cannot tell which. All were "
            "kept, so the estimates carry the error. Another instrument would settle it."
        )
    elif row_fit.estimate and p_value(row_fit.estimate) < SIGNIFICANCE:
        sentences.append(
            "The readings disagree by more than their sigmas allow, and no one instrument "
            "explains it. Check the sigmas, the values held, and whether the plant was steady."
        )
    if unlikely := history.names(row_fit.unlikely):
        sentences.append(f"A much larger error in {' or '.join(unlikely)} would look the same.")
    if undetermined := history.undetermined(row):
        sentences.append(f"The readings do not determine {', '.join(undetermined)}.")
    return sentences


def constant(kind: kinds.Kind, value: float, system: kinds.UnitSystem = "si") -> float:
    """A law's constant in a system's unit. The table of measures has no squared resistance."""
    if kind is _B:
        return value * kinds.RESISTANCE.shown(1, system) ** 2
    return kind.shown(value, system)


def _plant_entry(history: History, estimate: Estimate) -> dict[str, Any]:
    """A result, with null for each figure that the readings leave open."""
    simulator = history.problem.simulator
    result = Solution(simulator, estimate.outcome.x, estimate.outcome.p).to_dict()
    if unknown := history.open_figures(estimate):
        _blank(result, simulator.flowsheet.tables, "", unknown)
        for stream in result["streams"].values():
            if None in (stream.get("saturation_temperature_C", 0), stream.get("enthalpy_kJ_kg", 0)):
                stream["temperature_C"] = None
    return result


def _blank(result: Any, table: Any, key: str, unknown: set[str]) -> None:
    for name, item in table.items() if isinstance(table, dict) else enumerate(table, 1):
        if isinstance(item, dict | list):
            inner = result[name - 1 if isinstance(table, list) else name]
            _blank(inner, item, keys.join(key, name), unknown)
        elif isinstance(item, Figure) and keys.join(key, name) in unknown:
            result[f"{name}{item.kind.suffix}"] = None


def _test_entry(estimate: Estimate | None) -> dict[str, Any]:
    """Of all the readings. `passed` is None where no reading checks another."""
    if estimate is None:
        return dict.fromkeys(("chi_square", "degrees_of_freedom", "p_value")) | {"passed": False}
    chance = p_value(estimate) if estimate.redundancy else None
    return {
        "chi_square": estimate.chi_square,
        "degrees_of_freedom": estimate.redundancy,
        "p_value": chance,
        "passed": None if chance is None else chance >= SIGNIFICANCE,
    }


def _reading_entries(history: History, row: int) -> dict[str, Any]:
    readings, first, found = history.readings, history.row_fits[row].first, {}
    tested = scores(first) if first else np.full(len(readings.instruments), np.nan)
    for i, instrument in enumerate(readings.instruments):
        found[instrument.name] = {
            "of": instrument.of,
            "unit": instrument.unit,
            "reading": _number(instrument.reading(readings.values[row, i])),
            "sigma": _number(readings.sigmas[row, i] / abs(instrument.size)),
            "reconciled": _number(instrument.reading(history.values[row, i])),
            "reconciled_sigma": _number(history.standard_errors[row, i] / abs(instrument.size)),
            "score": _number(tested[i] * np.sign(instrument.size)),
        }
    return found


def _law_entry(law: Law) -> dict[str, Any]:
    values, intervals = {}, {}
    rows = zip(CONSTANTS[law.name].items(), law.constants, law.low, law.high, strict=True)
    for (name, kind), *numbers in rows:
        value, *limits = (float(constant(kind, number)) for number in numbers)
        values[name + kind.suffix], intervals[name + kind.suffix] = value, limits
    return {"law": law.name} | values | {"intervals": intervals, "scatter": law.scatter}


def _run_entry(trends: Trends, run: BestRun) -> dict[str, Any]:
    ends = {key: float(law(np.array(run.hours))) for key, law in trends.laws.items()}
    return {
        "run_length_h": run.hours,
        "mean_evaporation_kg_s": run.mean,
        "cost_USD_t": trends.cost_per_tonne(run),
        "final_U_W_m2K": {key: kinds.COEFFICIENT.result(U) for key, U in ends.items()},
    }


def _fouling(trends: Trends, key: str, rows: Any) -> Any:
    U = trends.history.values[rows, trends.history.column(key)]
    return kinds.RESISTANCE.result(trends.resistance(key, U))


def _moment(moment: Moment | None) -> str | float | None:
    return moment.isoformat() if isinstance(moment, datetime) else moment


def _number(value: Any) -> float | None:
    """Without the noise that a change of unit leaves in the last digits."""
    return float(f"{value:.13g}") if math.isfinite(value) else None
