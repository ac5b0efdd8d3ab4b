"""Evenly spaced values between two ends."""

import math
from dataclasses import dataclass

import numpy as np

from evapflow.errors import CaseError
from evapflow.quantities.kinds import Kind
from evapflow.quantities.values import read_change, read_unchecked, split_quantity
from evapflow.spec.sweep import Range
from evapflow.sweeps.columns import Column


@dataclass(frozen=True)
class Steps:
    """Counted before it is filled in, so that a sweep too large is refused at once.

    Without a kind, as for a number of effects, the ends are numbers in the `unit` written.
    """

    key: str
    kind: Kind | None
    first: float
    last: float
    count: int
    is_log: bool
    unit: str

    def column(self) -> Column:
        numbers = (np.geomspace if self.is_log else np.linspace)(self.first, self.last, self.count)
        if self.kind is not None:
            return Column.of_numbers(self.key, self.kind, numbers)
        plain = [round(n) if abs(n - round(n)) < 1e-9 else n for n in numbers.tolist()]
        values = [f"{n:.15g} {self.unit}" for n in plain] if self.unit else plain
        return Column.of_values(self.key, None, values, 0)


def read_steps(key: str, kind: Kind | None, span: Range, ambient: float) -> Steps:
    assert span.start and span.to
    if kind is None:
        (first, unit), (last, other) = split_quantity(span.start), split_quantity(span.to)
        step, third = split_quantity(span.step or f"1 {unit}")
        if unit != other or unit != third:
            raise CaseError("Write this range in one unit throughout.")
    else:
        first, last = (read_unchecked(end, kind, ambient) for end in (span.start, span.to))
        step, unit = read_change(span.step, kind) if span.step else 1, ""
    if span.spacing == "log" and min(first, last) <= 0:
        raise CaseError("Log spacing needs both ends above zero.")
    count = span.points
    if count is None:
        if not span.step and (kind is not None or unit or span.spacing == "log"):
            raise CaseError("Add 'points' or 'step', or set 'samples' to draw from this range.")
        if step == 0:
            raise CaseError("A step cannot be zero.")
        strides = math.floor(min(abs((last - first) / step), 1e30) + 1e-9)
        count, last = strides + 1, first + math.copysign(strides * step, last - first)
    return Steps(key, kind, first, last, count, span.spacing == "log", unit)
