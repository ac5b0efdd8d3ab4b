import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from evapflow.properties import water
from tests.support import saturated, steam

PRESSURES = np.geomspace(1, 2500, 25).tolist()
SUPERHEATS = (0.5, 3, 20, 75, 150)


def boiling_point(kpa, fluid="IF97::Water"):
    return PropsSI("T", "P", 1e3 * kpa, "Q", 0, fluid) - 273.15


@pytest.mark.parametrize("fluid", ["IF97::Water", "Water"])
def test_saturation_within_a_hundredth_of_a_kelvin(fluid):
    for kpa in PRESSURES:
        ours = water.saturation_temperature(kpa)
        assert ours == approx(boiling_point(kpa, fluid), abs=0.01)
        assert water.saturation_pressure(ours) == approx(kpa, rel=1e-10)


def test_enthalpy_differences_within_a_twentieth_of_a_percent():
    for kpa in PRESSURES:
        t = boiling_point(kpa)
        liquid, vapor = saturated("H", t, 0), saturated("H", t, 1)
        assert water.latent_heat(t) == approx(vapor - liquid, rel=5e-4)
        warming = water.liquid_enthalpy(t + 1) - water.liquid_enthalpy(t)
        assert warming == approx(saturated("H", t + 1, 0) - liquid, rel=5e-4)
        for superheat in SUPERHEATS:
            gain = water.vapor_enthalpy(t, superheat) - water.vapor_enthalpy(t)
            assert gain == approx(steam("H", t + superheat, kpa) - vapor, rel=5e-4)


def test_steam_entropy_density_and_temperature():
    for kpa in PRESSURES:
        t = boiling_point(kpa)
        for superheat in SUPERHEATS:
            hot = t + superheat
            assert water.vapor_entropy(t, superheat) == approx(steam("S", hot, kpa), rel=1e-6)
            assert water.vapor_density(t, superheat) == approx(steam("D", hot, kpa), rel=1e-5)
            assert water.vapor_temperature(t, steam("H", hot, kpa)) == approx(hot, abs=1e-3)


def test_wet_steam_is_at_saturation():
    assert water.vapor_temperature(100, 2000) == 100


@pytest.mark.parametrize(
    ("function", "name", "quality", "factor", "share"),
    [
        (water.liquid_cp, "C", 0, 1, 1e-3),
        (water.liquid_density, "D", 0, 1, 2e-4),
        (water.liquid_viscosity, "V", 0, 1e3, 3e-3),
        (water.liquid_conductivity, "L", 0, 1, 2e-3),
        (water.surface_tension, "I", 0, 1, 2e-3),
        (water.vapor_viscosity, "V", 1, 1e3, 5e-3),
    ],
)
def test_saturated_properties(function, name, quality, factor, share):
    for t in map(boiling_point, PRESSURES):
        assert function(t) == approx(factor * saturated(name, t, quality), rel=share)
