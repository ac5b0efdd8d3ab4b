"""A `train` section laid out as units and streams. It has no equations of its own."""

from evapflow.errors import CaseError
from evapflow.flowsheet.layouts.layout import Layout
from evapflow.flowsheet.layouts.multistage_flash import add_flash_plant
from evapflow.flowsheet.layouts.train_effects import add_effects
from evapflow.flowsheet.layouts.train_liquor import route_liquor
from evapflow.flowsheet.layouts.train_vapor import add_auxiliaries, route_vapor
from evapflow.spec.conditions import Feed, Product, Steam
from evapflow.spec.per_effect import of_effect
from evapflow.spec.schema import CaseSpec


def lay_out(spec: CaseSpec) -> Layout:
    """The units and streams of a whole case."""
    layout = Layout()
    train = spec.train
    has_plant = bool(train or spec.multistage_flash)
    needs_steam = has_plant and (spec.hot_water is None or bool(train and train.live_steam))
    _check_heat_source(spec, needs_steam)
    for name, section, blank, needed in (
        ("feed", spec.feed, Feed(), has_plant),
        ("steam", spec.steam, Steam(), needs_steam),
        ("product", spec.product, Product(), has_plant),
    ):
        if section or needed:
            layout.add(name, name, **(section or blank).stated())
            layout.sections[name] = name
            usual = [k for k in type(blank).model_fields if k != "crystals"]  # few liquors salt
            layout.could_give |= {f"{name}.{k}": f"{name}.{k}" for k in usual}
    if train is not None:
        if spec.hot_water:
            layout.add("hot_water", "water", **spec.hot_water.stated("flow", "temperature"))
        effects = add_effects(layout, train, spec.hot_water)
        condensate = route_vapor(layout, train, effects)
        route_liquor(layout, train, effects, condensate)
        layout.sections |= {name: f"train.{name}" for name in layout.units if hasattr(train, name)}
        add_auxiliaries(layout, train)
    if spec.multistage_flash:
        add_flash_plant(layout, spec.multistage_flash)
    layout.attach(spec)
    return layout


def _check_heat_source(spec: CaseSpec, needs_steam: bool) -> None:
    train = spec.train
    if train is None or spec.hot_water is None:
        return
    if train.thermocompressor or train.compressor:
        raise CaseError("Recompressed vapor heats the first effect. Remove one.", "hot_water")
    if spec.steam and not needs_steam and not spec.units:
        raise CaseError("Hot water heats this train, so nothing uses steam. Remove one.", "steam")
    if of_effect(train.stages, 1) not in (None, 1):
        raise CaseError("A staged first effect needs steam. Remove its stages.", "hot_water")
