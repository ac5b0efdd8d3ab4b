"""Options side by side with the plant as it is."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isclose, isfinite, nan

from evapflow.errors import CaseError, SolveError
from evapflow.optimization.headline import Amounts, as_results, break_even, headline
from evapflow.quantities.kinds import FLOW, Amount, UnitSystem
from evapflow.quantities.messages import Message, Sentence
from evapflow.readers import keys
from evapflow.readers.plain import Json
from evapflow.report.basis import differences
from evapflow.report.content import Bars, Chart, Report, Sheet
from evapflow.report.reportable import Reportable
from evapflow.report.text import label
from evapflow.simulation.solution import Solution
from evapflow.simulation.solving import simulate
from evapflow.spec.document import Document
from evapflow.spec.economics import MONEY, YEARLY_COST, YEARS
from evapflow.spec.schema import FORMAT

SHOWN = ("evaporation", "steam", "power", "total_area", "co2", "capital_cost", "annual_cost")
SAME_DUTY = 0.01
PRICES = ("steam", "electricity", "cooling_water", "operating_hours", "cost_index")


@dataclass(frozen=True)
class Option:
    name: str
    document: Document
    solution: Solution

    def amounts(self, *names: str) -> Amounts:
        """Those that this plant has, by their keys in its result."""
        figures, values = self.solution.simulator.figures, self.solution.values
        return {key: Amount(values[key], figures[key].kind) for key in names if key in figures}

    @property
    def headline(self) -> Amounts:
        return self.amounts(*headline(self.solution.simulator.flowsheet))


class Comparison(Reportable):
    """Each later case against the first. One without `economics` takes the first's."""

    def __init__(self, documents: Sequence[Document]) -> None:
        if len(documents) < 2:
            raise CaseError("A comparison needs the plant as it is, and at least one option.")
        priced = [documents[0], *(_priced(document, documents[0]) for document in documents[1:])]
        self._options = list(map(_solved, _names(documents), priced))
        self._base = self._options[0]

    def to_dict(self) -> Json:
        options = [
            {"name": option.name, "summary": option.solution.summary()}
            | as_results(self._gains(option))
            for option in self._options
        ]
        return {"status": "solved", "format": FORMAT, "options": options, "warnings": self.warnings}

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._warnings()))

    def _warnings(self) -> Iterator[Sentence]:
        base = self._base
        if base.document.spec.economics is None:
            yield f"{base.name} has no `economics` section, so no saving is priced."
        for option in self._options[1:]:
            new, old = (FLOW.of(o.solution.values["summary.evaporation"]) for o in (option, base))
            if not isclose(new.value, old.value, rel_tol=SAME_DUTY):
                text = "{} evaporates {} and {} {}. The saving puts no value on the difference."
                yield Message(text, option.name, new, base.name, old)
            ours, theirs = (o.document.spec.economics for o in (option, base))
            prices = PRICES if ours and theirs else ()
            if differ := [n for n in prices if getattr(ours, n) != getattr(theirs, n)]:
                names = ", ".join(f"economics.{name}" for name in differ)
                yield f"{option.name} and {base.name} differ in {names}."
            if self._gains(option) and not (ours and ours.added_capital is not None):
                left_out = [_uncosted_units(o) for o in (option, base)]
                if added := [name for name in left_out[0] if name not in left_out[1]]:
                    yield f"{option.name}: its added capital leaves out {', '.join(added)}."
        for option in self._options:
            yield from (Message("{}: {}", option.name, w) for w in option.solution.warnings)

    def _gains(self, option: Option) -> Amounts:
        economics = option.document.spec.economics
        if option is self._base or economics is None or self._base.document.spec.economics is None:
            return {}
        old, new = self._base.solution.values, option.solution.values
        saving = old["costs.operating_cost"] - new["costs.operating_cost"]
        added = new["summary.capital_cost"] - old["summary.capital_cost"]
        added = added if economics.added_capital is None else float(economics.added_capital)
        # The charge is the yearly payment that repays 1, so its inverse discounts a yearly sum.
        charge = new["costs.annual_charge"]
        # What the option costs in a year, if its capital is the base's and what is added.
        ours, theirs = option.headline, self._base.headline
        yearly = theirs["summary.annual_cost"].value - saving + charge * added
        prices = break_even(theirs, ours | {"summary.annual_cost": Amount(yearly, YEARLY_COST)})
        return {
            "annual_savings": Amount(saving, YEARLY_COST),
            "added_capital": Amount(added, MONEY),
            "payback": Amount(max(added, 0) / saving if saving > 1e-6 else nan, YEARS),
            "net_present_value": Amount(saving / charge - added if charge else nan, MONEY),
        } | {f"break_even_{name}": price for name, price in prices.items()}

    def _report(self, system: UnitSystem) -> Report:
        specs = {option.name: option.document.spec for option in self._options}
        parts: list[Sheet | Chart] = [self._table(system), differences(specs)]
        gains = {option.name: self._gains(option) for option in self._options}
        npv = {name: each["net_present_value"].value for name, each in gains.items() if each}
        names = sorted((name for name in npv if isfinite(npv[name])), key=lambda name: -npv[name])
        answer = ["No option has a net present value above zero."] * bool(names)
        if names and (best := npv[names[0]]) > 0:
            answer = [f"{names[0]} has the greatest net present value, {MONEY.show(best)}."]
        if names:
            parts.append(Bars("Net present value", "USD", names, [npv[name] for name in names]))
        title = f"Options against {self._base.name}"
        return Report(title, answer, [*self._warnings()], parts, spec=self._base.document.spec)

    def _table(self, system: UnitSystem) -> Sheet:
        shown = (*(f"summary.{name}" for name in SHOWN), "costs.operating_cost")
        columns = [option.amounts(*shown) | self._gains(option) for option in self._options]
        kinds = {key: a.kind for column in columns for key, a in column.items() if a.result()}
        rows = [
            [
                kind.heading(label(key.rpartition(".")[2]), system),
                *(column[key].shown(system) if key in column else None for column in columns),
            ]
            for key, kind in kinds.items()
        ]
        return Sheet("Options", ["Figure", *(option.name for option in self._options)], rows)


def _priced(document: Document, base: Document) -> Document:
    economics = keys.get(base.data, "economics")
    if document.spec.economics is not None or economics is None:
        return document
    return document.with_values({"economics": keys.put(economics, "added_capital", None)})


def _names(documents: Sequence[Document]) -> list[str]:
    """Options are often copies of one file, `name` and all; the files' names tell them apart."""
    names = [d.path.stem if d.path else d.spec.name or "case" for d in documents]
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} {n}" for n, name in enumerate(names, 1)]


def _solved(name: str, document: Document) -> Option:
    try:
        return Option(name, document, simulate(document))
    except SolveError as error:
        raise SolveError(Message("{}: {}", name, error.message), error.status) from None


def _uncosted_units(option: Option) -> list[str]:
    flowsheet = option.solution.simulator.flowsheet
    return [name for name in flowsheet.tables["costs"]["uncosted"] if name in flowsheet.units]
