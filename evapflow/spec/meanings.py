"""What each key means, in words, for the manual's reference and for the app's form."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path

FILE = Path(__file__).with_suffix(".toml")


def read_meanings(text: str) -> dict[str, str]:
    """Markdown by dotted key."""
    return dict(_flatten(tomllib.loads(text)))


def _flatten(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield prefix + name, value.get("_", "")
            yield from _flatten(value, f"{prefix}{name}.")
        elif name != "_":
            yield prefix + name, str(value)
