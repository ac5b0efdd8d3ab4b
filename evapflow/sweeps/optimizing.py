"""Optimizing the plant at each point of a sweep."""

from collections.abc import Iterable, Sequence

from evapflow.errors import CaseError, SolveError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.optimization.optimum import find_optimum
from evapflow.quantities.messages import joined
from evapflow.readers import keys
from evapflow.report.text import is_number
from evapflow.simulation.building import build_flowsheet, in_case_keys, key_in
from evapflow.spec.document import Document
from evapflow.sweeps.columns import as_text
from evapflow.sweeps.points import Task, Template
from evapflow.sweeps.rows import Rows, result_figures
from evapflow.sweeps.variants import variant


class Optimizing:
    """The function that workers run. Each point is a study of its own, as the case sets it."""

    is_batched = False

    def __init__(self, document: Document, asked: Sequence[str], swept: Iterable[str]) -> None:
        study = document.spec.optimize
        if study is None or not (study.vary or study.alternatives):
            raise CaseError("Add an `optimize` section that says what to vary.", "sweep.optimize")
        varied = in_case_keys(document, study.vary)
        for key in swept:
            if keys.match(key_in(document, key), varied):
                fault = "The optimizer varies this too. Keep it here or under optimize.vary."
                raise CaseError(fault, f"sweep.{key}")
        # A row has no room for a front, though one may name the goal.
        unused = {"optimize.pareto": None} if study.minimize or study.maximize else {}
        self.document, self.asked = document.with_values(unused), asked

    def flowsheet(self, template: Template, numbers: dict[str, float]) -> Flowsheet:
        return build_flowsheet(variant(self.document, template.values(numbers))[0])

    def built_in(self, template: Template, numbers: dict[str, float]) -> list[str]:
        return []

    def __call__(self, task: Task) -> Rows:
        rows = Rows(len(task.points))
        for row in range(len(task.points)):
            try:
                self._optimize(task, row, rows)
            except (CaseError, SolveError) as error:
                rows.fail(row, error)
        return rows

    def _optimize(self, task: Task, row: int, rows: Rows) -> None:
        document, notes = variant(self.document, task.template.values(task.at(row)))
        solution, findings, _ = find_optimum(document, workers=1)
        for name, figure in result_figures(solution.simulator.flowsheet, self.asked).items():
            rows.put(row, name, figure.kind.result(solution.value(figure.expr)))
        for key, value in findings.design.items():
            rows.put(row, f"design.{key}", value if is_number(value) else as_text(value))
        rows.warnings[row] = joined(dict.fromkeys([*findings.warnings, *solution.warnings, *notes]))
