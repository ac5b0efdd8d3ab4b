"""A Pyomo model of units and arcs, and the names by which its numbers are known."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from pyomo.core import Block
from pyomo.network import Arc, Port

from evapflow.errors import CaseError, InputProblem, suggest
from evapflow.flowsheet.arcs import expand_arcs, forget_deleted_arcs, live_arcs
from evapflow.flowsheet.effect_tables import Effect, bodies_table, effect_row, group_effects
from evapflow.flowsheet.figure_names import figures_behind
from evapflow.flowsheet.inputs import Inputs
from evapflow.flowsheet.steam_mains import rate_steam_mains
from evapflow.flowsheet.tables import Row, Tables, Wall, sizes_table, summary_table
from evapflow.properties.algebra import Expr
from evapflow.properties.liquor import Liquor
from evapflow.properties.solvent import WATER_SOLVENT, Solvent
from evapflow.quantities.values import ATMOSPHERE
from evapflow.readers import keys
from evapflow.solver.components import Contents
from evapflow.spec.schema import CaseSpec
from evapflow.units import Unit, type_name
from evapflow.units.components import GROUPS, Components
from evapflow.units.figures import Check, Figure, name_of
from evapflow.units.ports import Matter, Stream, fluid_label
from evapflow.units.sources import Sink, Source


@dataclass(frozen=True)
class Line:
    """A stream and the units at its ends. None is the world outside the plant."""

    stream: Stream
    source: Unit | None
    destination: Unit | None

    @property
    def rate(self) -> Expr:
        """Its flow, or its duty if it is heat."""
        return self.stream.figures["flow" if isinstance(self.stream, Matter) else "duty"].expr

    @property
    def enters(self) -> bool:
        return self.source is None or isinstance(self.source, Source)

    @property
    def leaves(self) -> bool:
        return self.destination is None or isinstance(self.destination, Sink)


class Flowsheet:
    """`tables` has the shape of a result, with a Figure wherever the result has a number.

    A layer such as costing adds its own figures there, and its warnings to `warnings`, before
    the flowsheet is compiled.
    """

    def __init__(self, model: Block, inputs: Inputs | None = None, ambient: float = ATMOSPHERE):
        self.model, self.ambient = model, ambient
        self.name = "Evaporator plant"
        self.spec: CaseSpec | None = None  # these two are absent from a model made by hand
        self.liquor: Liquor | None = None
        self.inputs = inputs or Inputs(model)
        self.stated_by: dict[str, str] = {}  # the case key behind each entry of `model.stated`
        self.given_to: dict[str, Figure] = {}  # the figures among those that equal their input
        self.restated: dict[str, Figure] = {}  # and those that it gives in another measure
        self.pending: dict[str, tuple[object, str]] = {}  # figures to give: each value and its key
        self.doubts: list[str] = []  # of how the case was read; these are among the notes too
        self.could_give: dict[str, str] = {}
        self.periods: dict[str, Flowsheet] = {}  # only a `Year` has any
        contents = Contents(model)
        blocks = contents.active(Block)
        self.units: dict[str, Unit] = {name_of(b): b for b in blocks if isinstance(b, Unit)}
        forget_deleted_arcs(contents.anywhere(Port))
        self.lines = self._trace_lines(live_arcs(contents))
        self.components = next((k.stream.carried for k in self.lines.values()), Components())
        rate_steam_mains(self.units.values())
        expand_arcs(contents)
        self.requirements: list[Check] = [c for u in self.units.values() for c in u.requirements]
        self.warnings: list[Check] = [c for u in self.units.values() for c in u.warnings]
        self.sources = list(dict.fromkeys(s for u in self.units.values() for s in u.sources))
        # Warnings that hold whatever the answer.
        self.notes = list(dict.fromkeys(n for u in self.units.values() for n in u.notes))

    @property
    def plants(self) -> list["Flowsheet"]:
        """The plant as it runs in each period, or else itself."""
        return list(self.periods.values()) or [self]

    def solvent_at(self, key: str) -> Solvent:
        """That of the vapor whose pressure a key gives."""
        return WATER_SOLVENT if self.liquor is None or "steam" in key else self.liquor.solvent

    @contextmanager
    def taking_warnings(self, *units: Unit) -> Iterator[None]:
        """Warnings that these units gain inside the block become the flowsheet's too."""
        known = [len(unit.warnings) for unit in units]
        yield
        for unit, count in zip(units, known, strict=True):
            self.warnings += unit.warnings[count:]

    def _trace_lines(self, live: list[Arc]) -> dict[str, Line]:
        arcs: dict[int, Arc] = {}
        for arc in live:
            for port in (arc.source, arc.destination):
                if arcs.setdefault(id(port), arc) is not arc:
                    fix = "Join them with a mixer, or divide one with a splitter."
                    if not arcs[id(port)].active:  # as all are, once expanded
                        fix += f" To replace {arcs[id(port)].name}, delete it from the model."
                    raise CaseError(f"{port.parent_block().name} has two streams. {fix}")
        lines, problems = {}, []
        for name, unit in self.units.items():
            for port, inlet in unit.inlets.items():
                if id(inlet.port) not in arcs:
                    fault = f"Nothing enters its inlet '{port}'. Add a stream to {name}.{port}."
                    problems.append(InputProblem(fault, f"units.{name}"))
            for port, supply in unit.supplies.items():
                lines[f"{name}.{port}"] = Line(supply, None, unit)
            for port, outlet in unit.outlets.items():
                arc = arcs.get(id(outlet.port))
                onward = None if arc is None else arc.destination.parent_block().parent_block()
                if onward is None and not isinstance(outlet, Matter):
                    fault = f"Its heat goes nowhere. Add a stream from {name}.{port} to a body."
                    problems.append(InputProblem(fault, f"units.{name}"))
                label = name if isinstance(unit, Source) else f"{name}.{port}"
                label = name_of(onward) if isinstance(onward, Sink) else label
                label = (arc is not None and arc.doc) or label
                if label in lines:
                    problems.append(InputProblem("Two streams have this name.", f"streams.{label}"))
                lines[label] = Line(outlet, unit, onward)
        if problems:
            raise CaseError(problems)
        return lines

    @cached_property
    def walls(self) -> list[Wall]:
        heat = (line for line in self.lines.values() if not isinstance(line.stream, Matter))
        ends = ((line.source, line.destination) for line in heat)
        return [(one, other) for one, other in ends if one is not None and other is not None]

    @cached_property
    def effects(self) -> list[Effect]:
        return group_effects(list(self.units.values()), self.walls)

    @cached_property
    def tables(self) -> Tables:
        effects = list(map(effect_row, self.effects))
        tables: Tables = {
            "summary": summary_table(list(self.units.values()), effects),
            "effects": effects,
            "bodies": bodies_table(self.effects),
            "sizes": sizes_table(self.walls),
            "streams": {name: _stream_row(line) for name, line in self.lines.items()},
            "units": {n: {"type": type_name(u), **u.figures} for n, u in self.units.items()},
        }
        if not tables["sizes"]:
            del tables["sizes"]
        return tables

    def figure(self, key: str) -> Figure:
        """The figure with a name such as `feed.flow`, `effects.2.area_m2`, `steam` or `train.U`."""
        found = self.figures(key)
        if len(found) > 1:
            raise CaseError(f"'{key}' names several values. Name one, as '{next(iter(found))}'.")
        return next(iter(found.values()))

    def figures(self, key: str) -> dict[str, Figure]:
        """As `figure`, but `effects.temperature` names that of every effect."""
        if found := self._named(key):
            return found
        for name in figures_behind(key, self.spec):
            if len(found := self._named(name)) == 1:
                return dict.fromkeys([key], *found.values())
        raise CaseError(f"There is no value named '{key}'. {suggest(key, self.names())}")

    def _named(self, key: str) -> dict[str, Figure]:
        folded = keys.fold(key)
        first, _, rest = folded.removeprefix("units.").partition(".")
        if (unit := keys.match(first, self.units)) and (own := self.units[unit].find(rest)):
            return {key: own}
        if given := keys.match(folded, self.inputs.figures):
            return {key: self.inputs.figures[given]}
        spelled = _spellings(flatten_figures(self.tables))
        for name in (folded, f"summary.{folded}"):
            if name in spelled:
                return {key: spelled[name]}
        name, figure = _in_stream(folded.removeprefix("streams."))
        if (line := keys.match(name, self.lines)) and (own := self.lines[line].stream.find(figure)):
            return {key: own}
        counts = {"effects": len(self.effects), "bodies": len(self.tables["bodies"])}
        each = [f"{first}.{n + 1}.{rest}" for n in range(counts.get(first, 0))]
        return {name: spelled[name] for name in each} if spelled.keys() >= set(each) else {}

    def names(self) -> list[str]:
        named = flatten_figures(self.tables)
        known = [name.removeprefix("summary.").removeprefix("units.") for name in named]
        return [*known, *self.inputs.figures]

    def in_each_period(self, figures: dict[str, Figure]) -> dict[str, Figure]:
        """With a mean over the year replaced by the figure of each period."""
        return figures

    def in_each_body(self, figures: dict[str, Figure]) -> dict[str, Figure]:
        """With the state of an effect of several bodies replaced by that of each body. Amounts,
        such as its area, stay the effect's totals."""
        found: dict[str, Figure] = {}
        for name, figure in figures.items():
            each = {
                f"{name_of(one.body)} ({name})": one.row[column]
                for effect, row in zip(self.effects, self.tables["effects"], strict=True)
                for column, own in row.items()
                if own is figure and len(effect) > 1 and keys.fold(name).startswith("effects.")
                for one in effect
            }
            found |= each if each and not figure.kind.extensive else {name: figure}
        return found


def _in_stream(key: str) -> tuple[str, str]:
    """A stream's name, and that of its figure. Either may have a dot."""
    name, _, figure = key.rpartition(".")
    stream, _, group = name.rpartition(".")
    return (stream, f"{group}.{figure}") if group in GROUPS else (name, figure)


def flatten_figures(table: object, key: str = "") -> dict[str, Figure]:
    """Every figure in nested tables, by dotted key."""
    if isinstance(table, Figure):
        return {key: table}
    found: dict[str, Figure] = {}
    if isinstance(table, dict | list):
        for name, item in table.items() if isinstance(table, dict) else enumerate(table, 1):
            found |= flatten_figures(item, keys.join(key, name))
    return found


def _spellings(figures: dict[str, Figure]) -> dict[str, Figure]:
    """Each figure under its folded name, with and without the unit that result keys carry."""
    return {
        keys.fold(name + suffix): figure
        for name, figure in figures.items()
        for suffix in ("", figure.kind.suffix)
    }


def _stream_row(line: Line) -> Row:
    ends = {"from": line.source, "to": line.destination}
    row: Row = {"fluid": fluid_label(line.stream.fluid)}
    row |= {end: None if unit is None else name_of(unit) for end, unit in ends.items()}
    shown = line.stream.figures if isinstance(line.stream, Matter) else ("duty", "temperature")
    figures = ((name, line.stream.figures[name]) for name in shown)
    return row | {name: figure for name, figure in figures if not figure.is_inner}
