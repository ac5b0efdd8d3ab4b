"""Changing a case's text to say other data, and leaving all else in it as it was typed."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from itertools import accumulate
from typing import Any, NamedTuple

from evapflow.readers.case_files import typed, without_comments
from evapflow.readers.plain import Json, Lines
from evapflow.readers.yaml_commas import mend_items, mend_pairs
from evapflow.readers.yaml_nodes import Node, parse

_PLAIN = re.compile(r"(?!null$|Null$|NULL$)(?:[\w=$.+°(]|-\S)[^,\[\]{}:#\"\x00-\x1f]*(?<! )")


def patched(text: str, suffix: str, old: object, new: object) -> str:
    """`old` is what the text says now. Read the result to be sure of it: an anchor, say, carries
    a change to other places."""
    if suffix.lower() == ".toml":
        import tomlkit

        _patch_toml(document := tomlkit.parse(text.replace("\xa0", " ")), old, new)
        return tomlkit.dumps(document)
    text = re.sub(r"[\u200b\u200e\u200f\u2060\ufeff]", "", text)  # the parser does not count these
    is_json = suffix.lower() == ".json"
    source = without_comments(text) if is_json else text
    root = parse(_as_yaml(source) if is_json else source, Lines(""), follow_aliases=False)
    assert root is not None
    patches = _Patcher(source, _json if is_json else flow_yaml).of(root, old, new)
    for start, end, words in sorted(patches, key=lambda patch: patch[:2])[::-1]:
        text = text[:start] + words + text[end:]
    return text


def _as_yaml(text: str) -> str:
    """JSON is YAML in brackets, but for its tabs and its surrogate pairs."""
    return re.sub(r"\\u[dD][89a-fA-F]", r"\\u01", text.replace("\t", " "))


def is_same(one: object, other: object) -> bool:
    """Whether two pieces of a case mean the same, as `3` and `"3"` do."""
    return typed(one) == typed(other)


def flow_yaml(data: object) -> str:
    """YAML on one line.

    >>> flow_yaml({"U": ["2 kW/m2/K", "1,5 kW/m2/K"], "effects": 2, "flash": True})
    '{U: [2 kW/m2/K, "1,5 kW/m2/K"], effects: 2, flash: true}'
    """
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{flow_yaml(k)}: {flow_yaml(v)}" for k, v in data.items()) + "}"
    if isinstance(data, list):
        return "[" + ", ".join(map(flow_yaml, data)) + "]"
    is_plain = isinstance(data, str) and _PLAIN.fullmatch(data)
    return str(data) if is_plain else json.dumps(data, ensure_ascii=False)


def _block_yaml(data: Mapping[str, object], is_top: bool) -> Iterator[str]:
    """Lines of YAML. A section goes in brackets only if it is an inner one with plain keys."""
    for name, item in data.items():
        inner = item if isinstance(item, Mapping) else {}
        if any(is_top or "." in str(key) or isinstance(own, Mapping) for key, own in inner.items()):
            yield f"{flow_yaml(name)}:"
            yield from (f"  {row}" for row in _block_yaml(inner, False))
        else:
            yield f"{flow_yaml(name)}: {flow_yaml(item)}"


def _json(data: object) -> str:
    return json.dumps(typed(data), ensure_ascii=False)


class _Patch(NamedTuple):
    start: int
    end: int
    words: str = ""


class _Patcher:
    def __init__(self, text: str, write: Callable[[object], str]) -> None:
        self.text, self.write = text, write
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

    def of(self, node: Node, old: object, new: object, key: Node | None = None) -> Iterator[_Patch]:
        if is_same(old, new):
            return
        entries, before, after = self._entries(node), _by_name(old), _by_name(new)
        is_alike = isinstance(old, list) == isinstance(new, list)
        is_block = node.is_mapping and not node.bare  # there may be comments between its lines
        if not (is_alike and (entries.keys() & after.keys() or (is_block and after))):
            yield from self._replace(node, new, key)
            return
        for name in entries.keys() & after.keys():
            first, value = entries[name]
            own_key = first if node.is_mapping else None
            yield from self.of(value, before.get(name), after[name], own_key)
        gone = [name for name in entries if name in before and name not in after]
        added = {
            name: item
            for name, item in after.items()
            if name not in entries and not is_same(before.get(name), item)  # as after `<<`
        }
        yield from (self._in_brackets if node.bare else self._in_lines)(node, entries, gone, added)

    def _entries(self, node: Node) -> dict[str, tuple[Node, Node]]:
        """The first and the last node of each, by its key or its position."""
        if not node.is_mapping:
            items = mend_items(node.items, Lines("")) if node.bare else node.items
            return {str(at): (item, item) for at, item in enumerate(items)}
        pairs = list(zip(node.items[::2], node.items[1::2], strict=True))
        pairs = mend_pairs(pairs, Lines("")) if node.bare else pairs
        return {str(key.text): (key, value) for key, value in pairs}

    def _entry(self, name: str, item: object) -> str:
        key = json.dumps(name, ensure_ascii=False) if self.write is _json else flow_yaml(name)
        return f"{key}: {self.write(item)}"

    def _replace(self, node: Node, new: object, key: Node | None) -> Iterator[_Patch]:
        start, end, words = self._at(node.start), self._end(node), self.write(new)
        if key and key.start == node.start:  # they were typed as one, like `{flow:6 kg/s}`
            words = self._entry(str(key.text), new)
        elif key and node.items and not node.bare:  # a list's dashes may stand under its key
            start, words = self._at(key.start), self._entry(str(key.text), new)
        elif anchor := re.match(r"&\S+ ", self.text[start:end]):
            words = anchor[0] + words
        yield _Patch(start, end, " " * (start == end) + words)

    def _in_brackets(
        self, node: Node, entries: dict[str, tuple[Node, Node]], gone: list[str], added: Json
    ) -> Iterator[_Patch]:
        """An entry goes with the comma that follows it, and the last with that before it."""
        names = list(entries)
        last = next(name for name in reversed(names) if name not in gone)
        first, end = entries[last][0], self._end(entries[last][1])
        for name in gone:
            start, stop = self._at(entries[name][0].start), self._end(entries[name][1])
            if names.index(name) > names.index(last):
                before = self._end(entries[names[names.index(name) - 1]][1])
                comma = self.text.index(",", before)
                yield _Patch(comma, comma + 1)
                yield _Patch(len(self.text[:start].rstrip(" ")), stop)
            else:
                following = re.compile(r" *,? *").match(self.text, stop)
                yield _Patch(start, following.end() if following else stop)
        is_on_own_line = first.line > node.line and not self._lead(first).strip()
        gap = f"\n{self._lead(first)}" if is_on_own_line else " "
        if added:
            texts = (
                self._entry(*e) if node.is_mapping else self.write(e[1]) for e in added.items()
            )
            yield _Patch(end, end, "".join(f",{gap}{entry}" for entry in texts))

    def _in_lines(
        self, node: Node, entries: dict[str, tuple[Node, Node]], gone: list[str], added: Json
    ) -> Iterator[_Patch]:
        """An entry goes with its lines, and so with the comment that ends them."""
        for first, value in map(entries.__getitem__, gone):
            start, end = self._at(first.start), self._end_of_line(value)
            if node.is_mapping and self._lead(first).strip():  # it follows a list's dash
                yield _Patch(start, end)
            else:
                start -= first.start[1]
                yield _Patch(start - 1, end) if start else _Patch(0, end + 1)
        first, last = list(entries.values())[-1]
        lead = " " * first.start[1] if node.is_mapping else self._lead(first)
        if added:
            end = self._end_of_line(last)
            rows = (
                _block_yaml(added, not lead) if node.is_mapping else map(flow_yaml, added.values())
            )
            yield _Patch(end, end, "".join(f"\n{lead}{row}" for row in rows))

    def _at(self, place: tuple[int, int]) -> int:
        return min(self._line_starts[place[0]] + place[1], len(self.text))

    def _end(self, node: Node) -> int:
        """A scalar of several lines ends after its last line break."""
        return len(self.text[: self._at(node.end)].rstrip("\n"))

    def _end_of_line(self, node: Node) -> int:
        return f"{self.text}\n".index("\n", self._end(node))

    def _lead(self, node: Node) -> str:
        return self.text[self._line_starts[node.start[0]] : self._at(node.start)]


def _by_name(data: object) -> dict[str, object]:
    if isinstance(data, Mapping):
        return {str(name): item for name, item in data.items()}
    return {str(at): item for at, item in enumerate(data)} if isinstance(data, list) else {}


def _patch_toml(node: Any, old: object, new: object) -> None:
    # Any, because tomlkit's tables and arrays share no type that can be indexed.
    before, after = _by_name(old), _by_name(new)
    place = str if isinstance(node, MutableMapping) else int
    for name in [name for name in before if name not in after][::-1]:
        del node[place(name)]
    for name, item in after.items():
        was = before.get(name)
        if is_same(was, item):
            continue
        if isinstance(was, Mapping | list) and type(was) is type(item):
            _patch_toml(node[place(name)], was, item)
        elif name in before or isinstance(node, MutableMapping):
            node[place(name)] = _toml_value(item)
        else:
            node.append(_toml_value(item))


def _toml_value(data: object) -> object:
    """Inline, so that it may stand in any table."""
    import tomlkit

    if not isinstance(data := typed(data), dict):
        return data
    table = tomlkit.inline_table()
    table.update({name: _toml_value(item) for name, item in data.items()})
    return table
