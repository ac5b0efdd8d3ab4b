"""Sweeps in which each point is a study of its own, such as a batch."""

from collections.abc import Sequence

from evapflow.errors import CaseError, SolveError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.quantities.messages import Sentence
from evapflow.simulation.building import build_flowsheet
from evapflow.simulation.solution import Solution
from evapflow.simulation.solving import simulate
from evapflow.spec.document import Document
from evapflow.sweeps.points import Task, Template
from evapflow.sweeps.rows import Rows, result_figures
from evapflow.sweeps.variants import variant


class EachPoint:
    """The function that workers run. It builds and simulates the case anew at every point."""

    is_batched = False

    def __init__(self, document: Document, asked: Sequence[str]) -> None:
        self.document, self.asked = document, asked

    def flowsheet(self, template: Template, numbers: dict[str, float]) -> Flowsheet:
        return build_flowsheet(variant(self.document, template.values(numbers))[0])

    def built_in(self, template: Template, numbers: dict[str, float]) -> list[str]:
        return []

    def __call__(self, task: Task) -> Rows:
        rows = Rows(len(task.points))
        for row in range(len(task.points)):
            try:
                self._fill(task, row, rows)
            except (CaseError, SolveError) as error:
                rows.fail(row, error)
        return rows

    def study(self, document: Document) -> tuple[Solution, dict[str, object], Sequence[Sentence]]:
        """One point's plant, its further columns, and its further warnings."""
        return simulate(document), {}, ()

    def _fill(self, task: Task, row: int, rows: Rows) -> None:
        document, notes = variant(self.document, task.template.values(task.at(row)))
        solution, columns, warnings = self.study(document)
        for name, figure in result_figures(solution.simulator.flowsheet, self.asked).items():
            rows.put(row, name, figure.kind.result(solution.value(figure.expr)))
        for name, value in columns.items():
            rows.put(row, name, value)
        rows.warn(row, dict.fromkeys([*warnings, *solution.warnings, *notes]))
