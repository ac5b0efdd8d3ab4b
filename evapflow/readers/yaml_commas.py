"""Putting together what YAML takes apart inside brackets, as in `{flow: 1,5 kg/s}`."""

import re
from dataclasses import replace

from evapflow.readers.plain import Lines
from evapflow.readers.yaml_nodes import Node

Pair = tuple[Node, Node]

_DIGITS = re.compile(r"[-+−$]?\d[\d. ]*")
_WITH_COMMAS = re.compile(
    r"[-+−$]?(?:\d+,\d+|\d{1,3}(?:[. ]\d{3})+,\d+|\d{1,3}(?:,\d{2,3})*,\d{3}(?:\.\d+)?)"
    r"(?P<exponent>[eE][-+]?\d+)?(?P<unit> ?(?![eE][-+]?\d)[^\d.,\s].*)?"
)


def mend_pairs(pairs: list[Pair], lines: Lines) -> list[Pair]:
    """A mapping's pairs. A piece of a number shows as a key with no value."""
    mended: list[Pair] = []
    pairs = [_split_at_colon(*pair) for pair in pairs]
    for at, (key, value) in enumerate(pairs):
        last_key, last_value = mended[-1] if mended else (key, key)
        if mended and _is_empty(last_value) and _touch(last_key, key):
            mended[-1] = (_joined([last_key, key]), value)
        elif mended and _is_empty(value) and _touch(last_value, key):
            mended[-1] = (last_key, _joined([last_value, key]))
            following = pairs[at + 1 : at + 2]
            if following and _touch(key, following[0][0]) and not _is_empty(following[0][1]):
                _ambiguous([last_value, key, following[0][0]], lines)
        else:
            mended.append((key, value))
    return mended


def mend_items(items: list[Node], lines: Lines) -> list[Node]:
    """A list's items. `[1,5 m, 2 m]` and `[1,5, 2,5]` hold two numbers, but so does `[1,5]`."""
    runs: list[list[Node]] = []
    for item in items:
        if runs and _touch(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    forms = [len(run) > 1 and _WITH_COMMAS.fullmatch(_joined(run).text or "") for run in runs]
    # Without a unit, it takes a second number of the kind to show what a comma means.
    shown = sum(map(bool, forms)) > 1
    mended = []
    for run, form in zip(runs, forms, strict=True):
        if form and (form["unit"] or shown):
            mended.append(_joined(run))
            continue
        if (form and len(runs) > 1) or (len(run) > 1 and any(forms) and not form):
            _ambiguous(run, lines)
        mended += run
    return mended


def _split_at_colon(key: Node, value: Node) -> Pair:
    """YAML reads `{flow:6 kg/s}` as one key."""
    name, colon, rest = (key.text or "").partition(":")
    if not (colon and key.bare and _is_empty(value)):
        return key, value
    return replace(key, text=name.strip()), replace(key, text=rest)


def _touch(left: Node, right: Node) -> bool:
    """Whether a comma alone stands between a plain number and more digits."""
    adjacent = left.bare and right.bare and right.start == (left.end[0], left.end[1] + 1)
    last_piece = (left.text or "").rpartition(",")[2]
    return adjacent and bool(_DIGITS.fullmatch(last_piece)) and (right.text or "")[:1].isdigit()


def _joined(pieces: list[Node]) -> Node:
    text = ",".join(piece.text or "" for piece in pieces)
    return replace(pieces[0], text=text[:1000], end=pieces[-1].end)  # longer is no number anyway


def _is_empty(node: Node) -> bool:
    return node.bare and node.text == ""


def _ambiguous(pieces: list[Node], lines: Lines) -> None:
    lines.fault(
        f"'{_joined(pieces[:6]).text}' is ambiguous: a comma may be a decimal mark or part two "
        "values. Use decimal points, and put a space after each comma between values.",
        pieces[0].line,
    )
