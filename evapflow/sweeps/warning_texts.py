"""The warnings of many points at once, as text.

They read as `simulation.warnings.merged` words them, which takes twenty times as long over a point.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from evapflow.quantities.kinds import Kind
from evapflow.quantities.messages import Sentence
from evapflow.simulation.warnings import MOST_LISTED, WARNING_SLACK
from evapflow.solver.kernel import Matrix
from evapflow.units.figures import Check, name_of

RUN = 6  # sorted numbers, of which the first may show all

Texts = NDArray[np.object_]


def warning_texts(
    checks: Sequence[Check], margins: Matrix, values: Matrix, limits: Matrix, notes: Sequence[str]
) -> Texts:
    """From a row for each point and a column for each check. Every point ends with the `notes`."""
    raised, ending = margins < -WARNING_SLACK, [" ".join(notes)] if notes else []
    texts = np.empty(len(margins), dtype=object)
    for rows in _alike(raised):
        by_text: dict[Sentence, dict[str, list[int]]] = {}
        for at in np.flatnonzero(raised[rows[0]]).tolist():
            units = by_text.setdefault(checks[at].text, {})
            units.setdefault(name_of(checks[at].block), []).append(at)
        sentences: list[Texts | str] = []
        for text, units in by_text.items():
            each = map(np.array, units.values())
            worst = [own[margins[rows[:, None], own].argmin(axis=1)] for own in each]
            cases, kind = (rows[:, None], np.transpose(worst)), checks[worst[0][0]].kind
            told, limit = _told(kind, values[cases]), " against " + _told(kind, limits[cases])
            against = np.where(limits[cases].any(axis=1), limit, "")
            sentences.append(f"{', '.join(units)}: {text} (" + told + against + ").")
        texts[rows] = _joined([*sentences, *ending] or [""], " ")
    return texts


def _alike(raised: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """The rows in groups, each of which raises the same checks."""
    order = np.lexsort(raised.T) if raised.size else np.arange(len(raised))
    return np.split(order, np.flatnonzero(np.diff(raised[order], axis=0).any(axis=1)) + 1)


def _told(kind: Kind, numbers: Matrix) -> Texts:
    """For each row, one value if all are alike, each in turn if they are few, and else a range."""
    is_range = numbers.shape[1] > MOST_LISTED
    columns = (numbers.min(axis=1), numbers.max(axis=1)) if is_range else numbers.T
    texts = np.array([_shown(kind, column) for column in columns])
    differ = (texts[1:] != texts[0]).any(axis=0)
    texts[0, differ] = _joined(list(texts[:, differ]), " to " if is_range else ", ")
    return np.asarray(texts[0])


def _shown(kind: Kind, numbers: NDArray[np.float64]) -> Texts:
    """All that lie between two numbers which read alike read so too, and need no formatting."""
    distinct, position = np.unique(numbers, return_inverse=True)
    texts = np.array(kind.show_each(np.r_[distinct[::RUN], distinct[-1]]), dtype=object)
    differs = (texts[:-1] != texts[1:]).repeat(RUN)[: len(distinct)]
    texts = texts.repeat(RUN)[: len(distinct)]
    texts[differs] = kind.show_each(distinct[differs])
    return texts[position]


def _joined(parts: Sequence[Texts | str], separator: str) -> Texts | str:
    return reduce(lambda before, part: before + separator + part, parts)
