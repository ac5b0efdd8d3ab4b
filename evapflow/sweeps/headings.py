"""Columns of results and inputs as a report shows them."""

from dataclasses import dataclass

from evapflow.quantities.kinds import Kind, Numeric, UnitSystem
from evapflow.report.text import label


@dataclass(frozen=True)
class Heading:
    """A column whose numbers are in the units of result keys; without a kind, it is as it is."""

    key: str
    kind: Kind | None
    system: UnitSystem

    @property
    def name(self) -> str:
        """A key of the case stays as it is typed."""
        stem = self.key.removesuffix(self.kind.suffix) if self.kind else self.key
        return stem if "." in stem or self.kind is None else label(stem)

    @property
    def unit(self) -> str:
        return self.kind.unit_in(self.system) if self.kind else ""

    def __str__(self) -> str:
        return self.kind.heading(self.name, self.system) if self.kind else self.name

    def show(self, value: Numeric) -> Numeric:
        """A number or an array, in `unit`."""
        kind = self.kind
        return kind.shown(kind.read(value, kind.result_unit), self.system) if kind else value

    def cell(self, value: object) -> object:
        return self.show(value) if isinstance(value, int | float) else value

    @property
    def scale(self) -> float:
        """What a change of 1 comes to in `unit`."""
        return float(self.show(1.0) - self.show(0.0))
