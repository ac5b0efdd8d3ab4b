"""Plain data (mappings, lists, text and numbers), and the limits on how much a case may hold."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from evapflow.errors import CaseError, InputProblem
from evapflow.readers import keys

# What users get back. They index into it as into what `json.loads` gives, with no casts.
Json = dict[str, Any]
T = TypeVar("T")

MOST_DEPTH = 20
MOST_VALUES = 200_000
TOO_DEEP = f"This is nested too deeply: the most is {MOST_DEPTH} levels."
TOO_MANY = f"The case holds too many values: the most is {MOST_VALUES:,}, with aliases written out."


@dataclass
class Lines:
    """The line of each folded key in a file, and the faults met on the way to them."""

    source: str
    of: dict[str, int] = field(default_factory=dict)
    problems: list[InputProblem] = field(default_factory=list)

    def note(self, key: str, line: int, siblings: dict[str, int]) -> None:
        """Record a key. `siblings` gathers the keys of one mapping, to catch a duplicate."""
        folded = keys.fold(key)
        if folded in siblings:
            fault = f"Duplicate key: it is also on line {siblings[folded]}. Keep one."
            self.fault(fault, line, key)
        self.of[folded] = siblings[folded] = line

    def fault(self, message: str, line: int | None, key: str = "") -> CaseError:
        """Record a fault, and return the error to raise if reading cannot go on."""
        place = f"{self.source}:{line}" if line else self.source
        self.problems.append(InputProblem(message, key, place))
        return CaseError(self.problems[-1:])


def plain(data: T) -> T:
    """A copy within the limits, in which arrays, tuples, paths and the like are plain data."""
    left = MOST_VALUES

    def copy(node: object, depth: int) -> object:
        nonlocal left
        left -= 1
        if left < 0 or depth > MOST_DEPTH:
            raise CaseError(TOO_MANY if left < 0 else TOO_DEEP)
        node = _builtin(node)
        if isinstance(node, Mapping):
            return {_builtin(name): copy(item, depth + 1) for name, item in node.items()}
        if isinstance(node, list | tuple | range):
            return [copy(item, depth + 1) for item in node]
        return node

    return cast(T, copy(data, 0))


def as_list(raw: object) -> list[object]:
    return raw if isinstance(raw, list) else [raw]


def as_texts(raw: object, fault: str, only: type = object) -> list[str]:
    """A list of names, or one alone. Each must be a single value of the type `only`."""
    if any(isinstance(i, Mapping | list | None) or not isinstance(i, only) for i in as_list(raw)):
        raise CaseError(fault)
    return list(map(str, as_list(raw)))


def _builtin(node: Any) -> object:  # Any, to know the types of libraries without importing them
    if isinstance(node, str):
        return node.encode(errors="replace").decode()  # half a surrogate pair cannot be written
    if isinstance(node, os.PathLike):
        return os.fsdecode(node)
    if isinstance(node, int) and node.bit_length() > 1000:
        raise CaseError("A number in the case is too large.")
    if hasattr(node, "magnitude") and hasattr(node, "units"):  # from Pint
        return list(node) if getattr(node, "ndim", 0) else f"{node:~C}"
    if hasattr(node, "tolist") and hasattr(node, "dtype"):  # from NumPy or pandas
        # By way of its text, a float32 of 0.14 stays 0.14.
        is_float = node.ndim == 0 and node.dtype.kind == "f"
        return float(str(node)) if is_float else list(node) if node.ndim == 1 else node.tolist()
    return node
