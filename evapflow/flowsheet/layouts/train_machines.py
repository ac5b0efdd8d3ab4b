"""What serves a train that is already laid out: its compressor's turbine, its vacuum system."""

from evapflow.flowsheet.layouts.layout import Layout
from evapflow.quantities.values import Tie
from evapflow.spec.machines import Turbine, Vacuum
from evapflow.spec.train import Train

# Minton (1986): a surface condenser can cool its vent to within 3 K of the incoming water.
USUAL_VENT = "= condenser.water_temperature + 3 K"


def add_auxiliaries(layout: Layout, train: Train) -> None:
    if turbine := layout.units.get("compressor", {}).pop("turbine", None):
        _drive(layout, turbine)
    if train.vacuum:
        _evacuate(layout, train.vacuum)


def _drive(layout: Layout, turbine: Turbine) -> None:
    layout.add("turbine_steam", "steam", **turbine.steam.stated())
    layout.add("turbine", "turbine", efficiency=turbine.efficiency, power=Tie("compressor.power"))
    layout.join(layout.through("turbine_steam.out", "turbine.steam", "exhaust"), "chest_header_1")


def _evacuate(layout: Layout, vacuum: Vacuum) -> None:
    settings = {"pressure": Tie("condenser.pressure"), "vent_temperature": USUAL_VENT}
    settings |= vacuum.stated("air", "volume", "vent_temperature", "stages", "motive_ratio")
    if vacuum.steam is None:
        layout.add("vacuum", "vacuum_pump", machine=vacuum.type, **settings)
    else:
        layout.add("ejector_steam", "steam", **vacuum.steam.stated())
        layout.add("vacuum", "ejector", **settings)
        layout.join("ejector_steam.out", "vacuum.motive")
