"""A solved plant's figures as the page lists them, each with the key that would give it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from evapflow.errors import CaseError
from evapflow.quantities.kinds import Kind, UnitSystem
from evapflow.readers import keys
from evapflow.readers.plain import Json
from evapflow.report.diagram.stations import short_name
from evapflow.report.leading import leading, misleading
from evapflow.report.network import TRACE, Network
from evapflow.report.text import grouped, label, number, shown, words
from evapflow.result import Result
from evapflow.simulation.solution import Solution
from evapflow.spec.document import Document
from evapflow.spec.periods import period_key
from evapflow.spec.schema import STREAMS, is_case_key
from evapflow.units.figures import Figure
from evapflow.units.sources import Source

MOST_TILES = 7
_SIGMAS = {"°C": "0.5 K", "%": "0.5 points"}  # that a column of readings starts with
_USUAL = ("evaporation", "feed", "product", "product_solids", "total_area")


class Figures:
    """`pinned` is the answer that differences count from."""

    def __init__(
        self, document: Document, solution: Solution, system: UnitSystem, pinned: Solution | None
    ) -> None:
        self.document, self.solution, self.system = document, solution, system
        self.report = Result(solution)._report(system)
        self.network = Network(self.report.plant or solution, system)
        self._period = getattr(solution, "shown", None)
        self._pinned = pinned

    def tiles(self) -> list[Json]:
        rows = {row["name"]: row for row in self._summary}
        first = leading(self.solution.simulator.flowsheet)
        return [rows[n] for n in dict.fromkeys([*first, *_USUAL]) if n in rows][:MOST_TILES]

    def parts(self) -> list[Json]:
        """All that can be selected."""
        network = self.network
        units = [u for u in network.equipment + network.consumers if u not in network.chests]
        ids = ["plant", *(f"unit:{u}" for u in units), *(f"stream:{s}" for s in network.numbers)]
        return [{"id": part, "title": title_of(network, part)} for part in ids]

    def of_part(self, part: str) -> Json:
        """Its figures, and the keys of all the values that it is given."""
        network, (kind, _, name) = self.network, part.partition(":")
        units: list[str] = []
        if kind == "unit" and name in network.units:
            units = [name, *filter(None, [network.surface_of.get(name)])]
            groups = [(network.called(unit), self._rows("units", unit)) for unit in units]
        elif kind == "stream" and name in network.numbers:
            ends = (network.source[name], network.destination[name])
            units = [unit for unit in ends if unit and network.is_outside(unit)]
            units += [unit for unit in ends if unit and network.is_a(unit, "valve")]
            groups = [("", self._rows("streams", name))]
        else:
            part, groups = "plant", [("", self._summary)]
        stated = network.flowsheet.stated_by.items()
        given = [self._own(key) for path, key in stated if path.partition(".")[0] in units]
        return {
            "id": part,
            "title": title_of(network, part),
            "given": list(map(keys.fold, given)),
            "groups": [{"title": title, "rows": rows} for title, rows in groups],
        }

    def found(self, key: str) -> Json:
        """What a key that is left free has come to."""
        plant = self.network.solution
        flowsheet = plant.simulator.flowsheet
        with suppress(CaseError):
            name = keys.match(key, flowsheet.inputs.figures)
            name = name or keys.match(f"{key}.1", flowsheet.inputs.figures)
            figure = flowsheet.figure(name or key.removeprefix("given."))
            if math.isfinite(value := plant.value(figure.expr)):
                return self._amount(value, figure.kind)
        return {}

    def names(self) -> Iterator[Json]:
        """The figures that a study may aim at, limit or measure."""
        tables = self.network.flowsheet.tables
        for row in self._summary:
            yield row | {"group": "Plant"}
        for stream in (name for name in STREAMS if name in tables["streams"]):
            yield from (row | {"group": words(stream)} for row in self._rows("streams", stream))
        for n, effect in enumerate(tables["effects"], 1):
            rows = self._listed(effect, f"effects.{n}", f"effects.{n}", self.network.solution)
            yield from (row | {"group": f"Effect {n}"} for row in rows)
        for unit in self.network.equipment:
            if not self.network.is_a(unit, "body", "calandria"):
                rows = self._rows("units", unit)
                yield from (row | {"group": self.network.called(unit)} for row in rows)

    @cached_property
    def _summary(self) -> list[Json]:
        flowsheet, values = self.solution.simulator.flowsheet, self.solution.values
        table = {
            name: figure
            for name, figure in flowsheet.tables["summary"].items()
            if name not in misleading(flowsheet) and abs(values[f"summary.{name}"]) > TRACE
        }
        rows = self._listed(table, "summary", "", self.solution)
        return [row | {"label": label(row["name"])} for row in rows]

    def _rows(self, table: str, name: str) -> list[Json]:
        tables = self.network.flowsheet.tables
        row = (tables["units"] if table == "units" else tables["streams"])[name]
        return self._listed(row, f"{table}.{name}", name, self.network.solution)

    def _listed(
        self, row: Mapping[str, object], at: str, owner: str, plant: Solution
    ) -> list[Json]:
        pinned = self._pinned
        if pinned and plant is not self.solution:
            pinned = pinned.periods.get(self._period or "", pinned)
        found = []
        for name, figure in row.items():
            value = plant.values.get(f"{at}.{name}", math.nan)
            if isinstance(figure, Figure) and not figure.is_inner and math.isfinite(value):
                before = pinned.values.get(f"{at}.{name}", math.nan) if pinned else math.nan
                key = self._key(keys.join(owner, name), figure, plant)
                found.append(
                    {"name": keys.join(owner, name), "label": words(name.replace(".", " of "))}
                    | self._amount(value, figure.kind)
                    | {"key": key, "id": keys.fold(key or "")}
                    | {"change": self._change(before, value, figure.kind)}
                    | {
                        "sigma": _SIGMAS.get(figure.kind.si, "2 %"),
                        "is_shared": key in self._shared,
                    }
                    | {"is_assumed": self._is_assumed(at, name, figure)}
                )
        return found

    def _amount(self, value: float, kind: Kind) -> Json:
        """`text` is what the case would say, to give it."""
        value, unit = value if abs(value) > TRACE else 0.0, kind.unit_in(self.system)
        reading = float(f"{kind.shown(value, self.system):.6g}")
        text = f"{reading:.12g} {unit}".strip()
        return {"number": grouped(shown(value, kind, self.system)), "unit": unit, "text": text}

    def _change(self, before: float, value: float, kind: Kind) -> str | None:
        if not math.isfinite(before):
            return None
        if math.isclose(before, value, rel_tol=1e-8, abs_tol=TRACE):
            return ""
        change = kind.shown(value, self.system) - kind.shown(before, self.system)
        text = ("+" if change > 0 else "−") + grouped(number(abs(change), 3))
        has_share = abs(before) > TRACE and (kind.extensive or not kind.si or kind.currency)
        return (
            f"{text} ({100 * (value / before - 1):+.1f} %)".replace("-", "−") if has_share else text
        )

    def _key(self, name: str, figure: Figure, plant: Solution) -> str | None:
        """The key that gives it, or would. Nothing can change a constant."""
        if isinstance(figure.expr, int | float):
            return None
        known = self._keys if plant is self.network.solution else {}
        own = known.get(self._identity(figure))
        if own and not isinstance(self.document.written(own), list | Mapping):
            return self._own(own)
        first, _, rest = name.partition(".")
        if rest and first in STREAMS and is_case_key(name):
            return name
        if rest and isinstance(unit := self.network.units.get(first), Source):
            name = name if unit.find(rest) else f"{first}.out.{rest}"  # its stream has its name
        return f"given.{name}"

    def _is_assumed(self, at: str, name: str, figure: Figure) -> bool:
        unit = self.network.units.get(at.removeprefix("units."))
        has_default = isinstance(figure.default, int | float)  # and not a correlation
        return has_default and unit is not None and not unit.states(name, *figure.unless)

    @cached_property
    def _shared(self) -> set[str]:
        """The keys whose one value serves several units."""
        uses = Counter(self.network.flowsheet.stated_by.values())
        return {key for key, count in uses.items() if count > 1}

    def _own(self, key: str) -> str:
        own = period_key(self._period, key) if self._period else key
        return own if keys.get(self.document.data, own) is not None else key

    @cached_property
    def _keys(self) -> dict[object, str]:
        flowsheet = self.network.flowsheet
        given = flowsheet.given_to.items()
        return {self._identity(figure): flowsheet.stated_by[path] for path, figure in given}

    def _identity(self, figure: Figure) -> object:
        """The two ends of a stream have a variable each, but one place in the compiled plant."""
        system = self.network.solution.simulator.system
        for side, index in enumerate((system.x_index, system.p_index)):
            if figure.expr in index:
                return side, index[figure.expr]
        return id(figure.expr)


def title_of(network: Network, part: str) -> str:
    kind, _, name = part.partition(":")
    if kind == "unit":
        return short_name(network, name) or network.called(name)
    if kind != "stream":
        return "The whole plant"
    ends = network.source[name], network.destination[name]
    own = network.title(name)
    if not any(map(network.is_outside, ends)):
        start, end = (title_of(network, f"unit:{network.chests.get(u or '', u)}") for u in ends)
        own = f"{start} → {end}"
    return f"Stream {network.numbers[name]}: {own}"
