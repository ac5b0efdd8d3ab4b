"""A sweep from end to end: from the case to its rows, its file and its report."""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import pyarrow as pa

from evapflow.errors import CaseError
from evapflow.parallel import cores
from evapflow.report.table_files import check_rows_path, write_rows
from evapflow.report.write import check_report_path
from evapflow.spec.document import Document
from evapflow.sweeps.axes import Axes
from evapflow.sweeps.checkpoints import Checkpoints, SavedCheckpoints
from evapflow.sweeps.overview import Overview
from evapflow.sweeps.plan import Plan, Solver
from evapflow.sweeps.running import blocks, done, solve_points
from evapflow.sweeps.solving import Simulating
from evapflow.sweeps.variants import without_sweep
from evapflow.version import __version__


class SweepStudy:
    """Refuses at once what it can see to be wrong. `out` and `report` are files to be written."""

    def __init__(
        self, document: Document, out: str | PathLike | None, report: Path | None = None
    ) -> None:
        sweep = document.spec.sweep
        if sweep is None or not sweep.varied:
            example = "sweep: {feed.flow: {from: 5 kg/s, to: 7 kg/s, points: 50}}"
            with document.locating():
                raise CaseError(f"Nothing is varied. Name a key, as '{example}'.", "sweep")
        self.document, self.out = document, None if out is None else Path(out)
        if report:
            check_report_path(report, *document.files)
            if self.out and self.out.resolve() == report.resolve():
                raise CaseError(f"The rows go to {out}. Give the report another name.")
        with document.locating():
            base = without_sweep(document)
            axes = Axes(base, sweep)
            self.plan = Plan(_solver(base, axes), axes.build())
        self._checkpoints = Checkpoints()
        if self.out:
            check_rows_path(self.out, self.plan.points.count, document.files)
            self._checkpoints = SavedCheckpoints(self.out, self._fingerprint())

    def _fingerprint(self) -> str:
        """Differs if any row might."""
        base, solver = without_sweep(self.document), self.plan.solver
        told = (__version__, base.data, solver.asked, solver.is_batched)
        digest = hashlib.sha256((ascii(told) + self.plan.points.fingerprint()).encode())
        for file in base.files[bool(base.path) :]:
            digest.update(file.read_bytes())
        return digest.hexdigest()

    @contextmanager
    def solved(self, workers: int | None, scheduler: str | None) -> Iterator[None]:
        """Solve and write. Rows can be read inside; if that fails, they are kept to resume from."""
        with self._resuming():
            solve_points(self.plan, self._checkpoints, workers, scheduler)
            statuses = (rows["status"].unique().to_pylist() for rows in self._checkpoints.tables())
            if all(found == ["invalid"] for found in statuses):
                fault = next(self.blocks())["message"][0]
                self._checkpoints.remove()
                raise CaseError(f"No point of the sweep is a valid case. The first: {fault}")
            if self.out:
                write_rows(self.blocks(), self.out, min(workers or cores(), cores()))
            yield

    @contextmanager
    def _resuming(self) -> Iterator[None]:
        checkpoints, total = self._checkpoints, self.plan.points.count
        if not isinstance(checkpoints, SavedCheckpoints):
            yield
            return
        for other in checkpoints.others:
            _tell(f"{other} holds rows of a different sweep. Delete it if it is not needed.")
        if kept := done(self.plan, checkpoints):
            _tell(f"Resuming: {kept:,} of {total:,} points are in {checkpoints.folder}.")
        try:
            yield
        except BaseException:
            if kept := done(self.plan, checkpoints):
                where = f"{kept:,} of {total:,} points are kept in {checkpoints.folder}."
                _tell(f"{where} Run the same sweep again to resume.")
            raise
        checkpoints.remove()

    def blocks(self) -> Iterator[pa.Table]:
        return blocks(self.plan, self._checkpoints)

    def table(self) -> pa.Table:
        return pa.concat_tables(self.blocks())

    def overview(self) -> Overview:
        return Overview(self.document.spec, self.plan, self._checkpoints)


def _solver(document: Document, axes: Axes) -> Solver:
    if not axes.settings.optimize:
        return Simulating(document, axes.settings.columns)
    from evapflow.sweeps.optimizing import Optimizing

    return Optimizing(document, axes.settings.columns, axes.varied)


def _tell(sentence: str) -> None:
    print(sentence, file=sys.stderr)
