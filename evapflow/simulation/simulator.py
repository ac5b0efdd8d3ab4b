"""A flowsheet compiled once, to be solved for any values of its inputs."""

from collections.abc import Callable
from functools import cached_property

from pyomo.core import is_variable_type

from evapflow.errors import CaseError, SolveError
from evapflow.flowsheet.flowsheet import Flowsheet, flatten_figures
from evapflow.readers import keys
from evapflow.simulation.degrees_of_freedom import count_faults
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput, find_adjustable_inputs
from evapflow.simulation.diagnosis.explanation import Resized, explain, investigate
from evapflow.simulation.first_guess import FirstGuess
from evapflow.simulation.solution import Solution
from evapflow.solver.kernel import Vector
from evapflow.solver.rank import generic, looks_singular
from evapflow.solver.square import Outcome, SquareSolver
from evapflow.solver.system import System
from evapflow.units.figures import Check, Figure


class Simulator:
    """`p` holds the inputs as they stood at compiling; `input(key)` finds one in it."""

    def __init__(self, flowsheet: Flowsheet) -> None:
        self.flowsheet = flowsheet
        self.system = System(flowsheet.model)
        for constraint in self.system.redundant:
            constraint.deactivate()  # so that the Pyomo model is square too
        self.p = self.system.read()[1]
        self.start = FirstGuess(flowsheet, self.system)
        self.system.scale = self.start.scale(self.p)

    @cached_property
    def square(self) -> SquareSolver:
        """The solver, once the given values are seen to be neither too many nor too few."""
        system, p, start = self.system, self.p, self.start(self.p)
        anywhere = generic(system, start)
        if not system.is_square:
            fault = "The given values do not determine the plant. Check `free` keys."
            raise CaseError(count_faults(self.flowsheet, system, anywhere, p) or fault)
        square = SquareSolver(system, [c.constraint for c in self.requirements if c.is_strict])
        if looks_singular(square.newton, anywhere, p):
            # A corner, as where a valve shuts, may be singular on one side only.
            outcome = square.solve(start, p, self.start.others(p))
            is_settled = outcome.solved.all() and not looks_singular(square.newton, outcome.x, p)
            if not is_settled and (faults := count_faults(self.flowsheet, system, anywhere, p)):
                raise CaseError(faults)
        return square

    @cached_property
    def positions(self) -> dict[str, int]:
        """Where each value that the case gives sits in `p`."""
        inputs, index = self.flowsheet.inputs.figures, self.system.p_index
        return {key: index[figure.expr] for key, figure in inputs.items() if figure.expr in index}

    def input(self, key: str) -> tuple[int, Figure]:
        """Where a given value sits in `p`, and its figure."""
        inputs = self.flowsheet.inputs.figures
        figure = inputs.get(keys.match(key, inputs)) or self.flowsheet.figure(key)
        if not is_variable_type(figure.expr) or figure.expr not in self.system.p_index:
            raise CaseError(f"'{key}' is not a given value of this plant, so it cannot be set.")
        return self.system.p_index[figure.expr], figure

    def attempt(self, p: Vector, near: Vector | None = None) -> Outcome:
        """Solve from a nearby answer if there is one, and else from scratch."""
        outcome = None if near is None else self.square.resolve(near, p)
        if outcome and outcome.ok:
            return outcome
        return self.square.solve(self.start(p), p, self.start.others(p))

    def solve(self, p: Vector | None = None, near: Vector | None = None) -> Solution:
        """A sound answer, or a SolveError that says why there is none."""
        return self.accept(self.attempt(self.p if p is None else p, near))

    def run(self, solver_name: str | None = None, resized: Resized | None = None) -> Solution:
        """Solve with the built-in solver or a named one, and check the plant's balances.

        A plant that cannot work is told with the nearest changes that do, which takes a while.
        """
        if solver_name is None or not (solution := self._solve_with(solver_name)):
            outcome = self.attempt(self.p)
            solution = self.accept(outcome if outcome.ok else investigate(self, outcome, resized))
            if solver_name is not None:
                fix = "The built-in solver finds the answer: leave out --solver."
                raise SolveError(f"The solver '{solver_name}' did not converge. {fix}", "failed")
        solution.check_balances()
        return solution

    def _solve_with(self, solver_name: str) -> Solution | None:
        from evapflow.solver.external import find_solver, solve_externally

        solver = find_solver(solver_name)
        outcome = solve_externally(self.square, solver, self.rough_answer(), self.p)
        return self.accept(outcome) if outcome.ok else None

    def rough_answer(self) -> Vector:
        """Starting values for solvers that cannot begin from typical ones: two digits of the
        answer, which leaves them the rest to find by themselves."""
        x = self.attempt(self.p).x
        return self.system.clip([float(f"{value:.2g}") for value in x])

    def accept(self, outcome: Outcome) -> Solution:
        if not outcome.ok:
            raise explain(self, outcome)
        return Solution(self, outcome.x, outcome.p)

    @cached_property
    def figures(self) -> dict[str, Figure]:
        return flatten_figures(self.flowsheet.tables)

    @cached_property
    def evaluate_figures(self) -> Callable[[Vector, Vector], Vector]:
        return self.system.evaluator(figure.expr for figure in self.figures.values())

    @cached_property
    def evaluate_summary(self) -> Callable[[Vector, Vector], Vector]:
        return self.system.evaluator(f.expr for f in self.flowsheet.tables["summary"].values())

    @cached_property
    def evaluate_warnings(self) -> Callable[[Vector, Vector], Vector]:
        """Margin, value and limit of each warning in turn."""
        checks = self.flowsheet.warnings
        return self.system.evaluator(e for c in checks for e in (c.margin, c.value, c.limit))

    @cached_property
    def requirements(self) -> list[Check]:
        """One for each inequality of the system, even those that a user added by hand."""
        known = {id(check.constraint): check for check in self.flowsheet.requirements}
        return [known.get(id(c)) or Check.of(c) for c in self.system.inequalities]

    @cached_property
    def evaluate_requirements(self) -> Callable[[Vector, Vector], Vector]:
        """Value and limit of each in turn."""
        return self.system.evaluator(e for c in self.requirements for e in (c.value, c.limit))

    @cached_property
    def adjustable_inputs(self) -> list[AdjustableInput]:
        return find_adjustable_inputs(self)

    @cached_property
    def evaluate_outside_energy(self) -> Callable[[Vector, Vector], Vector]:
        """Work in and heat lost for each unit in turn."""
        units = self.flowsheet.units.values()
        return self.system.evaluator(e for unit in units for e in (unit.work_in, unit.heat_lost))
