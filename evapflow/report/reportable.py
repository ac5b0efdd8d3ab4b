"""What every result can do, given the Report that tells of it."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from evapflow.errors import CaseError
from evapflow.quantities.kinds import UnitSystem
from evapflow.readers.plain import Json
from evapflow.report.content import Report, Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

T = TypeVar("T")


class Reportable:
    """A result that prints in the terminal, shows itself in a notebook and saves its report."""

    def _report(self, system: UnitSystem) -> Report:
        raise NotImplementedError

    def to_dict(self) -> Json:
        """Everything, as `--json` prints it."""
        raise NotImplementedError

    def report(self, path: "str | os.PathLike[str]", units: UnitSystem = "si") -> None:
        """Write a page (.html), a workbook (.xlsx) or the diagram (.svg)."""
        from evapflow.report.write import write_report

        write_report(self._report(_checked(units)), os.fspath(path), units)

    def tables(self, units: UnitSystem = "si") -> "dict[str, DataFrame]":
        """The report's tables by title, with each column's unit in its name."""
        from pandas import DataFrame

        from evapflow.report.write import contents

        sheets = [e for e in contents(self._report(_checked(units)), units) if isinstance(e, Sheet)]
        return _by_title((s.title, DataFrame([*s.rows], columns=[*s.headers])) for s in sheets)

    def figures(self, units: UnitSystem = "si") -> "dict[str, Figure]":
        """The report's charts and drawings by title, as matplotlib figures."""
        from evapflow.report.charts import figure_of
        from evapflow.report.write import pictures

        found = pictures(self._report(_checked(units)), units)
        return _by_title((picture.title, figure_of(picture)) for picture in found)

    def show(self, units: UnitSystem = "si") -> None:
        """Print it in the terminal, as its command does."""
        from evapflow.report import terminal

        terminal.console().print(terminal.report_view(self._report(_checked(units)), units))

    def _repr_html_(self) -> str:
        from evapflow.report.page import notebook_view

        return notebook_view(self._report("si"))

    def __str__(self) -> str:
        from evapflow.report import terminal

        return terminal.plain(terminal.report_view(self._report("si")))


def _by_title(titled: Iterable[tuple[str, T]]) -> dict[str, T]:
    """A study's table may share its title with one of the plant's; neither is lost."""
    found: dict[str, T] = {}
    for title, item in titled:
        names = (title if n == 1 else f"{title} {n}" for n in range(1, len(found) + 2))
        found[next(name for name in names if name not in found)] = item
    return found


def _checked(units: UnitSystem) -> UnitSystem:
    if units not in ("si", "us"):
        raise CaseError(f"'{units}' is not a system of units. Choose 'si' or 'us'.", "units")
    return units
