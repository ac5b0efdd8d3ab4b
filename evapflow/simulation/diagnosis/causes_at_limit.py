"""Why a plant's equations have no root, read from the last point that works on the way to it."""

from dataclasses import replace

import numpy as np

from evapflow.quantities.kinds import SOLIDS, TEMPERATURE
from evapflow.quantities.kinds import TEMPERATURE_DIFFERENCE as KELVIN
from evapflow.quantities.messages import Message
from evapflow.simulation.diagnosis.causes import COLD_END, HOT_END, dried_out, find_cause
from evapflow.simulation.diagnosis.direct_contact import gas_dries_out
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.simulation.diagnosis.walk import RESOLUTION, Limit
from evapflow.solver.square import Outcome
from evapflow.units import Body, Calandria, FlashStage
from evapflow.units.direct_contact import DirectContact
from evapflow.units.figures import name_of

PINCH = 1.0  # K
FOLD = 5  # times as fast as further in; by the root law of a fold, 10 or more at the limit
STEPS_BACK = 8  # which is about 3 K, or a tenth of any other value


def cause_near(limit: Limit) -> Cause | None:
    """Read as near to the user's point as the equations have a root, on the way from a limit."""
    move, root = limit.walk.last_root(limit.working)
    seen, given = Evidence(limit.walk.simulator, root), limit.walk.given
    if root.ok or abs(move - limit.move) < RESOLUTION:
        return _cause_at(limit) or (None if root.ok else find_cause(seen))
    if (cause := find_cause(seen)) is None or not move or len(given.at) > 1:
        return cause
    text, where = "It would fail even with {} at {}. {}", given.show(root.p[given.at[0]])
    return replace(cause, text=Message(text, given.key, where, cause.text))


def _cause_at(limit: Limit) -> Cause | None:
    seen = Evidence(limit.walk.simulator, limit.working)
    if cause := _dries_out(seen) or _leaves_the_data(seen):
        return cause
    before = [*limit.inward.values()][:STEPS_BACK][-1]
    return _pinches(seen, Evidence(seen.simulator, before)) or _folds(limit, before)


def _dries_out(seen: Evidence) -> Cause | None:
    system = seen.simulator.system
    for unit in seen.units(Body, FlashStage, DirectContact):
        if (at := system.x_index.get(unit.solids)) is None:
            continue
        most = system.upper[at]
        is_spent = seen(unit.solids) > 0.97 * most
        if isinstance(unit, Body | DirectContact):
            if is_spent or seen(unit.liquor.flow) < 0.005 * seen(unit.feed.flow):
                if isinstance(unit, DirectContact):
                    return gas_dries_out(unit, most)
                return dried_out(seen, unit, "pass {} solids", SOLIDS.of(most))
        elif is_spent:
            text = "Too little water comes in for what flashes off: {} would pass {} solids."
            inputs = "*.make_up.flow", "distillate.flow", "feed.flow"
            return Cause(Message(text, name_of(unit), SOLIDS.of(most)), inputs)
    return None


def _leaves_the_data(seen: Evidence) -> Cause | None:
    system = seen.simulator.system
    for unit_name, unit in seen.flowsheet.units.items():
        for name, figure in unit.all_figures().items():
            at = system.x_index.get(figure.expr) if figure.is_variable else None
            if at is not None and figure.kind.name in (TEMPERATURE.name, KELVIN.name):
                for end in (system.lower[at], system.upper[at]):
                    if abs(seen(figure.expr) - end) < 0.5:
                        what = f"{unit_name}: its {name.rpartition('.')[2].replace('_', ' ')}"
                        text = "{} would go beyond {}, the limit."
                        return Cause(Message(text, what, figure.kind.of(end)))
    return None


def _pinches(seen: Evidence, before: Evidence) -> Cause | None:
    """Area grows without limit as a temperature difference closes."""
    now, then = (np.abs(np.diff(each.requirements)).ravel() for each in (seen, before))
    closing = [
        (gap, name_of(check.block))
        for check, gap, earlier in zip(seen.simulator.requirements, now, then, strict=True)
        if hasattr(check.block, "driving_force") and check.kind.unit in ("K", "°C")
        if (gap < PINCH and gap <= 0.7 * earlier) or gap < 0.02
    ]
    if not closing:
        return None
    name = min(closing)[1]
    is_effect = type(seen.flowsheet.units.get(name)) is Calandria
    inputs = (*HOT_END, *COLD_END, "*bpe", "product.solids") if is_effect else (f"{name}.*",)
    return Cause(f"{name}: its temperatures would cross, so no area is enough.", inputs)


def _folds(limit: Limit, before: Outcome) -> Cause | None:
    """At a fold two steady states meet and end, and the state changes ever faster on the way."""
    given, newton = limit.walk.given, limit.walk.simulator.square.newton
    if len(given.at) > 1:
        return None

    def rate(at: Outcome) -> float:
        return float(np.abs(newton.shift(at.x, at.p, given.at) / newton.system.scale).max())

    if not rate(limit.working) > FOLD * rate(before):  # a shallow one shows only very near
        move, closest = limit.walk.closest(limit.working)
        if not (move and rate(closest) > FOLD * rate(before)):
            return None
    way, end = ("low", "least") if limit.move > 0 else ("high", "most")
    text = f"No steady state has {given.key} so {way}: with the other values, the {end} is about"
    inputs = "steam.flow", "*.power", *sorted(given.sets)
    return Cause(f"{text} {given.show(limit.working.p[given.at[0]])}.", inputs)
