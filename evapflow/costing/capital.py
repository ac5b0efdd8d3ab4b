"""The installed cost of each piece of equipment."""

from typing import Any

from evapflow.costing.curves import Correlation, power
from evapflow.costing.items import CIRCULATION_PUMP, ITEMS, NOT_EQUIPMENT, Item, item_of, parts_of
from evapflow.costing.textbook_costs import TEXTBOOK_COSTS
from evapflow.errors import CaseError, suggest
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.properties.algebra import Expr
from evapflow.quantities import kinds
from evapflow.readers import keys
from evapflow.spec.economics import MONEY, Economics, Equipment
from evapflow.units import UNITS, Unit, type_name
from evapflow.units.figures import Check, Figure

Row = dict[str, Any]


class Estimate:
    """`rows` has the cost of each unit that can be priced, and `uncosted` names the others."""

    def __init__(self, flowsheet: Flowsheet, economics: Economics, cost_index: Expr) -> None:
        self.flowsheet, self.economics, self.cost_index = flowsheet, economics, cost_index
        self.rows: dict[str, Row] = {}
        self.uncosted: list[str] = []
        self.uses_textbooks = False
        self._notes: dict[str, list[str]] = {}
        self._check_names()
        for name, unit in flowsheet.units.items():
            labels = [name, type_name(unit)]
            self._add(unit, item_of(unit), labels)
            if self._entry(labels)[0].cost is None:  # a price for the unit is for all of it
                for part, item in parts_of(unit).items():
                    self._add(unit, item, [f"{name}.{part}"])
        flowsheet.notes += [f"{', '.join(names)}: {note}" for note, names in self._notes.items()]

    def _check_names(self) -> None:
        known = [*(item for item, _, _ in ITEMS.values()), CIRCULATION_PUMP, *UNITS]
        for name, unit in self.flowsheet.units.items():
            known += [name, *(f"{name}.{part}" for part in parts_of(unit))]
        for name in self.economics.equipment:
            if keys.match(name, known) is None:
                fault = f"There is no such item or unit. {suggest(name, known)}"
                raise CaseError(fault, f"economics.equipment.{name}")

    def _entry(self, labels: list[str]) -> tuple[Equipment, str | None]:
        """What the user lists under the first of these labels that is there, and as what."""
        listed = self.economics.equipment
        written = next(filter(None, (keys.match(label, listed) for label in labels)), None)
        return listed.get(written or "", Equipment()), written

    def _add(self, unit: Unit, item: Item, labels: list[str]) -> None:
        entry, written = self._entry([*labels, item.name])
        name, key = labels[0], f"economics.equipment.{written}"
        if entry.cost is not None:
            row: Row | None = self._by_own_law(name, item, entry, key)
        elif type_name(unit) in NOT_EQUIPMENT:
            if written:
                fault = "No correlation prices this alone. Give its cost, or name `evaporator`."
                raise CaseError(fault, key)
            return
        else:
            row = self._by_textbook(name, item, entry, key)
        if row is None:
            self.uncosted.append(name)
            return
        factor = 1 if entry.factor is None else self.flowsheet.inputs.given(entry.factor)
        cost = Figure(factor * row.pop("cost"), MONEY)
        self.rows[name] = {"item": item.name} | row | {"installed_cost": cost}

    def _by_own_law(self, name: str, item: Item, entry: Equipment, key: str) -> Row:
        given = self.flowsheet.inputs.given
        assert entry.cost is not None
        if entry.size is None or entry.exponent is None:
            return {"basis": "your price", "cost": given(entry.cost)}
        sizes = item.sizes.values()
        size = next((s for s in sizes if s.kind.unit == entry.size.kind.unit), None)
        if size is None:
            units = " or ".join(dict.fromkeys(s.kind.si for s in sizes))
            fix = f"Give a size in {units}." if units else "Give its cost alone."
            raise CaseError(f"{name} has no {entry.size.kind.name}. {fix}", f"{key}.size")
        cost = given(entry.cost) * power(size.expr / given(entry.size), given(entry.exponent))
        return {"basis": "your power law", "size": size, "cost": cost}

    def _by_textbook(self, name: str, item: Item, entry: Equipment, key: str) -> Row | None:
        family = entry.correlations or self.economics.correlations
        types = {} if family == "none" else _types(family, item)
        if not types:
            return None
        if entry.type is not None and keys.match(entry.type, types) is None:
            fault = f"No correlation prices this type. {suggest(entry.type, types)}"
            raise CaseError(fault, f"{key}.type")
        wanted = entry.type or item.type
        chosen = keys.match(wanted, types) or next(iter(types))
        correlation = types[chosen]
        if wanted and keys.fold(wanted) != chosen:
            fault = f"no correlation prices the {wanted} type"
            self._note(name, f"{fault}, so it is costed as {_words(chosen)}.")
        material = self._material(name, correlation, entry)
        size = item.sizes[correlation.measure]
        self._watch_range(name, item, size, correlation)
        self.uses_textbooks = True
        reading = size.kind.convert(size.expr, correlation.unit)
        cost = correlation.installed_cost(reading, material) * self.cost_index / correlation.index
        return {
            "basis": f"{correlation.source}, {_words(chosen)}, {_words(material)}",
            "size": size,
            "parallel_units": Figure(correlation.count(reading), kinds.NUMBER),
            "cost": cost,
        }

    def _material(self, name: str, correlation: Correlation, entry: Equipment) -> str:
        wanted = entry.material or self.economics.material
        if wanted in correlation.installed:
            return wanted
        base = next(iter(correlation.installed))
        if entry.factor is None:
            fault = f"{correlation.source} has no factor for {_words(wanted)}"
            self._note(name, f"{fault}, so it is costed in {_words(base)}. Give it a `factor`.")
        return base

    def _watch_range(self, name: str, item: Item, size: Figure, correlation: Correlation) -> None:
        ends = correlation.low, correlation.high
        low, high = (size.kind.read(end, correlation.unit) for end in ends)
        it, data = f"the {_words(item.name)}", f"the range of {correlation.source}'s costs"
        above_low = (size.expr - low) * size.expr / low  # an idle unit needs no warning
        for text, margin, limit in (
            (f"{it} is below {data}, so the six-tenths rule is used", above_low, low),
            (f"{it} is above {data}, so it is costed as parallel units", high - size.expr, high),
        ):
            unit = self.flowsheet.units[name.partition(".")[0]]
            self.flowsheet.warnings.append(Check(text, margin, size.expr, limit, size.kind, unit))

    def _note(self, name: str, note: str) -> None:
        self._notes.setdefault(note, []).append(name)


def _types(family: str, item: Item) -> dict[str, Correlation]:
    """The family's correlations for an item, then those of other books for the types it lacks."""
    types: dict[str, Correlation] = {}
    for book in (TEXTBOOK_COSTS[family], *TEXTBOOK_COSTS.values()):
        for name, correlation in book.get(item.priced_as, {}).items():
            if correlation.measure in item.sizes:
                types.setdefault(name, correlation)
    return types


def _words(name: str) -> str:
    return name.replace("_", " ")
