"""The data files that a case names, which count from the case's own folder."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar, cast

T = TypeVar("T")
_NAME = re.compile(r"(.+\.(?:csv|tsv|txt|dat|xlsx|xlsm))(#.+)?", re.IGNORECASE)


def named_files(data: object, folder: Path) -> list[Path]:
    found: list[Path] = []

    def keep(name: str) -> str:
        found.append(folder / name)
        return name

    _rename(data, folder, keep)
    return list(dict.fromkeys(found))


def moved(data: T, folder: Path, to: Path) -> T:
    """A copy of the data that reaches the same files from another folder."""

    def from_there(name: str) -> str:
        file = folder / name
        place = file.parent.resolve() / file.name
        try:
            relative = Path(os.path.relpath(place, to.resolve())).as_posix()
        except ValueError:  # on another drive
            return str(place)
        return name if Path(name).is_absolute() or folder == to else relative

    return cast(T, _rename(data, folder, from_there))


def _rename(node: object, folder: Path, new_name: Callable[[str], str]) -> object:
    if isinstance(node, Mapping):
        return {key: _rename(item, folder, new_name) for key, item in node.items()}
    if isinstance(node, list):
        return [_rename(item, folder, new_name) for item in node]
    named = isinstance(node, str) and len(node) < 4096 and _NAME.fullmatch(node)
    if named and os.path.isfile(folder / named[1]):
        return new_name(named[1]) + (named[2] or "")
    return node
