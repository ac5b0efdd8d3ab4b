"""The greatest of a figure over the periods, which sizes what they share.

A maximum has a corner wherever two periods tie, and at an optimum many do. So each has a second,
smooth form, which an optimizer switches to: a cap that it varies and keeps above every period's.
"""

from collections.abc import Sequence

from pyomo.core import Any, Block, Param

from evapflow.properties.algebra import Expr, largest


class Peaks:
    """While `is_capped` is 1, `(caps[n] - 1) * sizes[n]` stands for the greatest of `values[n]`.
    Optimizers take a variable's scale from its start, and so a cap is never near zero."""

    def __init__(self, model: Block) -> None:
        model.peaks = self.block = block = Block(concrete=True)
        block.is_capped, block.level = (Param(initialize=0.0, mutable=True) for _ in range(2))
        block.caps, block.sizes, block.is_held = (
            Param(Any, mutable=True, within=Any) for _ in range(3)
        )
        self.values: list[Sequence[Expr]] = []
        self.loads: Sequence[Expr] = []

    def greatest(self, values: Sequence[Expr]) -> Expr:
        if len(values) == 1:
            return values[0]
        block, number = self.block, len(self.values)
        block.caps[number] = block.sizes[number] = 1.0
        self.values.append(values)
        return self._either(largest(values), (block.caps[number] - 1) * block.sizes[number])

    def spare(self, loads: Sequence[Expr]) -> Expr:
        """Zero where the greatest load is 1; capped, where the one that `is_held` is at `level`."""
        block, self.loads = self.block, loads
        for number in range(len(loads)):
            block.is_held[number] = 0.0
        held = sum(block.is_held[number] * load for number, load in enumerate(loads))
        return self._either(1 - largest(loads), block.level - held)

    def _either(self, exact: Expr, capped: Expr) -> Expr:
        return (1 - self.block.is_capped) * exact + self.block.is_capped * capped
