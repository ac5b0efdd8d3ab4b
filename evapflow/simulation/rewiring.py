"""A built model whose units or arcs the user has changed, as a flowsheet again."""

from copy import copy

from pyomo.core import Block, Constraint
from pyomo.network import Arc

from evapflow.costing.annual import add_costs
from evapflow.errors import CaseError
from evapflow.flowsheet.arcs import live_arcs
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.solver.components import Contents, variables_in
from evapflow.units import Unit


class Rewiring:
    """Follows the units and arcs of a flowsheet's model. Earlier flowsheets are left as they
    were, since results hold them."""

    def __init__(self, flowsheet: Flowsheet) -> None:
        self._first = self._latest = flowsheet
        self._units, self._arcs = (
            list(flowsheet.units.values()),
            live_arcs(Contents(flowsheet.model)),
        )

    def flowsheet(self) -> Flowsheet:
        model = self._first.model
        contents = Contents(model)
        units = [block for block in contents.active(Block) if isinstance(block, Unit)]
        arcs = live_arcs(contents)
        if list(map(id, units + arcs)) != list(map(id, self._units + self._arcs)):
            for arc in self._arcs:
                if arc.model() is not model:  # deleted, but Pyomo keeps its equations apart
                    _delete_equations(arc)
            kept = set(map(id, units))
            before = self._latest.units.items()
            _check_unused(model, {id(unit): name for name, unit in before if id(unit) not in kept})
            self._latest = _traced_again(self._first)
            self._units, self._arcs = units, arcs
        return self._latest


def _delete_equations(arc: Arc) -> None:
    if (owner := arc.expanded_block.parent_block()) is not None:
        owner.del_component(arc.expanded_block.parent_component())


def _check_unused(model: Block, gone: dict[int, str]) -> None:
    """The plant would keep part of a unit that its result leaves out."""
    for constraint in model.component_data_objects(Constraint, active=True) if gone else ():
        for var in variables_in(constraint.expr):
            block = var.parent_block()
            while block is not None and id(block) not in gone:
                block = block.parent_block()
            if block is not None:
                fault = f"It is out of the plant, but {constraint.name} still uses it."
                fix = "Delete the unit's arcs, and deactivate its entries in `stated`."
                raise CaseError(f"{fault} {fix}", gone[id(block)])


def _traced_again(first: Flowsheet) -> Flowsheet:
    new = Flowsheet(first.model, copy(first.inputs), first.ambient)
    new.name, new.spec, new.liquor = first.name, first.spec, first.liquor
    new.inputs.figures, new.inputs.written = dict(first.inputs.figures), dict(first.inputs.written)
    gone = {name: unit for name, unit in first.units.items() if new.units.get(name) is not unit}
    for table in ("stated_by", "given_to", "restated", "could_give"):
        entries = getattr(first, table).items()
        setattr(new, table, {path: v for path, v in entries if path.partition(".")[0] not in gone})
    if first.spec and first.spec.economics is not None:
        # Costing fixes each price at the case's value, which the user may have changed.
        prices = [(var, var.value, var.fixed) for var in first.model.given.values()]
        add_costs(new)
        for var, value, is_fixed in prices:
            var.set_value(value, skip_validation=True)
            var.fixed = is_fixed
    new.doubts = first.doubts
    stale = [text for unit in gone.values() for text in (*unit.notes, *unit.sources)]
    new.notes = list(dict.fromkeys([*(n for n in first.notes if n not in stale), *new.notes]))
    new.sources = list(dict.fromkeys([*(s for s in first.sources if s not in stale), *new.sources]))
    return new
