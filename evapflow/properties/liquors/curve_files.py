"""A property's table from a CSV file or a workbook.

Solids and temperatures each have a column, or one of the two heads the columns of values.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from evapflow.errors import CaseError, suggest
from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.readers import keys
from evapflow.readers.grids import Cell
from evapflow.readers.headers import unit_in
from evapflow.readers.tables import Table, read_table
from evapflow.spec.curves import UNSTATED, Curve, Property, Rows, checked, read_in

_SOLIDS = ("solids", "concentration", "brix", "dry solids", "total solids", "salinity", "x")
_TEMPERATURE = ("temperature", "temp", "t", "water", "water boiling point", "water temperature")
_TITLES = {kinds.FRACTION: _SOLIDS, kinds.TEMPERATURE: _TEMPERATURE}
_UNITS = {kinds.TEMPERATURE: "(?:°|º|deg)? ?[CFK]", kinds.FRACTION: "(?:wt ?)?%|°?Brix|°?Bx"}
_BLANK = (None, "", "-", "–", "—", "n/a", "N/A")


def read_rows(curve: Curve, of: Property, path: Path) -> Rows:
    try:
        return _rows(curve, of, path)
    except CaseError as error:
        # The place goes into the text: the error's own will be the case file's line.
        raise CaseError(str(error)) from None


def _rows(curve: Curve, of: Property, path: Path) -> Rows:
    titles = (curve.column,) if curve.column else of.titles
    table = read_table(path, [*_SOLIDS, *_TEMPERATURE, *titles])
    layout = _Layout(table, curve, of)
    rows: Rows = {}
    for line, cells in zip(table.lines, table.rows, strict=True):
        try:
            for at, temperature, value in layout.values(cells):
                if rows.setdefault(at, {}).setdefault(temperature, value) != value:
                    fault = f"An earlier row has another value at {of.axis.show(at)}."
                    fix = "Keep one, or name the column that tells them apart 'temperature'."
                    raise CaseError(f"{fault} {fix}")
        except CaseError as error:
            raise CaseError(f"{table.source}:{line}: {error.problems[0].message}") from None
    try:
        return checked(rows, of, "")
    except CaseError as error:
        raise CaseError(f"{table.source}: {error}") from None


class _Layout:
    """Which columns of a table hold the values, and which say where each value belongs."""

    def __init__(self, table: Table, curve: Curve, of: Property) -> None:
        self.table, self.of, self.unit = table, of, curve.unit
        self.units = [unit or "" for unit in table.units]
        found = {kind: self._find(_TITLES[kind]) for kind in (of.axis, kinds.TEMPERATURE)}
        self.axes = {kind: at for kind, at in found.items() if at is not None}
        others = [at for at in range(len(table.names)) if at not in self.axes.values()]
        # For each column of values, the temperature or the solids that its heading gives.
        self.columns: dict[int, dict[Kind, float]] = {}
        if of.is_by_solids and not curve.column and len(self.axes) < 2:
            across = kinds.FRACTION if kinds.TEMPERATURE in self.axes else kinds.TEMPERATURE
            # Where the file holds several properties, this one's columns start with its name.
            starts = tuple(f"{keys.fold(title)}_" for title in of.titles)
            own = [at for at in others if f"{keys.fold(table.names[at])}_".startswith(starts)]
            headings = {at: self._heading(at, across) for at in own or others}
            self.columns = {at: {across: h} for at, h in headings.items() if h is not None}
        if of.axis not in self.axes and not any(of.axis in c for c in self.columns.values()):
            self.axes[of.axis] = self._first_column(others)
            others = others[1:]
        self.columns = self.columns or {self._value_column(curve.column, others): {}}
        for at in self.columns:
            self._settle_unit(at)

    def values(self, cells: list[Cell]) -> Iterator[tuple[float, float, float]]:
        """Where on the axis, at what temperature, and the value, for each that a row holds."""
        for at, heading in self.columns.items():
            if cells[at] not in _BLANK:
                place = heading | {k: self._read(cells, c, k) for k, c in self.axes.items()}
                value = self.of.read(self._cell(cells, at), self.units[at])
                yield place.pop(self.of.axis), place.get(kinds.TEMPERATURE, UNSTATED), value

    def _find(self, titles: Sequence[str]) -> int | None:
        found = (keys.match(title, self.table.names) for title in titles)
        return next((self.table.names.index(name) for name in found if name is not None), None)

    def _heading(self, at: int, kind: Kind) -> float | None:
        """What heads a column, as in `40 °C`, `20 %` or `h at 40 °C (kJ/kg)`."""
        form = rf"(-?\d+(?:[.,]\d+)?) ?({_UNITS[kind]})(?: (.*))?$"
        heading = re.search(form, f"{self.table.names[at]} {self.units[at]}", re.IGNORECASE)
        if heading is None:
            return None
        self.units[at] = unit_in(heading[3]) or ""
        return read_in(heading[1], heading[2], kind)

    def _first_column(self, others: list[int]) -> int:
        """The axis, where no column has one of its usual names."""
        if len(others) < 2 or others[0] in (*self.columns, self._find(self.of.titles)):
            title = "solids" if self.of.is_by_solids else "temperature"
            raise CaseError(f"{self.table.source} has no column '{title}'. Add one.")
        return others[0]

    def _value_column(self, wanted: str | None, others: list[int]) -> int:
        found = self._find((wanted,) if wanted else self.of.titles)
        if found is not None and found in others:
            return found
        if len(others) == 1 and not wanted:
            return others[0]
        source, title = self.table.source, wanted or self.of.titles[0]
        hint = suggest(title, [self.table.names[at] for at in others]) if others else ""
        fix = "" if wanted else "Add one, or name the column to use with `column`. "
        raise CaseError(f"{source} has no column '{title}'. {fix}{hint}".strip())

    def _settle_unit(self, at: int) -> None:
        own, kind = self.units[at], self.of.kind

        def size(unit: str) -> float | tuple[float, float]:
            return self.of.per_water(unit) or kind.scale(unit)

        if own and self.unit and size(own) != size(self.unit):
            raise CaseError(f"The case says {self.unit}, but the file says {own}. Remove `unit`.")
        self.units[at] = own or self.unit
        if kind.unit and not self.units[at]:
            column = f"Column '{self.table.names[at]}' of {self.table.source} has no unit."
            raise CaseError(f"{column} Put it in the header, or add `unit: {kind.si}` to the case.")

    def _cell(self, cells: list[Cell], at: int) -> Cell:
        if cells[at] in _BLANK:
            raise CaseError(f"This row has no {self.table.names[at]}. Add it, or remove the row.")
        number = self.table.number(cells[at])
        return cells[at] if number is None else number

    def _read(self, cells: list[Cell], at: int, kind: Kind) -> float:
        is_brix = keys.fold(self.table.names[at]) == "brix"
        return read_in(self._cell(cells, at), self.units[at] or "%" * is_brix, kind)
