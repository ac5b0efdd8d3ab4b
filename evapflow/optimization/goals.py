"""What a study asks for: results to improve, and limits to keep."""

from dataclasses import dataclass, replace

from evapflow.errors import CaseError, at_key
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.tables import is_null
from evapflow.optimization.headline import headline
from evapflow.quantities import kinds
from evapflow.quantities.values import kind_of, read_quantity
from evapflow.readers import keys
from evapflow.spec.money import MONEY, YEARLY_COST
from evapflow.spec.optimize import Optimize, Span
from evapflow.spec.schema import CaseSpec
from evapflow.units import Exchanger, FlashStage, Heater, Unit
from evapflow.units.experience import is_given
from evapflow.units.figures import Figure

# Where nothing pays for area, the best plant has no driving force left and no end to its area.
LEAST_DRIVING_FORCE = 0.1  # K
_COSTS = ("annual_cost", "capital_cost", "evaporation_cost", "costs")


@dataclass(frozen=True)
class Goal:
    """A result, and `sign` 1 to minimize it or -1 to maximize it. `where` is the case's key."""

    key: str
    sign: int
    where: str

    def figure(self, flowsheet: Flowsheet) -> Figure:
        found = figures_at(flowsheet, self.key, self.where)
        if len(found) > 1:
            fault = f"'{self.key}' names several values. Name one, as '{next(iter(found))}'."
            raise CaseError(fault, self.where)
        if is_null((figure := next(iter(found.values()))).expr):
            raise CaseError(f"'{self.key}' has no value in this plant. Give a U.", self.where)
        return figure


@dataclass(frozen=True)
class Aim:
    """The goal to reach within `limits`; two goals for a front. `watched` are only recorded."""

    goals: tuple[Goal, ...]
    limits: dict[str, Span]
    watched: tuple[Goal, ...] = ()
    needs_all_limits: bool = False


@dataclass(frozen=True)
class Limit:
    """One side of a limit on some figures: `sign` is 1 for a max and -1 for a min."""

    key: str
    figures: dict[str, Figure]
    sign: int
    value: float
    is_users: bool = True

    @property
    def kind(self) -> kinds.Kind:
        return next(iter(self.figures.values())).kind

    @property
    def scale(self) -> float:
        """What a miss is measured against."""
        is_temperature = self.kind.unit == kinds.TEMPERATURE.unit
        return 100 if is_temperature else abs(self.value) or self.kind.typical


def aim_of(study: Optimize, spec: CaseSpec) -> Aim:
    """The two results of a front are watched. Without costs, its first is the goal by default."""
    traded = tuple(
        Goal(key, sign, f"optimize.pareto.{sense}")
        for sense, sign in (("minimize", 1), ("maximize", -1))
        for key in getattr(study.pareto, sense, [])
    )
    if study.maximize:
        goal = Goal(study.maximize, -1, "optimize.maximize")
    elif traded and not (study.minimize or spec.economics):
        goal = traded[0]
    elif spec.values_product and not study.minimize:
        goal = Goal("annual_profit", -1, "optimize")
    else:
        goal = Goal(study.minimize or "annual_cost", 1, "optimize.minimize")
    return Aim((goal,), study.limits, traded)


def watched_in(flowsheet: Flowsheet, aim: Aim) -> dict[str, Figure]:
    """What is recorded of every candidate: the goals under their keys, and the headline figures."""
    goals = {goal.key: goal.figure(flowsheet) for goal in (*aim.goals, *aim.watched)}
    return goals | headline(flowsheet)


def limits_of(flowsheet: Flowsheet, aim: Aim) -> list[Limit]:
    """A limit on what a structure lacks, such as its fifth effect, does not bind it."""
    limits, faults = [], []
    for key, span in aim.limits.items():
        where = f"optimize.limits.{key}"
        try:
            figures = figures_at(flowsheet, key, where)
        except CaseError as error:
            faults += error.problems
            continue
        for limit in sides(key, figures, span, flowsheet.ambient, where):
            # Liquor thickens from body to body, so the least solids is asked of what leaves.
            is_solids = next(iter(figures.values())).kind.name == kinds.SOLIDS.name
            each = flowsheet.in_each_period(figures)
            each = each if is_solids and limit.sign < 0 else flowsheet.in_each_body(each)
            with at_key(where):
                each = {name: figure.in_kind(limit.kind) for name, figure in each.items()}
            limits.append(replace(limit, figures=each))
    if faults and aim.needs_all_limits:
        raise CaseError(faults)
    return limits


def sides(
    key: str, figures: dict[str, Figure], span: Span, ambient: float, where: str
) -> list[Limit]:
    kind = next(iter(figures.values())).kind
    limits = []
    for raw, sign, at in ((span.min, -1, f"{where}.min"), (span.max, 1, f"{where}.max")):
        if raw is not None:
            value = read_quantity(_bare(raw, kind), kind_of(raw, kind), ambient, at)
            with at_key(at):
                measured = {name: own.in_kind(value.kind) for name, own in figures.items()}
            limits.append(Limit(key, measured, sign, float(value)))
    if len({limit.kind for limit in limits}) < len(limits) and limits[0].value > limits[1].value:
        raise CaseError("Its min is above its max. Swap them.", where)
    return limits


def _bare(raw: object, kind: kinds.Kind) -> object:
    """Money has one unit, so it may be left off."""
    is_bare = str(raw).strip()[-1:].isdigit() and not str(raw).startswith("$")
    is_sum = kind.name in (MONEY.name, YEARLY_COST.name)
    return f"{raw} {kind.unit}" if is_bare and is_sum else raw


def driving_force_floor(flowsheet: Flowsheet) -> list[Limit]:
    """A log mean stays above the floor long after one end has closed, so the ends count too."""
    figures = {
        f"{name}.{gap}": unit.figures[gap]
        for name, unit in flowsheet.units.items()
        for gap in ("driving_force", "approach")
        if gap in unit.figures and (gap == "driving_force" or _has_free_approach(unit))
    }
    return [Limit("driving_force", figures, -1, LEAST_DRIVING_FORCE, False)] if figures else []


def _has_free_approach(unit: Unit) -> bool:
    return isinstance(unit, Exchanger | Heater | FlashStage) and not is_given(unit, "approach")


def figures_at(flowsheet: Flowsheet, key: str, where: str) -> dict[str, Figure]:
    try:
        return flowsheet.figures(key)
    except CaseError as error:
        is_cost = keys.fold(key.partition(".")[0]) in _COSTS
        if is_cost and "costs" not in flowsheet.tables:
            fix = "Add one, or name another result, such as steam or total_area."
            raise CaseError(f"'{key}' needs an `economics` section. {fix}", where) from None
        if keys.fold(key).removeprefix("summary.") in ("revenue", "annual_profit"):
            fault = f"'{key}' needs the product's value. Give economics.product."
            raise CaseError(fault, where) from None
        raise CaseError(error.problems[0].message, where) from None
