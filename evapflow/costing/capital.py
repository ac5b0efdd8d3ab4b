"""The installed cost of each piece of equipment."""

from collections.abc import Callable
from dataclasses import dataclass

from evapflow.costing.curves import Correlation, power
from evapflow.costing.textbook_costs import TEXTBOOK_COSTS
from evapflow.errors import CaseError, suggest, under_key
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.tables import Row
from evapflow.properties.algebra import Expr
from evapflow.quantities import kinds
from evapflow.quantities.values import Value
from evapflow.readers import keys
from evapflow.spec.economics import MONEY, Economics, Equipment
from evapflow.spec.fields import read_section
from evapflow.units import UNITS, type_name, type_names
from evapflow.units.costing import Costing
from evapflow.units.evaporators.tubes import CIRCULATION_PUMP
from evapflow.units.figures import Check, Figure

Price = tuple[Expr, Row]  # a cost, and the columns that explain it


@dataclass(frozen=True)
class Item:
    """A unit or a part of one. `name` is its key under `economics.equipment`."""

    name: str
    costing: Costing
    sizes: dict[str, Figure]
    type: str | None = None


class Estimate:
    """`rows` has the cost of each unit that can be priced, and `uncosted` names the others."""

    def __init__(self, flowsheet: Flowsheet, economics: Economics, cost_index: Expr) -> None:
        self.flowsheet, self.economics, self.cost_index = flowsheet, economics, cost_index
        self.rows: dict[str, Row] = {}
        self.total: Expr = 0
        self.uncosted: list[str] = []
        self.uses_textbooks = False
        self._notes: dict[str, list[str]] = {}
        for name, unit in flowsheet.units.items():
            if not isinstance(type(unit).costing, Costing):
                raise CaseError("Its class's `costing` must be a Costing(...).", f"units.{name}")
        self._check_names()
        for name, unit in flowsheet.units.items():
            labels, costing = [name, *type_names(unit)], type(unit).costing
            item = Item(costing.item or type_name(unit), costing, unit.cost_sizes(), unit.cost_type)
            self._add(item, labels)
            if self._entry(labels)[0].cost is None:  # a price for the unit is for all of it
                for part, (costing, sizes) in unit.cost_parts.items():
                    self._add(Item(costing.item or part, costing, sizes), [f"{name}.{part}"])
        flowsheet.notes += [f"{', '.join(names)}: {note}" for note, names in self._notes.items()]

    def _check_names(self) -> None:
        costings = [*(cls.costing for cls in UNITS.values()), CIRCULATION_PUMP]
        costings += [type(unit).costing for unit in self.flowsheet.units.values()]
        known = [c.item for c in costings if isinstance(c, Costing) and c.item] + list(UNITS)
        for name, unit in self.flowsheet.units.items():
            known += [name, *(f"{name}.{part}" for part in unit.cost_parts)]
        for name in self.economics.equipment:
            if keys.match(name, known) is None:
                fault = f"There is no such item or unit. {suggest(name, known)}"
                raise CaseError(fault, f"economics.equipment.{name}")

    def _entry(self, labels: list[str]) -> tuple[Equipment, str | None]:
        """What the user lists under the first of these labels that is there, and as what."""
        listed = self.economics.equipment
        written = next(filter(None, (keys.match(label, listed) for label in labels)), None)
        return listed.get(written or "", Equipment()), written

    def _add(self, item: Item, labels: list[str]) -> None:
        entry, written = self._entry([*labels, item.name])
        name, key, given = labels[0], f"economics.equipment.{written}", self.flowsheet.inputs.given
        if entry.cost is not None:
            price: Price | None = _by_law(name, item, entry, key, "your", given)
        elif (own := item.costing).cost is not None:
            with under_key(key := f"units.{name}.costing"):
                stated = {"cost": own.cost, "size": own.size, "exponent": own.exponent}
                law = read_section(Equipment, stated)
            price = _by_law(name, item, law, key, "the unit's own", float)
        elif item.costing.is_included:
            if written:
                fault = "No correlation prices this alone. Give its cost, or name `evaporator`."
                raise CaseError(fault, key)
            return
        else:
            price = self._by_textbook(name, item, entry, key)
        if price is None:
            self.uncosted.append(name)
            return
        cost, row = price
        cost = (1 if entry.factor is None else given(entry.factor)) * cost
        self.rows[name] = {"item": item.name, **row, "installed_cost": Figure(cost, MONEY)}
        self.total += cost

    def _by_textbook(self, name: str, item: Item, entry: Equipment, key: str) -> Price | None:
        family = entry.correlations or self.economics.correlations
        types = {} if family == "none" else _types(family, item)
        if not types and item.costing.priced_as and family != "none":
            priced = [each for book in TEXTBOOK_COSTS.values() for each in book]
            fault = f"No textbook prices it as '{item.costing.priced_as}' by any size that it has."
            raise CaseError(
                f"{fault} Choose from: {', '.join(dict.fromkeys(priced))}.", f"units.{name}"
            )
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
        self._check_range(name, item, size, correlation)
        self.uses_textbooks = True
        reading = size.expr / size.kind.read(1, correlation.unit)
        cost = correlation.installed_cost(reading, material) * self.cost_index / correlation.index
        basis = f"{correlation.source}, {_words(chosen)}, {_words(material)}"
        count = Figure(correlation.count(reading), kinds.NUMBER)
        return cost, {"basis": basis, "size": size, "parallel_units": count}

    def _material(self, name: str, correlation: Correlation, entry: Equipment) -> str:
        wanted = entry.material or self.economics.material
        if wanted in correlation.installed:
            return wanted
        base = next(iter(correlation.installed))
        if entry.factor is None:
            fault = f"{correlation.source} has no factor for {_words(wanted)}"
            self._note(name, f"{fault}, so it is costed in {_words(base)}. Give it a `factor`.")
        return base

    def _check_range(self, name: str, item: Item, size: Figure, correlation: Correlation) -> None:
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


def _by_law(
    name: str, item: Item, law: Equipment, key: str, whose: str, given: Callable[[Value], Expr]
) -> Price:
    assert law.cost is not None
    if law.size is None or law.exponent is None:
        return given(law.cost), {"basis": f"{whose} price"}
    sizes = item.sizes.values()
    size = next((s for s in sizes if s.kind.unit == law.size.kind.unit), None)
    if size is None:
        units = " or ".join(dict.fromkeys(s.kind.si for s in sizes))
        fix = f"Give a size in {units}." if units else "Give its cost alone."
        raise CaseError(f"{name} has no {law.size.kind.name}. {fix}", f"{key}.size")
    cost = given(law.cost) * power(size.expr / given(law.size), given(law.exponent))
    return cost, {"basis": f"{whose} power law", "size": size}


def _types(family: str, item: Item) -> dict[str, Correlation]:
    """The family's correlations for an item, then those of other books for the types it lacks."""
    types: dict[str, Correlation] = {}
    for book in (TEXTBOOK_COSTS[family], *TEXTBOOK_COSTS.values()):
        for name, correlation in book.get(item.costing.priced_as or item.name, {}).items():
            if correlation.measure in item.sizes:
                types.setdefault(name, correlation)
    return types


def _words(name: str) -> str:
    return name.replace("_", " ")
