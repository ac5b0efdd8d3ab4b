"""A train's structure as the page's controls show it, and the keys that each of them changes.

What is added starts from values that keep the count of givens right. The user then sets them.
"""

import re
from collections.abc import Mapping
from contextlib import suppress

from evapflow.app.plants import Answer
from evapflow.app.requests import Recompress, Restructure
from evapflow.app.schema import inside, whole_case, words_of
from evapflow.errors import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import kind_of, read_quantity, written_like
from evapflow.readers import keys
from evapflow.readers.patches import flow_yaml
from evapflow.readers.plain import Json
from evapflow.spec.case_units import case_units
from evapflow.spec.document import Document
from evapflow.spec.per_effect import EFFECT, ByEffect, of_effect
from evapflow.spec.periods import period_key
from evapflow.spec.resize import moved_for, stretched
from evapflow.spec.train import BY_EFFECT, Train

BLEED = 0.1  # of an effect's vapor
PREHEATER = {"approach": "5 K"}
MOTIVE_PRESSURE = 1000  # kPa
COMPRESSOR = {"efficiency": "75 %"}
_STEAM = "streams.steam.saturation_temperature"
_MACHINES = ("thermocompressor", "compressor")
_LISTS_OF_EFFECTS = ("feed_flash", "product_flash")


def structure_of(document: Document) -> Json | None:
    """None for a case that cannot be read, and for a batch or a plant without a train."""
    try:
        train = document.spec.train
    except CaseError:
        return None
    if train is None or document.spec.batch:
        return None
    path, every = train.liquor_path, range(1, train.effects + 1)
    return {
        "effects": train.effects,
        "path": path if isinstance(path, str) else "",
        "order": flow_yaml([step[0] if len(step) == 1 else step for step in train.steps]),
        "paths": words_of("", inside(inside(whole_case(), "train"), "liquor_path")),
        "bleed": [n for n in every if of_effect(train.bleeds, n) is not None],
        "has_consumers": bool(train.consumers),
        "preheater": train.preheater_effects,
        "feed_flash": train.feed_flash,
        "product_flash": train.product_flash,
        "condensate_flash": train.condensate_flash,
        "machine": next(iter(train.stated(*_MACHINES)), "none"),
    }


def restructured(document: Document, edit: Restructure | Recompress, last: Answer) -> Document:
    """`last` is the latest answer, from which new equipment takes its first values."""
    if (train := document.spec.train) is None:
        raise CaseError("This plant has no train. Change its units and streams in the text.")
    if isinstance(edit, Recompress):
        return document.with_values(_recompression(document, train, edit.machine, last))
    number = EFFECT.read(edit.effect, 0)
    if edit.kind == "effects":
        return _resized(document, train, number)
    if edit.kind == "bleed":
        flow = _figure(document, last, f"effects.{number}.vapor", BLEED) or "0 kg/s"
        bleeds = _by_number(document.written("train.bleeds"), range(1, train.effects + 1))
        return document.with_values({"train.bleeds": _with(bleeds, number, edit.on and flow)})
    own = train.preheater_effects if edit.kind == "preheater" else getattr(train, edit.kind)
    effects = [n for n in own if n != number] + [number] * edit.on
    if edit.kind == "preheater":
        return document.with_values(_preheaters(document, train, sorted(effects)))
    return document.with_values({f"train.{edit.kind}": sorted(effects) or None})


def _resized(document: Document, train: Train, count: int) -> Document:
    """Effects come and go at the cold end."""
    changes: dict[str, object] = {"train.effects": count, **moved_for(document, count)}
    sections = ["train", *(period_key(name, "train") for name in document.spec.periods)]
    for section in sections:
        for name, declared in BY_EFFECT.items():
            raw = keys.get(document.data, key := f"{section}.{name}")
            if isinstance(raw, list):
                changes[key] = (raw + raw[-1:] * count)[:count]
                with suppress(CaseError):
                    values = stretched(key, declared, raw, count, digits=14)
                    changes[key] = [_in_unit_of(raw[0], text, declared) for text in values]
            elif isinstance(raw, Mapping) and all(str(n).isdecimal() for n in raw):
                changes[key] = {n: item for n, item in raw.items() if int(n) <= count} or None
    for name in _LISTS_OF_EFFECTS:
        changes[f"train.{name}"] = [n for n in getattr(train, name) if n <= count] or None
    for name, machine in train.stated(*_MACHINES).items():
        if (getattr(machine, "suction_effect", None) or 0) > count:
            changes[f"train.{name}.suction_effect"] = count
    if train.preheaters and train.preheaters.effects:
        changes |= _preheaters(document, train, [n for n in train.preheater_effects if n <= count])
    if isinstance(train.liquor_path, list):
        changes["train.liquor_path"] = _order(train, count)
    return document.with_values(changes | _adjustments(document, train.effects, count))


def _adjustments(document: Document, before: int, count: int) -> dict[str, object]:
    """What `units` says of an effect goes with it, and a new effect is like the last."""
    changes: dict[str, object] = {}
    for name, settings in document.spec.units.items():
        own = re.fullmatch(r"(body_|calandria_)(\d+)[a-z]?", keys.fold(name))
        if own and int(own[2]) > count and not keys.match("type", settings):
            changes[f"units.{name}"] = None
        elif own and own[0] == f"calandria_{before}":
            changes |= {f"units.{own[1]}{n + 1}": settings for n in range(before, count)}
    return changes


def _in_unit_of(like: object, text: str, declared: ByEffect) -> str:
    kind = kind_of(like, declared.kind or kinds.NUMBER)
    return written_like(read_quantity(text, kind), read_quantity(like, kind))


def _order(train: Train, count: int) -> list[object]:
    """The liquor meets a new effect next to the coldest that there was."""
    steps = [kept for step in train.steps if (kept := [n for n in step if n <= count])]
    for new in range(train.effects + 1, count + 1):
        at = next(at for at, step in enumerate(steps) if new - 1 in step)
        goes_to_hotter = at + 1 < len(steps) and new - 2 in steps[at + 1]
        steps.insert(at if goes_to_hotter else at + 1, [new])
    return [step[0] if len(step) == 1 else step for step in steps]


def _preheaters(document: Document, train: Train, effects: list[int]) -> dict[str, object]:
    if not effects:
        return {"train.preheaters": None}
    section = keys.get(document.data, "train.preheaters")
    if not isinstance(section, Mapping):
        return {"train.preheaters": {"effects": effects, **PREHEATER}}
    changes: dict[str, object] = {"train.preheaters.effects": effects}
    for name, raw in section.items():
        if isinstance(raw, list) and keys.fold(name) != "effects":
            own = _by_number(raw, train.preheater_effects)
            changes[f"train.preheaters.{name}"] = [own.get(str(n), raw[-1]) for n in effects]
        elif isinstance(raw, Mapping):
            kept = {n: item for n, item in raw.items() if int(n) in effects}
            changes[f"train.preheaters.{name}"] = kept or None
    return changes


def _recompression(
    document: Document, train: Train, machine: str, last: Answer
) -> dict[str, object]:
    """The first chest stays as hot as it is."""
    chest = _figure(document, last, "effects.1.chest_temperature")
    if chest is None:
        raise CaseError("This takes its values from the solved plant. Make the plant work first.")
    changes: dict[str, object] = {f"train.{name}": None for name in _MACHINES}
    is_motive = train.stated(*_MACHINES) and _figure(document, last, _STEAM) != chest
    if is_motive or not document.spec.steam:
        changes["steam"] = {"temperature": chest}
    if machine == "thermocompressor":
        jet = {"suction_effect": 1, "discharge": {"saturation_temperature": chest}}
        motive = {"pressure": _rounded(document, MOTIVE_PRESSURE, kinds.PRESSURE, 2)}
        changes |= {"steam": motive, "train.thermocompressor": jet}
    if machine == "compressor":
        changes["train.compressor"] = {"suction_effect": 1, **COMPRESSOR}
    return changes


def _figure(document: Document, last: Answer, key: str, share: float = 1) -> str | None:
    if last.solution is None or last.simulator is None or key not in last.simulator.figures:
        return None
    value, kind = share * last.solution.values[key], last.simulator.figures[key].kind
    return _rounded(document, value, kind, 4 if share == 1 else 2)


def _rounded(document: Document, value: float, kind: kinds.Kind, digits: int) -> str:
    """In the case's own unit, unless that is a vacuum and this is none."""
    system: kinds.UnitSystem = case_units(document.data)
    if kind is kinds.PRESSURE and kind.shown(value, system) < 0:
        system = "si"
    return f"{float(f'{kind.shown(value, system):.{digits}g}'):.12g} {kind.unit_in(system)}"


def _by_number(raw: object, effects: range | list[int]) -> dict[str, object]:
    if isinstance(raw, Mapping):
        return {str(n): item for n, item in raw.items()}
    items = raw if isinstance(raw, list) else [raw] * len(effects)
    return {str(n): item for n, item in zip(effects, items, strict=False) if item is not None}


def _with(values: dict[str, object], number: int, value: object) -> dict[str, object] | None:
    return {n: item for n, item in (values | {str(number): value}).items() if item} or None
