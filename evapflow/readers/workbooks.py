"""The cells of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing

from openpyxl import load_workbook
from openpyxl.cell import ReadOnlyCell
from openpyxl.worksheet.worksheet import Worksheet

from evapflow.errors import CaseError
from evapflow.readers.grids import Cell, Formula, Grid, grid_of
from evapflow.readers.text_files import MEGABYTE

MOST_UNPACKED = 1000 * MEGABYTE

_UNCALCULATED = re.compile(rb"(?:</f>|<f\b[^<>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")


def read_workbook(content: bytes, source: str, sheet: str) -> dict[str, Grid]:
    """The visible sheets by name, or only the one named."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return dict(_sheets(content, source, sheet))
    except CaseError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged part leads it to
        fix = "Save it again as .xlsx or as CSV."
        raise CaseError(f"{source} is not an .xlsx workbook, or is damaged. {fix}") from error


def _sheets(content: bytes, source: str, wanted: str) -> Iterator[tuple[str, Grid]]:
    # A second reading, of the formulas, is needed only if some were saved without their values.
    formulas = _lacks_values(content, source) and load_workbook(io.BytesIO(content), True)
    with closing(load_workbook(io.BytesIO(content), read_only=True, data_only=True)) as book:
        named = [sheet for sheet in book.worksheets if sheet.title.casefold() == wanted.casefold()]
        if wanted and not named:
            titles = ", ".join(book.sheetnames)
            raise CaseError(f"{source} has no sheet '{wanted}'. Choose from: {titles}.")
        for sheet in named or [s for s in book.worksheets if s.sheet_state == "visible"]:
            rows = _rows(sheet, formulas[sheet.title] if formulas else None)
            yield sheet.title, grid_of(enumerate(rows, 1), source)


def _lacks_values(content: bytes, source: str) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            most = MOST_UNPACKED // MEGABYTE
            raise CaseError(f"{source} is too large: the most is {most} MB unpacked.")
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        return any(b"</f>" in part and _UNCALCULATED.search(part) for part in parts)


def _rows(sheet: Worksheet, formulas: Worksheet | None) -> Iterator[list[Cell]]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs state them wrongly
    written = formulas.iter_rows() if formulas else None
    for cells in sheet.iter_rows():
        row = list(map(_value, cells))
        for at, formula in enumerate(next(written) if written else ()):
            # One that works out to empty text has no value either, but is marked as text.
            if formula.data_type == "f" and row[at] is None and cells[at].data_type != "str":
                row[at] = Formula(formula.value if isinstance(formula.value, str) else "=...")
        yield row


def _value(cell: ReadOnlyCell) -> Cell:
    """A percentage is taken as it shows, as a CSV export would have it: 0.14 as `14 %`."""
    is_number = cell.data_type == "n" and cell.value is not None
    if is_number and "%" in (form := cell.number_format) and not re.search(r'\\%|%"', form):
        return f"{100 * cell.value:.15g} %"
    return cell.value
