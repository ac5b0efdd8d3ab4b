"""A flowsheet made linear about a point, in some of its inputs."""

from collections.abc import Sequence
from typing import Any

import casadi as ca
import numpy as np

from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Kernel, Vector


class Linear:
    """The unknowns and some figures as `table @ [1, *steps]`, for steps in the inputs at `moved`.

    The point need not be solved: the first column holds Newton's correction. A fit can therefore
    close the equations and match the readings together, and pass through plants that cannot
    work on its way.
    """

    def __init__(
        self,
        simulator: Simulator,
        figures: Sequence[Any],
        moved: Sequence[int],
        x: Vector,
        p: Vector,
    ) -> None:
        system, newton = simulator.system, simulator.square.newton
        order = (newton.pattern + newton.pattern.T).amd()
        sizes = np.nan_to_num(newton.linearize(x, p)[2], nan=1, posinf=1)
        f = (system.f[newton.equation_of.tolist()] / np.where(sizes > 1e-200, sizes, 1))[order]
        unknowns, inputs = system.x[order], ca.vertcat(ca.SX(0, 1), *(system.p[i] for i in moved))
        scale = ca.diag(ca.DM(system.scale[order]))
        h = system.translate.column(figures)
        parts = ca.Function(
            "parts",
            [system.x, system.p],
            [
                ca.jacobian(f, unknowns) @ scale,
                ca.densify(ca.horzcat(f, ca.jacobian(f, inputs))),
                ca.jacobian(h, unknowns),
                ca.densify(ca.horzcat(h, ca.jacobian(h, inputs))),
            ],
            {"cse": True},
        )
        point = [ca.MX.sym("x", len(x)), ca.MX.sym("p", len(p))]
        jacobian, sides, derivatives, direct = parts(*point)
        changes = -scale @ ca.solve(jacobian, sides, "qr")
        tables = [changes[np.argsort(order).tolist(), :], direct + derivatives @ changes]
        self._kernel = Kernel(point, [ca.densify(table) for table in tables])
        self._width = 1 + len(moved)

    def __call__(self, x: Vector, p: Vector) -> tuple[Vector, Vector]:
        """The table of changes in the unknowns, and that of the figures. NaN where singular."""
        changes, figures = self._kernel(x, p)
        return changes.reshape(self._width, -1).T, figures.reshape(self._width, -1).T
