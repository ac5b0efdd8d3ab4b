"""Too many or too few given values, told in the user's own keys."""

from itertools import compress
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.core import is_variable_type
from pyomo.core.expr.visitor import identify_variables

from evapflow.errors import InputProblem
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.solver.kernel import Vector
from evapflow.solver.rank import dependencies
from evapflow.solver.system import System

# The values that people most often mean to leave open come first in a message.
_USUAL = ("feed.flow", "product", "steam", "train.area", "train.last_effect")
_MOST_NAMED = 8


def count_faults(
    flowsheet: Flowsheet, compiled: System, x: Vector, p: Vector
) -> list[InputProblem]:
    """What is wrong with a flowsheet whose Jacobian at x is not square, or is singular."""
    system = System(flowsheet.model, merge=False)  # so that ties and given values keep their names
    values = ComponentMap((var, x[at]) for var, at in compiled.x_index.items())
    values.update((var, p[at]) for var, at in compiled.p_index.items())
    x, p = (np.array([values[v] for (v,) in side]) for side in (system.unknowns, system.parameters))
    rank, dependent, undetermined = dependencies(system, x, p)
    problems = []
    if extra := len(system.equations) - rank:
        clashing = _conflicting(flowsheet, list(compress(system.equations, dependent)))
        fault = f"{_values(extra)} too many. These conflict: {_listed(clashing)}."
        fix = f"Leave out {extra} of them, or write `free` for as many."
        problems.append(InputProblem(f"{fault} {fix}", _first_key(clashing)))
    if missing := len(system.unknowns) - rank:
        open_ = _open(flowsheet, [var for (var,) in compress(system.unknowns, undetermined)])
        fault = f"{_values(missing)} too few. Give {missing} of these: {_listed(open_)}."
        problems.append(InputProblem(fault, _first_key(open_)))
    if extra and extra == missing:
        note = "The count of given values is right, but they are in the wrong places."
        problems.insert(0, InputProblem(note))
    return problems


def _conflicting(flowsheet: Flowsheet, constraints: list[Any]) -> list[str]:
    stated = flowsheet.model.component("stated")
    names = [flowsheet.stated_by[c.index()] for c in constraints if c.parent_component() is stated]
    names += [
        c.name.removesuffix(ending) + note
        for c in constraints
        for ending, note in (("_is_given", ""), ("_is_assumed", " (assumed)"))
        if c.name.endswith(ending) and not (note and names)
    ]
    if not names:  # built by hand, with variables fixed in place
        bodies = (identify_variables(c.body, include_fixed=True) for c in constraints)
        names = [var.name for body in bodies for var in body if var.fixed]
    return names


def _open(flowsheet: Flowsheet, variables: list[Any]) -> list[str]:
    undetermined = {id(var) for var in variables}

    def is_open(expr: Any) -> bool:
        inside = [expr] if is_variable_type(expr) else identify_variables(expr)
        return any(id(var) in undetermined for var in inside)

    could_give = flowsheet.could_give.items()
    names = [key for path, key in could_give if is_open(flowsheet.figure(path).expr)]
    names += [key for key, figure in flowsheet.inputs.figures.items() if is_open(figure.expr)]
    if names and "train.last_effect" in flowsheet.could_give.values():
        return names  # a train's own keys say it best
    return names + [
        f"units.{unit_name}.{name}"
        for unit_name, unit in flowsheet.units.items()
        for name, figure in unit.figures.items()
        if is_open(figure.expr)
    ]


def _ranked(names: list[str]) -> list[str]:
    """Without repeats, and with `train.U.1`, `train.U.2`, ... as `train.U`."""
    stems = [name.rstrip("0123456789").removesuffix(".") for name in dict.fromkeys(names)]
    short = [
        stem if stems.count(stem) > 1 else name
        for name, stem in zip(dict.fromkeys(names), stems, strict=True)
    ]

    def rank(name: str) -> int:
        return next((at for at, usual in enumerate(_USUAL) if name.startswith(usual)), len(_USUAL))

    return sorted(dict.fromkeys(short), key=rank)


def _listed(names: list[str]) -> str:
    ranked = _ranked(names)
    more = len(ranked) - _MOST_NAMED
    return ", ".join(ranked[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _first_key(names: list[str]) -> str:
    return next(iter(_ranked(names)), "")


def _values(count: int) -> str:
    return "There is 1 given value" if count == 1 else f"There are {count} given values"
