"""A Pyomo model as vectors: unknowns x, parameters p, equations f(x, p) = 0, limits g ≥ 0."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from statistics import fmean

import casadi as ca
import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import Block, Constraint, NumericValue, Objective, Var, is_variable_type, value
from pyomo.core.base.param import ParamData
from pyomo.core.expr.relational_expr import EqualityExpression
from pyomo.core.expr.visitor import replace_expressions

from evapflow.errors import CaseError, InputProblem
from evapflow.solver import derivatives
from evapflow.solver.components import Contents
from evapflow.solver.interrupts import interruptible
from evapflow.solver.kernel import Kernel, Vector
from evapflow.solver.translate import Translator

Evaluator = Callable[[Vector, Vector], Vector]  # of x and p


class System:
    """The active constraints of a model, compiled once.

    Free variables are unknowns. Fixed variables and mutable parameters are parameters, so new
    inputs need no new graph. Variables that `a == b` makes equal, as arcs do, share one entry.
    `scale` is each unknown's usual size; set it before solving if you know better. A block may use
    some `outer` parameters, of the model that holds it. `inner` are blocks of this model that are
    compiled already, whose equations need no second translation.

    `unsupported` names what the compiled form leaves out. A system with any can hold and evaluate
    another solver's answer, but refuses to be solved here.
    """

    @interruptible()
    def __init__(
        self,
        model: Block,
        merge: bool = True,
        outer: Iterable[ParamData] = (),
        inner: Iterable["System"] = (),
    ) -> None:
        self.model = model
        contents = Contents(model)
        variables, constraints = contents.variables, contents.active(Constraint)
        groups, self.redundant, kept = _merge_aliases(variables, constraints if merge else [])
        kept = kept if merge else constraints
        self.unknowns = [group for group in groups if not group[0].fixed]
        self.parameters = [group for group in groups if group[0].fixed]
        self.parameters += [[entry] for entry in (*contents.parameters, *outer)]
        self.x = ca.SX.sym("x", len(self.unknowns))
        self.p = ca.SX.sym("p", len(self.parameters))
        self.x_index, self.p_index = (
            ComponentMap((leaf, i) for i, group in enumerate(groups) for leaf in group)
            for groups in (self.unknowns, self.parameters)
        )
        x, p = self.x.elements(), self.p.elements()
        symbols = [(leaf, x[i]) for leaf, i in self.x_index.items()]
        self.translate = Translator(symbols + [(leaf, p[i]) for leaf, i in self.p_index.items()])

        self.equations = [c for c in kept if c.equality]
        known = dict(pair for part in inner for pair in self._adopt(part))
        self.residuals = [known[c] if c in known else c.body - c.upper for c in self.equations]
        # One entry for each side of an inequality.
        sides = [(c, c.body - c.lower) for c in kept if not c.equality and c.has_lb()]
        sides += [(c, c.upper - c.body) for c in kept if not c.equality and c.has_ub()]
        self.inequalities = [constraint for constraint, _ in sides]
        self.margins = [margin for _, margin in sides]
        self.objectives = contents.active(Objective)

        self.unsupported = {
            part.name: f"a {part.ctype.__name__}" for part in contents.beyond_algebra
        }
        discrete = (var for var in variables if not (var.fixed or var.is_continuous()))
        self.unsupported |= {var.name: f"a free variable in {var.domain}" for var in discrete}
        self.f = self._column(self.equations, self.residuals)
        self.g = self._column(self.inequalities, self.margins)
        self._column(self.objectives, [objective.expr for objective in self.objectives])

        bounds = [[var.bounds for var in group] for group in self.unknowns]
        self.lower = np.array([max(-np.inf if b is None else b for b, _ in own) for own in bounds])
        self.upper = np.array([min(np.inf if b is None else b for _, b in own) for own in bounds])
        self.scale = np.abs(self.read()[0]) + 1

    def _adopt(self, part: "System") -> Iterator[tuple[Constraint, NumericValue]]:
        """Each of its equations with its residual, which is now translated here too."""
        symbols = ca.vertcat(*(self.translate(g[0]) for g in part.unknowns + part.parameters))
        rows = ca.substitute(part.f, ca.vertcat(part.x, part.p), symbols)
        self.translate.learn(zip(part.residuals, ca.densify(rows).elements(), strict=True))
        return zip(part.equations, part.residuals, strict=True)

    def _column(self, owners: list[Constraint], expressions: list[NumericValue]) -> ca.SX:
        rows = []
        for owner, expression in zip(owners, expressions, strict=True):
            if function := self.translate.unknown_function(expression):
                self.unsupported[owner.name] = f"the function '{function}'"
            rows.append(math.nan if function else expression)
        return self.translate.column(rows)

    def refuse_unsupported(self) -> None:
        fix = "Fix or deactivate it, or name a Pyomo solver that can."
        if self.unsupported:
            raise CaseError(
                InputProblem(f"The built-in solver cannot take {what}. {fix}", name)
                for name, what in self.unsupported.items()
            )

    def read(self) -> tuple[Vector, Vector]:
        """The model's present values, as x and p. Aliases that differ give their mean."""
        x = [fmean(var.value or 0.0 for var in group) for group in self.unknowns]
        p = np.array([value(group[0]) for group in self.parameters], dtype=float)
        return self.clip(x), p

    def clip(self, x: Vector | list[float]) -> Vector:
        return np.clip(x, self.lower, self.upper)

    def write(self, x: Vector, p: Vector) -> None:
        """Put a point into the model's variables."""
        groups = self.unknowns + self.parameters
        for group, number in zip(groups, [*x.tolist(), *p.tolist()], strict=True):
            for leaf in group:
                if is_variable_type(leaf):
                    leaf.set_value(number, skip_validation=True)
                else:
                    leaf.set_value(number)

    @interruptible()
    def evaluator(self, expressions: Iterable[NumericValue]) -> Evaluator:
        """A fast function of x and p for some Pyomo expressions."""
        rows = list(expressions)
        slow = {at: row for at, row in enumerate(rows) if self.translate.unknown_function(row)}
        column = self.translate.column(0 if at in slow else row for at, row in enumerate(rows))
        kernel = Kernel([self.x, self.p], [ca.densify(column)])

        def evaluate(x: Vector, p: Vector) -> Vector:
            numbers = kernel(x, p)[0]
            if slow:
                numbers[list(slow)] = self._evaluate_with_pyomo(slow.values(), x, p)
            return numbers

        return evaluate

    def _evaluate_with_pyomo(self, rows: Iterable[NumericValue], x: Vector, p: Vector) -> Vector:
        """Pyomo works out the functions that CasADi lacks. The model's values are not touched."""
        point = [(leaf, float(x[i])) for leaf, i in self.x_index.items()]
        point += [(leaf, float(p[i])) for leaf, i in self.p_index.items()]
        numbers = {id(leaf): number for leaf, number in point}

        def by_pyomo(node: NumericValue) -> ca.SX:
            try:
                return ca.SX(value(replace_expressions(node, numbers)))
            except (ArithmeticError, ValueError):
                return ca.SX(math.nan)

        translate = Translator([(leaf, ca.SX(number)) for leaf, number in point], by_pyomo)
        return ca.evalf(translate.column(rows)).full().ravel()

    @cached_property
    def jacobian(self) -> ca.SX:
        """∂f/∂x."""
        return derivatives.jacobian(self.f, self.x)

    @property
    def is_optimization(self) -> bool:
        """Whether there is an objective, and freedom to improve it."""
        return bool(self.objectives) and len(self.unknowns) > len(self.equations)

    @cached_property
    def is_square(self) -> bool:
        """Whether each unknown can be matched with an equation of its own."""
        self.refuse_unsupported()
        count = len(self.unknowns)
        return len(self.equations) == count and ca.sprank(self.jacobian.sparsity()) == count


def aliases_of(model: Block, var: Var) -> list[Var]:
    """The variables that a model's `a == b` constraints make equal to one."""
    parts = (list(model.component_data_objects(kind, active=True)) for kind in (Var, Constraint))
    return next((group for group in _merge_aliases(*parts)[0] if any(v is var for v in group)), [])


def excess_equations(model: Block) -> int:
    """The equations less the unknowns, counted without compiling."""
    contents = Contents(model)
    equalities = [c for c in contents.active(Constraint) if c.equality]
    groups, _, kept = _merge_aliases(contents.variables, equalities)
    return len(kept) - sum(not group[0].fixed for group in groups)


def _merge_aliases(
    variables: list[Var], constraints: list[Constraint]
) -> tuple[list[list[Var]], list[Constraint], list[Constraint]]:
    """Groups of equal variables (a fixed one first), redundant aliases, and other constraints."""
    group_of = {id(var): [var] for var in variables}
    redundant, kept = [], []
    for constraint in constraints:
        sides = constraint.expr.args if isinstance(constraint.expr, EqualityExpression) else ()
        groups = [group_of.get(id(side), []) for side in sides]
        if not (groups and all(groups)):
            kept.append(constraint)
        elif groups[0] is groups[1]:
            redundant.append(constraint)  # it closes a loop, as when branches of a line rejoin
        elif groups[0][0].fixed and groups[1][0].fixed:
            kept.append(constraint)
        else:
            into, absorbed = sorted(groups, key=lambda g: (not g[0].fixed, -len(g)))
            into += absorbed
            group_of |= dict.fromkeys(map(id, absorbed), into)
    return list({id(group): group for group in group_of.values()}.values()), redundant, kept
