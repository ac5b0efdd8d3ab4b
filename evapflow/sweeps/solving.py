"""Simulating the points of a task, with each structure compiled once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from evapflow.errors import CaseError, SolveError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.input_keys import case_key
from evapflow.garbage import collection_paused
from evapflow.quantities.values import Value, check_range
from evapflow.readers import keys
from evapflow.simulation.building import compile_case
from evapflow.simulation.warnings import WARNING_SLACK
from evapflow.simulation.year_solution import solution_at
from evapflow.solver.batch_kernel import BatchKernel, kept
from evapflow.solver.kernel import Matrix, Vector
from evapflow.spec.document import Document
from evapflow.sweeps.batch_status import BatchStatus
from evapflow.sweeps.points import Indices, Task, Template
from evapflow.sweeps.rows import Rows, examples_among, result_figures
from evapflow.sweeps.variants import variant
from evapflow.sweeps.warning_texts import warning_texts
from evapflow.units.figures import Check, Figure

KEPT = 8  # compiled plants


class Compiled:
    """One structure, ready for any numbers of its inputs."""

    def __init__(self, document: Document, values: dict[str, object], asked: Sequence[str]) -> None:
        document, self.notes = variant(document, values)
        self.simulator = compile_case(document)
        with document.locating():
            self.states = self.simulator.steady_states  # refuses too many values, or too few
        self.figures = result_figures(self.simulator.flowsheet, asked)
        self._status = BatchStatus(self.simulator)

    def input(self, key: str) -> str | None:
        """The input that a key names, if changing that is all that changing the key does."""
        flowsheet = self.simulator.flowsheet
        name = keys.match(case_key(flowsheet, key), flowsheet.inputs.figures)
        return name if name in self.simulator.positions else None

    def solve(self, numbers: dict[str, Vector], at: Indices, rows: Rows) -> None:
        """Fill in some rows, from a column of numbers for each varied input."""
        p, is_valid = np.tile(self.simulator.p[:, None], len(at)).T, np.ones(len(at), dtype=bool)
        for key, column in numbers.items():
            name = self.input(key) or key
            p[:, self.simulator.positions[name]] = column
            figure = self.simulator.flowsheet.inputs.figures[name]
            for row, error in _out_of_range(key, figure, column).items():
                is_valid[row] = False
                rows.fail(at[row], error)
        if not is_valid.any():
            return
        at, p = kept(is_valid, at, p)
        with collection_paused():
            x, faults, others = self._status(p)
            is_solved = ~np.isin(np.arange(len(at)), list(faults))
            for row in sorted(faults):
                rows.fail(at[row], faults.pop(row))  # which leaves the collector nothing to search
        if is_solved.any():
            self._record(rows, *kept(is_solved, x, p, at))
        for row in (row for row in others if others[row]):
            sentences = solution_at(self.simulator, x[row], p[row], others[row]).warnings
            rows.warn(at[row], [*sentences, *self.notes])

    def _record(self, rows: Rows, x: Matrix, p: Matrix, at: Indices) -> None:
        try:  # a unit that breaks a balance breaks it at any point
            solution_at(self.simulator, x[0], p[0]).check_balances()
        except SolveError as error:
            rows.fail(at, error)
            return
        results, margins = self._evaluate(x, p)
        results = np.where(np.isfinite(results), results * (np.abs(results) >= 1e-13), np.nan)
        for (name, figure), column in zip(self.figures.items(), results.T, strict=True):
            rows.put(at, name, figure.kind.result(column) + 0.0)
        flowsheet, is_raised = self.simulator.flowsheet, margins < -WARNING_SLACK
        notes = [*flowsheet.notes, *self.notes]
        if flowsheet.periods:  # its sentences name the periods, and are made point by point
            rows.warnings[at] = " ".join(notes)
            worded = np.flatnonzero(is_raised.any(axis=1)).tolist()
        else:
            ever = np.flatnonzero(is_raised.any(axis=0)).tolist()
            checks = tuple(flowsheet.warnings[n] for n in ever)
            values, limits = self._quoted(checks)(x, p)
            texts = warning_texts(checks, margins[:, ever], values, limits, notes)
            rows.warnings[at], worded = texts, examples_among(texts)
        for row in worded:
            sentences = solution_at(self.simulator, x[row], p[row]).warnings
            rows.warn(at[row], [*sentences, *self.notes])

    @cached_property
    def _evaluate(self) -> BatchKernel:
        system = self.simulator.system
        results = system.translate.column(figure.expr for figure in self.figures.values())
        margins = system.translate.column(c.margin for c in self.simulator.flowsheet.warnings)
        return BatchKernel([system.x, system.p], [results, margins])

    def _quoted(self, checks: Sequence[Check]) -> BatchKernel:
        """The values and the limits of some checks."""
        system = self.simulator.system
        quoted = [c.value for c in checks], [c.limit for c in checks]
        return BatchKernel([system.x, system.p], list(map(system.translate.column, quoted)))


def _out_of_range(key: str, figure: Figure, numbers: Vector) -> dict[int, CaseError]:
    faults = {}
    # These are the only numbers that `check_range` might refuse.
    for row in np.flatnonzero((numbers <= max(figure.low, 0)) | (numbers > min(figure.high, 1e15))):
        try:
            check_range(Value(numbers[row], figure.kind, key=key), figure.low, figure.high)
        except CaseError as error:
            faults[int(row)] = error
    return faults


class Simulating:
    """The function that workers run. It keeps the plants that it has compiled."""

    is_batched = True

    def __init__(self, document: Document, asked: Sequence[str]) -> None:
        self.document, self.asked = document, asked
        self._kept: dict[str, Compiled] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (replace(self.document), self.asked)  # without what either has cached

    def compile(self, template: Template, numbers: dict[str, float]) -> Compiled:
        values = template.values(numbers)
        plant = self._kept.pop(repr(values), None) or Compiled(self.document, values, self.asked)
        self._kept[repr(values)] = plant
        if len(self._kept) > KEPT:
            del self._kept[next(iter(self._kept))]
        return plant

    def flowsheet(self, template: Template, numbers: dict[str, float]) -> Flowsheet:
        return self.compile(template, numbers).simulator.flowsheet

    def built_in(self, template: Template, numbers: dict[str, float]) -> list[str]:
        plant = self.compile(template, numbers)
        return [key for key in numbers if plant.input(key) is None]

    def __call__(self, task: Task) -> Rows:
        rows, everything = Rows(len(task.points)), np.arange(len(task.points))
        try:
            plant = self._shared_plant(task)
        except CaseError as error:
            rows.fail(everything, error)
            return rows
        if plant is not None:
            plant.solve(task.numbers, everything, rows)
            return rows
        for row in range(len(everything)):
            try:
                self.compile(task.template, task.at(row)).solve({}, everything[[row]], rows)
            except CaseError as error:
                rows.fail(row, error)
        return rows

    def _shared_plant(self, task: Task) -> Compiled | None:
        """None if each point needs its own. Raises a fault that does not depend on the numbers."""
        count, errors = len(task.points), []
        for numbers in (task.template.typical, *map(task.at, range(0, count, 1 + count // 4))):
            try:
                plant = self.compile(task.template, numbers)
            except CaseError as error:
                errors.append(error)
                continue
            return plant if all(map(plant.input, task.numbers)) else None
        faulted = {keys.fold(problem.key) for problem in errors[0].problems}
        is_alike = len({error.reason for error in errors}) == 1
        if is_alike and not faulted & set(map(keys.fold, task.numbers)):
            raise errors[0]
        return None
