"""The library's liquors as a list, and one liquor's properties as a table."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict

from pyomo.core import value as evaluate

from evapflow.errors import CaseError
from evapflow.properties import water
from evapflow.properties.liquor import THERMAL, TRANSPORT, Limits, Liquor, Range
from evapflow.properties.liquors import LIQUORS
from evapflow.quantities import kinds
from evapflow.quantities.kinds import UnitSystem
from evapflow.readers.plain import Json
from evapflow.report.content import Chart, Lines, Report, Series, Sheet
from evapflow.report.reportable import Reportable

COLUMNS = {
    "solids": ("Solids", kinds.SOLIDS),
    "temperature": ("Boils at", kinds.TEMPERATURE),
    "pressure": ("Boils at", kinds.PRESSURE),
    "bpe": ("BPE", kinds.TEMPERATURE_DIFFERENCE),
    "enthalpy": ("Enthalpy", kinds.ENTHALPY),
    "cp": ("cp", kinds.HEAT_CAPACITY),
    "density": ("Density", kinds.DENSITY),
    "viscosity": ("Viscosity", kinds.VISCOSITY),
    "conductivity": ("k", kinds.CONDUCTIVITY),
    "crystals": ("Crystals", kinds.FRACTION),
}


def describe(liquor: Liquor) -> Json:
    return {
        "name": liquor.name,
        "summary": re.split(r"[.:] ", liquor.source)[0],
        "source": liquor.source,
        "verified": liquor.verified,
        "options": {name: option.meaning for name, option in liquor.options.items()},
        "ranges": {
            name: dict(zip(("solids", "from_C", "to_C"), asdict(limits).values(), strict=True))
            for name, limits in liquor.limits.items()
        },
    }


def library() -> list[Json]:
    rows = []
    for name in LIQUORS.names():
        try:
            rows.append(describe(LIQUORS[LIQUORS.find(name) or name]()) | {"name": name})
        except CaseError as error:  # a broken package must not hide the others
            rows.append(describe(Liquor()) | {"name": name, "summary": str(error)})
    return rows


class LiquorTable(Reportable):
    """A liquor against its solids, boiling at one `temperature` or under one `pressure`."""

    def __init__(self, liquor: Liquor, solids: Sequence[float], held: str, value: float) -> None:
        self.liquor, self.held, self.value = liquor, held, value
        self.rows = [self._row(x) for x in solids or _usual_solids(liquor)]

    def _row(self, solids: float) -> dict[str, float]:
        """NaN for what has no value."""
        temperature, saturation = self._boiling_point(solids)
        row = {"solids": solids, "temperature": temperature, "bpe": temperature - saturation}
        row["pressure"] = float(water.saturation_pressure(saturation))
        for name in COLUMNS.keys() - row.keys():
            with suppress(ArithmeticError, ValueError):  # far outside a correlation's range
                row[name] = getattr(self.liquor, name)(solids, temperature)
        return {name: _tidy(row.get(name)) for name in COLUMNS}

    def _boiling_point(self, solids: float) -> tuple[float, float]:
        """The liquor's and water's, with NaN for one that lies beyond the steam tables."""
        by_pressure = self.held == "pressure"
        known = float(water.saturation_temperature(self.value)) if by_pressure else self.value
        bpe = 0.0
        for _ in range(100):  # the BPE changes little with the temperature, so this settles
            pair = (known + bpe, known) if by_pressure else (known, known - bpe)
            if not (pair[1] > -40 and pair[0] < water.HOTTEST):
                break
            bpe, last = evaluate(self.liquor.bpe(solids, *pair)), bpe
            if abs(bpe - last) < 1e-10:
                return pair
        return (math.nan, known) if by_pressure else (known, math.nan)

    def _warnings(self) -> list[str]:
        outside: dict[str, dict[str, None]] = {}
        for row in (row for row in self.rows if not math.isnan(row["temperature"])):
            for name in (*THERMAL, "boiling", *TRANSPORT):
                for span in self.liquor.ranges_of(name, row["solids"], row["temperature"]):
                    if side := _side_of(span):
                        text = f"{span.what} is {side} the range of {span.data}"
                        outside.setdefault(text, {})[f"{100 * row['solids']:.4g}"] = None
        texts = [f"At {', '.join(at)} % solids, {text}." for text, at in outside.items()]
        return [*texts, *self.liquor.assumed]

    def to_dict(self) -> Json:
        columns = [(name, kind) for name, (_, kind) in COLUMNS.items()]
        rows = [{n + k.suffix: k.of(row[n]).result() for n, k in columns} for row in self.rows]
        return describe(self.liquor) | {"rows": rows, "warnings": self._warnings()}

    def _report(self, system: UnitSystem) -> Report:
        columns = {
            kind.heading(title, system): [kind.shown(row[name], system) for row in self.rows]
            for name, (title, kind) in COLUMNS.items()
            if name != self.held and not all(math.isnan(row[name]) for row in self.rows)
        }
        title = f"At {COLUMNS[self.held][1].show(self.value, system)}"
        rows = list(zip(*columns.values(), strict=True))
        parts: list[Sheet | Chart] = [Sheet(title, list(columns), rows)]
        if self.liquor.limits:
            spans = [[n, *_span(limits, system)] for n, limits in self.liquor.limits.items()]
            parts.append(Sheet("Ranges", ["Data", "Solids up to", "From", "To"], spans))
        (across, solids), *others = columns.items()
        for name, values in others:
            if not any(map(math.isnan, values)):
                parts.append(Lines(title, across, name, [Series(name, solids, values)]))
        about = [text for text in (self.liquor.source, self.liquor.verified) if text]
        return Report(self.liquor.name, about, self._warnings(), parts)


def _usual_solids(liquor: Liquor) -> list[float]:
    """Round steps up to where the data for the balances stop, or else to 60 %."""
    ends = [r.high for r in liquor.ranges(0.0, 60.0) if r.what == "the concentration"]
    most = min(liquor.most_solids, min((evaluate(end) for end in ends if end), default=0.6))
    step = 2 if most < 0.2 else 5 if most < 0.5 else 10
    return [percent / 100 for percent in range(0, math.floor(100 * most + 1e-9) + 1, step)]


def _tidy(value: float | None) -> float:
    if value is None or not math.isfinite(value):
        return math.nan
    return float(value) if abs(value) > 1e-9 else 0.0


def _side_of(span: Range) -> str:
    if span.low is not None and evaluate(span.low - span.value) > 1e-7:
        return "below"
    return "above" if span.high is not None and evaluate(span.value - span.high) > 1e-7 else ""


def _span(limits: Limits, system: UnitSystem) -> list[str | None]:
    ends = zip(asdict(limits).values(), (kinds.SOLIDS, *[kinds.TEMPERATURE] * 2), strict=True)
    return [None if end is None else kind.show(end, system) for end, kind in ends]
