"""A `multistage_flash` section laid out as units and streams. It has no equations of its own."""

from itertools import pairwise
from operator import attrgetter

from evapflow.flowsheet.layouts.layout import Layout
from evapflow.flowsheet.layouts.train_effects import area_of
from evapflow.spec.multistage_flash import MultistageFlash, StageKeys
from evapflow.spec.per_effect import of_effect

KEY = "multistage_flash"


def add_flash_plant(layout: Layout, plant: MultistageFlash) -> None:
    """Brine warms through the stages' tubes and the heater, then flashes down the stages."""
    heater = layout.add("brine_heater", "heater", **plant.brine_heater.stated())
    _offer(layout, plant, "top_temperature", heater, "temperature")
    layout.join("steam.out", f"{heater}.steam")
    recovering = plant.stages - (plant.rejection.stages if plant.rejection else 0)
    stages = [_add_stage(layout, plant, n, n > recovering) for n in range(1, plant.stages + 1)]
    layout.could_give[f"{stages[-1]}.temperature"] = f"{KEY}.last_stage"
    layout.add("distillate", "sink")
    _offer(layout, plant, "distillate", "distillate", "flow")

    brine = f"{heater}.heated"
    coolant, spent = "feed.out", f"{stages[-1]}.brine"
    for stage in stages:
        if plant.rejection and stage == stages[-1]:
            make_up = _reject_heat(layout, plant, stages[recovering:])
            brine = layout.merge("make_up_mixer", [brine, make_up])
        brine = layout.through(brine, f"{stage}.feed", "brine")
    if plant.rejection:
        spent, coolant = layout.divide("brine_split", spent, ["blowdown", "recycle"]).values()
        _offer(layout, plant, "recycle", "brine_split", "recycle.flow")
    layout.join(spent, "product")
    layout.join(_through_tubes(layout, coolant, stages[:recovering]), f"{heater}.cold")
    for stage, following in pairwise(stages):
        layout.join(f"{stage}.distillate", f"{following}.tray")
    layout.join(f"{stages[-1]}.distillate", "distillate")


def _add_stage(layout: Layout, plant: MultistageFlash, number: int, rejects: bool) -> str:
    written = {name: getattr(plant, name) for name in StageKeys.model_fields}
    own = plant.rejection.stated("U", "area") if rejects and plant.rejection else {}
    written |= own
    settings = {name: of_effect(values, number) for name, values in written.items()}
    key = f"{KEY}.rejection.area" if "area" in own else f"{KEY}.area"
    settings["area"] = area_of(settings["area"], written["area"], key, number)
    if number == plant.stages:
        settings |= plant.last_stage.stated("pressure", "saturation_temperature")
        settings["temperature"] = plant.last_stage.boiling_temperature
    return layout.add(f"stage_{number}", "flash_stage", first=number == 1 or None, **settings)


def _reject_heat(layout: Layout, plant: MultistageFlash, stages: list[str]) -> str:
    """Cool the last stages with the feed, and return the part of it that is kept as make-up."""
    assert plant.rejection is not None
    warmed = _through_tubes(layout, "feed.out", stages)
    make_up, rejected = layout.divide("feed_split", warmed, ["make_up", "rejected"]).values()
    layout.join(rejected, layout.add("rejected", "sink"))
    _offer(layout, plant, "make_up", "feed_split", "make_up.flow")
    _offer(layout, plant, "rejection.outlet_temperature", "rejected", "temperature")
    return make_up


def _through_tubes(layout: Layout, coolant: str, stages: list[str]) -> str:
    for stage in reversed(stages):
        coolant = layout.through(coolant, f"{stage}.cold", "heated")
    return coolant


def _offer(layout: Layout, plant: MultistageFlash, key: str, unit: str, figure: str) -> None:
    """Give a unit's figure the value of a key, or note that the key could give it."""
    if (value := attrgetter(key)(plant)) is not None:
        layout.units[unit][figure] = value
    layout.could_give[f"{unit}.{figure}"] = f"{KEY}.{key}"
