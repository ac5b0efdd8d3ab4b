"""Sequential quadratic programming in the space of a few varied parameters."""

from collections.abc import Sequence

import casadi as ca
import numpy as np

from evapflow.solver import derivatives
from evapflow.solver.interrupts import interruptible
from evapflow.solver.ipopt import Optimum
from evapflow.solver.kernel import Kernel, Vector
from evapflow.solver.linearization import Linearization
from evapflow.solver.newton import Newton

TOLERANCE = 1e-6  # on the last step; the one after it would be about the square of this
ITERATIONS = 30
LONGEST_STEP = 0.5  # of a varied parameter, against its own size
FLATTEST = 1e-6  # the least curvature, so that each quadratic program has a minimum


class ReducedSqp:
    """Solves what `Ipopt` does, many times faster, but only from near the answer.

    Each iteration factors the plant's Jacobian once. That gives Newton's correction and the
    response of x to each varied parameter, and leaves a quadratic program in those alone, with
    exact curvature. There is no line search: where this does not converge, use `Ipopt`.
    """

    @interruptible()
    def __init__(
        self, newton: Newton, objective: ca.SX, varied: Sequence[int], limits: Sequence[ca.SX]
    ) -> None:
        self.system = system = newton.system
        self.varied, self.limit_count = list(varied), len(limits)
        margins = ca.densify(ca.vertcat(system.g, *limits))
        self._model = _quadratic_model(newton, objective, varied, margins)
        self._rows = margins.numel()
        self._program = _quadratic_program(len(varied), self._rows)

    def solve(self, x: Vector, p: Vector, low: Vector, high: Vector) -> Optimum:
        """From a start, with each varied parameter between its `low` and `high`."""
        p, count = p.copy(), len(self.varied)
        multipliers, at_bounds = np.zeros(self._rows), np.zeros(count)
        objective = np.full(1, np.nan)
        converged, radius, last = False, LONGEST_STEP, np.zeros(count)
        for _ in range(ITERATIONS):
            d = p[self.varied]
            # A parameter at zero has no size of its own to measure a step by.
            size = np.abs(d) + (low <= 0) * np.minimum(high - low, 1) + 1e-300
            objective, correction, response, curvature, slope, margins, normals = self._model(
                x, p, multipliers, size
            )
            if not np.isfinite(curvature.sum() + slope.sum() + correction.sum()):
                break
            step, multipliers, at_bounds = self._program(
                _convex(curvature.reshape(count, count)),
                slope,
                normals,
                -margins,
                np.maximum((low - d) / size, -radius),
                np.minimum((high - d) / size, radius),
            )
            is_stuck = not np.isfinite(step.sum())
            if is_stuck:  # the linearized limits conflict: move toward a solved plant first
                step, multipliers = np.zeros(count), np.zeros(self._rows)
            move = correction + step @ response.reshape(count, -1)
            x, p[self.varied] = self.system.clip(x + move), np.clip(d + size * step, low, high)
            at_bounds = at_bounds / size
            if (np.abs(move) <= TOLERANCE * (np.abs(x) + self.system.scale)).all():
                converged = not is_stuck and np.abs(step).max() < radius / 2
                break
            radius, last = LONGEST_STEP if is_stuck else _next_radius(radius, step, last), step
        status = "Solve_Succeeded" if converged else "Not_Converged"
        limit_multipliers = multipliers[self._rows - self.limit_count :]
        return Optimum(x, p, float(objective[0]), converged, status, limit_multipliers, at_bounds)


def _next_radius(radius: float, step: Vector, last: Vector) -> float:
    """The trust radius shrinks while steps swing across a sharp bend, until they land in it."""
    length = np.abs(step).max()
    if step @ last < 0 and length > np.abs(last).max() / 2:
        return length / 3
    return min(LONGEST_STEP, max(radius, 1.5 * length))


def _quadratic_model(
    newton: Newton, objective: ca.SX, varied: Sequence[int], margins: ca.SX
) -> Kernel:
    """The objective and the margins near a point, in steps that keep the equations."""
    system, count = newton.system, len(varied)
    outputs = ca.vertcat(objective, margins)
    linear = Linearization(newton, outputs, varied)
    terms = ca.vertcat(outputs, linear.residuals)
    weights = ca.SX.sym("weights", terms.numel())
    lagrangian = derivatives.hessian(terms, weights, ca.vertcat(system.x, linear.varied))
    second = ca.Function("second", [system.x, system.p, weights], [lagrangian], {"cse": True})

    multipliers, size = ca.MX.sym("multipliers", margins.numel()), ca.MX.sym("size", count)
    merit = ca.vertcat(1, -multipliers)
    hessian = second(*linear.point, ca.vertcat(merit, linear.multipliers(merit)))
    correction = ca.vertcat(linear.changes[:, 0], ca.DM.zeros(count))
    response = ca.densify(ca.vertcat(linear.changes[:, 1:], ca.DM.eye(count)) @ ca.diag(size))
    product, gradients = hessian @ response, linear.outputs[:, 1:] @ ca.diag(size)
    parts = [linear.outputs[0, 0], correction[:-count], response[:-count, :], response.T @ product]
    parts += [gradients[0, :].T + product.T @ correction, linear.outputs[1:, 0], gradients[1:, :]]
    return Kernel([*linear.point, multipliers, size], [ca.densify(part) for part in parts])


def _quadratic_program(count: int, rows: int) -> Kernel:
    """The step, and the multipliers of the margins and of the bounds; NaN if none."""
    shapes = {"h": (count, count), "g": (count, 1), "a": (rows, count), "lba": (rows, 1)}
    shapes |= {"lbx": (count, 1), "ubx": (count, 1)}
    given = {name: ca.MX.sym(name, *shape) for name, shape in shapes.items()}
    pattern = {name: given[name].sparsity() for name in ("h", "a")}
    options = {"error_on_fail": False, "daqp": {"primal_tol": 1e-10}}
    found = ca.conic("step", "daqp", pattern, options)(**given, uba=ca.inf)
    step = found["x"]
    missed = ca.mmax(given["lba"] - given["a"] @ step) > 1e-7
    parts = [ca.if_else(missed, np.nan, step), -found["lam_a"], found["lam_x"]]
    return Kernel(list(given.values()), parts)


def _convex(curvature: Vector) -> Vector:
    values, axes = np.linalg.eigh(curvature)
    return ((axes * np.maximum(np.abs(values), FLATTEST)) @ axes.T).ravel()
