"""A train with another number of effects than its per-effect lists were written for."""

from typing import Any

import numpy as np

from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import read_quantity
from evapflow.readers import keys
from evapflow.spec.document import Document
from evapflow.spec.per_effect import EFFECT

# These follow an effect's place between the hot end and the cold, so they suit any count.
PROFILES = {
    "U": kinds.COEFFICIENT,
    "fouling": kinds.RESISTANCE,
    "heat_loss": kinds.FRACTION,
    "vent_loss": kinds.FRACTION,
    "line_loss": kinds.TEMPERATURE_DIFFERENCE,
}
_LISTS_OF_EFFECTS = ("liquor_path", "feed_flash", "product_flash")


def with_effects(document: Document, count: Any) -> tuple[Document, list[str]]:
    """The case with `count` effects, and a warning for each list that had to be stretched."""
    train = keys.get(document.data, "train") or {}
    changes, notes = {"train.effects": count}, []
    with document.locating():
        try:
            count = EFFECT.read(count, 0)
        except CaseError as error:
            raise CaseError(error.problems[0].message, "train.effects") from None
        if str(keys.get(train, "effects")) == str(count):
            return document, []
        for name, values in train.items():
            is_per_effect = isinstance(values, list) and not keys.match(name, _LISTS_OF_EFFECTS)
            if is_per_effect and len(values) != count:
                changes[f"train.{name}"] = _stretched(name, values, count)
                notes.append(
                    f"train.{name} lists {len(values)} values. For other numbers of effects they "
                    "are interpolated from the hot end to the cold."
                )
    return document.with_values(changes), notes


def _stretched(name: str, values: list, count: int) -> list[str]:
    fault = "This list suits one number of effects, but that varies. Give one value for all."
    if (kind := PROFILES.get(keys.match(name, PROFILES))) is None:
        raise CaseError(fault, f"train.{name}")
    try:
        numbers = [float(read_quantity(value, kind)) for value in values]
    except CaseError:
        raise CaseError(fault, f"train.{name}") from None
    places = np.linspace(0, 1, count) if count > 1 else [0.5]
    stretched = np.interp(places, np.linspace(0, 1, len(numbers)), numbers)
    return [kind.write(float(f"{number:.14g}")) for number in stretched]
