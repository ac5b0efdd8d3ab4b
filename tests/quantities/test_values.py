import pint
import pytest
from pytest import approx

from evapflow import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.values import read_quantity
from evapflow.spec.economics import Economics
from evapflow.spec.fields import read_section

PINT = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("kind", "unit", "as_pint", "inside"),
    [
        (kinds.FLOW, "lb/h", "lb/hour", "kg/s"),
        (kinds.FLOW, "t/d", "tonne/day", "kg/s"),
        (kinds.FLOW, "short ton/h", "short_ton/hour", "kg/s"),
        (kinds.FLOW, "long_ton/min", "long_ton/min", "kg/s"),
        (kinds.AREA, "ft2", "ft**2", "m**2"),
        (kinds.COEFFICIENT, "Btu/h/ft2/degF", "Btu_it/hour/ft**2/delta_degF", "kW/m**2/K"),
        (kinds.COEFFICIENT, "kcal/h/m2/C", "kcal_it/hour/m**2/K", "kW/m**2/K"),
        (kinds.RESISTANCE, "h ft2 F/Btu", "hour*ft**2*delta_degF/Btu_it", "m**2*K/kW"),
        (kinds.HEAT_CAPACITY, "Btu/lb/degF", "Btu_it/lb/delta_degF", "kJ/kg/K"),
        (kinds.POWER, "hp", "hp", "kW"),
        (kinds.VOLUME_FLOW, "gpm", "gallon/min", "m**3/s"),
        (kinds.VOLUME_FLOW, "cfm", "ft**3/min", "m**3/s"),
        (kinds.VISCOSITY, "cP", "cP", "mPa*s"),
        (kinds.TEMPERATURE_DIFFERENCE, "degF", "delta_degF", "K"),
        (kinds.TEMPERATURE_DIFFERENCE, "degC", "delta_degC", "K"),
        *((kinds.TEMPERATURE, unit, unit, "degC") for unit in ("degF", "K", "degR", "degC")),
        *((kinds.PRESSURE, u, u, "kPa") for u in ("psi", "mmHg", "inHg", "torr", "atm", "mbar")),
    ],
)
def test_units_agree_with_pint(kind, unit, as_pint, inside):
    expected = PINT.Quantity(7.5, as_pint).to(inside).magnitude
    assert read_quantity(f"7.5 {unit}", kind) == approx(expected, rel=1e-9)


def test_gauge_and_vacuum_count_from_the_ambient_pressure():
    assert read_quantity("2 barg", kinds.PRESSURE) == approx(301.325)
    assert read_quantity("2 barg", kinds.PRESSURE, ambient=85) == approx(285)
    assert read_quantity("26 inHg vacuum", kinds.PRESSURE) == approx(101.325 - 26 * 3.386389)


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("6", kinds.FLOW, "has no unit"),
        ("6 kg", kinds.FLOW, "not a unit of mass flow"),
        ("-6 kg/s", kinds.FLOW, "too low"),
        ("14", kinds.SOLIDS, "Write '14 %' or 0.14"),
        ("31 inHg vacuum", kinds.PRESSURE, "above zero"),
        ("6 kgg/s", kinds.FLOW, "Unknown unit 'kgg'"),
    ],
)
def test_faults_name_the_cause(text, kind, message):
    with pytest.raises(CaseError, match=message):
        read_quantity(text, kind)


@pytest.mark.parametrize(
    ("key", "typed", "plain"),
    [
        ("steam", "$9/1000 lb", "0.009 USD/lb"),
        ("steam", "9 USD per 1,000 lbs", "0.009 USD/lb"),
        ("cooling_water", "$0.15/1000 gallons", "0.00015 USD/gal"),
        ("electricity", "11 cents/kWh", "0.11 USD/kWh"),
        ("electricity", "11¢ per kWh", "0.11 USD/kWh"),
        ("added_capital", "$1.2M", "1200000 USD"),
        ("added_capital", "$60K", "60000 USD"),
    ],
)
def test_prices_are_read_as_they_are_quoted(key, typed, plain):
    read = (getattr(read_section(Economics, {key: text}), key) for text in (typed, plain))
    assert next(read) == approx(next(read), rel=1e-12)


def test_no_flow_needs_no_unit_but_other_zeros_do():
    assert read_quantity("0", kinds.FLOW) == 0
    for kind in (kinds.TEMPERATURE, kinds.PRESSURE):
        with pytest.raises(CaseError, match="has no unit"):
            read_quantity("0", kind)


def test_no_temperature_difference_and_a_lifetime_need_no_unit():
    assert read_quantity(0, kinds.TEMPERATURE_DIFFERENCE) == 0
    with pytest.raises(CaseError, match="has no unit"):
        read_quantity(2, kinds.TEMPERATURE_DIFFERENCE)
    assert read_section(Economics, {"interest": "8 %", "lifetime": 15}).lifetime == 15
