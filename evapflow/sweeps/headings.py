"""Columns of results and inputs as a report shows them."""

from dataclasses import dataclass
from typing import Any

from evapflow.quantities.kinds import Kind, UnitSystem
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

    def show(self, value: Any) -> Any:
        """A cell, or an array of numbers, in `unit`."""
        if self.kind is None or isinstance(value, str | None):
            return value
        return self.kind.convert(self.kind.read(value, self.kind.result_unit), self.unit)

    @property
    def scale(self) -> float:
        """What a change of 1 comes to in `unit`."""
        return float(self.show(1.0) - self.show(0.0))
