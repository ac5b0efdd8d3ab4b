"""A square system made linear about a point, in some of its parameters."""

from collections.abc import Sequence
from functools import cached_property

import casadi as ca
import numpy as np

from evapflow.solver import derivatives
from evapflow.solver.interrupts import interruptible
from evapflow.solver.kernel import Kernel, Matrix, Vector
from evapflow.solver.newton import Newton


class Linearization:
    """The unknowns and some outputs as `table @ [1, *steps]`, for steps in the `varied` entries
    of p that keep f(x, p) = 0. One factorization of the Jacobian serves all of them.

    At an answer, the columns after the first are exact derivatives, by the implicit function
    theorem. The point need not be solved: the first column holds Newton's correction. A fit or an
    optimizer can therefore close the equations as it goes, and pass through plants that cannot
    work. `changes` and `outputs` are the two tables as functions of `point`, to build on.
    """

    @interruptible()
    def __init__(self, newton: Newton, outputs: ca.SX, varied: Sequence[int]) -> None:
        system, order = newton.system, newton.order.tolist()
        self.varied = ca.vertcat(ca.SX(0, 1), *(system.p[at] for at in varied))
        self.residuals = f = system.f[newton.equation_of[order].tolist()]
        x, scale = system.x[order], system.scale[order]
        jacobian = derivatives.jacobian(f, x)
        # Scaled as Newton's own steps are, which keeps the factorization accurate.
        rows = ca.diag(1 / (ca.fabs(jacobian) @ (ca.fabs(x) + 1e-3 * scale) + 1e-300))
        self._columns = ca.diag(ca.DM(scale))
        parts = [rows, rows @ jacobian @ self._columns, ca.jacobian(outputs, x)]
        sides, direct = (ca.horzcat(h, ca.jacobian(h, self.varied)) for h in (f, outputs))
        parts += [ca.densify(-rows @ sides), ca.densify(direct)]
        self.point = [ca.MX.sym("x", system.x.numel()), ca.MX.sym("p", system.p.numel())]
        evaluate = ca.Function("parts", [system.x, system.p], parts, {"cse": True})
        self._rows, self._jacobian, self._gradients, sides, direct = evaluate(*self.point)
        self._factors = ca.Linsol("factors", "qr", self._jacobian.sparsity(), {"cache": 1})
        changes = self._columns @ self._factors.solve(self._jacobian, sides)
        self.changes = changes[np.argsort(order).tolist(), :]
        self.outputs = direct + self._gradients @ changes

    def multipliers(self, weights: ca.MX) -> ca.MX:
        """Those of `residuals` at which a weighted sum of the outputs is stationary in x."""
        gradient = ca.densify(self._columns @ (self._gradients.T @ weights))
        return -self._rows @ self._factors.solve(self._jacobian, gradient, True)

    def __call__(self, x: Vector, p: Vector) -> list[Matrix]:
        """The table of changes in the unknowns, and that of the outputs. NaN where singular."""
        return [table.reshape(1 + self.varied.numel(), -1).T for table in self._kernel(x, p)]

    @cached_property
    def _kernel(self) -> Kernel:
        return Kernel(self.point, [ca.densify(self.changes), ca.densify(self.outputs)])
