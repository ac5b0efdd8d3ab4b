"""A triple effect whose true state is known, and its instruments' simulated readings."""

import numpy as np
import pandas as pd

import evapflow

U = [2800, 2000, 1200]  # W/(m² K)
PLANT = {
    "liquor": {
        "bpe": {"unit": "K", "polynomial": [0, 1.78, 6.22]},
        "cp": {"unit": "kJ/kg/K", "polynomial": [4.19, -2.35]},
    },
    "feed": {"solids": "12 %", "temperature": "90 degC"},
    "product": {"solids": "50 %"},
    "steam": {"temperature": "125 degC"},
    "train": {
        "effects": 3,
        "U": [f"{each} W/m2/K" for each in U],
        "area": "150 m2",
        "last_effect": {"pressure": "15 kPa"},
    },
}
# What each instrument reads, its unit, and its standard deviation: in % for a flow.
INSTRUMENTS = {
    "feed": ("feed.flow", "t/h", 1.5),
    "feed_x": ("feed.solids", "%", 0.1),
    "steam": ("steam.flow", "t/h", 2),
    "steam_T": ("steam.temperature", "degC", 0.3),
    "T1": ("effects.1.temperature", "degC", 0.3),
    "T2": ("effects.2.temperature", "degC", 0.3),
    "T3": ("effects.3.temperature", "degC", 0.3),
    "P2": ("effects.2.pressure", "kPa", 0.8),
    "P3": ("effects.3.pressure", "kPa", 0.2),
    "product": ("product.flow", "t/h", 2),
    "product_x": ("product.solids", "%", 0.5),
}


def plant(changes=None):
    return evapflow.load(PLANT).with_values(changes or {})


def exact(result, instruments=INSTRUMENTS):
    return {name: result.value(of, unit) for name, (of, unit, _) in instruments.items()}


def noisy(rows, instruments=INSTRUMENTS, seed=0):
    data, random = pd.DataFrame(rows), np.random.default_rng(seed)
    for name, (_, unit, sigma) in instruments.items():
        data[name] = random.normal(data[name], sigma * (data[name] / 100 if unit == "t/h" else 1))
    return data


def to_fit(case, estimate=("train.U",), instruments=INSTRUMENTS, **keys):
    """The case with a fit section for some instruments."""
    sigma_units = {"t/h": "%", "%": "points"}
    measurements = {
        name: {"of": of, "unit": unit, "sigma": f"{sigma} {sigma_units.get(unit, unit)}"}
        for name, (of, unit, sigma) in instruments.items()
    }
    section = {"estimate": list(estimate), "measurements": measurements}
    return case.with_values({"fit": section | keys})


def only(*names):
    return {name: INSTRUMENTS[name] for name in names}


def first_row(case, readings):
    return next(case.fit(pd.DataFrame([readings])).rows())
