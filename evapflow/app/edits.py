"""Each control of the page, as a change to the case's data."""

from collections.abc import Mapping

from evapflow.app.requests import AddEntry, SetValues
from evapflow.readers import keys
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


def adopted(document: Document, found: Document) -> Json:
    """The plant that a study saved, with the studies that the case still asks for."""
    data = found.data_from(document.folder)
    for name in STUDIES:
        if keys.get(data, name) is None:
            data = keys.put(data, name, keys.get(document.data, name))
    return data


def _with_entry(document: Document, section: str, name: str, value: object) -> Document:
    entries = keys.get(document.data, section)
    entries = entries if isinstance(entries, Mapping) else {}
    return document.with_values({section: {**entries, keys.match(name, entries) or name: value}})


def _read(key: str, raw: object) -> object:
    """A field holds a list or a section as YAML in brackets."""
    is_collection = isinstance(raw, str) and raw.startswith(("[", "{")) and keys.fold(key) != "name"
    return read_yaml(str(raw))[0] if is_collection else raw
