"""What a unit is to a cost estimator."""

from dataclasses import dataclass

from evapflow.errors import CaseError


@dataclass(frozen=True)
class Costing:
    """`item` is the unit's key under `economics.equipment`; without one, its type is.

    The textbooks price it as `priced_as`, or else as `item`. A unit that they lack can state its
    own installed `cost`, alone or at a `size` with an `exponent`, written as in a case file.
    """

    item: str | None = None
    priced_as: str | None = None
    cost: str | None = None
    size: str | None = None
    exponent: float | None = None
    is_included: bool = False

    def __post_init__(self) -> None:
        is_half_a_law = self.cost is None and (self.size, self.exponent) != (None, None)
        if is_half_a_law or not str(self.item).isidentifier():
            fix = 'Costing("cooler", priced_as="exchanger") or Costing(cost="40000 USD")'
            raise CaseError(f"This Costing lacks a cost, or has no name for its item. Write {fix}.")


# Pipework is in the installation factors, and a body is in the price of its heating surface.
INCLUDED = Costing(is_included=True)
