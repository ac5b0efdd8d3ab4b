"""What the commands share: their options, loading a case, printing, and exit statuses."""

import json
import sys
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from evapflow.cli.stopping import stopping_quietly
from evapflow.errors import CaseError, SolveError

if TYPE_CHECKING:
    from evapflow.case import Case
    from evapflow.report.reportable import Reportable
    from evapflow.spec.document import Document

WRONG_INPUT, NO_ANSWER = 2, 3
Command = Callable[..., None]


class Units(StrEnum):
    si = "si"
    us = "us"


CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
UnitsOption = Annotated[Units, typer.Option(case_sensitive=False, help="Units on screen.")]
ReportFile = Annotated[
    Path | None, typer.Option("--report", metavar="FILE", help="A report: .html, .xlsx or .svg.")
]
Changes = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, as 'feed.flow=7 kg/s'."),
]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Processes. By default, all cores if it takes long.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]


def open_document(path: Path, changes: list[str] | None = None) -> "Document":
    from evapflow.cli.changes import with_changes
    from evapflow.simulation.further_faults import checked
    from evapflow.spec.document import Document

    return checked(with_changes(Document.read(path), changes or ()))


def open_case(path: Path, changes: list[str] | None = None) -> "Case":
    from evapflow.case import Case

    return Case(open_document(path, changes))


def check_outputs(inputs: list[Path], report: Path | None, *others: Path | None) -> None:
    """Refuse, before any long work, outputs that cannot be written or would overwrite a file."""
    from evapflow.files import check_output

    named = [output for output in (report, *others) if output]
    for output in named:
        check_output(output, inputs)
    if len({output.resolve() for output in named}) < len(named):
        raise CaseError("Two outputs have one name. Give each its own.")
    if report:
        from evapflow.report.write import check_report_path

        check_report_path(report)


def deliver(result: "Reportable", as_json: bool, units: Units, report: Path | None) -> None:
    """Write a study's report if one is asked for, and print the study."""
    if report:
        result.report(report, units.value)
    if as_json:
        print_json(result.to_dict())
    else:
        result.show(units.value)


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def reporting_errors(command: Command) -> Command:
    """Turn our two errors into a message and an exit status."""

    @wraps(command)
    def guarded(*args: Any, **options: Any) -> None:
        with stopping_quietly():
            try:
                command(*args, **options)
            except (CaseError, SolveError) as error:
                _report(error, bool(options.get("as_json")), options.get("units", Units.si))

    return guarded


def _report(error: CaseError | SolveError, as_json: bool, units: Units) -> None:
    from evapflow.quantities.messages import render
    from evapflow.report.text import printable

    print(printable(render(getattr(error, "message", error), units.value)), file=sys.stderr)
    if as_json:
        print_json({"status": getattr(error, "status", "invalid"), "message": str(error)})
    raise typer.Exit(WRONG_INPUT if isinstance(error, CaseError) else NO_ANSWER) from None
