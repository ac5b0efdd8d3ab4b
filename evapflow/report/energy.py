"""Where a plant's energy goes, section by section. Each section balances on its own."""

from collections import defaultdict
from dataclasses import dataclass, field

from evapflow.report.network import CONDENSERS, Network
from evapflow.report.text import plural, words
from evapflow.units import type_name

RECOMPRESSORS = ("thermocompressor", "compressor", "desuperheater", "heat_pump")
MOST_ALIKE = 3  # flows of one fluid between a section and others, before they are shown as one


@dataclass(frozen=True)
class Flow:
    name: str
    fluid: str
    energy: float  # kW


@dataclass
class Section:
    """An effect, or all equipment of one type. `onward` goes straight to the next section."""

    name: str
    ins: list[Flow] = field(default_factory=list)
    outs: list[Flow] = field(default_factory=list)
    onward: list[Flow] = field(default_factory=list)


def sections_of(network: Network) -> list[Section]:
    groups = _groups(network)
    sections = [Section(name) for name in groups]
    place = {unit: n for n, units in enumerate(groups.values()) for unit in units}
    homes = {unit: _home(network, unit) for unit in network.units}
    between: dict[tuple[int, int, str], float] = defaultdict(float)
    for stream in network.lines:
        start = homes.get(network.source[stream] or "")
        end = homes.get(network.destination[stream] or "")
        source, destination = place.get(start or ""), place.get(end or "")
        fluid, energy = network.fluid(stream), network.energy(stream)
        if source is not None and destination is not None:
            between[source, destination, fluid] += energy * (source != destination)
        elif destination is not None:
            name = _outside(network, stream, start, "from")
            sections[destination].ins.append(Flow(name, fluid, energy))
        elif source is not None:
            sections[source].outs.append(Flow(_outside(network, stream, end, "to"), fluid, energy))
    for unit, (work, lost) in network.solution.work_and_loss.items():
        if (n := place.get(homes[unit] or "")) is not None:
            sections[n].ins.append(Flow("Power", "heat", work))
            sections[n].outs.append(Flow("Heat loss", "heat", lost))
    _link(sections, {key: energy for key, energy in between.items() if energy})
    for section in sections:
        ins, outs = section.ins, section.outs
        section.ins, section.outs = _summed(ins, outs), _summed(outs, ins)
    return [section for section in sections if section.ins or section.outs or section.onward]


def _groups(network: Network) -> dict[str, list[str]]:
    """Condensers are left outside: their cooling water would dwarf all else."""
    effects = {f"Effect {n}": bodies for n, bodies in enumerate(network.effects, 1)}
    counted = {body for bodies in network.effects for body in bodies}
    by_type = defaultdict(list)
    for unit in sorted(network.equipment, key=lambda unit: network.is_a(unit, *RECOMPRESSORS)):
        is_own = unit not in counted and _home(network, unit) == unit
        if is_own and not network.is_a(unit, *CONDENSERS):
            by_type[type_name(network.units[unit])].append(unit)
    groups: dict[str, list[str]] = {}
    for kind, units in by_type.items():
        name = words(plural(kind) if len(units) > 1 else units[0])
        groups[f"{name} ({words(kind)})" if name in {*groups, *effects} else name] = units
    return groups | effects


def _home(network: Network, unit: str | None) -> str | None:
    """The unit that a heating surface, a flash tank or a piece of pipework is counted with."""
    passed = set()
    while unit is not None and unit not in passed:
        passed.add(unit)
        if unit in network.chests:
            return network.chests[unit]
        if unit in network.pipework:
            way = network.path(network.leaving[unit][0])
            ends = [network.destination[stream] for stream in way]
            if network.is_a(unit, "mixer") and not any(network.is_a(u, "splitter") for u in ends):
                unit = ends[-1]
            else:
                unit = network.source[max(network.entering[unit], key=network.flow)]
        elif network.is_a(unit, "flash_tank") and network.effects:
            vapor = next(s for s in network.leaving[unit] if network.fluid(s) == "vapor")
            heated = network.destination[network.follow(vapor)]
            return network.chests.get(heated or "", unit)
        else:
            break
    return unit


def _outside(network: Network, stream: str, unit: str | None, way: str) -> str:
    if not network.is_outside(unit):
        return f"{words(network.fluid(stream))} {way} {str(unit).replace('_', ' ')}"
    own = network.leaving[unit] + network.entering[unit] if unit else [stream]
    return network.title(own[0])


def _link(sections: list[Section], between: dict[tuple[int, int, str], float]) -> None:
    """What skips a section, or goes back, leaves one by name and enters the other."""
    apart = [key for key in between if key[1] != key[0] + 1 or between[key] < 0]
    for (source, destination, fluid), energy in between.items():
        if (source, destination, fluid) not in apart:
            sections[source].onward.append(Flow(words(fluid), fluid, energy))
            continue
        for side, way in enumerate(("to", "from")):
            own, other = (destination, source) if side else (source, destination)
            alike = sum(key[side] == own and key[2] == fluid for key in apart)
            name = "the effects" if alike > MOST_ALIKE else sections[other].name.lower()
            flows = sections[own].ins if side else sections[own].outs
            flows.append(Flow(f"{words(fluid)} {way} {name}", fluid, energy))


def _summed(flows: list[Flow], opposite: list[Flow]) -> list[Flow]:
    """One flow for each name. What is negative, as a turbine's work in, changes sides."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for sign, side in ((1, flows), (-1, opposite)):
        for flow in side:
            totals[flow.name, flow.fluid] += max(sign * flow.energy, 0)
    return [Flow(name, fluid, energy) for (name, fluid), energy in totals.items() if energy > 1e-6]
