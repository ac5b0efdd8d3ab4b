"""The user's data in each form, checked against the functions that they were sampled from."""

import numpy as np
import pytest
from pytest import approx

import evapflow
from evapflow import CaseError
from evapflow.properties.liquors import load_liquor
from evapflow.readers.yaml_text import write_yaml
from tests.support import case, solved

NAOH, SUCROSE = load_liquor("naoh"), load_liquor("sucrose")
CP = {"cp": "4 kJ/kg/K"}
SOLIDS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6)


def chart(unit, temperatures, value, solids=SOLIDS):
    table = {x: [value(x, t) for t in temperatures] for x in solids}
    return {"unit": unit, "temperatures": [f"{t} degC" for t in temperatures], "table": table}


DUHRING = chart("degC", (30, 130), lambda x, t: t + NAOH.bpe(x, None, t), SOLIDS[1:])
ENTHALPY = chart("kJ/kg", (20, 50, 80, 110, 140), NAOH.enthalpy)


@pytest.fixture
def from_file(tmp_path):
    def load(text, key="density", **options):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        base = {} if key == "enthalpy" else CP
        return load_liquor(base | {key: {"file": str(tmp_path / "data.csv"), **options}})

    return load


def test_charts_of_caustic_design_the_same_plant_as_its_correlations():
    library = solved(case("mccabe-16.1"))
    charts = solved(case("mccabe-16.1", {"liquor": {"duhring": DUHRING, "enthalpy": ENTHALPY}}))
    assert charts["summary"] == approx(library["summary"], rel=0.003)
    assert charts["warnings"] == []


def test_duhring_lines_are_straight_and_end_at_water():
    lines = {
        "unit": "degF",
        "temperatures": ["100 degF", "200 degF"],
        "table": {"50 %": [170, 280]},
    }
    liquor = load_liquor(CP | {"duhring": lines})
    assert liquor.bpe(0.5, None, (150 - 32) / 1.8) == approx(75 / 1.8)
    assert liquor.bpe(0, None, 80) == approx(0, abs=1e-12)


def test_a_chart_is_close_between_its_points_and_exact_on_them():
    liquor = load_liquor({"enthalpy": ENTHALPY})
    assert liquor.enthalpy(0.3, 80) == approx(NAOH.enthalpy(0.3, 80))
    for x, t in np.random.default_rng(1).uniform((0, 20), (0.6, 140), (50, 2)):
        assert liquor.enthalpy(x, t) == approx(NAOH.enthalpy(x, t), abs=4)


def test_a_gap_is_filled_from_its_row_and_its_edge_warns():
    table = ENTHALPY["table"] | {x: [*ENTHALPY["table"][x][:3], None, None] for x in (0.5, 0.6)}
    data = {"duhring": DUHRING, "enthalpy": ENTHALPY | {"table": table}}
    assert load_liquor(data).enthalpy(0.5, 90) == approx(NAOH.enthalpy(0.5, 90), abs=1)
    [warning] = solved(case("mccabe-16.1", {"liquor": data}))["warnings"]
    assert "temperature is above the range of your enthalpy table" in warning
    assert "against 80 °C" in warning


def test_duhring_lines_warn_by_the_boiling_point_of_water():
    """The plant's water boils at 51.6 °C and its liquor at 93.6."""

    def warnings(*temperatures):
        lines = chart("degC", temperatures, lambda x, t: t + NAOH.bpe(x, None, t), SOLIDS[1:])
        return solved(case("mccabe-16.1", {"liquor": {"name": "naoh", "dühring": lines}}))[
            "warnings"
        ]

    assert warnings(51, 53) == []  # the cold feed does not boil
    assert "water's boiling point is above the range" in warnings(30, 51)[0]


def test_viscosity_runs_by_its_logarithm():
    table = chart("cP", (20, 50, 80), SUCROSE.viscosity, (0.2, 0.4, 0.5, 0.6, 0.7))
    viscosity = load_liquor(CP | {"viscosity": table}).viscosity(0.65, 35)
    assert viscosity == approx(SUCROSE.viscosity(0.65, 35), rel=0.06)


def test_heat_capacity_that_varies_with_temperature_is_integrated():
    liquor = load_liquor({"cp": chart("kJ/kg/K", (20, 80), lambda x, t: 4 - 2 * x + 0.01 * t)})
    assert liquor.enthalpy(0.25, 60) == approx(3.5 * 60 + 0.005 * 60**2)


def test_one_property_of_a_library_liquor_is_replaced():
    library = load_liquor({"name": "sucrose", "purity": 0.8})
    liquor = load_liquor({"name": "sucrose", "purity": 0.8, "viscosity": "12 cP"})
    assert liquor.viscosity(0.6, 70) == 12
    assert liquor.bpe(0.6, 70, 67) == library.bpe(0.6, 70, 67)
    for name in ("enthalpy", "density", "conductivity"):
        assert getattr(liquor, name)(0.6, 70) == getattr(library, name)(0.6, 70)
    assert liquor.ranges_of("viscosity", 0.6, 70) == []
    assert liquor.ranges(0.6, 70) == library.ranges(0.6, 70)


def test_transport_data_give_the_same_film_coefficients_as_the_library():
    grid = ((40, 60, 80, 100, 120), (0.05, 0.2, 0.3, 0.4, 0.5, 0.6))
    units = {"density": "kg/m3", "viscosity": "mPa.s", "conductivity": "W/m/K"}
    own = {n: chart(unit, grid[0], getattr(SUCROSE, n), grid[1]) for n, unit in units.items()}
    films = {"train.U": "computed", "train.evaporator": "falling-film"}
    library, tables = (
        solved(case(changes=films | {"liquor": {"name": "sucrose"} | data}))["summary"]
        for data in ({}, own)
    )
    assert tables == approx(library, rel=0.003)


def test_a_polynomial_that_turns_negative_warns():
    result = solved(case(changes={"liquor.cp": {"unit": "kJ/kg/K", "polynomial": [4.19, -9]}}))
    assert any("heat capacity is below the range of any liquor" in w for w in result["warnings"])


@pytest.mark.parametrize("unit", ["g/100 g water", "kg/100 kg H2O"])
def test_solubility_per_mass_of_water(unit):
    table = {"unit": unit, "table": {"20 degC": 25, "80 degC": 175}}
    assert load_liquor(CP | {"solubility": table}).solubility(50) == approx(0.5)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("solids,T (°C),rho (kg/m3)\n0.1,20,1100\n0.1,60,1080\n0.3,20,1300\n0.3,60,1260\n", {}),
        ("solids (%),20 °C,60 °C\n10,1100,1080\n30,1300,1260\n", {"unit": "kg/m3"}),
        ("NaOH (%),68 °F,140 °F\n30,1300,1260\n10,1100,1080\n", {"unit": "kg/m3"}),
        ("Brix;at 20 °C (g/cm3);at 60 °C (g/cm3)\n10;1,1;1,08\n30;1,3;1,26\n", {}),
        ("temperature (K),10 %,30 %\n293.15,1100,1300\n333.15,1080,1260\n", {"unit": "kg/m3"}),
        ("x,bpe (K),lab (kg/m3)\n10 %,1,1090\n20 %,2,\n30 %,3,1280\n", {"column": "lab"}),
        ("x,mu at 20 °C (cP),density (kg/m3)\n0.1,2,1090\n0.3,5,1280\n", {}),
        (
            "x,mu 20 °C (cP),rho 20 °C (kg/m3),rho 60 °C (kg/m3)\n0.1,2,1100,1080\n"
            "0.3,5,1300,1260\n",
            {},
        ),
    ],
)
def test_each_layout_of_a_file(from_file, text, options):
    assert from_file(text, **options).density(0.2, 40) == approx(1185)


def test_one_file_beside_the_case_serves_several_properties(tmp_path):
    (tmp_path / "lab.csv").write_text("solids (%),BPE (K),cp (J/kg/K)\n0,0,4190\n60,3,2780\n")
    lines = {
        "bpe": {"unit": "K", "polynomial": [0, 5]},
        "cp": {"unit": "kJ/kg/K", "polynomial": [4.19, -2.35]},
    }
    data = case().to_dict() | {"liquor": {"bpe": "lab.csv", "cp": "lab.csv"}}
    (tmp_path / "plant.yaml").write_text(write_yaml(data), encoding="utf-8")
    expected = solved(case(changes={"liquor": lines}))["summary"]
    assert solved(tmp_path / "plant.yaml")["summary"] == approx(expected)
    assert solved(evapflow.load(tmp_path / "plant.yaml").expand())["summary"] == approx(expected)


@pytest.mark.parametrize(
    ("text", "options", "says"),
    [
        ("solids,density (kg/m3)\n0.1,1100\n0.3,heavy\n", {}, "data.csv:3: 'heavy"),
        ("solids,density (kg/m3)\n0.1,1100\n0.1,1200\n", {}, "data.csv:3: An earlier row"),
        ("solids,density (kg/m3)\n0.1,1100\n,1200\n", {}, "data.csv:3: This row has no solids"),
        ("solids,density (kg/m3)\n0.1,1100\n0,3,1200\n", {}, "data.csv:3: This row has 3 cells"),
        ("solids,density (kg/m3)\n10,1100\n30,1200\n", {}, "too large for a fraction"),
        ("solids,density\n0.1,1100\n0.3,1200\n", {}, "has no unit"),
        ("solids,density (g/cm3)\n0.1,1.1\n0.3,1.2\n", {"unit": "kg/m3"}, "the file says g/cm3"),
        ("solids,a (kg/m3),b (kg/m3)\n0.1,1,1\n0.3,2,2\n", {}, "no column 'density'"),
        ("T (°C),density (kg/m3)\n20,1100\n60,1080\n", {}, "no column 'solids'"),
        ("solids,density (kg/m3)\n0.1,1100\n", {}, "two or more rows"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(from_file, text, options, says):
    with pytest.raises(CaseError) as error:
        from_file(text, **options)
    assert says in str(error.value)
    assert error.value.problems[0].key == "liquor.density"


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (CP | {"bpe": "1 K", "duhring": DUHRING}, "give the same property"),
        ({"bpe": "1 K"}, "liquor.cp: This key is missing"),
        ({"enthalpy": "300 kJ/kg"}, "two or more temperatures"),
        ({"enthalpy": ENTHALPY | {"unit": "Btu/lb"}}, "the steam tables give"),
        ({"enthalpy": chart("kJ/kg", (20, 80), lambda x, t: 100, (0.1, 0.2))}, "do not rise"),
        (CP | {"duhring": chart("degC", (50, 99), lambda x, t: x * t, [0.2])}, "not the elevation"),
        (CP | {"density": {"unit": "kg/m3", "table": {0: [1, 2], 0.1: [1, 2]}}}, "`temperatures"),
        (CP | {"density": {"unit": "kg/m3", "table": {0: 1000, 0.1: -5}}}, "above zero"),
        (CP | {"density": "missing.csv"}, "missing.csv"),
        (CP | {"crystals": {"heat": "50 kJ/kg"}}, "liquor.solubility: Crystals form past"),
        ({"name": "sucrose", "purty": 0.8}, "Did you mean 'purity'"),
        ({"name": "sucrose", "viscosty": "3 cP"}, "Did you mean 'viscosity'"),
        ("sea-watter", "Did you mean 'seawater'"),
    ],
)
def test_faulty_data_are_refused(data, says):
    with pytest.raises(CaseError) as error:
        load_liquor(data)
    assert says in str(error.value)
