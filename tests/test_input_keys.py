"""Every study takes the same names for a given value, and means the same by them."""

import json

import pandas as pd
import pytest
from pytest import approx

import evapflow
from evapflow import CaseError
from tests.support import CASES, command

U = ["3000 W/m2/K", "2000 W/m2/K", "1200 W/m2/K"]
RATING = {
    "liquor": "sucrose",
    "feed": {"solids": "12 %", "temperature": "90 degC"},
    "product": {"solids": "50 %"},
    "steam": {"temperature": "125 degC"},
    "train": {
        "effects": 3,
        "U": U,
        "area": "150 m2",
        "heat_loss": "1 %",
        "last_effect": {"pressure": "15 kPa"},
    },
}
LISTED = evapflow.load(RATING)
SHARED = LISTED.with_values({"train.U": "2000 W/m2/K"})
FOULED = SHARED.with_values({"train.fouling": "0.0001 m2 K/W"})

SECOND = {"train.U": [U[0], "1700 W/m2/K", U[2]]}
SECOND_ALONE = {"train.U": [U[1], "1700 W/m2/K", U[1]]}
SECOND_AREA = {"train.area": ["150 m2", "130 m2", "150 m2"]}
NAMES_OF_U = ["train.U.2", "effects.2.U", "effects.2.U_W_m2K", "calandria_2.U", "Train.u.2"]
# A plant, a name with a value below the plant's own, and the same change as a file would have it.
CHANGES = [
    *((LISTED, name, 1700, "W/m2/K", SECOND) for name in NAMES_OF_U),
    *((SHARED, name, 1700, "W/m2/K", SECOND_ALONE) for name in NAMES_OF_U[:4]),
    (SHARED, "units.calandria_2.U", 1700, "W/m2/K", SECOND_ALONE),
    (FOULED, "effects.2.U", 1700, "W/m2/K", SECOND_ALONE),
    (LISTED, "train.U", 1100, "W/m2/K", {"train.U": "1100 W/m2/K"}),
    (LISTED, "effects.U", 1100, "W/m2/K", {"train.U": "1100 W/m2/K"}),
    (LISTED, "train.area.2", 130, "m2", SECOND_AREA),
    (LISTED, "effects.2.area_m2", 130, "m2", SECOND_AREA),
    (LISTED, "feed.temperature", 80, "degC", {"feed.temperature": "80 degC"}),
    (LISTED, "streams.feed.temperature", 80, "degC", {"feed.temperature": "80 degC"}),
    (LISTED, "effects.3.pressure", 12, "kPa", {"train.last_effect.pressure": "12 kPa"}),
    (LISTED, "effects.3.solids", 45, "%", {"product.solids": "45 %"}),
    (LISTED, "body_2.heat_loss", 0.5, "%", {"train.heat_loss": ["1 %", "0.5 %", "1 %"]}),
]
METERS = {
    "feed.flow": "kg/s",
    "steam.flow": "kg/s",
    "effects.1.temperature": "degC",
    "effects.2.temperature": "degC",
}


@pytest.mark.parametrize(
    ("plant", "name", "number", "unit", "as_written"), CHANGES, ids=[row[1] for row in CHANGES]
)
def test_all_studies_agree_on_a_name(plant, name, number, unit, as_written):
    truth, value = plant.with_values(as_written).simulate(), f"{number} {unit}"
    steam = truth.summary["steam_kg_s"]
    assert steam != approx(plant.simulate().summary["steam_kg_s"], rel=1e-4)

    found = {
        "with_values": plant.with_values({name: value}).simulate().summary,
        "compiled": plant.build().compile().solve({name: value}).summary,
        "sweep": plant.sweep({name: [value, f"{number + 1} {unit}"]}).iloc[0],
    }
    study = {"minimize": "steam", "vary": {name: {"min": value, "max": value}}}
    optimum = plant.with_values({"optimize": study}).optimize(workers=1)
    for route, summary in (found | {"optimize": optimum.summary}).items():
        assert summary["steam_kg_s"] == approx(steam, rel=1e-8), route
    assert name in found["sweep"] and list(optimum.design) == [name]

    meters = {of: {"of": of, "unit": u, "sigma": f"1e-4 {u}"} for of, u in METERS.items()}
    readings = pd.DataFrame([{of: truth.value(of, u) for of, u in METERS.items()}])
    fit = plant.with_values({"fit": {"estimate": [name], "measurements": meters}}).fit(readings)
    (row,) = fit.rows()
    assert row["summary"]["steam_kg_s"] == approx(steam, rel=1e-6)
    expected = approx(number / 100 if unit == "%" else number, rel=1e-3)
    assert row["estimates"] and all(each == expected for each in row["estimates"].values())


@pytest.mark.parametrize("plant", [LISTED, SHARED], ids=["listed", "shared"])
def test_a_compiled_plant_takes_a_list_and_leaves_the_model_alone(plant):
    built = plant.build()
    compiled, own = built.compile(), plant.simulate().summary
    expected = plant.with_values(SECOND).simulate().summary
    assert compiled.solve(SECOND).summary == approx(expected)
    assert compiled.solve({"train.U": dict(enumerate(SECOND["train.U"], 1))}).summary == approx(
        expected
    )
    assert compiled.solve().summary == approx(own) and built.solve().summary == approx(own)
    assert ("train.U" in built.model.given) == (plant is SHARED)
    with pytest.raises(CaseError, match="3 values by effect"):
        compiled.solve({"train.U": U[:2]})


def test_one_stage_of_a_flash_plant_changes_alone():
    plant = evapflow.load(CASES / "khobar-flash.yaml")
    change = {"stage_2.U": "1500 W/m2/K"}
    for result in (plant.with_values(change).simulate(), plant.build().compile().solve(change)):
        assert [result.value(f"stage_{n}.U") for n in (1, 2, 3)] == approx([2442, 1500, 2442])


def test_set_takes_the_same_names():
    path = CASES / "caustic-triple.yaml"
    done = command("run", path, "--json", "--set", "effects.2.U=1700 W/m2/K")
    assert [row["U_W_m2K"] for row in json.loads(done.stdout)["effects"]] == [3000, 1700, 1250]


def test_two_names_for_one_value_are_refused():
    with pytest.raises(CaseError, match=r"same value as train\.U\.2"):
        LISTED.with_values({"train.U.2": U[0], "effects.2.U": U[1]})


def test_a_result_is_no_given_value():
    with pytest.raises(CaseError, match="not a given value"):
        LISTED.build().compile().solve({"effects.2.duty": "1 MW"})
    with pytest.raises(CaseError, match="Unknown key"):
        LISTED.with_values({"economy": 3})


STAGED = SHARED.with_values({"train.stages": {3: 2}})
PREHEATED = SHARED.with_values({"train.preheaters": {"U": U[1], "approach": "8 K"}})
PREHEATED = PREHEATED.with_values({"feed.temperature": "40 degC"})


@pytest.mark.parametrize("plant", [STAGED, STAGED.with_values({"train.U": [U[1]] * 3})])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("calandria_3a.U", [2000, 1500, 2000]),
        ("units.calandria_3b.U", [2000, 2000, 1500]),
        ("effects.3.U", [2000, 1500, 1500]),
        ("train.U.3", [2000, 1500, 1500]),
    ],
)
def test_a_body_of_a_staged_effect_changes_alone(plant, name, expected):
    change = {name: "1500 W/m2/K"}
    for result in (plant.with_values(change).simulate(), plant.build().compile().solve(change)):
        assert [result.value(f"calandria_{n}.U") for n in (2, "3a", "3b")] == approx(expected)


def test_a_staged_effect_is_named_whole_by_its_row():
    changed = STAGED.with_values({"effects.3.bpe": "2 K"}).simulate()
    assert [changed.value(f"body_3{n}.bpe") for n in "ab"] == [2, 2]
    compiled = STAGED.build().compile().solve({"train.U": U})
    assert compiled.summary == approx(STAGED.with_values({"train.U": U}).simulate().summary)


def test_a_preheater_can_be_drawn_and_fitted_by_its_own_name():
    rows = PREHEATED.sweep({"preheater_2.approach": {"sigma": "0.5 K"}, "samples": 200})
    assert rows["preheater_2.approach"].mean() == approx(8, abs=0.02)
    truth = PREHEATED.with_values({"preheater_2.approach": "6 K"}).simulate()
    meter = {"of": "preheater_2.temperature", "unit": "degC", "sigma": "0.001 K"}
    fit = {"estimate": ["preheater_2.approach"], "measurements": {"T": meter}}
    readings = pd.DataFrame({"T": [truth.value("preheater_2.temperature")]})
    (row,) = PREHEATED.with_values({"fit": fit}).fit(readings).rows()
    assert list(row["estimates"].values()) == approx([6], abs=0.01)


def test_an_effects_number_counts_in_the_plant_as_it_will_be():
    longer = {"effects.4.saturation_temperature": "50 degC", "train.effects": 4}
    result = SHARED.with_values(longer).simulate()
    assert result.value("effects.4.saturation_temperature") == approx(50)
    with pytest.raises(CaseError, match="too many"):
        SHARED.with_values({"effects.3.pressure": "12 kPa", "train.effects": 4}).simulate()
    vary = {"train.effects": [3, 4], "effects.3.pressure": {"min": "10 kPa", "max": "20 kPa"}}
    with pytest.raises(CaseError, match=r"Write train\.last_effect\.pressure"):
        SHARED.with_values({"optimize": {"minimize": "steam", "vary": vary}}).optimize()


def test_a_misspelt_figure_gets_a_hint():
    with pytest.raises(CaseError, match="Did you mean 'area'"):
        LISTED.with_values({"effects.2.aera": "100 m2"})
