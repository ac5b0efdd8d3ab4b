"""Solving the Pyomo model itself, with any solver that Pyomo can reach."""

import importlib
import logging
import os
import sys
from contextlib import suppress

from pyomo.common.log import LoggingIntercept
from pyomo.opt import OptSolver

from evapflow.errors import CaseError, InputProblem, SolveError
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome, SquareSolver

TOLERANCE = 1e-9  # of each equation, against the size of its own terms

_IDAES_HELP = (
    "The IPOPT of idaes-pse is not installed. Get it with `idaes get-extensions` (a download "
    "from GitHub), or leave out --solver to use the built-in one."
)


def find_solver(name: str) -> OptSolver:
    import pyomo.environ as pyo

    options = {"tol": 1e-12, "bound_relax_factor": 0, "mu_init": 1e-6}
    with LoggingIntercept(module="pyomo", level=logging.WARNING):
        if name == "idaes":
            import idaes

            executable = os.path.join(idaes.bin_directory, "ipopt" + ".exe" * (os.name == "nt"))
            if not os.path.exists(executable):
                raise CaseError([InputProblem(_IDAES_HELP, place="solver")])
            return pyo.SolverFactory("ipopt", executable=executable, options=options)
        if name.isidentifier():
            with suppress(ImportError):
                importlib.import_module(f"pyomo_{name}")  # a solver's own package registers it
        # Solvers that pip installs sit beside Python, which need not be on the PATH.
        scripts = os.path.dirname(sys.executable)
        if scripts not in os.environ.get("PATH", "").split(os.pathsep):
            os.environ["PATH"] = os.environ.get("PATH", "") + os.pathsep + scripts
        solver = pyo.SolverFactory(name)
        if not solver.available(exception_flag=False):
            fault = f"Pyomo finds no '{name}'. Install it, or leave out --solver."
            raise CaseError([InputProblem(fault, place="solver")])
    if name in ("ipopt", "pounce"):
        solver.options.update(options)
    return solver


def solve_externally(square: SquareSolver, solver: OptSolver, start: Vector, p: Vector) -> Outcome:
    """Solve the equations from `start`; the answer is then judged like any other."""
    system = square.system
    system.write(start, p)
    # A square system has one answer, so limits could only hinder the search for it.
    for constraint in system.inequalities:
        constraint.deactivate()
    try:
        with LoggingIntercept(module="pyomo", level=logging.WARNING):
            solver.solve(system.model)
    except Exception as error:  # each solver interface raises its own kinds
        raise SolveError(f"The solver gave up: {error}", "failed") from None
    finally:
        for constraint in system.inequalities:
            constraint.activate()
    x, _ = system.read()
    converged = square.newton.errors(x, p).max(initial=0) <= TOLERANCE
    return square.judge(x, p, square.newton.everything & converged)
