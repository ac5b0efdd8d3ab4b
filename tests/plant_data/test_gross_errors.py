"""Naming the instrument that is wrong, and saying so when the data cannot."""

import pytest
from pytest import approx

import evapflow
from tests.plant_data.simulated import INSTRUMENTS, U, exact, first_row, noisy, plant, to_fit
from tests.support import CASES, case


@pytest.fixture(scope="module")
def truth():
    return exact(plant().simulate())


@pytest.mark.parametrize("meter", ["feed", "steam", "product"])
def test_a_planted_bias_is_named_and_kept_out_of_U(truth, meter):
    fitted = to_fit(plant()).fit(noisy([truth | {meter: 1.2 * truth[meter]}] * 60))
    frame = fitted.to_frame()
    named = {name: rows["suspect"] for name, rows in fitted.summary["instruments"].items()}
    assert named.pop(meter) > 0.95 * len(frame)
    assert max(named.values()) < len(frame) / 3
    alone = frame[frame.suspects == meter]
    assert alone[f"{meter} reconciled"].median() == approx(truth[meter], rel=0.01)
    assert alone["train.U.1_W_m2K"].median() == approx(U[0], rel=0.015)
    assert fitted.warnings[0].startswith(f"{meter} is suspect in")


def test_two_wrong_instruments_are_both_named(truth):
    instruments = INSTRUMENTS | {"T2b": INSTRUMENTS["T2"]}
    readings = truth | {"T2b": truth["T2"] + 5, "steam": 1.25 * truth["steam"]}
    row = first_row(to_fit(plant(), instruments=instruments), readings)
    assert sorted(row["suspects"]) == ["T2b", "steam"]
    assert row["global_test"]["passed"] is False
    assert list(row["estimates"].values()) == approx(U, rel=1e-4)


def test_a_pair_that_only_check_each_other_are_both_suspect(truth):
    row = first_row(to_fit(plant()), truth | {"T2": truth["T2"] + 3})
    assert sorted(row["suspects"]) == ["P2", "T2"]
    assert any("cannot tell which" in warning for warning in row["warnings"])


def test_a_dead_sensor_does_not_lose_the_row(truth):
    row = first_row(to_fit(plant()), truth | {"T2": 0})
    assert row["suspects"] == ["T2"]
    assert row["readings"]["T2"]["reconciled"] == approx(truth["T2"], abs=0.01)


def test_readings_that_no_plant_could_give_are_not_called_solved(truth):
    readings = truth | {"steam_T": 40, "product_x": 5, "product": 3 * truth["feed"]}
    with pytest.raises(evapflow.SolveError, match="No working plant"):
        first_row(to_fit(plant()), readings)


def pilot_plant(changes=None):
    return next(case("med-14-fit", changes).fit(CASES / "med-14-fit.csv").rows())


def test_the_fourteen_effect_plant_has_a_bad_third_preheater_sensor_and_loses_heat():
    row = pilot_plant()
    assert row["suspects"] == ["T3"]
    assert row["readings"]["T3"]["reconciled"] == approx(57.78, abs=0.5)
    low, high = row["intervals"]["train.heat_loss"]
    assert 0 < low < row["estimates"]["train.heat_loss"] == approx(0.02, abs=0.003)
    assert high < 0.05


def test_unless_its_preheaters_are_alike_that_sensor_is_not_singled_out():
    row = pilot_plant({"train.preheaters.U": ["2000 W/m2/K"] * 13})
    assert row["suspects"] == [] and row["readings"]["T3"]["score"] is None
    assert "train.preheaters.U.3" in row["undetermined"]
