"""Keeping text from a case file from running as a formula in a spreadsheet."""

from typing import TYPE_CHECKING

from evapflow.report.text import printable

if TYPE_CHECKING:
    from openpyxl.cell import Cell


def inert(cell: str) -> str:
    """Text for a CSV file, with an apostrophe in front if it would start a formula.

    >>> inert("=1+1"), inert(" @x"), inert("solved")
    ("'=1+1", "' @x", 'solved')
    """
    text = printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def put(cell: "Cell", value: object) -> None:
    """Fill an openpyxl cell. A workbook can mark text as text, so it needs no apostrophe."""
    if isinstance(value, str):
        cell.value = printable(value)
        cell.data_type = "s"
        cell.quotePrefix = inert(value).startswith("'")  # it stays text when someone edits it
    else:
        cell.value = value
