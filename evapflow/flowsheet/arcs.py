"""The arcs of a model, and the equations that they stand for."""

from collections.abc import Iterable

from pyomo.common.modeling import unique_component_name
from pyomo.core import Block, Constraint
from pyomo.network import Arc, Port
from pyomo.network.plugins.expand_arcs import ExpandArcs

from evapflow.solver.components import Contents
from evapflow.units.ports import Stream


def live_arcs(contents: Contents) -> list[Arc]:
    """Expanding an arc deactivates it, and from then on its block of equations stands for it."""
    arcs = contents.in_active_blocks(Arc)
    parts = ((arc, arc if arc.expanded_block is None else arc.expanded_block) for arc in arcs)
    return [arc for arc, part in parts if part.active and part.parent_block() is not None]


def forget_deleted_arcs(ports: Iterable[Port]) -> None:
    """Pyomo leaves them listed in their ports, where they turn to None once they are collected."""
    for port in ports:
        for refs in (port._arcs, port._sources, port._dests):
            refs[:] = [r for r in refs if (a := r()) is not None and a.parent_block() is not None]


def expand_arcs(contents: Contents) -> None:
    """As Pyomo does. It takes twice as long over plain arcs, so it is left those of users."""
    arcs = contents.active(Arc)
    if not all(map(_is_plain, arcs)) or not contents.has_plain_blocks:
        ExpandArcs().apply_to(contents.model)
        return
    for arc in arcs:
        owner, block, (one, other) = arc.parent_block(), Block(), arc.ports
        owner.add_component(unique_component_name(owner, f"{arc.local_name}_expanded"), block)
        for name in sorted(one.vars):
            equality = Constraint(expr=one.vars[name] == other.vars[name])
            block.add_component(f"{name}_equality", equality)
        arc._expanded_block = block
        arc.deactivate()


def _is_plain(arc: Arc) -> bool:
    """Whether it joins two streams of one state."""
    ends = [port.parent_block() for port in arc.ports]
    if arc.parent_component().is_indexed() or not all(isinstance(end, Stream) for end in ends):
        return False
    return all(list(port.vars) == ends[0].state for port in arc.ports)
