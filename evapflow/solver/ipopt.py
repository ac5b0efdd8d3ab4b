"""The IPOPT inside CasADi, run in process on a compiled system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from threading import Lock

import casadi as ca
import numpy as np
from numpy.typing import ArrayLike

from evapflow.solver.derivatives import hessian, jacobian
from evapflow.solver.interrupts import interruptible
from evapflow.solver.kernel import Vector
from evapflow.solver.system import System

_OPTIONS = {
    "print_time": False,
    "show_eval_warnings": False,
    "calc_lam_p": False,
    "no_nlp_grad": True,
    "ipopt.print_level": 0,
    "inputs_check": False,  # it would print to the terminal of bounds that meet
    "ipopt.sb": "yes",
    "ipopt.option_file_name": "",  # or it would obey an ipopt.opt in the working folder
    "ipopt.tol": 1e-9,
    "ipopt.max_iter": 200,
    "ipopt.mu_strategy": "adaptive",
    "ipopt.nlp_scaling_method": "none",
}
_WARM = {
    "ipopt.warm_start_init_point": "yes",
    "ipopt.warm_start_bound_push": 1e-9,
    "ipopt.warm_start_slack_bound_push": 1e-9,
    "ipopt.warm_start_mult_bound_push": 1e-9,
    "ipopt.max_iter": 20,  # about what a cold start takes
}
_ONE_AT_A_TIME = Lock()  # MUMPS has global state, and `stats` tells of the latest call


@dataclass(frozen=True)
class Optimum:
    """Where IPOPT stopped. Each multiplier is the objective's fall per unit of slack given."""

    x: Vector
    p: Vector
    objective: float
    converged: bool
    status: str
    limit_multipliers: Vector
    varied_multipliers: Vector  # positive at an upper bound, negative at a lower one
    duals: tuple[Vector, Vector] | None = None  # of all bounds and all rows, to start again from


class Ipopt:
    """Minimizes over x and the `varied` entries of p, keeping f = 0, g ≥ 0 and `limits` ≥ 0.

    Scale the objective to about 1; all else is scaled here, at each start.
    """

    @interruptible()
    def __init__(
        self,
        system: System,
        objective: ca.SX | float = 0.0,
        varied: Sequence[int] = (),
        limits: Sequence[ca.SX] = (),
        options: Mapping[str, object] | None = None,
        switch: int | None = None,
    ) -> None:
        """`switch` is a parameter that is 1 in every solve. What that turns off is left out."""
        self.system, self.varied, self.limit_count = system, list(varied), len(limits)
        self.held = sorted(set(range(system.p.numel())) - set(varied))
        unknowns = ca.vertcat(system.x, system.p[self.varied, :])
        held = system.p[self.held, :]
        # `x ≥ 0` goes in as a bound, which IPOPT keeps at every step and not only at the end.
        position = {symbol.element_hash(): at for at, symbol in enumerate(system.x.elements())}
        self._lower, margins = system.lower.copy(), []
        moves = ca.which_depends(system.g, unknowns, 1, True)
        for margin in compress(system.g.elements(), moves):
            if (at := position.get(margin.element_hash())) is not None:
                self._lower[at] = max(self._lower[at], 0)
            else:
                margins.append(margin)
        rows, objective = ca.vertcat(system.f, *margins, *limits), ca.SX(objective)
        if switch is not None:
            objective, rows = ca.substitute([objective, rows], [system.p[switch]], [ca.SX(1)])
        rows = ca.densify(rows)
        self._row_count = rows.numel()

        scaled, scale = ca.SX.sym("z", unknowns.numel()), ca.SX.sym("s", unknowns.numel())
        sizes = ca.SX.sym("r", rows.numel())
        cost, rows = ca.substitute([objective, rows], [unknowns], [scaled * scale])
        problem = {"x": scaled, "p": ca.vertcat(held, scale, sizes), "f": cost, "g": rows / sizes}
        derivatives = _exact_derivatives(**problem)
        self._jacobian = derivatives["jac_g"]
        self._options = {**_OPTIONS, **derivatives, **(options or {})}
        self._cold = ca.nlpsol("ipopt", "ipopt", problem, self._options)

    @cached_property
    def _warm(self) -> ca.Function:
        """CasADi fixes a solver's options as it is made, so this is another with its functions."""
        cache = {name: self._cold.get_function(name) for name in ("nlp_f", "nlp_g", "nlp_grad_f")}
        options = {**self._options, **_WARM, "cache": cache}
        return ca.nlpsol("ipopt", "ipopt", self._cold.oracle(), options)

    @interruptible()
    def solve(
        self,
        x: Vector,
        p: Vector,
        low: ArrayLike = (),
        high: ArrayLike = (),
        duals: tuple[Vector, Vector] | None = None,
    ) -> Optimum:
        """From a start, with each varied parameter between its `low` and `high`. The `duals` of an
        optimum very near the start make it a warm one."""
        system, count = self.system, len(x)
        start, held = np.concatenate([x, p[self.varied]]), p[self.held]
        scale = np.abs(start) + np.concatenate([0.1 * system.scale, p[self.varied] == 0])
        _, terms = self._jacobian(start / scale, np.r_[held, scale, np.ones(self._row_count)])
        sizes = np.bincount(terms.row(), np.nan_to_num(np.abs(terms.nonzeros())), self._row_count)
        sizes[sizes == 0] = 1
        is_equation = np.arange(self._row_count) < len(system.equations)
        solver, (of_bounds, of_rows) = (self._warm, duals) if duals else (self._cold, (0, 0))
        with _ONE_AT_A_TIME:
            found = solver(
                x0=start / scale,
                p=np.concatenate([held, scale, sizes]),
                lbx=np.concatenate([self._lower, low]) / scale,
                ubx=np.concatenate([system.upper, high]) / scale,
                lbg=0,
                ubg=np.where(is_equation, 0, np.inf),
                lam_x0=of_bounds * scale,
                lam_g0=of_rows * sizes,
            )
            stats = solver.stats()
        duals = found["lam_x"].full().ravel() / scale, found["lam_g"].full().ravel() / sizes
        point, p = found["x"].full().ravel() * scale, p.copy()
        p[self.varied] = np.clip(point[count:], low, high)
        return Optimum(
            system.clip(point[:count]),
            p,
            float(found["f"]),
            stats["success"],
            stats["return_status"],
            -duals[1][self._row_count - self.limit_count :],
            duals[0][count:],
            duals,
        )


def _exact_derivatives(x: ca.SX, p: ca.SX, f: ca.SX, g: ca.SX) -> dict[str, ca.Function]:
    """In place of those that CasADi would make."""
    weight, multipliers = ca.SX.sym("sigma"), ca.SX.sym("lambda", g.numel())
    second = hessian(ca.densify(ca.vertcat(f, g)), ca.vertcat(weight, multipliers), x)
    return {
        "jac_g": ca.Function("jac_g", [x, p], [g, jacobian(g, x)]),
        "hess_lag": ca.Function("hess_lag", [x, p, weight, multipliers], [ca.triu(second)]),
    }
