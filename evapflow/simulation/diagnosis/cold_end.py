"""Why a plant cannot work, where the fault is in its vapor lines or its condenser."""

from evapflow.quantities.kinds import DUTY, TEMPERATURE
from evapflow.quantities.messages import Message
from evapflow.simulation.diagnosis.evidence import Cause, Evidence
from evapflow.units import CoolingTower, VaporLine
from evapflow.units.coil import Coil
from evapflow.units.figures import name_of


def line_chokes(seen: Evidence) -> Cause | None:
    """The temperatures beyond such a line are mere consequences."""
    for check in seen.broken:
        if isinstance(line := check.block, VaporLine) and check in line.limits:
            name, message = name_of(line), seen.sentence(check)
            return Cause(Message("{}: {}", name, message), (f"{name}.*", "vapor_line.*"))
    return None


def condenser_is_too_small(seen: Evidence) -> Cause | None:
    """The air is cold enough, but what passes the heat to it takes the train's driving force."""
    if not seen.train or not (lacking := -sum(seen.train["driving_force"])) >= 0:
        return None
    for coil in seen.units(Coil):
        condensing = seen(coil.saturation_temperature)
        air = seen(coil.wet_bulb if "make_up" in coil.supplies else coil.dry_bulb)
        if seen.given(coil.area) > 0 and condensing - air > lacking:
            text = "{} is too small: to pass {} it must condense at {}, which leaves the effects"
            values = name_of(coil), DUTY.of(seen(coil.duty)), TEMPERATURE.of(condensing)
            return Cause(Message(f"{text} no driving force.", *values), (f"{values[0]}.area",))
    for tower in seen.units(CoolingTower):
        returned, name = seen(tower.cooled.temperature), name_of(tower)
        if seen.given(tower.air_flow) > 0 and returned - seen(tower.wet_bulb) > lacking:
            text = "{} is too small: its water returns at {}, which leaves the effects no driving"
            message = Message(f"{text} force.", name, TEMPERATURE.of(returned))
            return Cause(message, (f"{name}.air_flow", f"{name}.characteristic"))
    return None
