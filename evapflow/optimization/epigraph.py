"""A year's maxima in epigraph form, for as long as an optimizer runs."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import casadi as ca
import numpy as np

from evapflow.flowsheet.peaks import Peaks
from evapflow.solver.ipopt import Optimum
from evapflow.solver.kernel import Vector
from evapflow.solver.system import System

ROOM = 1000  # a cap that the goal does not press on still needs a bound
FULL = 1 - 1e-7  # of a load

Optimizer = Callable[[Vector, Vector, Vector, Vector], Optimum]  # from x, p, low and high


class Epigraph:
    """The optimizer must vary `varied` and keep `margins` above zero, after its own. `rows` are
    its objective and its own margins."""

    def __init__(self, peaks: Peaks, system: System, rows: Sequence[ca.SX]) -> None:
        block, index = peaks.block, system.p_index
        self.switch_at = index[block.is_capped]
        self._held_at = [index[own] for own in block.is_held.values()]
        # A cap that nothing reads would drift, and cost the optimizer steps.
        is_read = ca.which_depends(ca.vertcat(system.f, system.g, *rows), system.p, 1, False)
        caps = {n: cap for n, cap in block.caps.items() if is_read[index[cap]]}
        self.varied = [index[own] for own in (*caps.values(), block.level)]
        self._sizes_at = [index[block.sizes[n]] for n in caps]
        self.margins = [caps[n] - 1 - own / block.sizes[n] for n in caps for own in peaks.values[n]]
        self.margins += [1 + block.is_held[n] - load for n, load in enumerate(peaks.loads)]
        self._values = [system.evaluator(peaks.values[n]) for n in caps]
        self._loads = system.evaluator(peaks.loads)

    def solve(self, by: Optimizer, x: Vector, p: Vector, low: Vector, high: Vector) -> Optimum:
        """First with any area that leaves no period short of heat. If all then have some to spare,
        the hardest is held at its full load, as it is in a design."""
        found = self._capped(by, x, p, low, high, 0.0 if self._held_at else 1.0)
        if found.converged and self._held_at and self._loads(found.x, found.p).max() < FULL:
            found = self._capped(by, found.x, found.p, low, high, 1.0)
        found.p[self.switch_at] = 0
        own = len(found.limit_multipliers) - len(self.margins)
        return replace(found, limit_multipliers=found.limit_multipliers[:own])

    def _capped(
        self, by: Optimizer, x: Vector, p: Vector, low: Vector, high: Vector, least_level: float
    ) -> Optimum:
        p, loads = p.copy(), self._loads(x, p)
        peaks = np.array([values(x, p).max(initial=0) for values in self._values])
        # An item that is idle at the start costs nothing there, but must be free to grow.
        p[self._sizes_at] = sizes = peaks + 0.01 * peaks.max(initial=0) + 1
        p[self.switch_at], p[self.varied] = 1, [*(1 + peaks / sizes), max(loads, default=1)]
        if self._held_at:
            p[self._held_at] = np.arange(len(loads)) == loads.argmax()
        low, high = np.r_[low, 0 * sizes, least_level], np.r_[high, [ROOM] * len(sizes), 1.0]
        return by(x, p, low, high)
