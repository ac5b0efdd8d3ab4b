"""The usual reasons why a plant cannot work, read from a point that solves its equations.

Such a point shows a fault as negative flows and crossed temperatures, most of them mere
consequences. Each rule looks for one first cause, and `RULES` lists them by precedence.
"""

from collections.abc import Callable, Container
from itertools import chain, compress
from typing import cast

import numpy as np

from evapflow.properties import water
from evapflow.properties.brine.salts import MOST, REST
from evapflow.quantities.kinds import DUTY, FLOW, PRESSURE, SOLIDS, TEMPERATURE
from evapflow.quantities.kinds import TEMPERATURE_DIFFERENCE as KELVIN
from evapflow.quantities.messages import Message, Sentence, joined, listed
from evapflow.simulation.diagnosis.cold_end import condenser_is_too_small, line_chokes
from evapflow.simulation.diagnosis.conflicts import CONFLICTS
from evapflow.simulation.diagnosis.direct_contact import gas_cannot_dry, leaves_the_train_nothing
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.simulation.diagnosis.usable import driving_force
from evapflow.units import (
    VAPOR,
    Body,
    Calandria,
    Centrifuge,
    Compressor,
    Heater,
    HeatPump,
    Splitter,
    Steam,
    Thermocompressor,
    Valve,
)
from evapflow.units.figures import Check, name_of
from evapflow.units.ports import HEAT
from evapflow.units.sources import Source

# Where a jet's discharge is given, that sets the first chest, and the steam only drives the jet.
HOT_END = ("*.discharge.*", "steam.*temperature", "steam.pressure", "water.temperature")
COLD_END = ("body.*pressure", "body.*temperature")
_MORE_HEAT = ("feed.temperature", "*.heat_loss", *COLD_END, "sink.flow", "*.discharge.*")
_TEMPERATURE_LOSSES = ("*.line_loss", "*.liquor_level", "*_pressure_drop")
_MACHINES = (Compressor, Thermocompressor)


def values_conflict(seen: Evidence) -> Cause | None:
    """A requirement that the given values break by themselves cannot be a consequence. A chest
    that is too cold is left to the rules that can say why."""
    direct = list(compress(seen.broken, seen.outline.is_direct[seen.outcome.broken]))
    direct = [check for check in direct if check.kind.name != FLOW.name] or direct
    direct = [check for check in direct if type(check.block) is not Calandria]
    return _told(seen, direct) if direct else None


def live_steam_overshoots(seen: Evidence) -> Cause | None:
    added = {name_of(u): seen.given(u.feed.flow) for u in seen.steam_users if isinstance(u, Valve)}
    added = {name: flow for name, flow in sorted(added.items(), key=lambda a: -a[1]) if flow > 0}
    bodies = seen.units(Body) if added else []
    if not (starved := [b for b in bodies if seen(b.vapor.flow) < 0 or seen(b.heat.duty) < 0]):
        return None
    boiled = sum(seen(body.vapor.flow) for body in seen.units(Body))
    if not sum(added.values()) * len(seen.flowsheet.effects) > boiled > 0:
        return None
    text = (
        "The live steam through {} ({}) does more than the whole evaporation of {} calls for, and "
        "leaves {} nothing to boil."
    )
    values = listed(added), FLOW.of(sum(added.values())), FLOW.of(boiled), name_of(starved[0])
    inputs = (*(f"{name}.*" for name in added), "feed.flow", "product.*")
    return Cause(Message(text, *values), inputs)


def flash_overshoots(seen: Evidence) -> Cause | None:
    """Without a root, the feed's water is taken to cool as far as the last body's vapor."""
    if not seen.ends or not (bodies := seen.units(Body)):
        return None
    (feed, product), last = seen.ends, bodies[-1]
    # The share to be evaporated, by whichever the case gives of the product.
    by_solids = seen(feed.solids) / seen.given(product.solids)
    left = np.fmin(by_solids, seen.given(product.flow) / seen(feed.flow))
    hot, cold = seen(feed.temperature), seen(last.temperature)
    liquor = seen(last.liquor.enthalpy)
    flashed = (seen(feed.enthalpy) - liquor) / (seen(last.vapor.enthalpy) - liquor)
    if not seen.train:
        cold = seen(last.vapor.saturation_temperature)
        if not (np.isnan(flashed) and hot > cold):
            return None
        fall = feed.solvent.liquid_enthalpy(hot) - feed.solvent.liquid_enthalpy(cold)
        flashed = cast(float, (1 - seen(feed.solids)) * fall / feed.solvent.latent_heat(cold))
    first = {name: own[0] for name, own in (seen.train or {}).items()}
    is_heated = first and first["chest_temperature"] > cold
    has_heat_to_spare = is_heated and first["duty"] < 0 < seen(feed.flow) and left < 1
    if not (hot > cold and (flashed > 1 - left or has_heat_to_spare)):
        return None
    short = flashed < 1 - left
    text = Message(
        "Flashing alone overshoots the product: cooling from {} to {} boils off about "
        f"{100 * flashed:.3g} % of the feed, {'and that vapor boils more, ' * bool(short)}"
        f"while the product calls for {100 * (1 - left):.3g} %.",
        *map(TEMPERATURE.of, (hot, cold)),
    )
    return Cause(text, ("feed.temperature", "product.*", *COLD_END))


def losses_take_the_span(seen: Evidence) -> Cause | None:
    """They upset the pressures between the ends, so that a machine there seems to fail too."""
    if not (train := seen.train):
        return None
    span = train["chest_temperature"][0] - train["saturation_temperature"][-1]
    is_lost = span > 0 and sum(train["driving_force"]) + sum(train["bpe"]) < 0
    return span_used_up(seen) if is_lost else None


def own_u_is_negative(seen: Evidence) -> Cause | None:
    """Another fault may drive the solids past the product's, where the formula need not hold."""
    system, x = seen.simulator.system, seen.outcome.x.copy()
    for check in seen.broken:
        if "own_U" in vars(surface := check.block) and check.value is surface.U:
            if seen.ends and (at := system.x_index.get(surface.heat.solids)) is not None:
                least, most = (seen(end.solids) for end in seen.ends)
                x[at] = np.fmax(least, np.fmin(x[at], most))
            if (U := system.evaluator([surface.own_U])(x, seen.outcome.p)[0]) <= 0:
                text = "{}: {} Check your formula for it."
                message = Message(text, name_of(surface), check.message(U, 0))
                return Cause(message, ("product.solids",))
    return None


def machine_fails(seen: Evidence) -> Cause | None:
    for check in seen.broken:
        if isinstance(check.block, _MACHINES) and check.kind.name != FLOW.name:
            return _told(seen, [check])
    return None


def span_used_up(seen: Evidence) -> Cause | None:
    if not seen.train or not sum(seen.train["driving_force"]) <= 0:
        return None
    hot, cold = seen.train["chest_temperature"][0], seen.train["saturation_temperature"][-1]
    count, bpe, span = len(seen.train["bpe"]), sum(seen.train["bpe"]), hot - cold
    steam, vapor = TEMPERATURE.of(hot), TEMPERATURE.of(cold)
    if span <= 0:
        text = "The first chest, at {}, is no hotter than the last vapor, at {}."
        return Cause(Message(text, steam, vapor), HOT_END + COLD_END)
    lost = span - sum(seen.train["driving_force"]) - bpe
    text = "Boiling point elevation takes {}" + f" across {count} effects" * (count > 1)
    taken = Message(text + " and losses take {}" * (lost > 0.01), KELVIN.of(bpe), KELVIN.of(lost))
    text = "{}, but only {} lie between the first chest ({}) and the last vapor ({})."
    parts: list[Sentence] = [Message(text, taken, KELVIN.of(span), steam, vapor)]
    for machine in seen.units(*_MACHINES):
        ends = (seen(s.saturation_temperature) for s in (machine.discharge, machine.suction))
        if np.allclose(list(ends), (hot, cold)):
            parts.append(f"The lift of {name_of(machine)} is too small.")
    # Each effect needs some driving force besides.
    fitting = min(count - 1, max(1, int(span / ((bpe + lost) / count + driving_force(count) / 2))))
    inputs = (*HOT_END, *COLD_END, "*bpe", "product.solids")
    first = _TEMPERATURE_LOSSES if lost > max(bpe, span / 2) else ()
    return Cause(joined(parts), (*first, *inputs), fitting)


def span_below_one_bpe(seen: Evidence) -> Cause | None:
    """An overdrawn vapor line distorts the strengths, and so the sum of the BPEs, but it cannot
    be the cause when the product's own BPE is too much."""
    if not (seen.train and seen.ends):
        return None
    product, train = seen.given(seen.ends[1].solids), seen.train
    bpes = [seen(body.bpe) for body in seen.units(Body) if seen(body.solids) <= product + 1e-9]
    span = train["chest_temperature"][0] - train["saturation_temperature"][-1]
    return span_used_up(seen) if span <= max(bpes, default=0) else None


def vapor_overdrawn(seen: Evidence) -> Cause | None:
    lines = seen.flowsheet.lines.values()
    for splitter in (unit for unit in seen.units(Splitter) if unit.feed.fluid == VAPOR):
        leaving = seen.outline.leaving(splitter)
        made, takers = seen(splitter.feed.flow), [n for n in leaving if seen(n.rate) > 0]
        # A heater or machine draws what it needs, so a negative draw is its own fault.
        starved = [n for n in leaving if not isinstance(n.destination, (Heater, *_MACHINES))]
        is_shared = all(isinstance(line.destination, Calandria) for line in leaving)  # by stages
        if made > 0 and not is_shared and any(seen(k.rate) < -1e-9 * made for k in starved):
            takers.sort(key=lambda line: -seen(line.rate))
            names = [name_of(line.destination or line.stream) for line in takers]
            source = next(line.source for line in lines if line.destination is splitter)
            drawn = FLOW.of(sum(seen(line.rate) for line in takers))
            text = "The draw by {} exceeds the vapor from {}: {} against {}."
            message = Message(text, listed(names), name_of(source), drawn, FLOW.of(made))
            if takers and isinstance(takers[0].destination, HeatPump | Compressor):
                latent = water.latent_heat(float(seen(splitter.feed.saturation_temperature)))
                lack = DUTY.of((drawn.value - made) * latent)
                lead = "The plant lacks about {} of heat, which it must get from outside. {}"
                return Cause(Message(lead, lack, message), _MORE_HEAT, is_complete=True)
            own = (f"{name_of(splitter)}.{line.stream.local_name}.*" for line in takers)
            basis = ("steam.flow", "product.*", "sink.flow", "feed.flow")
            inputs = (*own, *(f"{name}.*" for name in names), *basis)
            return Cause(message, inputs, too_large=("sink.flow", *(f"{n}.flow" for n in names)))
    return None


def too_cold_to_boil(seen: Evidence) -> Cause | None:
    for body in seen.units(Body):
        cold, boiling = seen(body.feed.temperature), seen(body.temperature)
        if seen(body.vapor.flow) < 0 and cold < boiling and not seen.backflows(body):
            latent = seen(body.vapor.enthalpy) - seen(body.liquor.enthalpy)
            duties = seen(body.heat.duty) - seen(body.vapor.flow) * latent, seen(body.heat.duty)
            steam = seen.total_given(supply.flow for supply in seen.units(Steam))
            if steam > 0:
                text = "The steam, at {}, is too little even to bring the feed to the boil in {}."
                message = Message(text, FLOW.of(steam), name_of(body))
                return Cause(message, ("steam.flow", "feed.[ft]*"))
            if (lost := seen(body.heat_loss) * duties[1]) > duties[0] / 2:
                text = "{} loses {} of the {} that it gets, and the rest cannot make it boil."
                message = Message(text, name_of(body), DUTY.of(lost), DUTY.of(duties[1]))
                return Cause(message, (f"{name_of(body)}.heat_loss", "body.heat_loss"))
            message = Message(
                "A cold feed stops {} boiling: heating it from {} to {} takes {}, and the body "
                "gets only {}.",
                *(name_of(body), *map(TEMPERATURE.of, (cold, boiling)), *map(DUTY.of, duties)),
            )
            return Cause(message, ("feed.temperature", "product.*", "feed.flow", "calandria.area"))
    return None


def bittern_is_too_strong(seen: Evidence) -> Cause | None:
    """With no centrifuge, the product has all that was fed of the salts that do not come out."""
    salts = seen.flowsheet.components.salts
    if not (salts and salts.crystallizing and seen.ends) or seen.units(Centrifuge):
        return None
    solids = seen.given(seen.ends[1].solids)
    if not (solids < 1 and cast(float, salts.as_fed(solids).get(REST, 0)) > MOST[REST]):
        return None
    text = (
        "At {} solids, the salts that do not come out would make a mother liquor stronger than "
        "the brine's data cover. For a drier product, add a centrifuge and a purge."
    )
    return Cause(Message(text, SOLIDS.of(solids)), ("product.solids",), is_complete=True)


def needs_no_heat(seen: Evidence) -> Cause | None:
    for body in seen.units(Body):
        hot, boiling = seen(body.feed.temperature), seen(body.temperature)
        is_fed = not any(line.stream.fluid != HEAT for line in seen.backflows(body))
        if seen(body.heat.duty) < 0 < seen(body.vapor.flow) and hot > boiling and is_fed:
            surface = next((line.source for line in seen.backflows(body)), None)
            if any(not isinstance(k.source, Source) for k in seen.backflows(surface or body)):
                continue  # the vapor that should heat it is at fault
            text = "{} needs no heat: in flashing from {} to {}, its feed passes {} solids."
            values = *map(TEMPERATURE.of, (hot, boiling)), SOLIDS.of(seen(body.solids))
            name = name_of(body)
            return Cause(Message(text, name, *values), (f"{name}.*", "product.*"))
    return None


def boiled_dry(seen: Evidence) -> Cause | None:
    """Only water shows this as a negative flow; for a liquor, see `causes_at_limit`."""
    for body in seen.units(Body):
        if seen(body.liquor.flow) < 0 and not seen.backflows(body):
            boiled, fed = (FLOW.of(seen(stream.flow)) for stream in (body.vapor, body.feed))
            return dried_out(seen, body, "boil off {}, and is fed {}", boiled, fed)
    return None


def requirement_fails(seen: Evidence) -> Cause | None:
    """Any other, by the units' own sentences. A negative flow says the least."""

    def rank(check: Check) -> tuple[bool, bool]:
        # A source or a splitter gives what the unit draws, so it is not to blame for a backflow.
        upstream = (line.source for line in seen.backflows(check.block))
        is_consequence = any(not isinstance(unit, Source | Splitter | None) for unit in upstream)
        return is_consequence, check.kind.name == FLOW.name

    ranks = list(map(rank, seen.broken))
    first = min(ranks)
    return _told(
        seen, [check for check, own in zip(seen.broken, ranks, strict=True) if own == first]
    )


def _told(seen: Evidence, broken: list[Check]) -> Cause:
    """The first sentence of each of the first two units."""
    firsts: dict[str, Check] = {}
    for check in broken:
        firsts.setdefault(name_of(check.block), check)
    told = list(firsts.items())[:2]
    text = joined(Message("{}: {}", name, seen.sentence(check)) for name, check in told)
    return Cause(text, tuple(each for _, check in told for each in _bearing_on(check)))


def _bearing_on(check: Check) -> tuple[str, ...]:
    """A machine works between the plant's two ends, which set its pressures."""
    name = name_of(check.block)
    own = f"{name}.*temperature", f"{name}.approach", f"{name}.*"
    ends = HOT_END + COLD_END if isinstance(check.block, _MACHINES) else ()
    return ends + own if check.kind.name == PRESSURE.name else own + ends


Rule = Callable[[Evidence], Cause | None]
RULES: list[Rule] = [
    values_conflict,
    own_u_is_negative,
    gas_cannot_dry,
    leaves_the_train_nothing,
    live_steam_overshoots,
    flash_overshoots,
    line_chokes,
    condenser_is_too_small,
    losses_take_the_span,
    machine_fails,
    span_below_one_bpe,
    vapor_overdrawn,
    span_used_up,
    too_cold_to_boil,
    needs_no_heat,
    boiled_dry,
    requirement_fails,
]


def find_cause(seen: Evidence, likeliest: Container[Rule | None] = ()) -> Cause | None:
    """By the first rule that finds one. A sweep may know the likeliest from points all around."""
    rules = _rules_for(seen)
    with np.errstate(all="ignore"):
        ordered = chain(filter(likeliest.__contains__, rules), rules)
        return next(filter(None, (rule(seen) for rule in ordered)), None)


def first_rule(seen: Evidence) -> Rule | None:
    with np.errstate(all="ignore"):
        return next((rule for rule in _rules_for(seen) if rule(seen)), None)


def _rules_for(seen: Evidence) -> list[Rule]:
    # A plant at rest breaks only strict requirements, and shows nothing but what it was given.
    is_informative = any(not check.is_strict for check in seen.broken)
    rules = RULES if is_informative and not _is_spurious(seen) else [flash_overshoots]
    return [*CONFLICTS, bittern_is_too_strong, *rules]


def _is_spurious(seen: Evidence) -> bool:
    """With ample steam given, a root at which the plant condenses more than it boils has
    liquor hotter than that steam, and says nothing of the plant."""
    supplies = [supply for supply in seen.units(Steam) if seen.given(supply.flow) > 0]
    if not (supplies and seen.ends and sum(seen(b.vapor.flow) for b in seen.units(Body)) < 0):
        return False
    feed, hot = seen.ends[0], float(seen(supplies[0].saturation_temperature))
    warming = seen(feed.flow) * (water.liquid_enthalpy(hot) - seen(feed.enthalpy))
    return bool(seen(supplies[0].flow) * water.latent_heat(hot) > warming)


def dried_out(seen: Evidence, body: Body, detail: str, *values: object) -> Cause:
    is_rated = any(given.matches("*.area") for given in seen.inputs)
    lead = f"The heat {'that this area passes' if is_rated else 'put in'} would dry the liquor out"
    text = Message("{}: {} would {}.", lead, name_of(body), Message(detail, *values))
    sources = "*.power", "steam.flow", "calandria.area", "*.discharge.*", "steam.*"
    return Cause(text, ("feed.flow", *sources))
