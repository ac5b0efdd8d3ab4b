"""From a compiled plant to a sound answer, or to the reason why there is none."""

from evapflow.errors import SolveError
from evapflow.garbage import collection_paused
from evapflow.simulation.as_written import is_simulation, solve_as_written
from evapflow.simulation.batch import run_batch
from evapflow.simulation.building import compile_case
from evapflow.simulation.diagnosis.periods import explain, investigate
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solution import Solution
from evapflow.simulation.year_solution import solution_at
from evapflow.solver.square import Outcome
from evapflow.spec.document import Document


@collection_paused()
def simulate(document: Document) -> Solution:
    with document.locating():
        return solve(compile_case(document), case=document if document.spec.batch else None)


def solve(
    simulator: Simulator, solver: str | None = None, case: Document | None = None
) -> Solution:
    """Solve with the built-in solver or a named one, and check the plant's balances.

    A plant that cannot work is told with the nearest changes that do, which takes a while. With
    its `case`, those may include fewer effects.
    """
    if not is_simulation(simulator.system):
        return solve_as_written(simulator, solver)
    if solver is None or not (outcome := _solve_with(simulator, solver)).ok:
        outcome = simulator.attempt(simulator.p)
        outcome = outcome if outcome.ok else investigate(simulator, outcome, case)
        if solver is not None:
            fix = "The built-in solver finds the answer: leave out --solver."
            raise SolveError(f"The solver '{solver}' did not converge. {fix}", "failed")
    solution = accept(simulator, outcome)
    solution.check_balances()
    return run_batch(case, solution) if case and case.spec.batch else solution


def accept(simulator: Simulator, outcome: Outcome) -> Solution:
    if not outcome.ok:
        raise explain(simulator, outcome)
    return solution_at(simulator, outcome.x, outcome.p, outcome.others)


def _solve_with(simulator: Simulator, name: str) -> Outcome:
    from evapflow.solver.external import solve_externally

    outcome = solve_externally(simulator.square, name, simulator.rough_answer(), simulator.p)
    return simulator.steady_states.choose(outcome)
