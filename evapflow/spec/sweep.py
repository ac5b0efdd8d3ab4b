"""The `sweep` section: which keys vary, over what, and what is wanted of each point.

Values stay as they were written, since only the key that they are for knows their kind.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from evapflow.errors import CaseError
from evapflow.readers import keys
from evapflow.readers.plain import as_list, as_texts
from evapflow.spec.fields import Reads, Section, Text, choice, gather, read_section, whole_number

COUNT = whole_number(1, 10**18 - 1)  # the real limit is on the whole sweep, and says its size
_NO_NAMES = "List the results by name, like [effects.1.temperature]."
_NAMES = Reads(lambda raw, _: as_texts(raw, _NO_NAMES, str), {"type": ["array", "string"]})

# What each distribution needs, and what more it can take.
_DISTRIBUTIONS = {
    "uniform": (("from", "to"), ("spacing",)),
    "triangular": (("from", "to"), ("mode",)),
    "normal": (("sigma",), ("mean", "from", "to")),
    "lognormal": (("sigma",), ("mean", "from", "to")),
}


class Range(Section):
    """Steps from one value to another, or a distribution to draw from."""

    start: Annotated[Text | None, Field(alias="from")] = None
    to: Text | None = None
    points: Annotated[int | None, COUNT] = None
    step: Text | None = None
    spacing: Annotated[str | None, choice("linear", "log")] = None
    distribution: Annotated[str | None, choice(*_DISTRIBUTIONS)] = None
    mean: Text | None = None
    mode: Text | None = None
    sigma: Text | None = None

    @property
    def drawn_from(self) -> str | None:
        """The distribution that is named or implied; None for steps, or for two ends alone."""
        implied = "normal" if self.sigma or self.mean else "triangular" if self.mode else None
        return self.distribution or implied

    def check(self) -> None:
        written = {"from" if name == "start" else name for name in self.stated()}
        steps = (("from", "to"), ("step",) if self.step else ("points", "spacing"))
        needed, allowed = _DISTRIBUTIONS.get(self.drawn_from or "", steps)
        form = f"a {self.drawn_from} distribution" if self.drawn_from else "a range"
        if extra := sorted(written - {*needed, *allowed, "distribution"}):
            form += " with a step" * bool(self.step and not self.drawn_from)
            raise CaseError(f"This has no place in {form}. Remove it.", extra[0])
        if missing := [name for name in needed if name not in written]:
            raise CaseError(f"This key is missing from {form}. Add it.", missing[0])


class Settings(Section):
    """The keys of `sweep` that are not keys of the case."""

    samples: Annotated[int | None, COUNT] = None
    method: Annotated[str, choice("latin_hypercube", "sobol", "random")] = "latin_hypercube"
    seed: Annotated[int, whole_number(0, 2**32 - 1)] = 0
    columns: Annotated[list[str], _NAMES] = []
    optimize: bool = False


@dataclass(frozen=True)
class Scenarios:
    """A table with a point in each row: a file's name, or a DataFrame."""

    source: object

    def __str__(self) -> str:
        return self.source if isinstance(self.source, str) else type(self.source).__name__


class Sweep(dict[str, object]):
    """All that the section states, for a report to list. `varied` is in the order written."""

    def __init__(self, varied: dict[str, list[object] | Range | Scenarios], settings: Settings):
        stated = {name: getattr(settings, name) for name in sorted(settings.model_fields_set)}
        super().__init__(varied | stated)
        self.varied, self.settings = varied, settings


def read_sweep(raw: object, _: float) -> Sweep:
    if not isinstance(raw, Mapping):
        table = "A table of points goes under 'scenarios'."
        raise CaseError(f"Write each key to vary, as 'train.effects: [2, 3, 4]'. {table}")
    flat = {name: value for name, value in raw.items() if not isinstance(value, Mapping)}
    own = {name: value for name, value in flat.items() if keys.match(name, Settings.model_fields)}
    varied: dict[str, object] = {}
    words = [field.alias or name for name, field in Range.model_fields.items()]
    for key, value in keys.dotted({name: v for name, v in raw.items() if name not in own}, words):
        if keys.match(key, varied):
            raise CaseError("This key is given twice. Keep one.", key)
        varied[key] = Scenarios(value) if keys.fold(key) == "scenarios" else value
    return Sweep(gather(_read_values, varied), read_section(Settings, own))


def _read_values(raw: object) -> list[object] | Range | Scenarios:
    if isinstance(raw, Scenarios):
        return raw
    if isinstance(raw, Mapping):
        return read_section(Range, raw)
    if values := as_list(raw):
        return values
    raise CaseError("This list is empty. Give at least one value.")


SweepSpec = Annotated[Sweep | None, Reads(read_sweep, {"type": "object"})]
