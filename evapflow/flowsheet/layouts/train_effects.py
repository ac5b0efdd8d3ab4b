"""The bodies and heating surfaces of a train."""

from dataclasses import dataclass
from string import ascii_lowercase

from evapflow.flowsheet.layouts.layout import Layout
from evapflow.quantities import kinds
from evapflow.quantities.values import Tie, Value, free
from evapflow.spec.conditions import HotWater
from evapflow.spec.per_effect import declared_in, of_effect
from evapflow.spec.surface import BodyKeys, CalandriaKeys, TypeKeys
from evapflow.spec.train import Train
from evapflow.units.evaporators import objection


@dataclass(frozen=True)
class Effect:
    """One body and its calandria, or several that share the steam and pass the liquor along."""

    number: int
    bodies: list[str]
    calandrias: list[str]


def add_effects(layout: Layout, train: Train, hot_water: HotWater | None) -> list[Effect]:
    effects = []
    for number, surface in _surface_settings(train).items():
        stages = of_effect(train.stages, number) or 1
        tags = [f"{number}{letter * (stages > 1)}" for letter in ascii_lowercase[:stages]]
        effect = Effect(number, [f"body_{t}" for t in tags], [f"calandria_{t}" for t in tags])
        area = area_of(surface["area"], train.area, "train.area", number)
        surface["area"] = Tie(area, 1 / stages) if isinstance(area, Value) and stages > 1 else area
        for body, calandria in zip(effect.bodies, effect.calandrias, strict=True):
            if hot_water and number == 1:
                surface |= hot_water.stated("outlet_temperature") | {"vent_loss": None, "air": None}
                layout.add(calandria, "water_calandria", **surface)
            else:
                layout.add(calandria, "calandria", **surface)
            layout.add(body, "body", **_body_settings(train, effect, body))
            layout.join(f"{calandria}.heat", f"{body}.heat")
            layout.sections |= {body: "train", calandria: "train"}
            if surface["U"] is None and surface["evaporator"] is None:
                layout.could_give[f"{calandria}.U"] = f"train.U.{number}"
        effects.append(effect)
    layout.could_give[f"{effects[-1].bodies[-1]}.pressure"] = "train.last_effect"
    return effects


def area_of(area: object, written: object, key: str, number: int) -> object:
    """`equal` is one unknown that all share; `free` is one for each."""
    if area == "equal":
        return free(kinds.AREA, key)
    if isinstance(area, Value) and area.is_free and area is written:
        return free(kinds.AREA, f"{key}.{number}")
    return area


def _surface_settings(train: Train) -> dict[int, dict[str, object]]:
    surfaces = {n: _pick(train, CalandriaKeys, n) for n in range(1, train.effects + 1)}
    for key, written in train.stated(*TypeKeys.model_fields).items():
        # One value for all serves the effects that have a use for it, so long as some do.
        idle = [s for n, s in surfaces.items() if objection(of_effect(train.evaporator, n), key, s)]
        if len(idle) < len(surfaces) and not isinstance(written, list | dict):
            for surface in idle:
                surface[key] = None
    for surface in surfaces.values():
        if surface["tube_count"] is not None and "area" not in train.model_fields_set:
            surface["area"] = None
    return surfaces


def _body_settings(train: Train, effect: Effect, body: str) -> dict[str, object]:
    settings = _pick(train, BodyKeys, effect.number)
    if of_effect(train.evaporator, effect.number):
        settings["separator"] = settings["separator"] or "mesh"
    if effect.number == train.effects:
        for name, value in train.last_effect.stated().items():
            # Both of two values for one thing are kept, so that the conflict is reported.
            settings[name if settings[name] is None else _SYNONYMS[name]] = value
    settings["temperature"] = settings.pop("boiling_temperature")
    if body != effect.bodies[-1]:  # these are stated once for the whole effect
        settings |= dict.fromkeys(["pressure", "saturation_temperature", "temperature"])
        amounts = [
            name for name, by in declared_in(BodyKeys).items() if by.kind and by.kind.extensive
        ]
        settings |= dict.fromkeys([*amounts, *_SYNONYMS.values()])
    return {"effect": effect.number} | settings


_SYNONYMS = {
    "pressure": "vapor.pressure",
    "saturation_temperature": "vapor.saturation_temperature",
    "boiling_temperature": "liquor.temperature",
}


def _pick(train: Train, section: type[BodyKeys | CalandriaKeys], number: int) -> dict[str, object]:
    return {name: of_effect(getattr(train, name), number) for name in section.model_fields}
