"""The user's numbers as variables of the model, one for each key of the case."""

from pyomo.core import Any as AnyIndex
from pyomo.core import Block, Var

from evapflow.quantities.values import Value
from evapflow.units.figures import Figure


class Inputs:
    """`model.given[key]` is fixed at the case's value, or free where the case says so.

    Equations refer to these, so a sweep changes one, an optimizer or a fit lets it move, and
    none of them rebuilds anything.
    """

    def __init__(self, model: Block) -> None:
        self.model = model
        self.figures: dict[str, Figure] = {}
        self.written: dict[str, Value] = {}

    def given(self, value: Value, low: float | None = None, high: float | None = None) -> Var:
        """The variable for a value of the case. `low` and `high` narrow its range."""
        if not self.figures:
            self.model.given = Var(AnyIndex, dense=False)
        var, kind = self.model.given[value.key], value.kind
        if not value.is_free:
            var.fix(float(value))
        before = self.figures.get(value.key, Figure(var, kind, kind.low, kind.high))
        low = before.low if low is None else max(low, before.low)
        high = before.high if high is None else min(high, before.high)
        self.figures[value.key] = Figure(var, kind, low, high)
        self.written[value.key] = value
        return var
