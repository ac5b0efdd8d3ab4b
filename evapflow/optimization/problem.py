"""One structure's continuous design problem, compiled once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial

import casadi as ca
import numpy as np
from pyomo.common.modeling import unique_component_name
from pyomo.core import Block, Param
from pyomo.core.base.param import ParamData

from evapflow.errors import CaseError
from evapflow.flowsheet.year import Year
from evapflow.garbage import collection_paused
from evapflow.optimization import decision_variables as decisions
from evapflow.optimization import goals as asked
from evapflow.optimization.decision_variables import (
    AREA,
    DecisionVariable,
)
from evapflow.optimization.epigraph import Epigraph
from evapflow.optimization.goals import Aim, Limit
from evapflow.optimization.price_slopes import places_of_prices
from evapflow.optimization.routing import Routing, liquor_arcs
from evapflow.optimization.structures import Structure
from evapflow.properties.algebra import rounding_corners
from evapflow.quantities.kinds import Kind
from evapflow.readers import keys
from evapflow.simulation.building import build_flowsheet, simulator_of
from evapflow.solver.ipopt import Ipopt, Optimum
from evapflow.solver.kernel import Kernel, Vector
from evapflow.solver.reduced import ReducedSqp
from evapflow.solver.system import Evaluator, System
from evapflow.spec.periods import period_key, split_period
from evapflow.units import SplitRange
from evapflow.units.figures import Figure

# The price of missing a limit by its own size, with the objective at 1. It is far above what
# any limit's multiplier, so a limit is missed only if it cannot be met, and then by the least.
PENALTY = 1e4
MET = 1e-6  # a limit missed by less than this fraction of itself is met


class DesignProblem:
    """Minimizes the first of `goals` over `variables`, within `limits`.

    Weights, limits and the liquor's order are parameters, at the places in p that the `_at`
    attributes hold. Each limit has a shortfall, which the optimizers vary along with the variables.
    With a second goal, the last limit is a cap on it, to trace a front with.
    """

    @collection_paused()
    def __init__(self, structure: Structure, aim: Aim) -> None:
        self.structure, self.aim, self.goals = structure, aim, aim.goals
        area = keys.match(AREA, structure.ranges)
        # Areas are either all inputs, or multiples of one that is solved for. The rest of the
        # case tells which: only one of the two leaves as many equations as unknowns.
        ways = [area, None] if _solves_area(structure) else [None, area]
        self._build(ways[0])
        if area and not self.system.is_square:
            with suppress(CaseError):
                self._build(ways[1])
            if not self.system.is_square:
                self._build(ways[0])  # to tell of the fault in the user's own terms
        with self.document.locating():
            self.square = self.simulator.square

    def _build(self, solved_area: str | None) -> None:
        structure = self.structure
        with structure.document.locating():
            self.document = decisions.with_starts(
                structure.document, structure.ranges, bool(solved_area)
            )
            block = Block(concrete=True)
            block.rounding = Param(initialize=0.0, mutable=True)
            with rounding_corners(block.rounding):
                self.flowsheet = flowsheet = build_flowsheet(self.document, structure.ranges)
            flowsheet.model.add_component(unique_component_name(flowsheet.model, "design"), block)
            self.solved_area = solved_area
            self.figures = [goal.figure(flowsheet) for goal in self.goals]
            self.limits = asked.limits_of(flowsheet, self.aim)
            self.watched = asked.watched_in(flowsheet, self.aim)
            self._add_decision_variables(block)
        self._add_objective(block)
        arcs = liquor_arcs(flowsheet) if structure.any_order and not flowsheet.periods else None
        self.routing = Routing(arcs, block) if arcs else None
        with self.document.locating():
            self.simulator = simulator_of(flowsheet)
        self.system = self.simulator.system
        self._find_parameters(block)

    def _add_decision_variables(self, block: Block) -> None:
        """`shown` has the figures that tell the value chosen for each varied key."""
        flowsheet = self.flowsheet
        self.variables: list[DecisionVariable] = []
        self.shown: dict[str, dict[str, Figure]] = {}
        for key, span in self.structure.ranges.items():
            if key == self.solved_area:
                self.variables += decisions.share_areas(flowsheet, block)
                rows = enumerate(flowsheet.plants[0].tables["effects"][: self.structure.effects], 1)
                self.shown[key] = {f"{AREA}.{n}": row["area"] for n, row in rows}
                where = f"optimize.vary.{key}"
                self.limits += asked.sides(key, self.shown[key], span, flowsheet.ambient, where)
            else:
                variables = decisions.decision_variables_of(flowsheet, key, span)
                self.variables += variables
                for own in variables:
                    period = split_period(own.key)[0]
                    name = period_key(period, split_period(key)[1]) if period else key
                    self.shown.setdefault(name, {})[own.key] = Figure(own.parameter, own.kind)
        if self.variables:
            self.limits += asked.driving_force_floor(flowsheet)

    def _add_objective(self, block: Block) -> None:
        for goal, figure in zip(self.goals[1:], self.figures[1:], strict=True):
            self.limits.append(Limit(goal.key, {goal.key: figure}, goal.sign, 0.0, False))

        def parameters(values: Sequence[float]) -> Param:
            return Param(range(len(values)), initialize=dict(enumerate(values)), mutable=True)

        block.weight = parameters([goal.sign * (n == 0) for n, goal in enumerate(self.goals)])
        block.size = Param(initialize=1.0, mutable=True)
        block.shortfall = parameters([0.0] * len(self.limits))
        block.limit = parameters([limit.value for limit in self.limits])
        block.scale = parameters([limit.scale for limit in self.limits])
        self._weighted = sum(block.weight[n] * f.expr for n, f in enumerate(self.figures))
        self._objective = self._weighted / block.size
        self._objective += sum(PENALTY * (t + t**2 / 2) for t in block.shortfall.values())
        # One row for each figure of each limit: the limit's number, and the figure's name.
        self.rows = [(n, name) for n, limit in enumerate(self.limits) for name in limit.figures]
        self.limit_of = np.array([n for n, _ in self.rows], dtype=int)
        self._limited, self._misses, self._margins = [], [], []
        for n, name in self.rows:
            self._limited.append(value := self.limits[n].figures[name].expr)
            miss = self.limits[n].sign * (value - block.limit[n]) / block.scale[n]
            self._misses.append(miss)
            self._margins.append(block.shortfall[n] - miss)

    def _find_parameters(self, block: Block) -> None:
        def at(parameters: Iterable[ParamData]) -> list[int]:
            return [self.system.p_index[parameter] for parameter in parameters]

        corners = (u for u in self.flowsheet.units.values() if isinstance(u, SplitRange))
        self.softness_at = at(unit.softness for unit in corners)
        self.decisions_at = at(variable.parameter for variable in self.variables)
        self.weights_at = at(block.weight.values())
        self.shortfalls_at = at(block.shortfall.values())
        self.limits_at, self.scales_at = at(block.limit.values()), at(block.scale.values())
        self.size_at, self.rounding_at = at([block.size, block.rounding])
        self.low = np.array([v.low for v in self.variables] + [0.0] * len(self.limits))
        self.high = np.array([v.high for v in self.variables] + [np.inf] * len(self.limits))
        self.p = self.with_decisions(self.simulator.p, self.simulator.p[self.decisions_at])
        feed = self.flowsheet.tables["summary"]["feed"].expr
        self._evaluate_size = self.system.evaluator([self._weighted, feed])
        self._requirements = Kernel([self.system.x, self.system.p], [ca.densify(self.system.g)])
        self._evaluate_misses = self.system.evaluator(self._misses)
        if self.routing:
            self.routing.find_in(self.system)

    def with_decisions(self, p: Vector, settings: Vector) -> Vector:
        p, count = p.copy(), len(self.variables)
        p[self.decisions_at] = np.clip(settings, self.low[:count], self.high[:count])
        return p

    def shortfalls(self, x: Vector, p: Vector) -> Vector:
        """By how much each limit is missed at its worst, as a fraction of the limit."""
        worst = np.zeros(len(self.limits))
        np.fmax.at(worst, self.limit_of, self._evaluate_misses(x, p))
        return worst

    def is_inside(self, x: Vector, p: Vector) -> bool:
        """Whether the plant's requirements hold with none of the slack that a solve allows."""
        return bool((self._requirements(x, p)[0] > -1e-12).all())

    def rank(self, x: Vector, p: Vector) -> tuple[float, float]:
        """Less is better: first keep the limits, then improve the goal."""
        return self.shortfalls(x, p).sum(), self._evaluate_size(x, p)[0]

    def rounded(self, x: Vector, p: Vector, fraction: float) -> Vector:
        """`p` with every corner of the model rounded over a fraction of its size."""
        p, flow = p.copy(), abs(self._evaluate_size(x, p)[1]) or 1.0
        p[self.rounding_at] = fraction
        p[self.softness_at] = self.p[self.softness_at] + fraction * flow
        return p

    def started(self, x: Vector, p: Vector) -> Vector:
        """`p` with the objective scaled to 1 at x, and the shortfalls that x needs."""
        p, size = p.copy(), abs(self._evaluate_size(x, p)[0])
        usual = self.figures[0].kind.typical * np.abs(p[self.weights_at]).max()
        p[self.size_at] = size if size > 1e-8 * usual else usual
        p[self.shortfalls_at] = self.shortfalls(x, p)
        return p

    def by_ipopt(self, x: Vector, p: Vector) -> Optimum:
        if not self._epigraph:
            return self._ipopt.solve(x, p, self.low, self.high)
        found = self._epigraph.solve(self._ipopt.solve, x, p, self.low, self.high)
        # IPOPT may swing across several periods' corners, which the SQP's trust radius stops.
        if not found.converged:
            found = self._epigraph.solve(self._sqp.solve, x, p, self.low, self.high)
        return found

    def by_sqp(self, x: Vector, p: Vector) -> Optimum:
        """For a year it takes longer to compile than IPOPT does to solve, so it comes second."""
        return self.by_ipopt(x, p) if self._epigraph else self._sqp.solve(x, p, self.low, self.high)

    def by_next_step(self, x: Vector, p: Vector, last: Optimum) -> Optimum:
        """From a start very near the `last` optimum: the quick way, and then the surer one."""
        if not self._epigraph:
            found = self.by_sqp(x, p)
        else:
            warm = partial(self._ipopt.solve, duals=last.duals)
            found = self._epigraph.solve(warm, x, p, self.low, self.high)
        return found if found.converged else self.by_ipopt(x, p)

    @cached_property
    def _epigraph(self) -> Epigraph | None:
        year = self.flowsheet
        return Epigraph(year.peaks, self.system, self._rows) if isinstance(year, Year) else None

    @cached_property
    def _rows(self) -> list[ca.SX]:
        return [ca.SX(self.system.translate(e)) for e in (self._objective, *self._margins)]

    @cached_property
    def _ipopt(self) -> Ipopt:
        # Its usual slack on inequalities is more than the check of an answer allows.
        options = {"ipopt.bound_relax_factor": 1e-10, "ipopt.expect_infeasible_problem": "yes"}
        switch = self._epigraph.switch_at if self._epigraph else None
        return Ipopt(*self._program, options, switch)

    @cached_property
    def _sqp(self) -> ReducedSqp:
        return ReducedSqp(self.square.newton, *self._program[1:])

    @cached_property
    def _program(self) -> tuple[System, ca.SX, list[int], list[ca.SX]]:
        varied, (objective, *limits) = self.decisions_at + self.shortfalls_at, self._rows
        if self._epigraph:
            varied += self._epigraph.varied
            limits += map(self.system.translate, self._epigraph.margins)
        return self.system, objective, varied, limits

    @cached_property
    def prices_at(self) -> dict[str, tuple[list[int], Kind]]:
        return places_of_prices(self.simulator)

    @cached_property
    def evaluate_limited(self) -> Evaluator:
        """The figure of each of `rows`."""
        return self.system.evaluator(self._limited)

    @cached_property
    def evaluate_watched(self) -> Evaluator:
        return self.system.evaluator(figure.expr for figure in self.watched.values())

    @cached_property
    def evaluate_shown(self) -> Evaluator:
        return self.system.evaluator(f.expr for each in self.shown.values() for f in each.values())


def _solves_area(structure: Structure) -> bool:
    written = keys.get(structure.document.data, AREA)
    if isinstance(written, dict):
        written = list(written.values())
    return not all(map(decisions.is_number, written if isinstance(written, list) else [written]))
