"""A field for each value of a case, of the kind that the schema gives it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice

from evapflow.app.plants import Answer
from evapflow.app.schema import Forms, hint, inside, whole_case, words_of
from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import (
    Value,
    is_free,
    is_unit,
    kind_of,
    read_quantity,
    reading_in,
    split_quantity,
)
from evapflow.readers import keys
from evapflow.readers.patches import flow_yaml
from evapflow.readers.plain import Json
from evapflow.report.text import words
from evapflow.spec.document import Document
from evapflow.spec.fields import values_in
from evapflow.spec.optimize import STUDIES
from evapflow.spec.periods import split_period
from evapflow.spec.schema import ambient_of
from evapflow.spec.train import shared_key
from evapflow.units.figures import Figure

MOST_FIELDS = 600
KELVINS = 25  # that a slider reaches on each side of a temperature
Path = tuple[str | int, ...]


def form(document: Document, answers: list[Answer]) -> list[Json]:
    """The kinds of its numbers come from the first of some answers that knows them."""
    return list(islice(_Form(document, answers).fields(document.data, whole_case()), MOST_FIELDS))


class _Form:
    def __init__(self, document: Document, answers: list[Answer]) -> None:
        self.ambient = ambient_of(document.data)
        self.inputs: dict[str, Figure] = {}
        self.kinds: dict[str, kinds.Kind] = {}
        self.flowsheets = list(dict.fromkeys(a.simulator.flowsheet for a in answers if a.simulator))
        for flowsheet in self.flowsheets[::-1]:
            self.kinds |= {keys.fold(v.key): v.kind for v in values_in(flowsheet.spec)}
            self.inputs |= {keys.fold(k): f for k, f in flowsheet.inputs.figures.items()}
        self.kinds |= {key: figure.kind for key, figure in self.inputs.items()}

    def fields(self, node: object, forms: Forms, path: Path = ()) -> Iterator[Json]:
        if isinstance(node, Mapping) and node:
            required = [name for one in forms for name in one.get("required", ())]
            for name, item in node.items():
                for field in self.fields(item, inside(forms, name), (*path, name)):
                    is_needed = field["key"] == keys.join(*path, name) and keys.match(
                        name, required
                    )
                    yield field | {"removable": False} if is_needed else field
        elif isinstance(node, list) and self._has_rows(node, path):
            for at, item in enumerate(node, 1):
                yield from self.fields(item, inside(forms, at), (*path, at))
        elif node is not None and path and path[0] != "$schema":
            yield self._field(node, forms, path)

    def _has_rows(self, items: list[object], path: Path) -> bool:
        """Quantities, streams and sections each get a field. Any other list is one text."""
        key = keys.fold(keys.join(*path))
        is_by_effect = shared_key(split_period(f"{key}.1")[1]) is not None
        has_inputs = any(f"{key}.{at + 1}" in self.inputs for at in range(len(items)))
        has_sections = any(isinstance(item, Mapping) for item in items)
        return is_by_effect or has_inputs or has_sections or key == "streams"

    def _field(self, raw: object, forms: Forms, path: Path) -> Json:
        key, text = keys.join(*path), raw if isinstance(raw, str) else flow_yaml(raw)
        is_numbered = len(path) > 2 and str(path[-1]).isdecimal() and ".table." not in key.lower()
        group, name = (path[:-2], path[-2:]) if is_numbered else (path[:-1], path[-1:])
        field: Json = {
            "id": keys.fold(key),
            "key": key,
            "group": list(map(str, group)),
            "label": " ".join(words(str(part)) for part in name),
            "hint": hint(key),
            "text": text,
            "words": words_of(key, forms),
            "removable": not isinstance(path[-1], int),
            "control": "text",
        }
        first = forms[0] if forms else {}
        if first.get("type") == "boolean":
            return field | {"control": "flag", "on": text.lower() in ("true", "yes", "on", "1")}
        if "maximum" in first and text.isdecimal():
            return field | {"control": "count", "least": first["minimum"], "most": first["maximum"]}
        if isinstance(raw, str) and field["words"] and "examples" not in first:
            return field | {"control": "choice"}
        if is_free(raw) or (text == "equal" and text in field["words"]):
            return field | {"control": "quantity", "found": True, "switch": True}
        return field | {"open": self._open(field)} | self._quantity(field["id"], text)

    def _open(self, field: Json) -> str | None:
        """What the case says to have a value found. None leaves it out."""
        section, _, name = field["id"].partition(".")
        if section != "given":
            return "equal" if "equal" in field["words"] and name == keys.stem(name) else "free"
        for flowsheet in self.flowsheets:
            with suppress(CaseError):  # left out, a figure that has a default would take that
                return None if flowsheet.figure(name).default is None else "free"
        return None

    def _quantity(self, key: str, text: str) -> Json:
        names = [key, shared_key(key), split_period(key)[1]]
        if name := next((name for name in names if name in self.kinds), None):
            figure = self.inputs.get(name)
            field = {"control": "quantity", "found": False, "switch": figure is not None}
            with suppress(CaseError):  # it is a word or a tie, or its fault is shown beside it
                value = read_quantity(text, kind_of(text, self.kinds[name]), self.ambient)
                return field | self._range(value, split_quantity(text, value.kind)[1], figure)
            return field if text[:1].isdigit() else {}
        with suppress(CaseError):  # its kind is known only as it is built into the model
            number, unit = split_quantity(text)
            if is_unit(unit) and key.startswith(STUDIES):
                return {"unit": unit}
            if (is_unit(unit) or ".table." in key) and not key.startswith(
                (*STUDIES, "name", "title_block")
            ):
                slider = _slider(number, sorted((number / 2, number * 1.5)))
                return {"control": "quantity", "found": False, "unit": unit} | slider
        return {}

    def _range(self, value: Value, unit: str, figure: Figure | None) -> Json:
        kind = value.kind
        ends: tuple[float, ...] = (value / 2, value * 1.5) if value else (0, kind.typical)
        if kind.name == kinds.TEMPERATURE.name:
            ends = value - KELVINS, value + KELVINS
        limits = figure if figure and figure.kind.name == kind.name else kind
        ends = tuple(min(max(end, limits.low), limits.high) for end in ends)
        number, *readings = (reading_in(v, unit, kind, self.ambient) for v in (value, *ends))
        return {"unit": unit} | _slider(number, sorted(readings))


def _slider(number: float, ends: list[float]) -> Json:
    """In round steps, of which there are 40 to 400."""
    low, high = ends
    if not 1e-12 < high - low < math.inf:
        return {}
    step = 10.0 ** math.floor(math.log10((high - low) / 40))
    low, high = math.ceil(low / step - 1e-6) * step, math.floor(high / step + 1e-6) * step
    slider = {"number": number, "low": low, "high": high, "step": step}
    return {"slider": {name: float(f"{n:.12g}") for name, n in slider.items()}}
