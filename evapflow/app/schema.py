"""What the case's schema says of a key: the forms that it takes, a value to start from, a hint."""

import re
from collections.abc import Iterator
from functools import cache

from evapflow.properties.liquors import LIQUORS
from evapflow.readers import keys
from evapflow.readers.patches import flow_yaml
from evapflow.readers.plain import Json
from evapflow.spec.meanings import FILE, read_meanings
from evapflow.spec.optimize import STUDIES
from evapflow.spec.schema import case_schema

Forms = list[Json]  # the alternatives that a key accepts


@cache
def whole_case() -> Forms:
    return [case_schema()]


def inside(forms: Forms, name: str | int) -> Forms:
    """The forms of a section's key, or of a list's item."""
    found = []
    for form in forms:
        known = form.get("properties", {})
        other = form.get("items" if isinstance(name, int) else "additionalProperties")
        if isinstance(node := known.get(keys.match(name, known), other), dict):
            found += _alternatives(node)
    return found


def _alternatives(node: Json) -> Forms:
    if "anyOf" in node:
        return [form for option in node["anyOf"] for form in _alternatives(option)]
    return [] if node.get("type") == "null" else [node]


def words_of(key: str, forms: Forms) -> list[str]:
    """The words that a key takes, each meaning once."""
    if keys.fold(key) in ("liquor", "liquor.name"):
        return list(LIQUORS)
    found = [w for form in forms for w in form.get("x-choices", form.get("examples", [])[1:])]
    return list(dict.fromkeys(found))


def hint(key: str) -> str:
    """The reference's words on a key, as plain text."""
    return _hints().get(keys.fold(f"case.{keys.stem(key)}"), "")


@cache
def _hints() -> dict[str, str]:
    meanings = read_meanings(FILE.read_text(encoding="utf-8")).items()
    plain = ((key, re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", text)) for key, text in meanings)
    return {keys.fold(key): text.replace("`", "").strip() for key, text in plain}


@cache
def addable_keys() -> list[Json]:
    """Each key of a plant that holds one value, with a value to start from."""

    def under(forms: Forms, prefix: str) -> Iterator[Json]:
        for name in dict.fromkeys(n for form in forms for n in form.get("properties", ())):
            key, own = keys.join(prefix, name), inside(forms, name)
            if not own or key in (*STUDIES, "$schema", "format"):
                continue
            if "properties" in own[0] or key == "liquor":
                yield from under(own, key)
            elif own[0].get("type") != "object":
                value, words = _first_value(own[0]), words_of(key, own)
                yield {"key": key, "hint": hint(key), "value": value, "words": words}

    return list(under(whole_case(), ""))


def _first_value(form: Json) -> str:
    if form.get("type") == "boolean":
        return "true"
    values = form.get("examples") or form.get("enum") or [form.get("minimum", "")]
    return values[0] if isinstance(values[0], str) else flow_yaml(values[0])
