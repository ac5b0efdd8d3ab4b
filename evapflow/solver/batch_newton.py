"""Newton's steps on many points at once, with no Python work for each."""

from collections.abc import Callable

import casadi as ca
import numpy as np

from evapflow.solver.batch_kernel import BatchKernel, kept
from evapflow.solver.elimination import solve_symbolically
from evapflow.solver.interrupts import interruptible
from evapflow.solver.kernel import Indices, Mask, Matrix, Vector
from evapflow.solver.newton import ROUNDING, TOLERANCE, Newton

ITERATIONS = 12
STALLED = 4  # steps in a row that come no nearer, after which a point is left
INEXACT = 0.01  # the share of the error that rounding may leave in a step
# With an approximate Jacobian:
FARTHEST = 0.02  # the error from which it is worth starting
CONTRACTION = 0.2  # the share of the error that a step may leave
SAFETY = 3  # a factor on the error that the last step is foreseen to leave


class BatchNewton:
    """Each method takes a row for each point, and returns the roots and which of them are found.
    Steps are cut off at the bounds. `x` and `p` are a typical point, which sets the pivots."""

    @interruptible()
    def __init__(self, newton: Newton, x: Vector, p: Vector) -> None:
        self._newton, system = newton, newton.system
        point, jacobian = [system.x, system.p], system.jacobian
        sizes = ca.mtimes(ca.fabs(jacobian), ca.fabs(system.x) + 1e-3 * system.scale) + 1e-300
        self._bounds, self._residuals = (system.lower, system.upper), BatchKernel(point, [system.f])

        # The step is split into the Jacobian's LU factors, and the substitutions that use them.
        side = ca.SX.sym("f", len(x))
        step = solve_symbolically(jacobian, side, newton.scaled_jacobian(x, p))
        step, *split = ca.extract_parametric(step, ca.vcat(point), {"extract_trivial": True})
        symbols, factors = (ca.vcat([ca.SX(0, 1), *entries]) for entries in split)
        self._rough_step = BatchKernel([symbols, side], [step], np.float32)

        step = self._rough_step.function(factors, ca.densify(system.f))
        moved = ca.fmin(ca.fmax(system.x - step, system.lower), system.upper)
        left = ca.norm_1((system.f - ca.mtimes(jacobian, step)) / sizes)
        self._exact_step = BatchKernel(point, [moved, system.f / sizes, left])
        self._linearize = BatchKernel(point, [factors, sizes])

    def linearize(self, x: Matrix, p: Matrix) -> list[Matrix]:
        """The factors, and the size of each equation's terms, as `approximately` takes them."""
        with np.errstate(over="ignore"):
            return [values.astype(np.float32) for values in self._linearize(x, p)]

    def exactly(self, starts: Matrix, p: Matrix) -> tuple[Matrix, Mask]:
        """With each point's own Jacobian at every step."""
        x, found = np.array(starts, dtype=float), np.zeros(len(p), dtype=bool)
        active, here = np.arange(len(p)), np.clip(starts, *self._bounds)
        least, stalls = np.full(len(p), np.inf), np.zeros(len(p), dtype=int)
        for steps in range(ITERATIONS):
            moved, error = self._step(here, p)
            done = error <= TOLERANCE
            x[active[done]] = here[done]
            if steps:
                last = ~done & _is_last(error, least) & np.isfinite(moved).all(axis=1)
                x[active[last]], done = moved[last], done | last
            found[active[done]] = True
            least, stalls = np.fmin(least, error), (stalls + 1) * (error >= least)
            if not (going := ~done & np.isfinite(error) & (stalls < STALLED)).any():
                break
            active, here, p, least, stalls = kept(going, active, moved, p, least, stalls)
        return x, found

    def _step(self, x: Matrix, p: Matrix) -> tuple[Matrix, Vector]:
        """Where a step leads, and the error before it. A pivot can vanish past a corner, as where
        a valve shuts. A step that misses its own linear equations is taken as for one point."""
        moved, errors, left = self._exact_step(x, p)
        error, newton = np.abs(errors).max(axis=1, initial=0), self._newton
        for at in np.flatnonzero((error > TOLERANCE) & ~(left[:, 0] <= INEXACT * error)):
            with np.errstate(all="ignore"):
                moved[at] = newton.system.clip(newton.predict(x[at], p[at], newton.everything))
        return moved, error

    def approximately(
        self, x: Matrix, p: Matrix, sizes: Matrix, factors_of: Callable[[Indices], Matrix]
    ) -> Mask:
        """To the same tolerance, with Jacobians that are only near the true ones. A step then
        needs just the residuals, and costs a fifth. A point that converges slowly is left.

        The roots take the place of the starts in `x`.
        """
        active, here, found = np.arange(len(p)), x, np.zeros(len(p), dtype=bool)
        going, before, factors = ~found, np.full(len(p), np.nan), None
        np.clip(x, *self._bounds, out=x)
        with np.errstate(all="ignore"):
            for _ in range(ITERATIONS):
                residuals = self._residuals(here, p)[0].astype(np.float32)
                error = np.abs(residuals / sizes).max(axis=1, initial=0).astype(float)
                found[active[going & (error <= TOLERANCE)]] = True
                going &= (error > TOLERANCE) & (error < np.fmin(CONTRACTION * before, FARTHEST))
                # If most starts were roots already, the rest are set apart before any step.
                if going.mean() > (0.25 if factors is None else 0):
                    factors = factors_of(active) if factors is None else factors
                    residuals *= going[:, None]
                    here -= self._rough_step(factors, residuals)[0]
                    np.clip(here, *self._bounds, out=here)
                    found[active[last := going & _is_last(error, before)]] = True
                    going, before = going & ~last, error
                if here is not x:
                    x[active] = here
                if not going.any():
                    break
                if going.mean() < 0.7:  # until then, leaving points out costs more than it saves
                    here, p, sizes = kept(going, here, p, sizes)
                    (active, before, going), factors = kept(going, active, before, going), None
        return found & np.isfinite(x).all(axis=1)


def _is_last(error: Vector, before: Vector) -> Mask:
    """Whether the step from here reaches the root. From an error this small, what the step before
    gained shows what this one leaves."""
    return (error <= ROUNDING) & (SAFETY * np.fmin(error, 1) ** 2 <= TOLERANCE * before)
