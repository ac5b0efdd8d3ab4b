"""What to beware of in a fit as a whole."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from evapflow.plant_data.entries import row_warnings
from evapflow.plant_data.fouling import FEWEST_ROWS
from evapflow.plant_data.gross_errors import SIGNIFICANCE, p_value
from evapflow.plant_data.history import NO_FIT, History
from evapflow.plant_data.trends import Trends

_POOR_LAW = 2.0  # times the scatter that the instruments explain
_WRONG_UNIT = 30  # times larger or smaller than in the case


def fit_warnings(trends: Trends) -> list[str]:
    history = trends.history
    is_single = len(history.fitted) == 1
    rows = row_warnings(history, history.latest) if is_single else _of_many_rows(history)
    return [*_of_the_case(history), *rows, *_of_fouling(trends)]


def _of_the_case(history: History) -> Iterator[str]:
    instruments = history.readings.instruments
    if unclear := [i for i in instruments if i.kind.si == i.sigma.unit == "%"]:
        number = f"{100 * unclear[0].sigma.value:g}"
        yield (
            f"{', '.join(i.name for i in unclear)}: a sigma in % is taken as percentage points. "
            f"Write '{number} points' to confirm, or '{number} % of reading'."
        )
    if scaled := [i.name for i in instruments if i.kind.unit == "°C" and i.sigma.is_relative]:
        yield f"{', '.join(scaled)}: a sigma in % is taken of the temperature in °C. Give it in K."
    for instrument, missing in zip(instruments, history.missing, strict=True):
        if missing == len(history.readings.running):
            yield f"{instrument.name} has no usable reading."
    yield from _far_from_the_case(history)
    if unfitted := history.skip_counts().get(NO_FIT):
        yield (
            f"No working plant fits {unfitted} of {len(history.row_fits)} running rows. The "
            "plant may have been starting or stopping, or several readings may be wrong."
        )
    solved_for = history.problem.inputs.keys() - history.problem.position.keys()
    is_area_open = any(key.startswith("train.area") for key in solved_for)
    if is_area_open and any(k.startswith("train.U") for k in history.undetermined(history.latest)):
        yield "The readings give only U times area. Give train.area to find U."


def _far_from_the_case(history: History) -> Iterator[str]:
    """A column in kg/h that is called t/h may well fit, with a U to match."""
    problem, readings = history.problem, history.readings
    expected = problem.linear(problem.start.x, problem.start.p)[1][:, 0]
    for meter, usual, own in zip(readings.instruments, readings.usual()[0], expected, strict=False):
        if min(usual, own) > 1e-9 and abs(math.log(usual / own)) > math.log(_WRONG_UNIT):
            read, stated = (f"{meter.reading(n):.4g} {meter.unit}".strip() for n in (usual, own))
            yield f"{meter.name} reads about {read}, but the case has {stated}. Check its unit."


def _of_many_rows(history: History) -> Iterator[str]:
    row_fits = history.row_fits.values()
    count = len(row_fits)
    by_chance = min(SIGNIFICANCE * count + 3 * math.sqrt(SIGNIFICANCE * count), count / 2)

    def often(groups: Iterable[Iterable[int]]) -> list[str]:
        counts = Counter(chain.from_iterable(groups))
        return history.names(i for i, rows in counts.most_common() if rows > by_chance)

    for name in often(row_fit.suspects for row_fit in row_fits):
        rows = history.suspected[history.names().index(name)]
        yield f"{name} is suspect in {rows} of {count} rows."
    if len(alike := often(row_fit.alike for row_fit in row_fits)) > 1:
        yield (
            f"The data often cannot tell {', '.join(alike)} apart. All are then kept, so the "
            "estimates carry the error. Another instrument would settle it."
        )
    if unlikely := often(row_fit.unlikely for row_fit in row_fits):
        yield f"A much larger error in {' or '.join(unlikely)} would look the same."
    estimates = [v.estimate for v in row_fits if v.estimate and not v.alike]
    if (failed := sum(p_value(estimate) < SIGNIFICANCE for estimate in estimates)) > by_chance:
        yield (
            f"In {failed} of {count} rows the readings disagree and no one instrument explains "
            "it. Check the sigmas, the values held, and whether the plant was steady."
        )
    gaps = Counter(key for row in history.fitted for key in history.undetermined(row))
    if never := [key for key, rows in gaps.items() if rows == len(history.fitted)]:
        yield f"The readings do not determine {', '.join(never)}."


def _of_fouling(trends: Trends) -> Iterator[str]:
    if poor := [key for key, law in trends.laws.items() if law.scatter > _POOR_LAW]:
        yield (
            f"{', '.join(poor)}: the {trends.history.fit.fouling_law} law fits poorly. Try "
            "another fit.fouling_law, or list the cleanings in fit.clean_at."
        )
    if trends.history.fit.cleaning and not trends.best:
        yield (
            "There is no best run length without a fouling law for each U estimated. That needs "
            f"train.U in fit.estimate, a column of times, and {FEWEST_ROWS} rows that determine U."
        )
    runs = [run for run in trends.best.values() if run]
    seen = max((trends.ages(key).max() for key in trends.laws), default=0)
    if any(run.hours > seen for run in runs):
        yield f"The best run outlasts any in the data ({seen:.3g} h), so the law is extrapolated."
    if any(run.is_limit for run in runs):
        yield "The best run ends where the fouled plant can no longer work at these conditions."
