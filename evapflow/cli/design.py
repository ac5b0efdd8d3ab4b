"""Commands that cost and optimize."""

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
)


def optimize(
    path: CaseFile,
    as_json: AsJson = False,
    units: UnitsOption = Units.si,
    changes: Changes = None,
    report: ReportFile = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the chosen design as a case file.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the best design that the case's `optimize` section allows."""
    case = open_case(path, changes)
    check_outputs(case.files, report, save)
    optimum = case.optimize(workers=workers, scheduler=scheduler)
    if save:
        optimum.save(save)
    deliver(optimum, as_json, units, report)


def compare(
    paths: Annotated[
        list[Path], typer.Argument(metavar="BASE OPTION...", help="The plant, then its options.")
    ],
    as_json: AsJson = False,
    units: UnitsOption = Units.si,
    changes: Changes = None,
    report: ReportFile = None,
) -> None:
    """Set options beside a plant: savings, added capital, payback and net present value."""
    base, *options = cases = [open_case(path, changes) for path in paths]
    check_outputs([file for case in cases for file in case.files], report)
    deliver(base.compare(*options), as_json, units, report)


COMMANDS: list[Command] = [optimize, compare]
