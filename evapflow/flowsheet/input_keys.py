"""From any name for a given value to its key in the case, and to the model's inputs.

A value goes by its key (`train.U.2`) and by every figure that it gives (`effects.2.U`,
`calandria_2.U`). Every study finds it here, so that all take the same names.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy

from pyomo.common.modeling import unique_component_name
from pyomo.core import Any as AnyIndex
from pyomo.core import Block, Constraint
from pyomo.core.expr.visitor import replace_expressions

from evapflow.errors import CaseError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.flowsheet.inputs import Inputs
from evapflow.quantities.values import Value
from evapflow.readers import keys
from evapflow.solver.system import aliases_of
from evapflow.spec.schema import STREAMS
from evapflow.spec.train import BY_EFFECT, shared_key
from evapflow.units.figures import Figure


def inputs_named(flowsheet: Flowsheet, key: str) -> dict[str, Figure]:
    """The inputs at a key or under it: `train.U` stands for `train.U.1` and the rest."""

    def under(stem: str) -> dict[str, Figure]:
        stems = (f"{keys.fold(stem)}.", f"units.{keys.fold(stem)}.")
        inputs = flowsheet.inputs.figures.items()
        return {name: figure for name, figure in inputs if f"{keys.fold(name)}.".startswith(stems)}

    return under(key) or under(case_key(flowsheet, key))


def case_key(flowsheet: Flowsheet | None, key: str) -> str:
    """The key under which a case gives a value, or would. Any other name comes back as it is."""
    if flowsheet is not None:
        if keys.match(key, flowsheet.inputs.figures):
            return key
        with suppress(CaseError):
            if found := _key_that_gives(flowsheet, flowsheet.figure(key)):
                return found
        if keys.match(key.partition(".")[0], flowsheet.units.keys() - STREAMS.keys()):
            return f"units.{key}"
    return _train_key(key) or key


def _key_that_gives(flowsheet: Flowsheet, figure: Figure) -> str | None:
    given = {id(own.expr): path for path, own in flowsheet.given_to.items()}
    same = [figure.expr] if id(figure.expr) in given else aliases_of(flowsheet.model, figure.expr)
    if (path := next((given[id(var)] for var in same if id(var) in given), None)) is None:
        return None
    if (own := _own_keys(flowsheet).get(path)) is None:
        return flowsheet.stated_by[path]
    return own if shared_key(own) else f"units.{path}"


def _train_key(key: str) -> str | None:
    """For `effects.U`, `effects.2.U_W_m2K` and the like, though the case may give no number."""
    section, *parts = key.split(".")
    numbers, names = ([p for p in parts if p.isdecimal() == is_so] for is_so in (True, False))
    if keys.fold(section) not in ("train", "effects") or len(names) != 1 or len(numbers) > 1:
        return None
    spelled = {name + (by.kind.suffix if by.kind else ""): name for name, by in BY_EFFECT.items()}
    spelled |= {name: name for name in BY_EFFECT}
    spelled |= dict.fromkeys(("temperature", "temperature_C"), "boiling_temperature")
    name = keys.match(names[0], spelled)
    return name and keys.join("train", spelled[name], *numbers)


def _own_keys(flowsheet: Flowsheet) -> dict[str, str]:
    """For each use of a value that effects or stages share, its key if they were listed."""
    uses: dict[str, dict[str, str]] = {}
    for path, key in flowsheet.stated_by.items():
        numbered = re.match(r"[a-z_]+_(\d+)[a-z]?\.", path)  # as layouts name their units
        if numbered and key in flowsheet.inputs.figures:
            uses.setdefault(key, {})[path] = f"{key}.{numbered[1]}"
    return {
        path: key
        for own in uses.values()
        for path, key in own.items()
        if shared_key(key) or len(set(own.values())) > 1
    }


@contextmanager
def with_own_inputs(flowsheet: Flowsheet) -> Iterator[Flowsheet]:
    """The flowsheet with an input for each effect wherever the case has one value for all, so
    that a compiled plant can change one of them. The model is put back afterwards."""
    model, block, replaced = flowsheet.model, Block(concrete=True), []
    model.add_component(unique_component_name(model, "by_effect"), block)
    block.stated = Constraint(AnyIndex)
    shared, own, split = flowsheet.inputs, Inputs(block), copy(flowsheet)
    split.inputs, split.stated_by = own, dict(flowsheet.stated_by)
    try:
        for path, key in _own_keys(flowsheet).items():
            source, stated = flowsheet.stated_by[path], model.stated[path]
            if (old := model.given[source]).fixed and stated.active:
                like, text = shared.figures[source], shared.written[source].text
                var = own.given(Value(old.value, like.kind, text, key), like.low, like.high)
                block.stated[path] = replace_expressions(stated.expr, {id(old): var})
                split.stated_by[path] = key
                replaced.append(stated)
                stated.deactivate()
        own.figures, own.written = shared.figures | own.figures, shared.written | own.written
        yield split
    finally:
        for stated in replaced:
            stated.activate()
        model.del_component(block)
