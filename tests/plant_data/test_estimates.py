"""Estimates and their intervals, against plants whose true values are known."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import evapflow
from tests.plant_data.simulated import (
    INSTRUMENTS,
    U,
    exact,
    first_row,
    noisy,
    only,
    plant,
    to_fit,
)
from tests.support import CASES, case, solved

ROUGH = {"train.U": "1500 W/m2/K"}
BTU = 5.678263  # W/(m² K) in a Btu/(h ft² °F)


@pytest.fixture(scope="module")
def truth():
    return exact(plant().simulate())


@pytest.fixture(scope="module")
def trials(truth):
    return to_fit(plant(ROUGH)).fit(noisy([truth] * 500)).to_frame()


@pytest.mark.parametrize("effect", [1, 2, 3])
def test_intervals_cover_the_true_U_95_times_in_100(trials, effect):
    low, high = (trials[f"train.U.{effect}_{end}_W_m2K"] for end in ("low", "high"))
    assert 0.92 <= ((low <= U[effect - 1]) & (U[effect - 1] <= high)).mean() <= 0.98


def test_sound_instruments_fail_the_global_test_as_often_as_its_risk(trials):
    assert 0.025 < (trials.p_value < 0.05).mean() < 0.075
    assert trials.p_value.mean() == approx(0.5, abs=0.04)
    assert (trials.suspects != "").mean() < 0.05


def test_reconciled_values_are_nearer_the_truth_than_readings(trials, truth):
    for name in ("feed", "steam", "product"):
        scatter = np.sqrt(((trials[f"{name} reconciled"] / truth[name] - 1) ** 2).mean())
        assert 100 * scatter < 0.8 * INSTRUMENTS[name][2]


def test_two_meters_on_one_flow_give_their_weighted_mean():
    meters = {"a": ("feed.flow", "kg/s", 0.1), "b": ("feed.flow", "kg/s", 0.2)}
    row = first_row(to_fit(case(), [], meters), {"a": 6.0, "b": 6.3})
    assert row["summary"]["feed_kg_s"] == approx((6.0 * 4 + 6.3) / 5)
    assert row["readings"]["b"]["reconciled_sigma"] == approx((0.1**-2 + 0.2**-2) ** -0.5)
    assert row["global_test"]["chi_square"] == approx(0.3**2 / (0.1**2 + 0.2**2))
    assert row["global_test"]["degrees_of_freedom"] == 1


def test_the_fit_is_the_least_squares_minimum_that_scipy_finds(truth):
    from scipy.optimize import least_squares

    readings = noisy([truth], seed=3).iloc[0]
    row = first_row(to_fit(plant(ROUGH)), readings)
    sigmas = np.array([row["readings"][name]["sigma"] for name in INSTRUMENTS])
    compiled = plant().build().compile()
    inputs = {f"train.U.{n}": (U[n - 1], "W/m2/K") for n in (1, 2, 3)}
    inputs |= {"feed.solids": (12, "%"), "product.solids": (50, "%")}
    inputs |= {"steam.temperature": (125, "degC"), "train.last_effect.pressure": (15, "kPa")}

    def errors(factors):
        pairs = zip(factors, inputs.items(), strict=True)
        result = compiled.solve({key: f"{f * size} {unit}" for f, (key, (size, unit)) in pairs})
        return (pd.Series(exact(result)) - readings) / sigmas

    best = least_squares(errors, np.ones(len(inputs)), diff_step=1e-6)
    assert row["global_test"]["chi_square"] == approx(2 * best.cost, rel=1e-4)
    assert list(row["estimates"].values()) == approx(best.x[:3] * U, rel=1e-4)
    spread = np.sqrt(np.linalg.inv(best.jac.T @ best.jac).diagonal())[:3] * U
    widths = [high - low for low, high in row["intervals"].values()]
    assert widths == approx(2 * 1.96 * spread, rel=0.005)
    assert max(row["balance"].values()) < 1e-8


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("train.heat_loss", "4 %", 0.04),
        ("train.vent_loss", "3 %", 0.03),
        ("train.leak.2", "0.5 kg/s", 0.5),
    ],
)
def test_a_loss_or_leak_that_the_case_lacks_is_found(key, text, value):
    readings = exact(plant({key: text}).simulate())
    row = first_row(to_fit(plant(ROUGH), ["train.U", key]), readings)
    assert list(row["estimates"].values()) == approx([*U, value], rel=1e-5)
    assert 0 < row["intervals"][key][0] < value < row["intervals"][key][1]


def test_a_loss_is_never_estimated_below_zero(truth):
    readings = truth | {"steam": 0.98 * truth["steam"]}
    row = first_row(to_fit(plant(), ["train.U", "train.heat_loss"]), readings)
    assert row["estimates"]["train.heat_loss"] == approx(0, abs=1e-9)
    assert row["intervals"]["train.heat_loss"][0] == 0 < row["intervals"]["train.heat_loss"][1]


@pytest.mark.parametrize("start", ["150 W/m2/K", "20000 W/m2/K", "dessin"])
def test_the_start_does_not_matter(start):
    backward = {"train.liquor_path": "backward", "train.bleeds.1": "0.5 kg/s"}
    row = first_row(to_fit(plant(backward | {"train.U": start})), exact(plant(backward).simulate()))
    assert [effect["U_W_m2K"] for effect in row["effects"]] == approx(U, rel=1e-5)


@pytest.mark.parametrize(
    "changes", [{"feed.flow": "9 kg/s"}, {"product": None}, {"feed.flow": "9 kg/s", "steam": None}]
)
def test_readings_settle_a_case_with_too_many_or_too_few_values(truth, changes, tmp_path):
    fitted = to_fit(plant(ROUGH | changes)).fit(pd.DataFrame([truth]))
    assert list(next(fitted.rows())["estimates"].values()) == approx(U, rel=1e-5)
    fitted.save(tmp_path / "fitted.yaml")
    assert exact(evapflow.load(tmp_path / "fitted.yaml").simulate()) == approx(truth, rel=1e-5)


def test_what_the_readings_leave_open_is_named_and_has_no_number(truth, tmp_path):
    fitted = to_fit(plant(ROUGH), instruments=only("feed", "steam", "T1"))
    fitted = fitted.fit(pd.DataFrame([truth]))
    row = next(fitted.rows())
    assert row["undetermined"] == ["train.U.2", "train.U.3"]
    assert [effect["U_W_m2K"] for effect in row["effects"]] == [approx(U[0], rel=0.01), None, None]
    assert row["estimates"]["train.U.2"] is row["intervals"]["train.U.2"] is None
    assert row["effects"][1]["temperature_C"] is row["streams"]["body_2.vapor"]["temperature_C"]
    assert row["effects"][1]["temperature_C"] is None
    assert "The readings do not determine train.U.2, train.U.3." in fitted.warnings
    assert "undetermined" in str(fitted)
    with pytest.raises(evapflow.CaseError, match=r"do not determine train\.U\.2"):
        fitted.save(tmp_path / "fitted.yaml")
    assert not list(tmp_path.iterdir())


def test_without_areas_there_is_no_U(truth):
    design = plant({"train.area": "equal", "feed.flow": "9 kg/s"})
    fitted = to_fit(design).fit(pd.DataFrame([truth]))
    row = next(fitted.rows())
    assert set(row["estimates"].values()) == {None} and row["summary"]["total_area_m2"] is None
    assert row["summary"]["steam_kg_s"] == approx(truth["steam"] / 3.6, rel=1e-3)
    assert any("Give train.area" in warning for warning in fitted.warnings)


def test_birketts_U_values_come_back_from_his_temperatures_flows_and_areas(tmp_path):
    fitted = case("birkett-5-fit").fit(CASES / "birkett-5-fit.csv")
    row = next(fitted.rows())
    assert [U / BTU for U in row["estimates"].values()] == approx([508, 477, 352, 158], rel=0.02)
    assert row["global_test"]["passed"] and not row["suspects"]
    fitted.save(tmp_path / "fitted.yaml")
    assert solved(tmp_path / "fitted.yaml")["summary"] == approx(row["summary"], rel=1e-6)
    assert "W/m²/K" not in (tmp_path / "fitted.yaml").read_text(encoding="utf-8")


def test_prices_are_not_listed_as_held_since_they_sway_no_estimate(truth):
    fitted = to_fit(plant(ROUGH | {"economics.steam": "20 USD/t"})).fit(pd.DataFrame([truth]))
    held = fitted.summary["held"]
    assert "train.area" in " ".join(held) and "economics" not in " ".join(held)
