"""Why a plant's equations have no root, read from the last point that works on the way to it."""

import numpy as np

from evapflow.quantities.kinds import SOLIDS, TEMPERATURE
from evapflow.quantities.kinds import TEMPERATURE_DIFFERENCE as KELVIN
from evapflow.quantities.messages import Message
from evapflow.simulation.diagnosis.causes import COLD_END, HOT_END, Cause, dried_out
from evapflow.simulation.diagnosis.evidence import Evidence
from evapflow.units import Body
from evapflow.units.figures import name_of


def cause_at_limit(seen: Evidence) -> Cause | None:
    return _dries_out(seen) or _leaves_the_data(seen) or _pinches(seen)


def _dries_out(seen: Evidence) -> Cause | None:
    system = seen.simulator.system
    for body in seen.units(Body):
        if (at := system.x_index.get(body.solids)) is not None:
            most, left = system.upper[at], seen(body.liquor.flow) / seen(body.feed.flow)
            if seen(body.solids) > 0.97 * most or left < 0.005:
                return dried_out(body, "pass {} solids", SOLIDS.of(most))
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


def _pinches(seen: Evidence) -> Cause | None:
    """Area grows without limit as a temperature difference closes."""
    checks = zip(seen.simulator.requirements, seen.requirements, strict=True)
    gaps = [
        (abs(value - limit), name_of(check.block))
        for check, (value, limit) in checks
        if hasattr(check.block, "driving_force") and check.kind.unit in ("K", "°C")
    ]
    gap, name = min(gaps, default=(np.inf, ""))
    text = f"{name}: its temperatures would cross, so no area is enough."
    return Cause(text, (f"{name}.*", *HOT_END, *COLD_END)) if gap < 0.02 else None
