"""A standard deviation as people write it: `0.5 K`, `± 2 %`, `2 % of reading`, `0.3 points`."""

import re
from dataclasses import dataclass

from evapflow.errors import CaseError
from evapflow.quantities.kinds import Kind
from evapflow.quantities.values import read_change, split_quantity

_RELATIVE = re.compile(r"% ?(?:of (?:the )?(?:reading|mean)|rel(?:ative)?\.?)", re.IGNORECASE)
_POINTS = re.compile(r"(?:% ?|percentage )?(?:points?|pp)|% ?abs(?:olute)?\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Sigma:
    """`value` is in inside units, or is a fraction of the quantity if `is_relative`."""

    value: float
    is_relative: bool
    unit: str  # as it was written


def read_sigma(text: str, kind: Kind) -> Sigma:
    """A plain percentage is of the quantity, unless that is itself a fraction."""
    text = re.sub(r"^(?:±|\+/?-) ?", "", text.strip())
    number, unit = split_quantity(text, kind.difference)
    is_fraction = kind.si == "%"
    if not 1e-12 <= number <= 1e12:
        raise CaseError("An uncertainty must be above zero. Give one sigma of more than zero.")
    if _RELATIVE.fullmatch(unit) or (unit == "%" and not is_fraction):
        return Sigma(number / 100, True, unit)
    if is_fraction and _POINTS.fullmatch(unit):
        return Sigma(number / 100, False, unit)
    if kind.unit and not unit:
        fix = f"Write '{text} {kind.difference.si}', or a share of the value such as '2 %'."
        raise CaseError(f"'{text}' has no unit. {fix}")
    return Sigma(abs(read_change(text, kind)), False, unit)
