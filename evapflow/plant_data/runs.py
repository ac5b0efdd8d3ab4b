"""Dividing a plant's history into runs, each begun clean, and finding each row's age in its run."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from evapflow.errors import CaseError
from evapflow.plant_data.history import History
from evapflow.plant_data.readings import SHUTDOWN
from evapflow.quantities.kinds import HOURS
from evapflow.quantities.values import split_quantity
from evapflow.readers.timestamps import Clock, Moment, date_order, hours_of, read_moment
from evapflow.solver.kernel import Mask, Vector

_GAP = 2.5  # usual steps between rows
_JUMP, _RECOVERY = 5.0, 3.0  # standard deviations
_WINDOW = 12  # rows on each side of a break


@dataclass(frozen=True)
class Runs:
    """The fitted rows in order of time, with the running hours since each was last clean.

    `opening` marks the rows before the first known cleaning; their ages count from the first row.
    """

    rows: list[int]
    ages: Vector
    opening: Mask
    clean_at: list[Moment]


def find_runs(history: History, clock: Clock, columns: list[int]) -> Runs:
    """`columns` are those of the U values. Hours spent shut down do not count."""
    times, rows = clock.hours, [row for row in history.in_order if not history.skipped[row]]
    hours, steps = times[rows], np.diff(times[rows])
    usual = float(np.median(steps[steps > 0])) if steps.any() else 0.0
    stops = np.sort(times[[reason == SHUTDOWN for reason in history.skipped]])
    stopped = np.diff(np.searchsorted(stops, hours)) > 0
    running = np.append(0, np.cumsum(np.where(stopped, np.minimum(steps, usual), steps)))
    if history.fit.clean_at is None:
        at = np.ix_(rows, columns)
        values, is_break = history.values[at], stopped | (steps > _GAP * usual)
        firsts = _recoveries(np.log(values), history.standard_errors[at] / values, is_break)
        clean_at = [moment for n in firsts if (moment := clock.moments[rows[n]]) is not None]
    else:
        clean_at = sorted((_read_time(text, clock) for text in history.fit.clean_at), key=hours_of)
    ages, opening = running.copy(), np.ones(len(rows), dtype=bool)
    for start in map(hours_of, clean_at):
        if (first := np.searchsorted(hours, start)) < len(rows):
            ages[first:] = running[first:] - running[first] + hours[first] - start
            opening[first:] = False
    return Runs(rows, ages, opening, clean_at)


def _recoveries(logs: Vector, sigmas: Vector, is_break: Mask) -> list[int]:
    """The rows after a stop, a gap or a jump, where U is clearly higher than before it."""
    jumps = _pooled(np.diff(logs, axis=0) / np.hypot(sigmas[1:], sigmas[:-1])) > _JUMP
    edges = [0, *(np.flatnonzero(is_break | jumps) + 1).tolist(), len(logs)]
    found = []
    for (before, at), (_, after) in pairwise(pairwise(edges)):
        sides = slice(max(before, at - _WINDOW), at), slice(at, min(after, at + _WINDOW))
        old, new = (np.array(list(map(_level, logs[s].T, sigmas[s].T))).T for s in sides)
        if _pooled((new[0] - old[0]) / np.hypot(new[1], old[1])) > _RECOVERY:
            found.append(at)
    return found


def _level(logs: Vector, sigmas: Vector) -> tuple[float, float]:
    """The median and its standard deviation."""
    known = np.isfinite(logs)
    if not known.any():
        return np.nan, np.nan
    return np.median(logs[known]), np.median(sigmas[known]) * np.sqrt(np.pi / 2 / known.sum())


def _pooled(scores: Vector) -> Vector:
    """A rise in one surface, or in all together."""
    scores = np.nan_to_num(scores)
    return np.maximum(scores.max(axis=-1), scores.sum(axis=-1) / np.sqrt(scores.shape[-1]))


def _read_time(text: str, clock: Clock) -> Moment:
    if any(isinstance(moment, float) for moment in clock.moments):
        try:
            number, unit = split_quantity(text, HOURS)
            return float(HOURS.read(number, unit))
        except CaseError:
            fault = f"The data count elapsed time, so write '{text}' like '120 h'."
            raise CaseError(fault, "fit.clean_at") from None
    moment = read_moment(text, clock.order or date_order([text], "fit.clean_at"))
    if moment is None:
        raise CaseError(f"'{text}' is not a time. Write it like 2024-03-31 14:00.", "fit.clean_at")
    zone = getattr(next(filter(None, clock.moments)), "tzinfo", None)
    return moment.replace(tzinfo=moment.tzinfo or zone)
