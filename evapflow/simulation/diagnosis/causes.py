"""The usual reasons why a plant cannot work, read from a point that solves its equations.

Such a point shows a fault as negative flows and crossed temperatures, most of them mere
consequences. Each rule looks for one first cause, and `RULES` lists them by precedence.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evapflow.quantities.kinds import DUTY, FLOW, SOLIDS, TEMPERATURE
from evapflow.quantities.kinds import TEMPERATURE_DIFFERENCE as KELVIN
from evapflow.quantities.messages import Message, Sentence, joined
from evapflow.simulation.diagnosis.evidence import Evidence
from evapflow.units import VAPOR, Body, Compressor, Heater, Splitter, Thermocompressor
from evapflow.units.figures import Check, name_of
from evapflow.units.sources import Source

HOT_END = ("steam.*temperature", "steam.pressure", "*.discharge.*", "water.temperature")
COLD_END = ("body.*pressure", "body.*temperature")
_MACHINES = (Compressor, Thermocompressor)


@dataclass(frozen=True)
class Cause:
    """`inputs` has patterns for the given values that may cure it, likeliest first."""

    text: Sentence
    inputs: tuple[str, ...] = ()
    effects: int = 0  # about how many would work, where there are too many


def thin_product(seen: Evidence) -> Cause | None:
    if not seen.ends:
        return None
    feed, product = seen.ends
    for name, kind, sign in (("solids", SOLIDS, 1), ("flow", FLOW, -1)):
        before, after = (seen.given(getattr(stream, name)) for stream in (feed, product))
        if sign * after <= sign * before:
            how = "as thin as" if after == before else "thinner than"
            text = "The product is {} the feed: its {} would be {} against {}, and evaporation only"
            message = Message(f"{text} thickens.", how, name, kind.of(after), kind.of(before))
            return Cause(message, (f"product.{name}", f"feed.{name}"))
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
    by_solids = seen(feed.solids) / seen.given(product.solids)
    left = np.fmin(by_solids, seen.given(product.flow) / seen(feed.flow))
    hot, cold, liquor = seen(feed.temperature), seen(last.temperature), seen(last.liquor.enthalpy)
    flashed = (seen(feed.enthalpy) - liquor) / (seen(last.vapor.enthalpy) - liquor)
    has_heat_to_spare = seen.train["duty"][0] < 0 < seen(feed.flow) and left < 1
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


def machine_fails(seen: Evidence) -> Cause | None:
    for check, message in seen.broken:
        if isinstance(check.block, _MACHINES) and check.kind.name != FLOW.name:
            name = name_of(check.block)
            return Cause(Message("{}: {}", name, message), (f"{name}.*", *HOT_END, *COLD_END))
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
    fitting = min(count - 1, int(count * span / (bpe + lost)) + 1)
    return Cause(joined(parts), (*HOT_END, *COLD_END, "product.solids"), fitting)


def vapor_overdrawn(seen: Evidence) -> Cause | None:
    lines = seen.flowsheet.lines.values()
    for splitter in (unit for unit in seen.units(Splitter) if unit.feed.fluid == VAPOR):
        leaving = [line for line in lines if line.source is splitter]
        made, takers = seen(splitter.feed.flow), [n for n in leaving if seen(n.rate) > 0]
        # A heater or machine draws what it needs, so a negative draw is its own fault.
        starved = [n for n in leaving if not isinstance(n.destination, (Heater, *_MACHINES))]
        if made > 0 and any(seen(line.rate) < -1e-9 * made for line in starved):
            names = [name_of(line.destination or line.stream) for line in takers]
            source = next(line.source for line in lines if line.destination is splitter)
            drawn = FLOW.of(sum(seen(line.rate) for line in takers))
            text = f"The draw by {' and '.join(names)} exceeds the vapor from {name_of(source)}"
            inputs = (*(f"{name}.*" for name in names), "sink.flow", "feed.flow", "product.*")
            return Cause(Message("{}: {} against {}.", text, drawn, FLOW.of(made)), inputs)
    return None


def too_cold_to_boil(seen: Evidence) -> Cause | None:
    for body in seen.units(Body):
        cold, boiling = seen(body.feed.temperature), seen(body.temperature)
        if seen(body.vapor.flow) < 0 and cold < boiling and not seen.backflows(body):
            latent = seen(body.vapor.enthalpy) - seen(body.liquor.enthalpy)
            duties = seen(body.heat.duty) - seen(body.vapor.flow) * latent, seen(body.heat.duty)
            text = Message(
                "A cold feed stops {} boiling: heating it from {} to {} takes {}, and the body "
                "gets only {}.",
                *(name_of(body), *map(TEMPERATURE.of, (cold, boiling)), *map(DUTY.of, duties)),
            )
            return Cause(text, ("feed.temperature", "product.*", "feed.flow", "calandria.area"))
    return None


def boiled_dry(seen: Evidence) -> Cause | None:
    """Only water shows this as a negative flow; for a liquor, see `causes_at_limit`."""
    for body in seen.units(Body):
        if seen(body.liquor.flow) < 0 and not seen.backflows(body):
            boiled, fed = (FLOW.of(seen(stream.flow)) for stream in (body.vapor, body.feed))
            return dried_out(body, "boil off {}, and is fed {}", boiled, fed)
    return None


def requirement_fails(seen: Evidence) -> Cause | None:
    """Any other, by the units' own sentences. A negative flow says the least."""

    def rank(check: Check) -> tuple[bool, bool]:
        # A source or a splitter gives what the unit draws, so it is not to blame for a backflow.
        upstream = (line.source for line in seen.backflows(check.block))
        is_consequence = any(not isinstance(unit, Source | Splitter | None) for unit in upstream)
        return is_consequence, check.kind.name == FLOW.name

    ranks = [rank(check) for check, _ in seen.broken]
    first, told = min(ranks), dict[str, Message]()
    for (check, message), own in zip(seen.broken, ranks, strict=True):
        if own == first and len(told) < 2:
            told.setdefault(name_of(check.block), message)
    text = joined(Message("{}: {}", name, message) for name, message in told.items())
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
    is_informative = any(not check.is_strict for check, _ in seen.broken)
    rules = RULES if is_informative else (thin_product, no_solids, flash_overshoots)
    with np.errstate(all="ignore"):
        return next(filter(None, (rule(seen) for rule in rules)), None)


def dried_out(body: Body, detail: str, *values: object) -> Cause:
    lead = "The heat that this area passes would dry the liquor out"
    text = Message("{}: {} would {}.", lead, name_of(body), Message(detail, *values))
    return Cause(text, ("feed.flow", "calandria.area", "steam.*", "*.discharge.*"))
