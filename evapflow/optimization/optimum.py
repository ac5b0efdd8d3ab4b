"""The best design that a case's `optimize` section allows."""

import os
from dataclasses import replace
from math import isclose

from evapflow.errors import CaseError, SolveError
from evapflow.files import check_output
from evapflow.garbage import collection_paused
from evapflow.optimization import report
from evapflow.optimization.candidate import Candidate, case_values
from evapflow.optimization.findings import Findings, describe
from evapflow.optimization.goals import Goal, aim_of
from evapflow.optimization.pareto import front
from evapflow.optimization.problem import MET
from evapflow.optimization.search import MOST_ORDERS, search
from evapflow.optimization.structures import structures_of
from evapflow.parallel import Scheduler
from evapflow.quantities.kinds import Amount, UnitSystem
from evapflow.quantities.messages import Message, Sentence, joined, listed
from evapflow.readers.plain import Json
from evapflow.report.content import Report
from evapflow.result import Result
from evapflow.simulation.building import key_in
from evapflow.simulation.own_units import in_units_of
from evapflow.simulation.solution import Solution
from evapflow.simulation.solving import simulate
from evapflow.spec.document import Document
from evapflow.units.figures import name_of

REASONS = 3  # that an error quotes
IDLE = 1e-5  # of the largest duty


class Optimum(Result):
    """The chosen plant as a result, with the search that led to it."""

    def __init__(self, solution: Solution, findings: Findings, chosen: Document, source: Document):
        super().__init__(solution)
        self._findings, self._chosen, self._source = findings, chosen, source

    @property
    def design(self) -> Json:
        """The value chosen for each varied key, in the units of the result keys."""
        return self._findings.design

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*map(str, self._of_search), *super().warnings]))

    @property
    def _of_search(self) -> list[Sentence]:
        values, bodies = self._solution.values, self._solution.simulator.flowsheet.tables["bodies"]
        duties = {body["name"]: values[f"bodies.{n}.duty"] for n, body in enumerate(bodies, 1)}
        idle = [str(name) for name, duty in duties.items() if duty < IDLE * max(duties.values())]
        text = f"The best design gives {listed(idle)} no heat, and cannot go further with it there."
        return self._findings.warnings + [f"{text} Try the plant without it."] * bool(idle)

    def __getstate__(self) -> bytes:
        _ = self._findings.stays_best  # while the case's own units and liquors are registered
        return super().__getstate__()

    def to_dict(self) -> Json:
        return super().to_dict() | {"warnings": self.warnings} | self._findings.to_dict()

    def save(self, path: "str | os.PathLike[str]") -> None:
        """Write the chosen design as a case file."""
        check_output(os.fspath(path), self._source.files)
        in_units_of(self._source, self._chosen, digits=12).save(os.fspath(path))

    def _report(self, system: UnitSystem) -> Report:
        findings, plant = self._findings, super()._report(system)
        parts = report.tables_and_charts(findings, system)
        return replace(
            plant,
            answer=[*report.answer(findings, system), *plant.answer],
            warnings=self._of_search,
            spec=self._source.spec,
            tables_and_charts=[*parts, *plant.tables_and_charts],
        )


def find_optimum(
    document: Document, workers: int | None = None, scheduler: Scheduler = None
) -> tuple[Solution, Findings, Document]:
    """The best plant, the search that led to it, and its case."""
    study = document.spec.optimize
    with document.locating():
        if study is None or not (study.vary or study.alternatives):
            fix = "Add, for example, 'optimize: {vary: {train.effects: {min: 1, max: 6}}}'."
            raise CaseError(f"The case has nothing to vary. {fix}", "optimize")
        aim = aim_of(study, document.spec)
        structures = structures_of(document, study)
        found = search(structures, aim, study.most_orders or MOST_ORDERS, workers, scheduler)
    best = found.candidates[0]
    if not best.works:
        raise _no_design(found.candidates, found.is_exhaustive)
    # The answer is the chosen case simulated afresh, so it is what `run` gives for that case.
    chosen = structures[best.structure].chosen(best.choices).document.with_values(case_values(best))
    notes: list[Sentence] = [note for structure in structures for note in structure.notes]
    with collection_paused():
        solution, chosen = _simulate_at(chosen, aim.goals[0], best.figures[aim.goals[0].key])
        notes += _active_requirements(solution) if best.settings else []
    traded = None
    if study.pareto:
        traded = front(structures, found.candidates, aim, study.pareto.points, workers, scheduler)
    varied = [*study.vary, *(key for each in study.alternatives.values() for key in each.vary)]
    names = {key_in(document, key): key for key in varied}
    return solution, Findings(aim, found, traded, notes, names, structures), chosen


def _simulate_at(chosen: Document, goal: Goal, best: Amount) -> tuple[Solution, Document]:
    """If the optimum lies at a steady state that `run` would pass over, the case asks for it."""
    pinned = {"steady_state": {goal.key: best.kind.write(best.value)}}
    for changes in ({}, pinned):
        solution = simulate(case := chosen.with_values(changes))
        again = solution.value(goal.figure(solution.simulator.flowsheet).expr)
        if isclose(again, best.value, rel_tol=1e-5, abs_tol=1e-6):
            return solution, case
    fault = f"The best design found has two steady states, with different {goal.key}."
    raise SolveError(f"{fault} Narrow the ranges under optimize.vary.", "failed")


def _active_requirements(solution: Solution) -> list[Message]:
    """The plant's own requirements that bind. Flows are left out: an idle line is no fault."""
    simulator = solution.simulator
    checks = [check for check in simulator.flowsheet.requirements if not check.kind.extensive]
    evaluate = simulator.system.evaluator(e for c in checks for e in (c.margin, c.value, c.limit))
    rows = evaluate(solution.x, solution.p).reshape(-1, 3).tolist()
    text = "The design is on the edge of what works. Past it, {}: {}"
    return [
        Message(text, name_of(check.block), check.message(value, limit))
        for check, (margin, value, limit) in zip(checks, rows, strict=True)
        if margin < MET * abs(limit) and limit
    ]


def _no_design(candidates: list[Candidate], is_exhaustive: bool) -> SolveError:
    is_shown = is_exhaustive and all(candidate.status != "failed" for candidate in candidates)
    status, nearest = "impossible" if is_shown else "failed", candidates[0]
    if nearest.status == "beyond_limits":
        which = f"The nearest has {describe(nearest.choices)}." if nearest.choices else ""
        fix = "Relax the limit, or let more vary."
        sentences = ["No design meets the limits.", which, nearest.reason, fix]
        return SolveError(joined(sentences), status)
    if len(candidates) == 1:
        return SolveError(nearest.reason, status)
    reasons = [Message("With {}: {}", describe(c.choices), c.reason) for c in candidates[:REASONS]]
    lead = f"None of the {len(candidates)} designs works."
    return SolveError(joined([lead, *reasons], "\n"), status)
