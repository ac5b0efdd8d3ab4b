"""A train with another number of effects than its per-effect lists were written for."""

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from evapflow.errors import CaseError, at_key
from evapflow.quantities.values import kind_of, read_quantity
from evapflow.readers import keys
from evapflow.readers.plain import as_list
from evapflow.spec.document import Document
from evapflow.spec.per_effect import EFFECT, ByEffect
from evapflow.spec.periods import period_key
from evapflow.spec.train import BY_EFFECT


def with_effects(document: Document, count: object) -> tuple[Document, list[str]]:
    """The case with `count` effects, and a warning for each list that had to be stretched."""
    with document.locating():
        with at_key("train.effects"):
            count = EFFECT.read(count, 0)
        if str(keys.get(document.data, "train.effects")) == str(count):
            return document, []
        lists, moved = lists_for(document, count), moved_for(document, count)
    notes = [
        f"{key} lists {len(as_list(keys.get(document.data, key)))} values. For other numbers of "
        "effects they are interpolated from the hot end to the cold."
        for key in lists
    ]
    notes += [
        f"{key} names an effect that a shorter train lacks. There, it is "
        + ("left out." if value is None else "the last effect.")
        for key, value in moved.items()
    ]
    return document.with_values({"train.effects": count, **lists, **moved}), notes


def moved_for(document: Document, count: int) -> dict[str, object]:
    """What is joined to an effect that is gone moves to the last, or else goes with it."""
    train, moved = keys.get(document.data, "train"), dict[str, object]()
    for key, raw in keys.flatten(train if isinstance(train, Mapping) else {}, "train").items():
        folded = keys.fold(key)
        if re.search(r"\.(from|vapor_to|parallel_feed)$", folded):
            moved |= {key: count} if str(raw).isdecimal() and int(str(raw)) > count else {}
        elif own := re.fullmatch(r"train\.(?:stages|parallel_bodies)\.(\d+)", folded):
            moved |= {key: None} if int(own[1]) > count else {}
    return moved


def lists_for(document: Document, count: int, digits: int = 14) -> dict[str, list[str]]:
    """Each per-effect list of another length, stretched to `count` effects."""
    periods, lists = keys.get(document.data, "periods"), {}
    trains = [period_key(name, "train") for name in periods] if isinstance(periods, Mapping) else []
    for train in ("train", *trains):
        for name, declared in BY_EFFECT.items():
            values = keys.get(document.data, key := f"{train}.{name}")
            if isinstance(values, list) and len(values) != count:
                lists[key] = stretched(key, declared, values, count, digits)
    return lists


def stretched(
    key: str, declared: ByEffect, values: list[object], count: int, digits: int
) -> list[str]:
    with suppress(CaseError):  # a word, such as a correlation's name, cannot be interpolated
        if (kind := declared.kind) and declared.profile:
            kind = kind_of(values[0], kind)
            numbers = [float(read_quantity(value, kind)) for value in values]
            places = np.linspace(0, 1, count) if count > 1 else [0.5]
            between = np.interp(places, np.linspace(0, 1, len(numbers)), numbers)
            return [kind.write(float(f"{number:.{digits}g}")) for number in between]
    fault = "This list suits one number of effects, but that varies. Give one value for all."
    raise CaseError(fault, key)
