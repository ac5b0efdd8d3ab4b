"""Why a plant cannot work, where its given values show that with no balance solved."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from evapflow.properties import water
from evapflow.quantities.kinds import FLOW, SOLIDS, TEMPERATURE
from evapflow.quantities.messages import Message, listed
from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.units import VAPOR, Body, Feed, FlashStage, Heater, Sink, Steam
from evapflow.units.figures import name_of

_FALLING = ("heater.temperature", "body.*temperature", "body.pressure")
_SIZES = r"(tube_count|(separator|nozzle)_diameter|speed|\bvolume|holdup)\b"


def nothing_sets_the_size(seen: Evidence) -> Cause | None:
    """The count of values can be right without one, but then the only root is a plant at rest."""
    flowsheet = seen.flowsheet
    own = (pair for unit in flowsheet.units.values() for pair in unit.all_figures().items())
    figures = chain(flowsheet.inputs.figures.items(), own)
    sizes = (f.expr for key, f in figures if f.kind.extensive or re.search(_SIZES, key))
    if flowsheet.spec is None or any(seen.given(size) > 0 for size in sizes):
        return None
    text = "Nothing sets its size. Give a flow, an area or a duty in place of one other value."
    return Cause(text, is_complete=True)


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


def product_too_small(seen: Evidence) -> Cause | None:
    if not seen.ends or not seen.outline.is_only_way_out:
        return None
    feed, product = seen.ends
    solids, flow = seen.given(feed.flow) * seen.given(feed.solids), seen.given(product.flow)
    if not solids > flow * feed.liquor.most_solids:
        return None
    shown = next((given.show for given in seen.inputs if given.matches("product.flow")), FLOW.of)
    text = "The feed holds {} of solids, more than {} of product can carry."
    return Cause(Message(text, shown(solids), shown(flow)), ("product.flow", "feed.[fs]*"))


def bleeds_exceed_evaporation(seen: Evidence) -> Cause | None:
    sinks = (sink for sink in seen.units(Sink) if sink.into.fluid == VAPOR)
    bled = {name_of(sink): seen.given(sink.into.flow) for sink in sinks}
    bled = {name: flow for name, flow in sorted(bled.items(), key=lambda b: -b[1]) if flow > 0}
    if not seen.ends or not bled or len(seen.steam_users) > 1 or not seen.units(Body):
        return None
    feed, product = seen.ends
    fed = seen.given(feed.flow)
    by_solids = fed * seen.given(feed.solids) / seen.given(product.solids)
    made = fed - np.nan_to_num(np.fmax(by_solids, seen.given(product.flow)))
    if not sum(bled.values()) > made:
        return None
    text = "The draw by {} exceeds all the vapor that the feed can give: {} against {}."
    message = Message(text, listed(bled), FLOW.of(sum(bled.values())), FLOW.of(made))
    inputs = (f"{next(iter(bled))}.flow", "product.*", "feed.flow", "sink.flow")
    return Cause(message, inputs, too_large=("sink.flow",))


def steam_exceeds_feed(seen: Evidence) -> Cause | None:
    """Even at its least latent heat, and with all of the feed boiled off from cold."""
    if not (steam := seen.total_given(supply.flow for supply in seen.units(Steam))):
        return None
    fed = sum(seen.given(feed.flow) for feed in seen.units(Feed))
    is_used = seen.units(Body) and not any(isinstance(u, Sink | Heater) for u in seen.steam_users)
    needed = fed * water.vapor_enthalpy(water.HOTTEST, 0)
    if not (is_used and steam * water.latent_heat(water.HOTTEST) > needed):
        return None
    text = "The steam, at {}, brings more heat than would boil all {} of feed dry."
    return Cause(Message(text, FLOW.of(steam), FLOW.of(fed)), ("steam.flow", "feed.flow"))


def no_flash_range(seen: Evidence) -> Cause | None:
    if not (stages := seen.units(FlashStage)):
        return None
    top, last = seen(stages[0].feed.temperature), seen(stages[-1].brine.temperature)
    if not top <= last:
        return None
    text = "The brine enters the first stage at {}, no hotter than it is to leave the last, at {}."
    inputs = ("flash_stage.*temperature", "flash_stage.pressure", "heater.temperature")
    return Cause(Message(text, TEMPERATURE.of(top), TEMPERATURE.of(last)), inputs)


def reversed_list(seen: Evidence) -> Cause | None:
    for given in reversed_lists(seen):
        text = (
            f"The values of {given.key} are in reverse order. A list starts at effect 1, the "
            "hottest, so they must fall, even where the feed meets them the other way round."
        )
        return Cause(text)
    return None


def reversed_lists(seen: Evidence) -> Iterator[AdjustableInput]:
    """Temperatures or pressures that rise from each effect to the next."""
    for given in seen.inputs:
        if len(given.at) > 1 and any(map(given.matches, _FALLING)):
            paths = {key: path for path, key in seen.flowsheet.stated_by.items()}
            effects = ([int(n) for n in re.findall(r"\d+", paths[key])] for key in given.members)
            values = [v for _, v in sorted(zip(effects, seen.outcome.p[given.at], strict=True))]
            if all(one < other for one, other in pairwise(values)):
                yield given


CONFLICTS = [
    nothing_sets_the_size,
    thin_product,
    no_solids,
    product_too_small,
    bleeds_exceed_evaporation,
    steam_exceeds_feed,
    no_flash_range,
    reversed_list,
]
