"""The vocabulary of a unit: variables, figures, equations and checks."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, cast

from pyomo.core import Block, Component, Constraint, Expr_if, Var
from pyomo.core.base.var import VarData

from evapflow.errors import CaseError
from evapflow.properties.algebra import Expr
from evapflow.properties.liquor import Range
from evapflow.quantities.kinds import NUMBER, Kind, alternatives, measured_by
from evapflow.quantities.messages import Message, Sentence
from evapflow.readers import keys

if TYPE_CHECKING:

    class ScalarBlock:
        """What is used of Pyomo's. With an opaque base, any name on a port would pass a check."""

        name: str
        local_name: str
        _decl_order: list[tuple[Component, int]]

        def __init__(self, concrete: bool) -> None: ...
        def parent_block(self) -> Block: ...
        def add_component(self, name: str, component: Component) -> None: ...
        def component_objects(self, ctype: type, descend_into: bool) -> list[Component]: ...
else:
    from pyomo.core.base.block import ScalarBlock

# Added to the flows that weight an average, so that a stream with no flow still has a state.
TRACE = 1e-14  # kg/s


@dataclass(frozen=True, eq=False)
class Figure:
    """A named number of a plant. Any figure can be given, reported, limited or measured.

    `low` and `high` bound where the equations can be evaluated at all. What a real plant must
    obey is a requirement, so that the solver can step past it and show by how much it is missed.
    """

    expr: Expr
    kind: Kind
    low: float = -math.inf
    high: float = math.inf
    typical: float | None = None
    is_variable: bool = False
    default: Expr | None = None
    unless: tuple[str, ...] = ()
    is_inner: bool = False  # it serves the equations, and reports leave it out
    terms: tuple[Expr, Expr] | None = None  # of a quotient, which is given without dividing
    restates: "Figure | None" = None  # a volume flow restates a mass flow
    others: tuple["Figure", ...] = ()  # that restate it, where its own block does not
    ranges: tuple[Range, ...] = ()  # of the data that it rests on, if it is built on request

    def in_unit(self, unit: str) -> "Figure":
        """Itself, or the figure that restates it in the measure of a unit such as m³/h."""
        return self.in_kind(measured_by(unit, self.kind)) if unit else self

    def in_kind(self, kind: Kind) -> "Figure":
        if all(kind.name != other.name for other in alternatives(self.kind)):
            return self
        base = self.restates or self
        for figure in (base, *base.others):
            if figure.kind.name == kind.name:
                return figure if figure is base else replace(figure, restates=base)
        owner = base.expr.parent_block() if isinstance(base.expr, VarData) else None
        if isinstance(owner, FigureBlock) and (found := owner.restate(base, kind)):
            return replace(found, restates=base)
        fix = f"Use a unit such as {' or '.join(dict.fromkeys((base.kind.si, base.kind.us)))}."
        raise CaseError(f"This {base.kind.name} cannot be stated as a {kind.name}. {fix}")


@dataclass(frozen=True, eq=False)
class Check:
    """`margin` should not be negative; if it is, `text` says what that means.

    `value` and `limit` are the two figures that the message quotes.
    """

    text: Sentence
    margin: Expr
    value: Expr
    limit: Expr
    kind: Kind
    block: Block
    constraint: Constraint = None  # the inequality, where the check is a requirement
    is_range: bool = False  # whether it marks the end of some data

    @classmethod
    def of(cls, constraint: Constraint) -> "Check":
        """A plain Pyomo inequality as a requirement."""
        limit = constraint.upper if constraint.lower is None else constraint.lower
        text, block = f"{constraint.local_name} does not hold", constraint.parent_block()
        return cls(text, math.nan, constraint.body, limit, NUMBER, block, constraint)

    @property
    def is_strict(self) -> bool:
        """A throughput must be more than nothing: a plant at rest solves every balance."""
        return self.kind.positive and isinstance(self.limit, int | float) and self.limit == 0

    def message(self, value: float, limit: float) -> Message:
        template = "{} ({} against {})." if limit else "{} ({})."
        return Message(template, self.text, self.kind.of(value), self.kind.of(limit))


def variable(
    kind: Kind,
    typical: float | None = None,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    default: Expr | None = None,
    unless: tuple[str, ...] = (),
    is_inner: bool = False,
) -> Expr:
    """A new unknown. It equals `default` unless the user states it or one of `unless`."""
    typical = kind.typical if typical is None else typical
    bounds = None if low == -math.inf else low, None if high == math.inf else high
    var = Var(initialize=min(max(typical, low), high), bounds=bounds)
    # A block lists a Figure that is assigned to it, and keeps its expression under that name.
    return cast(Expr, Figure(var, kind, low, high, typical, True, default, unless, is_inner))


def figure(
    expr: Expr,
    kind: Kind,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    default: Expr | None = None,
    unless: tuple[str, ...] = (),
) -> Expr:
    """A name for an expression, or a second name for a variable. It adds no unknown."""
    return cast(Expr, Figure(expr, kind, low, high, default=default, unless=unless))


def ratio(numerator: Expr, denominator: Expr, beside: Expr = 0) -> Expr:
    """A quotient that is NaN (null in a result) where the denominator is as good as zero: against
    the numerator, or `beside` a larger figure of its own kind."""
    if isinstance(denominator, int | float):
        return numerator / denominator if denominator else math.nan
    vanishes = abs(denominator) <= 1e-9 * (abs(numerator) + beside)
    return Expr_if(IF=vanishes, THEN=math.nan, ELSE=numerator / denominator)


def quotient(numerator: Expr, denominator: Expr, kind: Kind, beside: Expr = 0) -> Figure:
    return Figure(ratio(numerator, denominator, beside), kind, terms=(numerator, denominator))


def equation(equality: Expr) -> Constraint:
    return Constraint(expr=equality)


Makers = dict[str, Callable[[], Figure]]


class FigureBlock(ScalarBlock):
    """A Pyomo block that lists its figures: `self.area = variable(AREA)` adds one."""

    def __init__(self) -> None:
        super().__init__(concrete=True)
        self.figures: dict[str, Figure] = {}
        self._requested: dict[str, Figure] = {}

    def __setattr__(self, name: str, value: object) -> None:
        if isinstance(value, Figure):
            self.figures[name], value = value, value.expr
        if isinstance(value, VarData) and value.parent_block() is not None:
            self.__dict__[name] = value  # a second name; Pyomo lets one block own a variable
        elif name in self.__dict__ or isinstance(value, Component):
            super().__setattr__(name, value)
        else:  # as Pyomo would after several calls, and most attributes are of this sort
            object.__setattr__(self, name, value)

    def all_figures(self) -> dict[str, Figure]:
        """Own figures, and those of the blocks inside under dotted names."""
        found = dict(self.figures)
        for block, _ in self._decl_order:  # ten times faster than `component_objects`
            if isinstance(block, FigureBlock):
                found |= {f"{block.local_name}.{n}": f for n, f in block.all_figures().items()}
        return found

    def on_request(self) -> Makers:
        """Figures that few plants need, and that are built only when they are named."""
        return {}

    def restate(self, own: Figure, kind: Kind) -> Figure | None:
        """One of its variables in another measure."""
        return None

    def find(self, name: str) -> Figure | None:
        """Any figure, under its name with or without the unit that result keys carry."""
        name = keys.fold(name)
        for known in (*self.figures, *(makers := self.on_request())):
            if name.startswith(keys.fold(known)) and name[len(known) :][:1] in ("", "_"):
                if known not in self.figures and known not in self._requested:
                    self._requested[known] = makers[known]()
                found = self.figures.get(known) or self._requested[known]
                if name[len(known) :] in ("", keys.fold(found.kind.suffix)):
                    return found
        first, _, rest = name.partition(".")
        for block in self.component_objects(Block, descend_into=False) if rest else ():
            if isinstance(block, FigureBlock) and keys.fold(block.local_name) == first:
                return block.find(rest)
        return None


def name_of(block: Block) -> str:
    """A block's path in its model, without the quotes that Pyomo puts around odd names."""
    parent = block.parent_block()
    own = str(block.parent_component()._name) if block.index() is None else block.local_name
    is_top = parent is None or parent.parent_block() is None or hasattr(parent, "is_period")
    return own if is_top else f"{name_of(parent)}.{own}"
