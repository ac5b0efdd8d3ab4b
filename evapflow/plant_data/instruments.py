"""An instrument: the figure that it measures, its unit and its uncertainty."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.kinds import Kind
from evapflow.quantities.values import read_quantity, scale_of, split_quantity
from evapflow.solver.kernel import Vector
from evapflow.spec.fit import Measurement
from evapflow.units.figures import Figure

_OF_READING = re.compile(r"% ?(?:of (?:the )?reading|rel(?:ative)?\.?)", re.IGNORECASE)
_POINTS = re.compile(r"(?:% ?|percentage )?(?:points?|pp)|% ?abs(?:olute)?\.?", re.IGNORECASE)
_SMALLEST_SHARE = 0.02  # of a column's usual reading: a meter is no more exact near zero than here
_DRIFT = 0.2  # of a column's highest readings: how far below zero a meter at rest may read


@dataclass(frozen=True)
class Instrument:
    """A reading in `unit` is `zero + size * reading` inside. `sigma` is an inside value, or a
    fraction of the reading if `is_relative`."""

    name: str
    of: str
    kind: Kind
    unit: str
    zero: float
    size: float
    sigma: float
    is_relative: bool
    is_unclear: bool  # `2 %` on a reading that is itself a fraction

    def inside(self, readings: Vector) -> Vector:
        """NaN for what no plant could show, such as -9999. A meter at rest may dip below zero."""
        values = self.zero + self.size * readings
        if self.kind.extensive and np.isfinite(values).any():
            drift = _DRIFT * np.nanquantile(values, 0.98)
            values = np.where((values < 0) & (values >= -drift), 0, values)
        high = 1000 if self.kind.name == kinds.TEMPERATURE.name else min(self.kind.high, 1e15)
        possible = (values >= self.kind.low) & (values <= high)
        if self.kind.name == kinds.PRESSURE.name:
            possible &= values > 0
        return np.where(possible, values, np.nan)

    def reading(self, inside: Any) -> Any:
        """A number or array, in the instrument's unit."""
        return (inside - self.zero) / self.size

    def sigmas(self, values: Vector, usual: float) -> Vector:
        if not self.is_relative:
            return np.full(len(values), self.sigma)
        least = _SMALLEST_SHARE * (abs(usual) or self.kind.typical)
        return self.sigma * np.fmax(np.abs(values), least)


def make_instrument(
    name: str, measurement: Measurement, figure: Figure, header_unit: str | None, ambient: float
) -> Instrument:
    kind = figure.kind
    unit = measurement.unit or header_unit or ""
    if kind.unit and not unit:
        raise CaseError(f"The column has no unit. Add one, such as {kind.si}.", "unit")
    try:
        zero, size = scale_of(unit, kind, ambient)
    except CaseError as error:
        raise CaseError(error.problems[0].message, "unit") from None
    if header_unit and _contradicts(header_unit, (zero, size), kind, ambient):
        fault = f"The data file gives this column in {header_unit}, not {unit}."
        raise CaseError(f"{fault} Correct one, or leave this key out.", "unit")
    try:
        sigma = _read_sigma(measurement.sigma, kind)
    except CaseError as error:
        raise CaseError(error.problems[0].message, "sigma") from None
    return Instrument(name, measurement.of, kind, unit, zero, size, *sigma)


def _contradicts(header_unit: str, scale: tuple[float, float], kind: Kind, ambient: float) -> bool:
    try:
        return not np.allclose(scale_of(header_unit, kind, ambient), scale, rtol=1e-6)
    except CaseError:
        return False  # the case's unit explains a header that cannot be read, such as ton/h


def _read_sigma(text: str, kind: Kind) -> tuple[float, bool, bool]:
    """The standard deviation, whether it is relative, and whether it might have been meant so."""
    text = re.sub(r"^(?:±|\+/?-) ?", "", text.strip())
    number, unit = split_quantity(text, kind.difference)
    is_fraction = kind.si == "%"
    if not 1e-9 <= number <= 1e12:
        raise CaseError("An uncertainty must be above zero. Give one standard deviation.")
    if _OF_READING.fullmatch(unit) or (unit == "%" and not is_fraction):
        return number / 100, True, False
    if is_fraction and _POINTS.fullmatch(unit):
        return number / 100, False, False
    if is_fraction and not unit and number >= 0.05:
        raise CaseError(f"'{text}' is unclear. Write '{text} points' or '{text} % of reading'.")
    if kind.unit and not unit:
        fix = f"Write '{text} {kind.difference.si}', or a share of the reading such as '2 %'."
        raise CaseError(f"'{text}' has no unit. {fix}")
    if kind.name == kinds.PRESSURE.name:  # a gauge's zero does not matter to a difference
        return abs(scale_of(unit, kind, 0)[1]) * number, False, False
    return float(read_quantity(text, kind.difference)), False, unit == "%"
