"""Dotted keys, such as `train.U.2`, into the plain data of a case. Lists count from 1."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import TypeVar, cast

from evapflow.errors import CaseError

T = TypeVar("T")
LONGEST = 300  # characters in a name


def fold(name: object) -> str:
    """The form in which names are compared, whatever their letter case or spelling.

    >>> fold("Vapour flow") == fold("vapor_flow")
    True
    """
    return _fold(str(name))


@lru_cache(maxsize=16384)
def _fold(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().casefold()).replace("vapour", "vapor")


def match(name: object, choices: Iterable[T]) -> T | None:
    """The choice that `name` spells, or None."""
    folded = fold(name)
    return next((choice for choice in choices if fold(choice) == folded), None)


def stem(key: str) -> str:
    """`train.U`, for `train.U.2` and all under it."""
    return re.sub(r"\.\d+(\.[a-z])?$", "", key)


def join(*parts: object) -> str:
    return ".".join(str(part) for part in parts if part != "")


def flatten(data: Mapping[T, object], prefix: str = "") -> dict[str, object]:
    """Nested mappings as one mapping of dotted keys."""
    flat: dict[str, object] = {}
    for name, value in data.items():
        key = join(prefix, name)
        flat |= flatten(value, key) if isinstance(value, Mapping) and value else {key: value}
    return flat


def dotted(
    data: Mapping[T, object], ends: Iterable[str], marks: Iterable[str] = (), prefix: str = ""
) -> Iterator[tuple[str, object]]:
    """Nested keys as dotted ones, where a value may itself be a mapping.

    A mapping continues the key if it holds a collection or one of `marks`, and no key in `ends`.
    """
    for name, item in data.items():
        inner = item if isinstance(item, Mapping) else {}
        is_nested = any(isinstance(v, Mapping | list) or match(v, marks) for v in inner.values())
        if is_nested and not any(match(key, ends) for key in inner):
            yield from dotted(inner, ends, marks, join(prefix, name))
        elif item is not None:
            yield join(prefix, name), item


def get(data: object, key: str) -> object:
    """What a key holds, or None."""
    parts = key.split(".")
    while parts and data is not None:
        if isinstance(data, list):
            data, parts = dict(enumerate(data, 1)).get(_position(parts[0])), parts[1:]
        elif isinstance(data, Mapping):
            name, parts = _step(data, parts)
            data = data.get(name)
        else:
            return None
    return data


def put(data: object, key: str, value: object) -> dict[str, object]:
    """A copy of the data with one key set; None removes the key."""

    def inside(node: object, parts: list[str]) -> object:
        if not parts:
            return value
        if isinstance(node, list):
            at = _position(parts[0])
            if not 1 <= at <= len(node):
                raise CaseError(f"This list has items 1 to {len(node)}, not '{parts[0]}'.", key)
            return [*node[: at - 1], inside(node[at - 1], parts[1:]), *node[at:]]
        if node is not None and not isinstance(node, Mapping):
            raise CaseError(f"'{parts[0]}' cannot be set inside the single value '{node}'.", key)
        copy = dict(node or {})
        name, rest = _step(copy, parts)
        copy[name] = inside(copy.get(name), rest)
        if value is None and copy[name] in (None, {}):
            del copy[name]
        return copy

    parts = [part.strip() for part in key.split(".")]
    if not all(parts) or len(parts) > 20:
        raise CaseError(f"'{key[:LONGEST]}' is not a key. Write one like feed.flow or train.U.2.")
    return cast(dict[str, object], inside(data, parts))


def _step(node: Mapping[T, object], parts: list[str]) -> tuple[T | str, list[str]]:
    """The next name and the parts left. Names may hold dots, as under `sweep`."""
    for length in range(len(parts), 0, -1):
        if (name := match(join(*parts[:length]), node)) is not None:
            return name, parts[length:]
    return parts[0], parts[1:]


def _position(part: str) -> int:
    return int(part) if part.isdecimal() and len(part) < 9 else 0
