"""A costed caustic plant to optimize."""

from tests.support import case

ECONOMICS = {
    "steam": "20 USD/t",
    "electricity": "0.08 USD/kWh",
    "cooling_water": "0.05 USD/t",
    "equipment": {"evaporator": {"cost": "900000 USD", "size": "100 m2", "exponent": 0.65}},
}


def plant(changes=None):
    costed = {"economics": ECONOMICS, "train.U": "2000 W/m2/K"}
    return case("caustic-triple", costed | (changes or {}))


def best(of, **study):
    return of.with_values({"optimize": study}).optimize(workers=1).to_dict()


def degrees(low, high):
    return {"min": f"{low} degC", "max": f"{high} degC"}
