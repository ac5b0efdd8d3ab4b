"""The process of one study. It reads its request as a line of JSON, and tells its state in more."""

import json
import os
import sys
import threading
from collections.abc import Callable
from contextlib import chdir, suppress
from pathlib import Path

from evapflow.app.folder import Folder
from evapflow.app.jobs import FOUND
from evapflow.app.requests import Study
from evapflow.app.source import Source
from evapflow.case import Case
from evapflow.errors import CaseError, SolveError
from evapflow.progress import listening
from evapflow.quantities.messages import render
from evapflow.readers.text_files import confined_to
from evapflow.report.reportable import Reportable
from evapflow.spec.case_units import case_units

ROWS = "rows.csv"
Tell = Callable[..., None]


def run(study: Study, folder: Folder, place: Path, tell: Tell) -> None:
    source = Source(folder.path(study.path), study.text)
    try:
        result = _result(study, Case(source.document), folder, place)
        tell(label="Drawing the report", done=0, total=0)
        result.report(place / "report.html", study.units)
    except CaseError as error:
        tell(status="failed", message=str(error).replace(f"{folder.root}{os.sep}", ""))
        return
    except SolveError as error:
        system = case_units(source.document.data) if study.units == "case" else study.units
        tell(status="failed", message=render(error.message, system))
        return
    if save := getattr(result, "save", None):
        try:
            save(place / FOUND)
        except CaseError as error:
            tell(message=error.reason)
    # The page need not wait for the other forms.
    for name in ("report.svg", "report.xlsx"):
        tell(status="done", files=_files_in(place))
        with suppress(CaseError):  # a study may have no picture
            result.report(place / name, study.units)
    tell(files=_files_in(place))


def _result(study: Study, case: Case, folder: Folder, place: Path) -> Reportable:
    if study.kind == "optimize":
        return case.optimize()
    if study.kind == "sensitivity":
        return case.sensitivity(study.results)
    if study.kind == "fit":
        if not study.data:
            raise CaseError("Choose a file of readings first.")
        paths = [folder.path(name) for name in study.data]
        with chdir(paths[0].parent):  # so that the report names them briefly
            return case.fit([os.path.relpath(path) for path in paths])
    from evapflow.sweeps.study import SweepStudy

    sweep = SweepStudy(case._document, place / ROWS)
    with sweep.solved(None, None):
        sweep.write(place / ROWS, None)
        return sweep.overview()


def _files_in(place: Path) -> list[str]:
    return sorted(path.name for path in place.iterdir() if path.is_file())


def main() -> None:
    folder, place = Folder(Path(sys.argv[1])), Path(sys.argv[2])
    study = Study.model_validate(json.loads(sys.stdin.readline()))
    # Whatever a solver prints goes to the terminal, and not among our lines.
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    def tell(**state: object) -> None:
        print(json.dumps(state), file=channel, flush=True)

    def end_with_server() -> None:
        os.read(0, 1)  # nothing more is sent, and the pipe closes however the server ends
        os._exit(1)

    threading.Thread(target=end_with_server, daemon=True).start()
    with (
        confined_to(folder.root),
        listening(lambda label, done, total: tell(label=label, done=done, total=total)),
    ):
        tell(label="Solving", done=0, total=0)
        run(study, folder, place, tell)


if __name__ == "__main__":
    main()
