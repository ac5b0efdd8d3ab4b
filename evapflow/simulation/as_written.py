"""Solving a model that is more than a square system of equations: one with an objective, or with
something that only a named solver can take. No answer is taken on the solver's word."""

import numpy as np

from evapflow.errors import CaseError, SolveError
from evapflow.quantities.messages import listed
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solution import Solution
from evapflow.solver.components import Contents
from evapflow.solver.feasibility import violations
from evapflow.solver.kernel import Vector
from evapflow.solver.objective import optimize
from evapflow.solver.system import System
from evapflow.units.figures import name_of

AT_REST = 1e-6  # a throughput that has fallen to this fraction of its first guess is none
RUNAWAY = 1e4  # a variable that has grown to this many times its start has no finite optimum


def is_simulation(system: System) -> bool:
    return not (system.unsupported or system.is_optimization)


def solve_as_written(simulator: Simulator, solver: str | None) -> Solution:
    system, p = simulator.system, simulator.p
    starts = [system.read()[0], simulator.start(p)]
    if len(system.objectives) > 1:
        names = listed([objective.name for objective in system.objectives])
        raise CaseError(f"The objectives {names} are all active. Deactivate all but one.")
    if solver is None:
        system.refuse_unsupported()
        system.write(optimize(system, system.objectives[0], starts, p), p)
        fault = _unmet(system, "IPOPT")
    else:
        _check_count(system)
        for start in starts:
            system.write(start, p)
            fault = _run(system, solver)
            if not (fault := fault or _unmet(system, f"The solver '{solver}'")):
                break
    if fault:
        raise SolveError(fault, "failed")
    x = system.read()[0]
    if system.objectives and (drift := _drift(simulator, x, starts)):
        name = system.objectives[0].name
        fault = f"{name} has no optimum: it improves as {drift}. Bound the freed variables."
        raise SolveError(fault, "failed")
    solution = Solution(simulator, x, p)
    solution.check_balances()
    return solution


def _run(system: System, solver: str) -> str:
    from evapflow.solver.external import run_solver

    try:
        return run_solver(solver, system.model, bool(system.objectives))
    except SolveError as error:
        if not system.unsupported:
            raise
        parts = listed([f"{name} ({what})" for name, what in system.unsupported.items()][:3])
        fault = f"{str(error).rstrip('.')}. Check that it can take {parts}."
        raise SolveError(fault, "failed") from None


def _unmet(system: System, solver: str) -> str:
    found = violations(system.model)
    return f"{solver} stopped where {listed(found[:3])}." if found else ""


def _check_count(system: System) -> None:
    """A solver would return any one of the many answers."""
    continuous = sum(all(var.is_continuous() for var in group) for group in system.unknowns)
    missing = continuous - len(system.equations)
    if missing > 0 and not system.objectives and not Contents(system.model).beyond_algebra:
        fix = "Fix as many variables, or add an Objective."
        raise CaseError(f"The unknowns outnumber the equations by {missing}. {fix}")


def _drift(simulator: Simulator, x: Vector, starts: list[Vector]) -> str:
    """How the answer tends to a limit that is no plant, if it does."""
    system = simulator.system
    now, guess = (simulator.evaluate_requirements(at, simulator.p)[::2] for at in (x, starts[-1]))
    for check, value, usual in zip(simulator.requirements, now, guess, strict=True):
        if check.is_strict and value < AT_REST * abs(usual):
            return f"the {check.kind.name} of {name_of(check.block)} falls to nothing"
    has_grown = np.abs(x) > RUNAWAY * (np.abs(starts).max(axis=0) + system.scale)
    for name, unit in simulator.flowsheet.units.items():
        for key, figure in unit.all_figures().items():
            if figure.expr in system.x_index and has_grown[system.x_index[figure.expr]]:
                return f"{name}.{key} grows without end"
    return ""
