"""Commands that vary a plant."""

from pathlib import Path
from typing import Annotated

import typer

from evapflow.cli.common import (
    AsJson,
    CaseFile,
    Changes,
    Command,
    ReportFile,
    Scheduler,
    Units,
    UnitsOption,
    Workers,
    check_outputs,
    deliver,
    open_case,
    open_document,
    print_json,
)
from evapflow.errors import CaseError

MOST_PRINTED = 100_000  # rows as JSON


def sweep(
    path: CaseFile,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FILE", help="Write the rows: .csv, .parquet or .xlsx."),
    ] = None,
    as_json: AsJson = False,
    report: ReportFile = None,
    units: UnitsOption = Units.si,
    changes: Changes = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Solve a plant at each point of its `sweep` section. Run it again to resume."""
    from evapflow.spec.schema import FORMAT
    from evapflow.sweeps.study import SweepStudy

    study = SweepStudy(open_document(path, changes), out, report)
    points = study.plan.points.count
    if as_json and not out and points > MOST_PRINTED:
        raise CaseError(f"{points:,} rows are too many to print. Add --out results.csv.")
    with study.solved(workers, scheduler):
        overview = study.overview()
        if report:
            overview.report(report, units.value)
    if as_json:
        told = {"status": "finished", "format": FORMAT, "points": points, "counts": overview.counts}
        print_json(told | ({"out": str(out)} if out else {"rows": study.table().to_pylist()}))
        return
    from evapflow.report import terminal

    overview.show(units.value)
    terminal.console().print(f"Wrote {out}." if out else "To keep every row, add --out FILE.csv.")


def sensitivity(
    path: CaseFile,
    results: Annotated[
        list[str] | None,
        typer.Option("--of", metavar="RESULT", help="A result, as total_area. May be repeated."),
    ] = None,
    percentiles: Annotated[
        list[float] | None,
        typer.Option("--percentile", metavar="P", help="In place of 5, 50 and 95."),
    ] = None,
    sobol: Annotated[bool, typer.Option("--sobol", help="Add Sobol indices.")] = False,
    as_json: AsJson = False,
    report: ReportFile = None,
    units: UnitsOption = Units.si,
    changes: Changes = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Rank the inputs by their effect, and draw those that `sweep` gives a distribution."""

    case = open_case(path, changes)
    check_outputs(case.files, report)
    found = case.sensitivity(
        results or (),
        percentiles=percentiles or (5, 50, 95),
        sobol=sobol,
        workers=workers,
        scheduler=scheduler,
    )
    deliver(found, as_json, units, report)


COMMANDS: list[Command] = [sweep, sensitivity]
