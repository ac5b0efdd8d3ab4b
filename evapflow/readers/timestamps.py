"""The time of each row of a table, in the spellings that historians and spreadsheets use."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from evapflow.errors import CaseError, suggest
from evapflow.quantities.kinds import HOURS
from evapflow.quantities.measures import tidy
from evapflow.readers import keys
from evapflow.readers.grids import Cell
from evapflow.readers.tables import Table

Moment = datetime | float  # a float is in hours

_NAMES_TIME = re.compile(
    r"(?:^|[_/])(?:(?:date)?time(?:stamp)?|date|datum|zeit|fecha|hora)(?:$|[_/])"
)
_ELAPSED_NAMES = {"hour": "h", "hours": "h", "day": "d", "days": "d", "minutes": "min"}
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\b,?(.*)")
_CLOCK = re.compile(r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)?", re.IGNORECASE)
_SPREADSHEET_ZERO, _UNIX_ZERO = datetime(1899, 12, 30), datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Clock:
    """Each row's moment, or None; and how the table writes its dates."""

    moments: list[Moment | None]
    order: str | None = None

    @cached_property
    def hours(self) -> NDArray[np.float64]:
        """An array of each row's hours from a fixed zero; NaN where it has no moment."""
        return np.array([np.nan if moment is None else hours_of(moment) for moment in self.moments])


def hours_of(moment: Moment) -> float:
    """Hours from a fixed zero. A time with no zone is taken as it reads."""
    if isinstance(moment, datetime):
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - _UNIX_ZERO) / timedelta(hours=1)
    return moment


def read_clock(
    table: Table, others: Sequence[int], named: str | None, order: str | None
) -> Clock | None:
    """The times in the column `named`, or else in one of `others`. None if there are none."""
    if named is not None:
        if (name := keys.match(named, table.names)) is None:
            fault = f"{table.source} has no column '{named}'. {suggest(named, table.names)}"
            raise CaseError(fault, "fit.time_column")
        candidates = [table.names.index(name)]
    else:
        candidates = sorted(others, key=lambda column: not _names_time(table.names[column]))
    for column in candidates:
        cells = [row[column] for row in table.rows]
        is_time = named is not None or _names_time(table.names[column])
        if _mostly(cells, lambda cell: table.number(cell) is not None):
            if clock := _from_numbers(table, column, is_time):
                return clock
        elif _mostly(cells, lambda cell: read_moment(cell, "any") is not None):
            cells = _with_time_of_day(table, cells, others)
            order = order or date_order(cells, table.source)
            return Clock([read_moment(cell, order) for cell in cells], order)
    if named is not None:
        fix = "Write them like 2024-03-31 14:00, or give numbers a unit in the header, as 't (h)'."
        raise CaseError(f"Column '{named}' holds no times. {fix}", "fit.time_column")
    return None


def date_order(cells: Sequence[Cell], source: str) -> str | None:
    """Whether dates such as 01/02/2024 have the day first, where some date among them shows it."""
    dates = [d for cell in cells if isinstance(cell, str) and (d := _NUMERIC_DATE.match(cell))]
    day_first = next((d[0] for d in dates if int(d[1]) > 12), None)
    month_first = next((d[0] for d in dates if int(d[3]) > 12), None)
    if day_first and month_first:
        fault = f"{source} has dates both ways round: '{day_first}' and '{month_first}'."
        raise CaseError(f"{fault} Write them all one way, or name the one.", "fit.date_order")
    unclear = next((d[0] for d in dates if int(d[1]) != int(d[3])), None)
    if unclear and not (day_first or month_first):
        fault = f"In {source}, '{unclear}' may have the day or the month first."
        raise CaseError(f"{fault} Set this key to day-first or month-first.", "fit.date_order")
    return "day-first" if day_first else "month-first" if month_first else None


def read_moment(cell: Cell, order: str | None) -> datetime | None:
    """A cell's date and time. The order "any" takes a date either way round.

    >>> str(read_moment("31-Oct-23 2:30 PM", None)), str(read_moment("1.2.2024", "day-first"))
    ('2023-10-31 14:30:00', '2024-02-01 00:00:00')
    """
    if isinstance(cell, date):
        return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    text = tidy(cell).lstrip("'")
    if numeric := _NUMERIC_DATE.fullmatch(text):
        first, second, year = int(numeric[1]), int(numeric[3]), int(numeric[4])
        if order == "year-first":
            year, first, second = first, second, year
        elif order == "day-first" or (order == "any" and first > 12):
            first, second = second, first
        year += 0 if year > 99 else 2000 if year < 70 else 1900
        text = f"{year:04}-{first:02}-{second:02}{numeric[5]}"
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    return _parse(text)


def _parse(text: str) -> datetime | None:
    from dateutil import parser

    if re.match(r"\d{4}\D(1[3-9]|[23]\d)\D", text):
        return None  # dateutil would swap an impossible month with the day
    text = re.sub(r"(?:GMT|UTC)(?=[+-])", "", text)  # it reads UTC+1 the POSIX way, as UTC-1
    with suppress(ValueError, OverflowError):
        moment = parser.parse(text, default=datetime.min, tzinfos=lambda name, offset: offset)
        if moment.year > 1900 and len(re.findall(r"\d+", text)) > 1:
            moment.utcoffset()  # an impossible offset fails only here
            return moment
    return None


def _from_numbers(table: Table, column: int, is_time: bool) -> Clock | None:
    """Numbers as times: elapsed if they have a unit, else a spreadsheet's days or Unix time."""
    unit = table.units[column] or _ELAPSED_NAMES.get(keys.fold(table.names[column]))
    if not is_time and keys.fold(table.names[column]) not in ("t", "elapsed", *_ELAPSED_NAMES):
        return None
    numbers = [table.number(row[column]) for row in table.rows]
    with suppress(CaseError):
        size = HOURS.read(1.0, unit or "")
        return Clock([None if n is None else n * size for n in numbers])
    known = [n for n in numbers if n is not None]
    for zero, step, low, high in (
        (_SPREADSHEET_ZERO, 86400, 25569, 73051),  # each range is about 1970 or 1980 to 2100
        (_UNIX_ZERO, 1, 3e8, 4e9),
        (_UNIX_ZERO, 1e-3, 3e11, 4e12),
    ):
        if known and low <= min(known) and max(known) <= high:
            after = [None if n is None else timedelta(seconds=round(n * step)) for n in numbers]
            return Clock([None if delay is None else zero + delay for delay in after])
    return None


def _with_time_of_day(table: Table, dates: list[Cell], others: Sequence[int]) -> list[Cell]:
    """Dates joined to a column of times of day, if the table has the two apart."""

    def is_clock(cell: Cell) -> bool:
        return isinstance(cell, time) or bool(_CLOCK.fullmatch(tidy(str(cell))))

    def day(cell: Cell) -> Cell:
        return cell.strftime("%Y-%m-%d") if isinstance(cell, date) else cell

    for column in others:
        clocks = [row[column] for row in table.rows]
        if _mostly(clocks, is_clock) and not _mostly(dates, lambda cell: ":" in str(day(cell))):
            return [f"{day(d)} {clock}" for d, clock in zip(dates, clocks, strict=True)]
    return dates


def _names_time(name: str) -> bool:
    return bool(_NAMES_TIME.search(keys.fold(name)))


def _mostly(cells: Sequence[Cell], holds: Callable[[Cell], bool]) -> bool:
    sample = [cell for cell in cells[:: 1 + len(cells) // 50] if cell is not None]
    return 2 * sum(map(holds, sample)) > len(sample)
