"""YAML's syntax: text to a tree of nodes, within limits, with its errors in plain words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from evapflow.errors import CaseError
from evapflow.readers.plain import MOST_DEPTH, MOST_VALUES, TOO_DEEP, TOO_MANY, Lines

MOST_ALIASES = 10_000
MOST_NODES = 2 * MOST_VALUES  # a key and a value each count

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_HARMLESS_TAG = re.compile(r"!|tag:yaml.org,2002:(str|int|float|bool|null|map|seq)")
_PERCENT = "\uf8f0"  # YAML lets no value start with %, so it is parsed under this private name
_QUOTED = re.compile(r"[“„‘](.*)[”“’]")


@dataclass
class Node:
    """A scalar's text, or a collection's items; a mapping's alternate between key and value.

    `start` and `end` are (line, column). `bare` marks a scalar without quotes, and a collection
    in brackets.
    """

    start: tuple[int, int]
    end: tuple[int, int]
    bare: bool
    text: str | None = None
    items: list["Node"] = field(default_factory=list)
    is_mapping: bool = False

    @property
    def line(self) -> int:
        return self.start[0] + 1


def parse(text: str, lines: Lines, follow_aliases: bool = True) -> Node | None:
    """The tree of a file's one document. An alias is the very node that it names, or else a
    scalar in its own place."""
    text = re.sub(r"[\xa0\u2000-\u200a\u202f\u3000]", " ", text)
    text = re.sub(r"[\u200b\u200e\u200f\u2060\ufeff]|(?m:^[ \t]++(?=#|$))", "", text)
    text = re.sub(r"(?<=[ \t\[{,])%", _PERCENT, text)
    if odd := re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
        fault = f"There is a control character here, U+{ord(odd[0]):04X}. Delete it."
        raise lines.fault(fault, text.count("\n", 0, odd.start()) + 1)
    try:
        documents = list(_documents(yaml.parse(text, _LOADER), lines, follow_aliases))
    except yaml.YAMLError as error:
        raise _explained(error, text.split("\n"), lines) from None
    documents = [root for root in documents if root.text != ""]
    if len(documents) > 1:
        fault = "A second document starts here, after '---'. Keep one case in each file."
        raise lines.fault(fault, documents[1].line)
    return documents[0] if documents else None


def _documents(events: Iterator[Any], lines: Lines, follow_aliases: bool) -> Iterator[Node]:
    # Any, because PyYAML's types make the marks optional, although a parsed event has them.
    anchors: dict[str, Node] = {}
    inside: list[tuple[Node, str]] = []  # the open collections, and their anchors
    aliases = 0
    for count, event in enumerate(events):
        line = event.start_mark.line + 1
        aliases += isinstance(event, yaml.AliasEvent)
        if aliases > MOST_ALIASES:
            raise lines.fault(f"There are too many aliases: the most is {MOST_ALIASES:,}.", line)
        if count > MOST_NODES or len(inside) > MOST_DEPTH:
            raise lines.fault(TOO_MANY if count > MOST_NODES else TOO_DEEP, line)
        if isinstance(event, yaml.CollectionStartEvent):
            inside.append((_node(event, lines), event.anchor or ""))
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            node, anchor = inside.pop()
            node.end = _span(event)[1] if node.bare else node.items[-1].end
        elif isinstance(event, yaml.ScalarEvent):
            node, anchor = _node(event, lines), event.anchor or ""
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                fault = f"The alias *{event.anchor} needs a complete &{event.anchor} above it."
                raise lines.fault(fault, line)
            node, anchor = anchors[event.anchor], ""
            node = node if follow_aliases else Node(*_span(event), True, f"*{event.anchor}")
        else:
            continue
        anchors[anchor] = node
        if inside:
            inside[-1][0].items.append(node)
        else:
            yield node


def _span(event: Any) -> tuple[tuple[int, int], tuple[int, int]]:  # Any, as in `_documents`
    start, end = event.start_mark, event.end_mark
    return (start.line, start.column), (end.line, end.column)


def _node(event: Any, lines: Lines) -> Node:  # Any, as in `_documents`
    start, end = _span(event)
    if event.tag and not _HARMLESS_TAG.fullmatch(event.tag):
        tag = event.tag.replace("tag:yaml.org,2002:", "!!")
        fault = f"A case is data alone, and takes no YAML tag such as {tag}. Remove it."
        raise lines.fault(fault, start[0] + 1)
    if not isinstance(event, yaml.ScalarEvent):
        is_mapping = isinstance(event, yaml.MappingStartEvent)
        return Node(start, end, bool(event.flow_style), is_mapping=is_mapping)
    text = event.value.replace(_PERCENT, "%")
    if not event.style and (quoted := _QUOTED.fullmatch(text)):  # a word processor's quotes
        return Node(start, end, False, quoted[1])
    return Node(start, end, not event.style, text)


def _explained(error: yaml.YAMLError, rows: list[str], lines: Lines) -> CaseError:
    marks = [getattr(error, name, None) for name in ("context_mark", "problem_mark")]
    found = [min(mark.line, len(rows) - 1) for mark in marks if mark] or [0]
    first, last = found[0], found[-1]
    context, problem = getattr(error, "context", None) or "", getattr(error, "problem", error)
    if "nesting" in str(problem):  # libyaml looks ahead, and may meet its own limit before ours
        return lines.fault(TOO_DEEP, last + 1)
    tabbed = [str(number) for number, row in enumerate(rows, 1) if re.match(r" *\t", row)]
    if str(last + 1) in tabbed and "flow" not in context:
        others = f" Tabs start lines {', '.join(tabbed[:20])}." if len(tabbed) > 1 else ""
        fault = f"This line is indented with a tab, which YAML forbids. Use spaces.{others}"
        return lines.fault(fault, last + 1)
    for at in (first, last, max(last - 1, 0)):
        if tight := re.match(r" *([\w.]+)(?::(?=\S)| *= *)(.+)", rows[at][:200]):
            meant = f"{tight[1]}: {tight[2]}".replace(_PERCENT, "%")
            return lines.fault(f"A key takes a colon and then a space. Write '{meant}'.", at + 1)
    if re.search(r"\d *\] *[^\s,#\]}]", rows[last][:2000]):
        at, fix = last, "In a list, give each value its unit, as [120 m2, 90 m2]."
    elif "flow" in context:
        at, fix = first, "Close each { and [ that opens here, and put commas between the items."
    elif "quoted" in context:
        at, fix = first, "Close the quotes; around a \\, use single ones."
    elif "simple key" in context:
        at, fix = first, "Write 'key: value', or start a comment with #."
    elif rows[last].count(": ") > 1 and "{" not in rows[last]:
        at, fix = last, "Give each key its own line, and quote text that holds a colon."
    else:
        at, fix = last, "Check the indentation here and the colon on the line above."
    return lines.fault(f"This is not valid YAML: {problem}. {fix}", at + 1)
