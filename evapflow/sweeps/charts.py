"""Charts of a sweep: curves along one key, a map over two, or scattered samples."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from evapflow.quantities.kinds import UnitSystem
from evapflow.report.content import Chart, HeatMap, Lines, Series
from evapflow.report.text import cell_text
from evapflow.sweeps.columns import Column
from evapflow.sweeps.headings import Heading
from evapflow.sweeps.points import Points

MOST_CURVES = 8
ALONG, ACROSS = 500, 60  # the most points drawn on a curve, and on a side of a map


class Charts:
    """Over the two longest axes, with any others at their first value."""

    def __init__(self, points: Points) -> None:
        shape = [*points.shape, 1]
        is_numeric = [any(map(_is_numeric, axis)) for axis in points.axes] + [False]
        ranks = [(count == 1, not is_numeric[n], -count) for n, count in enumerate(shape)]
        ranked = sorted(range(len(shape)), key=ranks.__getitem__)
        self._axes = [[*points.axes, []][n] for n in ranked]
        along, across = ranked[:2]
        self._is_map = shape[across] > MOST_CURVES and all(map(_is_steps, self._axes[:2]))
        most = (ACROSS, ACROSS) if self._is_map else (ALONG, MOST_CURVES)
        self._x, self._y = map(_thinned, (shape[along], shape[across]), most)
        strides = np.cumprod([1, *shape[:0:-1]])[::-1]
        self._wanted = self._x * strides[along] + self._y[:, None] * strides[across]
        self._values: dict[str, np.ndarray] = {}

    def add(self, block: pa.Table, start: int) -> None:
        """Keep what is to be drawn of the rows from `start` on."""
        inside = (self._wanted >= start) & (self._wanted < start + len(block))
        rows = block.take(self._wanted[inside] - start)
        for field in rows.schema:
            if field.type == pa.float64():
                values = self._values.setdefault(field.name, np.full(inside.shape, np.nan))
                values[inside] = rows[field.name].to_numpy()

    def of(self, results: Sequence[Heading], system: UnitSystem) -> list[Chart]:
        along, across, *held = self._axes
        at = ", ".join(_naming(axis, 0, system) for axis in held if axis and len(axis[0]) > 1)
        inputs = [column for column in along if _is_numeric(column)][:4] or along[:1]
        charts: list[Chart] = []
        for result in results:
            values = result.show(self._values[result.key])
            for column in inputs if len(self._x) > 1 else ():
                heading = Heading(column.key, column.kind, system)
                x = list(map(heading.cell, column.shown[self._x].tolist()))
                against = " and ".join(c.key for c in (column, *across[: self._is_map]))
                title = f"{result.name} against {against}" + f", at {at}" * bool(at)
                if self._is_map:
                    side = Heading(across[0].key, across[0].kind, system)
                    y = side.show(across[0].shown[self._y]).tolist()
                    labels = (str(heading), str(side), str(result))
                    charts.append(HeatMap(title, *labels, x, y, values.tolist()))
                    continue
                curves = [
                    Series(_naming(across, row, system), x, y.tolist(), joined=_is_steps(along))
                    for row, y in zip(self._y, values, strict=True)
                ]
                charts.append(Lines(title, str(heading), str(result), curves))
        return charts


def _is_numeric(column: Column) -> bool:
    return column.shown.dtype.kind in "if"


def _is_steps(axis: Sequence[Column]) -> bool:
    """Whether an axis is one key, rising or falling."""
    if len(axis) != 1 or not _is_numeric(axis[0]):
        return False
    steps = np.diff(axis[0].shown)
    return bool((steps > 0).all() or (steps < 0).all())


def _thinned(length: int, most: int) -> np.ndarray:
    return np.linspace(0, length - 1, min(length, most)).round().astype(int)


def _naming(axis: Sequence[Column], row: int, system: UnitSystem) -> str:
    words = []
    for column in [c for c in axis if c.is_label][:1] or axis[:3]:
        heading = Heading(column.key, column.kind if _is_numeric(column) else None, system)
        value = cell_text(heading.cell(column.shown.item(row)))
        words.append(f"{column.key} {value} {heading.unit}".strip())
    return ", ".join(words)
