"""Newton's method on a square system, with the exact sparse Jacobian."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import casadi as ca
import numpy as np

from evapflow.solver.kernel import Indices, Kernel, Mask, Vector
from evapflow.solver.system import System

TOLERANCE = 1e-12  # of each equation, against the size of its own terms
ROUNDING = 1e-9  # the most that is put down to cancellation, once steps no longer help
_PROBES = np.array([-10, -1, 0, 1, 10])  # steps from a root, against its size


class Newton:
    """Solves all of a system, or the part of it that a mask over the unknowns picks.

    Each equation is matched to one unknown and takes its position. The matched system is block
    triangular, so its blocks can be solved in turn. That takes a hard start in small pieces, and
    traces a failure to one of them.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        _, rows, columns, starts, *_ = system.jacobian.sparsity().btf()
        self.blocks = [np.array(columns[a:b]) for a, b in pairwise(starts)]
        self.equation_of = np.empty(len(rows), dtype=int)
        self.equation_of[columns] = rows
        matched = self.equation_of.tolist()
        jacobian = system.jacobian[matched, :]
        pattern = jacobian.sparsity()
        self._row, self._column = np.array(pattern.get_triplet(), dtype=int)
        self._diagonal = (self._row == self._column).astype(float)
        self._evaluate = Kernel([system.x, system.p], [ca.densify(system.f[matched]), jacobian])
        self.everything: Mask = np.ones(len(rows), dtype=bool)

        # A minimum-degree order keeps the factors of a long train sparse.
        order = (pattern + pattern.T).amd()
        self.order = np.array(order, dtype=int)
        matrix, side = ca.MX.sym("A", pattern), ca.MX.sym("b", len(rows))
        self._solve = Kernel([matrix, side], [ca.solve(matrix[order, order], side[order], "qr")])

    def linearize(self, x: Vector, p: Vector) -> tuple[Vector, Vector, Vector]:
        """The residuals, the Jacobian's nonzeros, and the size of each equation's terms."""
        residual, derivatives = self._evaluate(x, p)
        terms = np.abs(derivatives) * (np.abs(x) + 1e-3 * self.system.scale)[self._column]
        return residual, derivatives, np.bincount(self._row, terms, len(x)).astype(float) + 1e-300

    def scaled_jacobian(self, x: Vector, p: Vector) -> Vector:
        """The nonzeros of the system's own Jacobian, each against the terms of its equation."""
        _, derivatives, sizes = self.linearize(x, p)
        scaled = derivatives * self.system.scale[self._column] / sizes[self._row]
        return np.nan_to_num(scaled[np.lexsort((self.equation_of[self._row], self._column))])

    def errors(self, x: Vector, p: Vector) -> Vector:
        """How far each equation is from holding, as a fraction of its terms."""
        with np.errstate(all="ignore"):
            residual, _, sizes = self.linearize(x, p)
            return np.nan_to_num(np.abs(residual) / sizes, nan=np.inf)

    def step(self, residual: Vector, derivatives: Vector, sizes: Vector, active: Mask) -> Vector:
        """The Newton step of the active unknowns; NaN where the Jacobian is singular."""
        scale = self.system.scale
        scaled = derivatives * scale[self._column] / sizes[self._row]
        side = -residual / sizes
        if active is not self.everything:
            scaled = np.where(active[self._row] & active[self._column], scaled, self._diagonal)
            side = np.where(active, side, 0)
        step = np.empty(len(side))
        step[self.order] = self._solve(scaled, side)[0]
        return step * scale

    def shift(
        self, x: Vector, p: Vector, at: list[int], linear: tuple[Vector, ...] | None = None
    ) -> Vector:
        """How a root moves for each unit by which some parameters all rise. `linear` is the
        result of `linearize`, if that is at hand."""
        residual, derivatives, sizes = linear or self.linearize(x, p)
        raised, rise = p.copy(), 1e-7 * (np.abs(p[at]).max() or 1)
        raised[at] += rise
        change = (self._evaluate(x, raised)[0] - residual) / rise
        return self.step(change, derivatives, sizes, self.everything)

    def predict(self, x: Vector, p: Vector, active: Mask) -> Vector:
        """One step from a root for nearly the same parameters."""
        return x + self.step(*self.linearize(x, p), active)

    def solve(
        self,
        x: Vector,
        p: Vector,
        active: Mask | None = None,
        *,
        offset: Vector | float = 0.0,
        damping: Callable[[int], float] = lambda iteration: 1.0,
        iterations: int = 30,
    ) -> Vector | None:
        """The x near a start where f = offset, or None. Steps are cut off at the bounds."""
        active = self.everything if active is None else active
        lower, upper, before = self.system.lower, self.system.upper, np.inf
        with np.errstate(all="ignore"):
            for iteration in range(iterations):
                residual, derivatives, sizes = self.linearize(x, p)
                residual -= offset
                error = np.abs(residual / sizes)[active].max(initial=0)
                if error <= TOLERANCE or before <= error <= ROUNDING:
                    return x
                if not np.isfinite(error):
                    return None
                before = error
                step = damping(iteration) * self.step(residual, derivatives, sizes, active)
                x = np.minimum(np.maximum(x + step, lower), upper)
        return None

    @cached_property
    def levels(self) -> list[list[Indices]]:
        """The blocks in groups, each needing only the groups before it."""
        depth = dict.fromkeys(range(len(self.blocks)), 0)
        block_of = np.empty(len(self.everything), dtype=int)
        for number, block in enumerate(self.blocks):
            block_of[block] = number
        needs = set(zip(block_of[self._row].tolist(), block_of[self._column].tolist(), strict=True))
        # The form is triangular, so one sweep from the side that needs nothing settles each depth.
        forward = all(block >= needed for block, needed in needs)
        for block, needed in sorted(needs, reverse=not forward):
            if block != needed:
                depth[block] = max(depth[block], depth[needed] + 1)
        levels: list[list[Indices]] = [[] for _ in range(max(depth.values(), default=-1) + 1)]
        for number, block in enumerate(self.blocks):
            levels[depth[number]].append(block)
        return levels

    @cached_property
    def coupled(self) -> Mask:
        """The unknowns that cannot be found one at a time from the parameters."""
        return self._with_readers(self.mask(*(block for block in self.blocks if len(block) > 1)))

    def ambiguous(self, x: Vector, p: Vector) -> Mask:
        """The unknowns that another root might change: the coupled ones, and any whose own
        equation is seen to both rise and fall in it."""
        system, ambiguous = self.system, self.coupled.copy()
        for at in self._curved:
            own = (self._row == at) & (self._column == at)
            points = np.tile(x, (len(_PROBES), 1))
            points[:, at] += _PROBES * (abs(x[at]) + system.scale[at])
            slopes = np.array([self._evaluate(system.clip(point), p)[1][own] for point in points])
            ambiguous[at] = (slopes > 0).any() and (slopes < 0).any()
        return self._with_readers(ambiguous)

    @cached_property
    def _curved(self) -> list[int]:
        """The uncoupled unknowns whose own equations are not linear in them."""
        jacobian, x, rows = self.system.jacobian, self.system.x, self.equation_of.tolist()
        alone = np.flatnonzero(~self.coupled).tolist()
        return [at for at in alone if ca.depends_on(jacobian[rows[at], at], x[at])]

    def _with_readers(self, unknowns: Mask) -> Mask:
        while (more := self.reading(unknowns) | unknowns).sum() > unknowns.sum():
            unknowns = more
        return unknowns

    def mask(self, *blocks: Indices) -> Mask:
        active = ~self.everything
        for block in blocks:
            active[block] = True
        return active

    def reading(self, unknowns: Mask) -> Mask:
        """The unknowns whose equations contain any of these."""
        return np.bincount(self._row, unknowns[self._column], len(unknowns)) > 0
