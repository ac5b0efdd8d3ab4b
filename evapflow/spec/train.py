"""The `train` section: a multiple-effect evaporator in a few keys."""

from typing import Annotated

from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.readers import keys
from evapflow.spec.conditions import Area, Coefficient, Difference, LastEffect, Temperature
from evapflow.spec.fields import Reads, Section, choice, quantity, raise_faults, whole_number
from evapflow.spec.machines import Compressor, Condenser, Thermocompressor, Vacuum
from evapflow.spec.per_effect import (
    EFFECT,
    EFFECTS,
    OneOrEach,
    PerEffect,
    declared_in,
    each,
    misfit,
    per_effect,
)
from evapflow.spec.surface import BodyKeys, CalandriaKeys

_NAMED_PATH = choice("forward", "backward", "parallel", "cascade")
_PATH = Reads(
    lambda raw, ambient: (EFFECTS if isinstance(raw, list) else _NAMED_PATH).read(raw, ambient),
    {"anyOf": [_NAMED_PATH.json_schema, {"type": "array", "items": EFFECT.json_schema}]},
)
_LINE_LOSS = each(kinds.TEMPERATURE_DIFFERENCE, profile=True, fit_start="0 K")
_HEATER_U = quantity(kinds.COEFFICIENT, "el-dessouky", "el-dessouky-c")


class Preheaters(Section):
    """Feed heaters on the effects' vapor. A list has one value for each of `effects`."""

    effects: Annotated[list[int] | None, EFFECTS] = None
    U: Annotated[PerEffect, per_effect(_HEATER_U)] = None
    area: Annotated[PerEffect, each(kinds.AREA, "equal")] = None
    approach: Annotated[PerEffect, each(kinds.TEMPERATURE_DIFFERENCE)] = None
    temperature: Annotated[PerEffect, each(kinds.TEMPERATURE)] = None


class Exchanger(Section):
    U: Coefficient = None
    area: Area = None
    approach: Difference = None
    temperature: Temperature = None


class FeedHeating(Section):
    """Exchangers that warm the feed with what leaves the plant."""

    condensate: Exchanger | None = None
    product: Exchanger | None = None


class Train(CalandriaKeys, BodyKeys):
    effects: Annotated[int, EFFECT]
    liquor_path: Annotated[str | list[int], _PATH] = "forward"
    last_effect: LastEffect = LastEffect()
    line_loss: Annotated[PerEffect, _LINE_LOSS] = None
    bleeds: Annotated[PerEffect, each(kinds.FLOW)] = None
    live_steam: Annotated[dict[int, Value | None] | None, each(kinds.FLOW)] = None
    feed_split: Annotated[dict[int, Value | None] | None, each(kinds.FRACTION)] = None
    stages: Annotated[OneOrEach[int], per_effect(whole_number(1, 10))] = None
    condensate_flash: bool = False
    feed_flash: Annotated[list[int], EFFECTS] = []
    product_flash: Annotated[list[int], EFFECTS] = []
    preheaters: Preheaters | None = None
    feed_heating: FeedHeating = FeedHeating()
    thermocompressor: Thermocompressor | None = None
    compressor: Compressor | None = None
    condenser: Condenser = Condenser()
    vacuum: Vacuum | None = None

    @property
    def preheater_effects(self) -> list[int]:
        """The effects whose vapor heats the feed: unless listed, all but the last."""
        if self.preheaters is None:
            return []
        return self.preheaters.effects or list(range(1, max(self.effects, 2)))

    def check(self) -> None:
        raise_faults(self._misfits() | self._conflicts())

    def _misfits(self) -> dict[str, str | None]:
        count = self.effects
        values = self.stated(*BY_EFFECT)
        if isinstance(self.line_loss, list) and len(self.line_loss) == count - 1:
            del values["line_loss"]  # there is no chest after the last body
        named = {"feed_flash": self.feed_flash, "product_flash": self.product_flash}
        named["preheaters.effects"] = self.preheater_effects
        for key in ("thermocompressor", "compressor"):
            if machine := getattr(self, key):
                named[f"{key}.suction_effect"] = [machine.suction_effect or count]
        values |= {key: dict.fromkeys(effects) for key, effects in named.items()}
        faults = {key: misfit(value, count) for key, value in values.items()}
        heated = self.preheater_effects
        for name, value in (self.preheaters or Preheaters()).stated().items():
            if isinstance(value, list):
                faults.setdefault(f"preheaters.{name}", misfit(value, len(heated), "preheaters"))
            elif isinstance(value, dict) and (extra := set(value) - set(heated)):
                faults[f"preheaters.{name}"] = f"Effect {min(extra)} has no preheater. List it."
        return faults

    def _conflicts(self) -> dict[str, str | None]:
        faults: dict[str, str | None] = {}
        every = list(range(1, self.effects + 1))
        if isinstance(self.liquor_path, list) and sorted(self.liquor_path) != every:
            faults["liquor_path"] = f"List each of the effects 1 to {self.effects} once."
        if self.thermocompressor and self.compressor:
            faults["compressor"] = (
                "A thermocompressor supplies all of the first chest's heat, so a compressor has "
                "nothing to do. Keep one, or list `units` and `streams` for both."
            )
        for key in ("live_steam", "feed_split"):
            if not isinstance(getattr(self, key), dict | None):
                faults[key] = "Write this by effect, as {effect: value}."
        if isinstance(self.live_steam, dict) and 1 in self.live_steam:
            faults["live_steam"] = "Effect 1 takes the steam that it needs. Name later effects."
        if self.feed_split and self.liquor_path == "parallel":
            faults["feed_split"] = "A parallel path finds its own split. Remove one of the two."
        return faults


BY_EFFECT = declared_in(Train)


def shared_key(key: str) -> str | None:
    """`train.U`, for the key of one effect's value such as `train.U.2`."""
    section, _, number = keys.fold(key).rpartition(".")
    is_each = section.startswith("train.") and bool(keys.match(section[len("train.") :], BY_EFFECT))
    return section if is_each and number.isdecimal() else None
