"""The bounds, domains and loose variables that a Pyomo user has left in a model.

To the solver a bound is only a fence, and a fixed value is beyond question. To the user both are
part of the problem, so each bound of theirs becomes a requirement, which a failure can name.
"""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from copy import copy

from pyomo.common.collections import ComponentMap
from pyomo.common.modeling import unique_component_name
from pyomo.core import Any as AnyIndex
from pyomo.core import Block, Constraint, Objective, Reals, Var

from evapflow.errors import CaseError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.quantities.kinds import NUMBER
from evapflow.solver.components import Contents, used_variables
from evapflow.units.figures import Check, Figure


@contextmanager
def with_user_bounds(flowsheet: Flowsheet, is_fenced: bool = True) -> Iterator[Flowsheet]:
    """The flowsheet with those requirements. The model is put back afterwards.

    The user's own variables stay inside their bounds while `is_fenced`, as their equations may ask.
    """
    model, block, bounded = flowsheet.model, Block(concrete=True), copy(flowsheet)
    figures = (f for unit in flowsheet.units.values() for f in unit.all_figures().values())
    own = ComponentMap((f.expr, f) for f in figures if f.is_variable)
    given = ComponentMap((f.expr, f) for f in flowsheet.inputs.figures.values())
    contents = Contents(model)
    variables, has_objective = contents.variables, bool(contents.active(Objective))
    with ExitStack() as undo:
        model.add_component(unique_component_name(model, "bounds"), block)
        undo.callback(model.del_component, block)
        block.bound = Constraint(AnyIndex)
        bounded.requirements = list(flowsheet.requirements)
        for var in variables:
            figure = own.get(var) or given.get(var) or Figure(var, NUMBER)
            low, high = _bounds(var)
            if var.fixed:
                _check_fixed(var, max(low, figure.low), min(high, figure.high))
            elif var in given and has_objective:  # an optimizer must keep it in its kind's range
                _set_bounds(undo, var, max(low, figure.low), min(high, figure.high))
            if has_objective and not var.fixed:
                continue
            fence = (figure.low, figure.high) if var in own else (-math.inf, math.inf)
            if low > fence[0]:
                bounded.requirements.append(_requirement(block, figure, low, 1))
            if high < fence[1]:
                bounded.requirements.append(_requirement(block, figure, high, -1))
            may_pass = var in own or var in given or not is_fenced
            if may_pass and (low > fence[0] or high < fence[1]):
                # Newton may then step past the bound, and show by how much it is missed.
                _set_bounds(undo, var, min(low, fence[0]), max(high, fence[1]))
        block.deactivate()
        _hold_unused(undo, model, [v for v in variables if v not in own and v not in given])
        block.activate()
        yield bounded


def _bounds(var: Var) -> tuple[float, float]:
    low, high = var.bounds
    return -math.inf if low is None else low, math.inf if high is None else high


def _check_fixed(var: Var, low: float, high: float) -> None:
    if var.value is None:
        raise CaseError("It is fixed, but has no value. Give it one, or unfix it.", var.name)
    if var.value not in var.domain:
        raise CaseError(f"It is fixed at {var.value:g}, which is not in {var.domain}.", var.name)
    if not low <= var.value <= high:
        fault = f"It is fixed at {var.value:g}, outside its range of {low:g} to {high:g}."
        raise CaseError(fault, var.name)


def _set_bounds(undo: ExitStack, var: Var, low: float, high: float) -> None:
    if var.is_continuous():
        undo.callback(setattr, var, "domain", var.domain)
        var.domain = Reals  # first, since `lower` and `upper` take in the domain's bounds
        undo.callback(setattr, var, "bounds", (var.lower, var.upper))
        var.bounds = [None if math.isinf(bound) else bound for bound in (low, high)]


def _requirement(block: Block, figure: Figure, limit: float, sign: int) -> Check:
    var: Var = figure.expr
    text = f"{var.name} is {'below its lower' if sign > 0 else 'above its upper'} bound"
    block.bound[var.name, sign] = (margin := sign * (var - limit)) >= 0
    kind = figure.kind if limit else NUMBER  # a bound of 0 may be reached, even by a throughput
    return Check(text, margin, var, limit, kind, block, block.bound[var.name, sign])


def _hold_unused(undo: ExitStack, model: Block, added: list[Var]) -> None:
    """As in Pyomo, a variable that nothing uses is no unknown, and keeps its value."""
    if not (loose := [var for var in added if not var.fixed]) or Contents(model).beyond_algebra:
        return
    used = used_variables(model)
    for var in (var for var in loose if var not in used):
        undo.callback(var.set_value, var.value, skip_validation=True)
        undo.callback(var.unfix)
        low, high = _bounds(var)
        var.fix(min(max(var.value or 0, low), high), skip_validation=True)
