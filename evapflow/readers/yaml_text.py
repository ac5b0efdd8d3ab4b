"""YAML text to plain data and back.

Scalars stay text until the schema knows what they mean, so `no`, `1e3` and `010` are never
guessed at.
"""

from dataclasses import replace
from typing import cast

import yaml

from evapflow.errors import CaseError
from evapflow.readers import keys
from evapflow.readers.plain import MOST_DEPTH, TOO_DEEP, TOO_MANY, Lines
from evapflow.readers.yaml_commas import mend_items, mend_pairs
from evapflow.readers.yaml_nodes import MOST_NODES, Node, parse

_NULL = ("", "~", "null", "Null", "NULL")


def read_yaml(text: str, source: str = "") -> tuple[object, dict[str, int]]:
    """The data, and the line of each folded key."""
    lines = Lines(source)
    data = parse_yaml(text, lines)
    if lines.problems:
        raise CaseError(lines.problems)
    return data, lines.of


def parse_yaml(text: str, lines: Lines) -> object:
    """The data. Faults that do not stop the reading are left in `lines`."""
    root = parse(text, lines)
    if root is None:
        return None
    if _size(root, {}) > MOST_NODES:
        raise lines.fault(TOO_MANY, None)
    return _data(root, "", lines, 0)


def _size(node: Node, known: dict[int, int], depth: int = 0) -> int:
    """How many nodes there would be with the aliases written out."""
    if id(node) not in known and depth <= MOST_DEPTH:
        known[id(node)] = 1 + sum(_size(item, known, depth + 1) for item in node.items)
    return known.get(id(node), 1)


def _data(node: Node, key: str, lines: Lines, depth: int) -> object:
    if node.text is not None:
        return None if node.bare and node.text in _NULL else node.text
    if depth > MOST_DEPTH:
        raise lines.fault(TOO_DEEP, node.line)
    if node.is_mapping:
        return _mapping(node, key, lines, depth)
    values = []
    for position, item in enumerate(mend_items(node.items, lines) if node.bare else node.items, 1):
        lines.note(keys.join(key, position), item.line, {})
        values.append(_data(item, keys.join(key, position), lines, depth + 1))
    return values


def _mapping(node: Node, key: str, lines: Lines, depth: int) -> dict[str, object]:
    pairs = list(zip(node.items[::2], node.items[1::2], strict=True))
    own, siblings = {}, dict[str, int]()
    merged: list[Node] = []
    for name, value in mend_pairs(pairs, lines) if node.bare else pairs:
        if name.text is None or len(name.text) > keys.LONGEST:
            raise lines.fault("A key must be a short name. Check the brackets here.", name.line)
        if name.text == "<<" and name.bare:
            merged += value.items if value.items and not value.is_mapping else [value]
            continue
        lines.note(keys.join(key, name.text), name.line, siblings)
        own[name.text] = _data(value, keys.join(key, name.text), lines, depth + 1)
    for source in merged:
        if not source.is_mapping:
            raise lines.fault("'<<' takes keys and values, as in '<<: *name'.", source.line, key)
        # The lines of the mapping's own keys must stand, so those of the source are set aside.
        inherited = _data(source, key, replace(lines, of={}), depth + 1)
        for name_text, item in cast(dict[str, object], inherited).items():
            if (folded := keys.fold(keys.join(key, name_text))) not in siblings:
                own[name_text], siblings[folded] = item, source.line
    return own


def write_yaml(data: object) -> str:
    """Text that `read_yaml` reads back the same."""

    class Dumper(yaml.SafeDumper):
        # Scalars are read back as text, so numbers need no quotes to stay as they were written.
        yaml_implicit_resolvers = {
            first: [rule for rule in rules if rule[0].endswith((":null", ":merge"))]
            for first, rules in yaml.SafeDumper.yaml_implicit_resolvers.items()
        }

    def as_text(node: object) -> object:
        if isinstance(node, dict):
            return {str(name): as_text(item) for name, item in node.items()}
        if isinstance(node, list | tuple):
            return [as_text(item) for item in node]
        return None if node is None else str(node).lower() if isinstance(node, bool) else str(node)

    def represent_list(dumper: Dumper, items: list[object]) -> yaml.Node:
        inline = all(isinstance(item, str) and "->" not in item for item in items)
        return dumper.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=inline)

    Dumper.add_representer(list, represent_list)
    return yaml.dump(
        as_text(data),
        Dumper=Dumper,
        default_flow_style=None,
        sort_keys=False,
        allow_unicode=True,
        width=1000,
    )
