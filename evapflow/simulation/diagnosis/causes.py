"""The usual reasons why a plant cannot work, read from a point that solves its equations.

Such a point shows a fault as negative flows and crossed temperatures, most of them mere
consequences. Each rule looks for one first cause, and `RULES` lists them by precedence.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evapflow.quantities.kinds import DUTY, FLOW, SOLIDS, TEMPERATURE
from evapflow.quantities.kinds import TEMPERATURE_DIFFERENCE as KELVIN
from evapflow.simulation.diagnosis.evidence import Evidence
from evapflow.units import VAPOR, Body, Compressor, Heater, Splitter, Thermocompressor
from evapflow.units.figures import Check, name_of
from evapflow.units.sources import Source

HOT_END = ("steam.*temperature", "steam.pressure", "*.discharge.*", "water.temperature")
COLD_END = ("body.*pressure", "body.*temperature")
_MACHINES = (Compressor, Thermocompressor)


@dataclass(frozen=True)
class Cause:
    """`adjustable_inputs` has patterns for the given values that may cure it, likeliest first."""

    text: str
    adjustable_inputs: tuple[str, ...] = ()
    effects: int = 0  # about how many would work, where there are too many


def thin_product(seen: Evidence) -> Cause | None:
    if not seen.ends:
        return None
    feed, product = seen.ends
    for name, kind, sign in (("solids", SOLIDS, 1), ("flow", FLOW, -1)):
        before, after = (seen.given(getattr(stream, name)) for stream in (feed, product))
        if sign * after <= sign * before:
            how = "as thin as" if after == before else "thinner than"
            figures = f"its {name} would be {kind.show(after)} against {kind.show(before)}"
            text = f"The product is {how} the feed: {figures}, and evaporation only thickens."
            return Cause(text, (f"product.{name}", f"feed.{name}"))
    return None


def no_solids(seen: Evidence) -> Cause | None:
    if not seen.ends or not seen.given(seen.ends[0].solids) == 0 < seen.given(seen.ends[1].solids):
        return None
    text = "The feed has no solids, so no evaporation brings it to the product's."
    return Cause(f"{text} Give feed.solids, or the product's flow in place of its solids.")


def flash_overshoots(seen: Evidence) -> Cause | None:
    if not seen.ends or not seen.train:
        return None
    (feed, product), last = seen.ends, seen.units(Body)[-1]
    # The share to be evaporated, by whichever the case gives of the product.
    left = np.fmin(
        seen(feed.solids) / seen.given(product.solids), seen.given(product.flow) / seen(feed.flow)
    )
    hot, cold, liquor = seen(feed.temperature), seen(last.temperature), seen(last.liquor.enthalpy)
    flashed = (seen(feed.enthalpy) - liquor) / (seen(last.vapor.enthalpy) - liquor)
    has_heat_to_spare = seen.train["duty"][0] < 0 < seen(feed.flow) and left < 1
    if not (hot > cold and (flashed > 1 - left or has_heat_to_spare)):
        return None
    text = (
        f"Flashing alone overshoots the product: cooling from {TEMPERATURE.show(hot)} to "
        f"{TEMPERATURE.show(cold)} boils off about {100 * flashed:.3g} % of the feed, "
        f"{'and that vapor boils more, ' if flashed < 1 - left else ''}"
        f"while the product calls for {100 * (1 - left):.3g} %."
    )
    return Cause(text, ("feed.temperature", "product.*", *COLD_END))


def machine_fails(seen: Evidence) -> Cause | None:
    for check, message in seen.broken:
        if isinstance(check.block, _MACHINES) and check.kind.name != FLOW.name:
            name = name_of(check.block)
            return Cause(f"{name}: {message}", (f"{name}.*", *HOT_END, *COLD_END))
    return None


def span_used_up(seen: Evidence) -> Cause | None:
    if not seen.train or not sum(seen.train["driving_force"]) <= 0:
        return None
    hot, cold = seen.train["chest_temperature"][0], seen.train["saturation_temperature"][-1]
    count, bpe, span = len(seen.train["bpe"]), sum(seen.train["bpe"]), hot - cold
    steam, vapor = TEMPERATURE.show(hot), TEMPERATURE.show(cold)
    if span <= 0:
        text = f"The first chest, at {steam}, is no hotter than the last vapor, at {vapor}."
        return Cause(text, HOT_END + COLD_END)
    lost = span - sum(seen.train["driving_force"]) - bpe
    text = f"Boiling point elevation takes {KELVIN.show(bpe)}"
    text += f" across {count} effects" * (count > 1)
    text += f" and losses take {KELVIN.show(lost)}" if lost > 0.01 else ""
    text += f", but only {KELVIN.show(span)} lie between the first chest ({steam}) and the last"
    text += f" vapor ({vapor})."
    for machine in seen.units(*_MACHINES):
        ends = (seen(s.saturation_temperature) for s in (machine.discharge, machine.suction))
        if np.allclose(list(ends), (hot, cold)):
            text += f" The lift of {name_of(machine)} is too small."
    fitting = min(count - 1, int(count * span / (bpe + lost)) + 1)
    return Cause(text, (*HOT_END, *COLD_END, "product.solids"), fitting)


def vapor_overdrawn(seen: Evidence) -> Cause | None:
    lines = seen.flowsheet.lines.values()
    for splitter in (unit for unit in seen.units(Splitter) if unit.feed.fluid == VAPOR):
        leaving = [line for line in lines if line.source is splitter]
        made, takers = seen(splitter.feed.flow), [n for n in leaving if seen(n.stream.flow) > 0]
        # A heater or machine draws what it needs, so a negative draw is its own fault.
        starved = [n for n in leaving if not isinstance(n.destination, (Heater, *_MACHINES))]
        if made > 0 and any(seen(line.stream.flow) < -1e-9 * made for line in starved):
            names = [name_of(line.destination or line.stream) for line in takers]
            source = next(line.source for line in lines if line.destination is splitter)
            drawn = FLOW.show(sum(seen(line.stream.flow) for line in takers))
            text = f"The draw by {' and '.join(names)} exceeds the vapor from {name_of(source)}:"
            adjustable_inputs = (
                *(f"{name}.*" for name in names),
                "sink.flow",
                "feed.flow",
                "product.*",
            )
            return Cause(f"{text} {drawn} against {FLOW.show(made)}.", adjustable_inputs)
    return None


def too_cold_to_boil(seen: Evidence) -> Cause | None:
    for body in seen.units(Body):
        cold, boiling = seen(body.feed.temperature), seen(body.temperature)
        if seen(body.vapor.flow) < 0 and cold < boiling and not seen.backflows(body):
            duty, latent = (
                seen(body.heat.duty),
                seen(body.vapor.enthalpy) - seen(body.liquor.enthalpy),
            )
            text = (
                f"A cold feed stops {name_of(body)} boiling: heating it from "
                f"{TEMPERATURE.show(cold)} to {TEMPERATURE.show(boiling)} takes "
                f"{DUTY.show(duty - seen(body.vapor.flow) * latent)}, and the body gets only "
                f"{DUTY.show(duty)}."
            )
            return Cause(text, ("feed.temperature", "product.*", "feed.flow", "calandria.area"))
    return None


def boiled_dry(seen: Evidence) -> Cause | None:
    """Only water shows this as a negative flow; for a liquor, see `causes_at_limit`."""
    for body in seen.units(Body):
        if seen(body.liquor.flow) < 0 and not seen.backflows(body):
            boiled, fed = (FLOW.show(seen(stream.flow)) for stream in (body.vapor, body.feed))
            return dried_out(f"{name_of(body)} would boil off {boiled}, and is fed {fed}")
    return None


def requirement_fails(seen: Evidence) -> Cause | None:
    """Any other, by the units' own sentences. A negative flow is the least telling."""

    def rank(check: Check) -> tuple[bool, bool]:
        # A source or a splitter gives what the unit draws, so it is not to blame for a backflow.
        upstream = (line.source for line in seen.backflows(check.block))
        is_victim = any(not isinstance(unit, Source | Splitter | None) for unit in upstream)
        return is_victim, check.kind.name == FLOW.name

    ranks = [rank(check) for check, _ in seen.broken]
    first, told = min(ranks), dict[str, str]()
    for (check, message), own in zip(seen.broken, ranks, strict=True):
        if own == first and len(told) < 2:
            told.setdefault(name_of(check.block), message)
    text = " ".join(f"{name}: {message}" for name, message in told.items())
    return Cause(text, (*(f"{name}.*" for name in told), *HOT_END, *COLD_END))


RULES: list[Callable[[Evidence], Cause | None]] = [
    thin_product,
    no_solids,
    flash_overshoots,
    machine_fails,
    vapor_overdrawn,
    span_used_up,
    too_cold_to_boil,
    boiled_dry,
    requirement_fails,
]


def find_cause(seen: Evidence) -> Cause | None:
    # A plant at rest breaks only strict requirements, and shows nothing but what it was given.
    is_telling = any(not check.is_strict for check, _ in seen.broken)
    rules = RULES if is_telling else (thin_product, no_solids, flash_overshoots)
    with np.errstate(all="ignore"):
        return next(filter(None, (rule(seen) for rule in rules)), None)


def dried_out(detail: str) -> Cause:
    text = f"The heat that this area passes would dry the liquor out: {detail}."
    return Cause(text, ("feed.flow", "calandria.area", "steam.*", "*.discharge.*"))
