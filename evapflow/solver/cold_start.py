"""Solving a square system from rough values: block by block, in block-triangular order."""

from itertools import chain

import numpy as np

from evapflow.solver.kernel import Indices, Mask, Vector
from evapflow.solver.newton import Newton

# Each pass evaluates the whole system, so a long chain is first tried several levels at a time.
MOST_PASSES = 40


def solve_in_order(
    newton: Newton, x: Vector, p: Vector, persist: bool = True
) -> tuple[Vector, Mask]:
    """The point reached, and which of its unknowns are solved.

    A block that cannot be solved stays at its start, as do the blocks that need it. Unless
    asked to `persist`, a block that Newton misses is not tried by continuation.
    """
    unsolved, levels = ~newton.everything, newton.levels
    length = 1 + len(levels) // MOST_PASSES
    for run in (levels[first : first + length] for first in range(0, len(levels), length)):
        is_tried = length > 1 and not unsolved.any()
        if is_tried and (together := newton.solve(x, p, newton.mask(*chain(*run)))) is not None:
            x = together
            continue
        for level in run:
            x, unsolved = _solve_level(newton, level, x, p, unsolved, persist)
    return x, ~unsolved


def _solve_level(
    newton: Newton, level: list[Indices], x: Vector, p: Vector, unsolved: Mask, persist: bool
) -> tuple[Vector, Mask]:
    waiting = newton.reading(unsolved)
    ready = [block for block in level if not waiting[block].any()]
    unsolved = unsolved | newton.mask(*level) & ~newton.mask(*ready)
    if len(ready) > 1 and (together := newton.solve(x, p, newton.mask(*ready))) is not None:
        return together, unsolved
    for block in ready:
        mask = newton.mask(block)
        if (alone := newton.solve(x, p, mask)) is None:
            alone = newton.solve(x, p, mask, damping=_ramp, iterations=60)
        if alone is None and persist:
            alone = continuation(newton, x, p, mask)
        if alone is None:
            unsolved[block] = True
        else:
            x = alone
    return x, unsolved


def _ramp(iteration: int) -> float:
    return min(1, 0.1 * 1.2**iteration)


def continuation(newton: Newton, x: Vector, p: Vector, block: Mask) -> Vector | None:
    """Newton homotopy: shrink the start's residuals to nothing in steps, solving at each."""
    with np.errstate(all="ignore"):
        start = newton.linearize(x, p)[0]
    left, stride = 1.0, 0.25
    for _ in range(80):
        aim = max(0.0, left - stride)
        reached = newton.solve(x, p, block, offset=aim * start, iterations=10)
        if reached is not None and aim == 0:
            return reached
        if reached is None:
            stride /= 3
        else:
            x, left, stride = reached, aim, stride * 2
        if stride < 1e-4:
            break
    return None
