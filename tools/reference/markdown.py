"""Pieces of a Markdown page."""

from collections.abc import Iterable, Sequence


def code(*names: object) -> str:
    return ", ".join(f"`{name}`" for name in names)


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table, or nothing if there are no rows."""
    head, *body = (
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
        for row in (headings, *rows)
    )
    return "\n".join([head, "|-" * len(headings) + "|", *body]) if body else ""
