"""The cells of an .xlsx, .xlsb, .xls or .ods workbook."""

import io
from collections.abc import Iterator
from datetime import date, datetime
from itertools import chain, repeat

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from evapflow.errors import CaseError
from evapflow.readers.grids import Cell, Formula, Grid, grid_of
from evapflow.readers.workbook_marks import Sprawling, is_percent_format, marked_copy


def read_workbook(content: bytes, source: str, sheet: str) -> dict[str, Grid]:
    """The visible sheets by name, or only the one named."""
    try:
        return dict(_sheets(content, source, sheet))
    except (CaseError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise CaseError(f"{source} has a password. Save it without one.") from None
    except BaseException as error:  # a damaged part may make calamine panic, which is no Exception
        fix = "Save it again as .xlsx or as CSV."
        raise CaseError(f"{source} is not a workbook, or is damaged. {fix}") from error


def _sheets(content: bytes, source: str, wanted: str) -> Iterator[tuple[str, Grid]]:
    try:
        copy = marked_copy(content, source)
    except Sprawling:
        yield from _streamed_sheets(content, source, wanted)
        return
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    marked = CalamineWorkbook.from_filelike(io.BytesIO(copy)) if copy else None
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}
    for name in _chosen(visible, source, wanted):
        rows = _rows(book, name)
        if marked:  # its rows may be more and longer, by the cells that it brings to light
            pairs = zip(chain(rows, repeat([])), _rows(marked, name), strict=False)
            rows = (list(map(_as_shown, chain(row, repeat("")), marks)) for row, marks in pairs)
        yield name, grid_of(enumerate(rows, 1), source)


def _streamed_sheets(content: bytes, source: str, wanted: str) -> Iterator[tuple[str, Grid]]:
    """openpyxl is slower, but holds only a row at a time."""
    from openpyxl import load_workbook
    from openpyxl.cell import ReadOnlyCell

    def shown(cell: ReadOnlyCell) -> Cell:
        is_number = cell.data_type == "n" and cell.value is not None
        is_percent = is_number and is_percent_format(cell.number_format.encode())
        return _as_shown(cell.value, "%") if is_percent else cell.value

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
    for name in _chosen(visible, source, wanted):
        book[name].reset_dimensions()
        rows = (list(map(shown, cells)) for cells in book[name].iter_rows())
        yield name, grid_of(enumerate(rows, 1), source)


def _chosen(is_visible: dict[str, bool], source: str, wanted: str) -> list[str]:
    named = [name for name in is_visible if name.casefold() == wanted.casefold()]
    if wanted and not named:
        raise CaseError(f"{source} has no sheet '{wanted}'. Choose from: {', '.join(is_visible)}.")
    return named or [name for name, is_shown in is_visible.items() if is_shown]


def _rows(book: CalamineWorkbook, name: str) -> Iterator[list[Cell]]:
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    for row in sheet.to_python(skip_empty_area=False):
        yield list(map(_plain, row))


def _plain(cell: Cell) -> Cell:
    """calamine gives the label 1 as 1.0, and midnight as a date alone."""
    if type(cell) is float:
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    return datetime(cell.year, cell.month, cell.day) if type(cell) is date else cell


def _as_shown(cell: Cell, mark: Cell) -> Cell:
    """A percentage is taken as it shows, as a CSV export would have it: 0.14 as `14 %`."""
    if isinstance(cell, int | float) and not isinstance(mark, int | float):
        return f"{100 * cell:.15g} %"
    if cell == "" and isinstance(mark, str):
        return Formula(mark) if mark.startswith("=") else mark
    return cell
