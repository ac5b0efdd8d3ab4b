"""Cells, before anything is known of what they mean, and reading them from delimited text."""

import csv
import gc
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import islice

from evapflow.errors import CaseError

MOST_ROWS = 2_000_000
MOST_CELLS = 50_000_000

Cell = str | float | date | time | timedelta | None


class Formula(str):
    """A workbook's formula that was saved without its value."""

    def strip(self, _: str | None = None, /) -> "Formula":
        return self


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, and the line of each."""

    rows: list[list[Cell]]
    lines: list[int]
    delimiter: str = ""


@contextmanager
def _without_collection() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some takes longer than reading them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def grid_of(rows: Iterable[tuple[int, Sequence[Cell]]], source: str, delimiter: str = "") -> Grid:
    """Numbered rows, with their text trimmed and their empty ends dropped."""
    grid, cells = Grid([], [], delimiter), 0
    for line, raw in rows:
        row = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in raw]
        while row and row[-1] is None:
            row.pop()
        if row:
            grid.rows.append(row)
            grid.lines.append(line)
        cells += len(raw)
        if line > MOST_ROWS or cells > MOST_CELLS:
            most = f"{MOST_ROWS:,} rows and {MOST_CELLS:,} cells"
            raise CaseError(f"{source} is too large: the most is {most}.")
    return grid


def read_delimited(text: str, source: str) -> Grid:
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"])"?[,;\s]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = _delimiter(lines)
    return grid_of(_records(lines, delimiter, source), source, delimiter)


def _records(lines: list[str], delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    ended = False

    def feed() -> Iterator[str]:
        nonlocal ended
        yield from (line + "\n" for line in lines)
        ended = True

    reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True)
    line = 1
    with suppress(csv.Error):
        for record in reader:
            if ended:  # the reader ran off the end, looking for a closing quote
                break
            yield line, record
            line = reader.line_num + 1
        else:
            return
    fault = "A cell here never ends. Look for a quotation mark that is not closed."
    raise CaseError(fault, place=f"{source}:{line}")


def _delimiter(lines: list[str]) -> str:
    """The mark that splits most lines alike. Commas come last, as they may be decimal."""
    sample = list(islice(filter(str.strip, lines), 200))
    agreeing = {}
    for mark in "\t;|,":
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(map(len, csv.reader(sample, delimiter=mark, skipinitialspace=True)))
        agreeing[mark] = widths.total() - widths[1]
    best = max(agreeing.values())
    return next((mark for mark, count in agreeing.items() if count > 0.6 * best), ",")
