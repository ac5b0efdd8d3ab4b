"""Each control of the page, as a change to the case's data."""

from collections.abc import Mapping

from evapflow.app.requests import AddEntry, SetValues
from evapflow.readers import keys
from evapflow.readers.patches import is_same
from evapflow.readers.plain import Json
from evapflow.readers.yaml_text import read_yaml
from evapflow.spec.document import Document
from evapflow.spec.optimize import STUDIES


def with_set(document: Document, edit: SetValues) -> Document:
    for key, raw in edit.values.items():
        section, _, name = key.partition(".")
        if keys.fold(section) == "given" and name and keys.get(document.data, key) is None:
            document = _with_entry(document, section, name, raw) if raw else document
        else:
            document = document.with_values({key: _read(key, raw)})
    return document


def with_added(document: Document, edit: AddEntry) -> Document:
    return _with_entry(document, edit.section, edit.name, edit.value).with_values(edit.others)


def adopted(document: Document, studied: Document, found: Document) -> Json:
    """The case as it is now, with what a study changed in the case as it was then."""
    before, after = (own.data_from(document.folder) for own in (studied, found))
    for name in STUDIES:  # a study saves its plant without these
        if keys.get(after, name) is None:
            after = keys.put(after, name, keys.get(before, name))
    return _merged(document.data_from(document.folder), before, after)


def _merged(now: Json, before: Json, after: Json) -> Json:
    merged = dict(now)
    for name in before | after:
        own = keys.match(name, now) or name
        sides = now.get(own), before.get(name), after.get(name)
        if is_same(*sides[1:]):
            continue
        is_section = all(isinstance(side, Mapping) for side in sides)
        merged[own] = _merged(now[own], before[name], after[name]) if is_section else sides[2]
    return {name: value for name, value in merged.items() if value is not None}


def _with_entry(document: Document, section: str, name: str, value: object) -> Document:
    entries = keys.get(document.data, section)
    entries = entries if isinstance(entries, Mapping) else {}
    return document.with_values({section: {**entries, keys.match(name, entries) or name: value}})


def _read(key: str, raw: object) -> object:
    """A field holds a list or a section as YAML in brackets."""
    is_collection = isinstance(raw, str) and raw.startswith(("[", "{")) and keys.fold(key) != "name"
    return read_yaml(str(raw))[0] if is_collection else raw
