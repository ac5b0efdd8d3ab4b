"""What a Pyomo model holds: its variables, and whatever is more than continuous algebra."""

from collections import defaultdict
from collections.abc import Iterator
from numbers import Real

from pyomo import core
from pyomo.common.collections import ComponentSet
from pyomo.core import Block, Constraint, NumericValue, Objective, Param, Var
from pyomo.network import Port

# Algebra, and the components that say nothing by themselves.
_PLAIN = {Block, Var, Param, Constraint, Objective, core.Expression, core.Suffix, Port}
_PLAIN |= {core.BooleanVar, core.ExternalFunction, core.BuildAction, core.BuildCheck}
_SETS = (core.Set, core.RangeSet, core.SetOf)


class Contents:
    """All that a model holds, from one walk over it. Each of Pyomo's own searches takes as long."""

    def __init__(self, model: Block) -> None:
        self.model = model
        self.has_plain_blocks = True  # whether all are active, and none is a disjunct or the like
        self._anywhere: dict[type, dict[int, core.Component]] = defaultdict(dict)
        self._in_active: dict[type, dict[int, core.Component]] = defaultdict(dict)
        self._walk(model, model.active)

    def _walk(self, block: Block, is_active: bool) -> None:
        inner = []
        for component, _ in block._decl_order:
            if component is None or issubclass(kind := component.ctype, _SETS):
                continue
            if component.is_indexed():
                entries = component.values()
            else:  # a scalar constraint may be empty, and a suffix has no entries of this sort
                entries = component._data.values() if hasattr(component, "_data") else [component]
            if kind is Param:
                entries = component.values() if component.mutable else ()
            for entry in entries:
                if issubclass(kind, Block) and id(entry) not in self._anywhere[kind]:
                    inner.append(entry)
                self._anywhere[kind][id(entry)] = entry  # a reference lists an entry again
                if is_active:
                    self._in_active[kind][id(entry)] = entry
        for entry in inner:
            is_plain = entry.active and entry.ctype is Block
            self.has_plain_blocks &= is_plain
            self._walk(entry, is_active and is_plain)

    def anywhere(self, kind: type) -> list[core.Component]:
        return list(self._anywhere[kind].values())

    def in_active_blocks(self, kind: type) -> list[core.Component]:
        return list(self._in_active[kind].values())

    def active(self, kind: type) -> list[core.Component]:
        return [entry for entry in self._in_active[kind].values() if entry.active]

    @property
    def variables(self) -> list[Var]:
        """Those of the active blocks, and others that an active constraint or objective uses."""
        own = self.in_active_blocks(Var)
        if self.has_plain_blocks:
            return own
        return list(ComponentSet([*own, *used_variables(self.model)]))

    @property
    def parameters(self) -> list[Param]:
        """The entries of the mutable parameters that hold a number."""
        return [entry for entry in self.anywhere(Param) if isinstance(entry(exception=False), Real)]

    @property
    def beyond_algebra(self) -> list[core.Component]:
        """Active disjunctions, logical constraints and the like, and any kind that is not known."""
        found = (part for kind in set(self._in_active) - _PLAIN for part in self.active(kind))
        return sorted(found, key=lambda part: part.name)


def used_variables(model: Block) -> ComponentSet:
    parts = model.component_data_objects((Constraint, Objective), active=True)
    return ComponentSet(variables_in(*(part.expr for part in parts)))


def variables_in(*expressions: NumericValue) -> Iterator[Var]:
    """Pyomo's own search walks a shared part once for each use, which may take for ever."""
    waiting, seen = list(reversed(expressions)), {}
    while waiting:
        if id(node := waiting.pop()) not in seen and hasattr(node, "is_expression_type"):
            seen[id(node)] = node
            if node.is_expression_type():
                waiting += reversed(node.args)
            elif node.is_variable_type():
                yield node
