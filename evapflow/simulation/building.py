"""The one place where a case becomes a flowsheet, so that every study sees the same model."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from evapflow.costing.annual import add_costs
from evapflow.errors import CaseError, suggest
from evapflow.flowsheet.assemble import assemble
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.given import give_figures
from evapflow.flowsheet.input_keys import case_key, train_key
from evapflow.flowsheet.year import Year
from evapflow.garbage import collection_paused
from evapflow.readers import keys
from evapflow.simulation.by_count import other_readings
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.year_simulator import YearSimulator
from evapflow.solver.interrupts import interruptible
from evapflow.solver.system import excess_equations
from evapflow.spec.document import Document
from evapflow.spec.period_cases import (
    doubts_of_hours,
    faults_in_period,
    in_period,
    overridden,
    without_periods,
)
from evapflow.spec.periods import HOURS, period_key, split_period
from evapflow.spec.schema import is_case_key
from evapflow.spec.train import BY_EFFECT
from evapflow.units import Calandria, WaterCalandria

T = TypeVar("T")


@interruptible()
@collection_paused()
def build_flowsheet(document: Document, varied: Iterable[str] = ()) -> Flowsheet:
    """`varied` are the keys that an optimizer is to move, which matters only to periods."""
    with document.locating():
        flowsheet = _built(document, varied)
        readings = list(other_readings(document, flowsheet.plants[0]))
        if readings and excess_equations(flowsheet.model) > 0:
            others = (_built(document.with_values(changes), varied) for changes in readings)
            return next((one for one in others if not excess_equations(one.model)), flowsheet)
        return flowsheet


def _built(document: Document, varied: Iterable[str]) -> Flowsheet:
    flowsheet = _year_of(document) if document.spec.periods else assemble(document.spec)
    if document.spec.economics is not None:
        add_costs(flowsheet)
    for plant in flowsheet.plants:
        give_figures(plant)
    if isinstance(flowsheet, Year):
        flowsheet.join(varied)
    return flowsheet


def _year_of(document: Document) -> Year:
    base, plants, changed = without_periods(document), {}, {}
    for name, period in document.spec.periods.items():
        with faults_in_period(name, period.changes):
            changes = in_case_keys(base, period.changes)
            plants[name] = assemble(in_period(document, name, changes).spec)
        changed[name] = list(changes)
    year = Year(document.spec, plants, changed)
    year.notes += doubts_of_hours(document.spec) + overridden(document, changed)
    return year


def simulator_of(flowsheet: Flowsheet) -> Simulator:
    return YearSimulator(flowsheet) if isinstance(flowsheet, Year) else Simulator(flowsheet)


@collection_paused()
def compile_case(document: Document) -> Simulator:
    flowsheet = build_flowsheet(document)
    with document.locating():
        return simulator_of(flowsheet)


def surfaces_left_blank(document: Document, flowsheet: Flowsheet) -> list[str]:
    """The key for the U of each calandria under `units` of whose size the case says nothing."""
    return [
        f"units.{name}.U"
        for name, unit in flowsheet.units.items()
        if isinstance(unit, Calandria | WaterCalandria) and not unit.is_sized
        if keys.match("type", own := document.spec.units.get(name, {})) and "sized" not in own
    ]


def key_in(document: Document, key: str) -> str:
    """The case's own key for any name of a given value. Only another name needs the model."""
    period, rest = split_period(key)
    if period is not None:
        return key if keys.fold(rest) == HOURS else period_key(period, key_in(document, rest))
    if is_case_key(key):
        return key
    try:
        plant = without_periods(document) if keys.get(document.data, "periods") else document
        found = case_key(build_flowsheet(plant), key)
    except CaseError:
        has_last = keys.get(document.data, "train.last_effect")
        found = train_key(key, has_last and keys.get(document.data, "train.effects"))
    if keys.fold(found).startswith("effects."):
        hint = suggest(key.rpartition(".")[2], BY_EFFECT)
        raise CaseError(f"This is not a value that the case can give an effect. {hint}", key)
    return found


def with_values(document: Document, values: Mapping[str, object]) -> Document:
    """The case with some values set, under any of their names."""
    return document.with_values(in_case_keys(document, values))


def in_case_keys(document: Document, values: Mapping[str, T]) -> dict[str, T]:
    """Names are those of the plant with its new number of effects, if that is among the values."""
    count = values.get(keys.match("train.effects", values) or "")
    if isinstance(count, int | str):
        document = document.with_values({"train.effects": count})
    names: dict[str, str] = {}
    for name in values:
        if (other := names.setdefault(key_in(document, str(name)), name)) != name:
            raise CaseError(f"This is the same value as {other}. Keep one.", name)
    return {key: values[name] for key, name in names.items()}
