"""The points of a sweep in the user's order, and the tasks into which they are divided."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evapflow.quantities.kinds import Kind
from evapflow.solver.kernel import Vector
from evapflow.sweeps.columns import NUMBER, Column

Indices = NDArray[np.intp]

TASK = 32768  # points solved together
BLOCK = 8 * TASK  # points sorted by structure together, and later held in memory together


@dataclass(frozen=True)
class Template:
    """What one compiled plant serves: values that are set, and keys whose numbers vary.

    `typical` is the same in every task, so that no answer depends on which is solved first.
    """

    fixed: dict[str, object]
    kinds: dict[str, Kind]
    typical: dict[str, float]

    def values(self, numbers: dict[str, float]) -> dict[str, object]:
        """One point's changes to the case."""
        return self.fixed | {key: self.kinds[key].write(number) for key, number in numbers.items()}


@dataclass(frozen=True)
class Task:
    template: Template
    points: Indices
    numbers: dict[str, Vector]

    def at(self, row: int) -> dict[str, float]:
        return {key: float(numbers[row]) for key, numbers in self.numbers.items()}


class Points:
    """Every combination of the axes' rows. The last axis changes fastest."""

    def __init__(self, axes: Sequence[Sequence[Column]]) -> None:
        self.axes = axes
        self.columns = [column for axis in axes for column in axis]
        self.shape = [len(axis[0]) for axis in axes]
        self.count = math.prod(self.shape)

    def _rows(self, points: Indices) -> list[tuple[Column, Indices]]:
        rows = np.unravel_index(points, self.shape)
        return [(column, at) for axis, at in zip(self.axes, rows, strict=True) for column in axis]

    def shown(self, points: Indices) -> dict[str, NDArray]:
        """The varied keys' columns in the table of results."""
        return {column.name: column.shown[at] for column, at in self._rows(points)}

    def groups(self, size: int) -> Iterator[Indices]:
        """The points of each task: all of one structure, and all in one block."""
        for start in range(0, self.count, BLOCK):
            points = np.arange(start, min(start + BLOCK, self.count))
            structure = self._structures(points)
            order = np.argsort(structure, kind="stable")
            for group in np.split(points[order], np.flatnonzero(np.diff(structure[order])) + 1):
                yield from np.array_split(group, math.ceil(len(group) / size))

    def _structures(self, points: Indices) -> Indices:
        """A number for each point, which those of one structure share."""
        numbers = np.zeros(len(points), dtype=np.intp)
        for column, at in self._rows(points):
            if column.options and not column.is_label:
                combined = numbers * (len(column.options) + 2) + column.choices[at] + 2
                numbers = np.unique(combined, return_inverse=True)[1]
        return numbers

    def count_structures(self) -> int:
        each = (Points([axis])._structures(np.arange(len(axis[0]))) for axis in self.axes)
        return math.prod(int(numbers.max()) + 1 for numbers in each)

    def task(self, points: Indices) -> Task:
        template, numbers = Template({}, {}, {}), {}
        for column, at in self._rows(points):
            choice = column.choices[at[0]]
            if choice == NUMBER and column.kind is not None:
                template.kinds[column.key] = column.kind
                template.typical[column.key] = column.typical
                numbers[column.key] = column.numbers[at]
            elif choice >= 0 and not column.is_label:
                template.fixed[column.key] = column.options[choice]
        return Task(template, points, numbers)

    def fingerprint(self) -> str:
        """Differs if any point does, or the way that they are divided."""
        digest = hashlib.sha256(repr((self.shape, TASK, BLOCK)).encode())
        for column in self.columns:
            digest.update(ascii((column.key, column.options)).encode())
            digest.update(column.numbers.tobytes() + column.choices.tobytes())
        return digest.hexdigest()
