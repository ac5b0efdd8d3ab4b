"""Each row of a sweep is what its plant gives when solved alone."""

import numpy as np
import pandas as pd
import pytest

import evapflow
from evapflow.simulation.simulator import Simulator
from evapflow.solver import batch_newton
from evapflow.sweeps import plan, points, running
from evapflow.sweeps.verdicts import Verdicts
from tests.support import EXAMPLES, case
from tests.sweeps.support import assert_as_simulated, span

SUGAR = case(changes={"train.U": "2000 W/m2/K"})


def test_a_grid_has_every_combination_in_the_order_written():
    rows = SUGAR.sweep({"feed.flow": span("18 t/h", "25.2 t/h", 300), "train.effects": [2, 4]})
    assert list(rows)[:5] == ["feed.flow", "train.effects", "status", "message", "steam_kg_s"]
    assert rows["train.effects"].tolist() == [2, 4] * 300
    np.testing.assert_allclose(rows["feed.flow"], np.linspace(5, 7, 300).repeat(2))
    for _, row in rows.iloc[[0, 299, 599]].iterrows():
        changes = {"feed.flow": f"{row['feed.flow']} kg/s", "train.effects": row["train.effects"]}
        assert_as_simulated(row, SUGAR.with_values(changes))


@pytest.mark.parametrize(
    ("example", "key", "values"),
    [
        ("sugar-mill", "liquor.purity", ["80 %", "95 %"]),
        ("dairy-thermocompressor", "steam.pressure", ["7 bar g", "10 bar"]),
        ("caustic-triple", "train.U.2", ["1500 W/m2/K", "500 Btu/h/ft2/degF"]),
        ("caustic-triple", "train.liquor_path", ["backward", [2, 3, 1]]),
        ("caustic-triple", "train.line_loss", [None, "1 K"]),
        ("caustic-triple", "train.last_effect.saturation_temperature", ["40 degC", "120 degF"]),
    ],
)
def test_any_key_can_vary(example, key, values):
    plant = evapflow.load(EXAMPLES / f"{example}.yaml")
    rows = plant.sweep({key: values})
    assert (rows["status"] == "solved").all()
    for (_, row), value in zip(rows.iterrows(), values, strict=True):
        assert_as_simulated(row, plant.with_values({key: value}))


def test_a_number_that_is_built_into_the_plant_can_vary():
    plant = SUGAR.with_values({"steam.pressure": "1 bar g"})
    rows = plant.sweep({"ambient": ["80 kPa", "100 kPa"]})
    assert_as_simulated(rows.iloc[0], plant.with_values({"steam.pressure": "180 kPa"}))
    assert_as_simulated(rows.iloc[1], plant.with_values({"steam.pressure": "200 kPa"}))


def test_rows_do_not_depend_on_their_order_or_on_how_they_are_dealt(monkeypatch):
    random = np.random.default_rng(1)
    table = pd.DataFrame({"steam.pressure (kPa)": random.uniform(100, 400, 600)})
    table["product.solids (%)"] = random.uniform(15, 70, 600)
    table["train.effects"] = random.integers(2, 4, 600)
    whole = SUGAR.sweep({"scenarios": table})
    for module, name, size in ((plan, "TASK", 50), (points, "BLOCK", 250), (running, "BLOCK", 250)):
        monkeypatch.setattr(module, name, size)
    order = random.permutation(600)
    shuffled = SUGAR.sweep({"scenarios": table.iloc[order].reset_index(drop=True)}, workers=1)
    pd.testing.assert_frame_equal(shuffled.set_axis(order).sort_index(), whole, rtol=1e-9)


def test_impossible_points_have_a_reason_and_spoil_no_neighbor():
    plant = case("caustic-triple")
    rows = plant.sweep({"steam.temperature": span("60 degC", "100 degC", 41)})
    is_solved = rows["status"] == "solved"
    assert is_solved.is_monotonic_increasing
    edge = int(is_solved.argmax())
    assert 5 < edge < 35
    assert (rows["status"][:edge] == "impossible").all()
    assert rows["message"][:edge].str.len().min() > 20
    assert rows["steam_kg_s"][:edge].isna().all()
    for at in (edge - 1, edge):
        assert_as_simulated(rows.iloc[at], plant.with_values({"steam.temperature": f"{60 + at} C"}))


def test_a_wrong_value_spoils_only_its_own_rows():
    flows, paths = ["-1 kg/s", "6 kg/s", "7 kg/s"], ["forward", "sideways"]
    rows = SUGAR.sweep({"feed.flow": flows, "train.liquor_path": paths})
    assert rows.index[rows["status"] == "solved"].tolist() == [2, 4]
    assert set(rows["status"]) == {"solved", "invalid"}
    assert "above zero" in rows["message"][0]
    assert "sideways" in rows["message"][3]


def test_what_the_batch_misses_goes_to_the_full_solver(monkeypatch):
    sweep = {"product.solids": span("30 %", "60 %", 12)}
    expected = SUGAR.sweep(sweep)
    monkeypatch.setattr(batch_newton, "ITERATIONS", 0)
    pd.testing.assert_frame_equal(SUGAR.sweep(sweep), expected, rtol=1e-9)


def test_a_point_that_only_the_slow_search_finds_is_solved(monkeypatch):
    def lost(self, p):
        x = self.start(p)
        return self.square.judge(x, p, np.zeros(len(x), dtype=bool))

    with monkeypatch.context() as patch:
        patch.setattr(Simulator, "attempt", lost)
        rows = SUGAR.sweep({"feed.flow": ["5 kg/s"]})
    assert_as_simulated(rows.iloc[0], SUGAR.with_values({"feed.flow": "5 kg/s"}))


def test_a_rated_plant_that_boils_dry_is_impossible_up_to_the_same_feed():
    plant = SUGAR.with_values({"product": None, "train.area": "100 m2"})
    rows = plant.sweep({"feed.flow": span("1 kg/s", "10 kg/s", 100)})
    edge = int((rows["status"] == "solved").argmax())
    assert edge > 20
    assert rows["status"].tolist() == ["impossible"] * edge + ["solved"] * (100 - edge)
    for _, row in rows.iloc[[edge - 1, edge]].iterrows():
        assert_as_simulated(row, plant.with_values({"feed.flow": f"{row['feed.flow']} kg/s"}))


def test_a_chest_that_a_jet_sets_is_not_blamed_on_the_motive_steam():
    key = "train.thermocompressor.discharge.saturation_temperature"
    rows = case("dairy-thermocompressor").sweep({key: ["44 degC", "70 degC"]})
    assert rows["status"].tolist() == ["impossible", "solved"]
    assert f"Check {key}" in rows["message"][0]


def test_a_plant_that_evaporates_nothing_has_no_specific_power():
    plant = case("brine-mvr", {"feed.solids": "5 %", "product.solids": "5 %"})
    rows = plant.sweep({"feed.temperature": span("20 degC", "50 degC", 20)})
    assert (rows["status"] == "solved").all() and rows["specific_power_kWh_t"].isna().all()
    assert_as_simulated(rows.iloc[0], plant.with_values({"feed.temperature": "20 degC"}))


def test_range_warnings_are_in_the_rows_that_earn_them():
    plant = SUGAR.with_values({"liquor": "seawater", "feed.solids": "3.5 %"})
    rows = plant.sweep({"product.solids": ["7 %", "20 %"], "steam.pressure": "50 kPa"})
    assert rows["warnings"][0] == ""
    assert "range" in rows["warnings"][1]
    changes = {"product.solids": "20 %", "steam.pressure": "50 kPa"}
    assert_as_simulated(rows.iloc[1], plant.with_values(changes))


def test_a_large_grid_of_films_has_the_figures_and_the_warnings_of_single_solves():
    films = {"liquor": "sucrose", "train.evaporator": "falling-film", "train.U": "computed"}
    plant = SUGAR.with_values(films)
    axes = {
        "product.solids": span("40 %", "78 %", 40),
        "steam.pressure": span("150 kPa", "400 kPa", 60),
    }
    rows = plant.sweep(axes)
    compiled = plant.build().compile()
    assert rows["warnings"].str.count(":").nunique() > 1
    for _, row in rows.iloc[::97].iterrows():
        point = {
            "product.solids": row["product.solids"],
            "steam.pressure": f"{row['steam.pressure']} kPa",
        }
        result = compiled.solve(point)
        assert row["total_area_m2"] == pytest.approx(result.summary["total_area_m2"], rel=1e-10)
        assert row["warnings"] == " ".join(result.warnings)


@pytest.mark.filterwarnings("error")
def test_values_that_are_listed_many_times_give_the_same_rows():
    rows = SUGAR.sweep({"product.solids": [f"{30 + n % 21} %" for n in range(1050)]})
    areas = rows["total_area_m2"].to_numpy().reshape(50, 21)
    np.testing.assert_allclose(areas, np.tile(areas[0], (50, 1)), rtol=1e-9, equal_nan=False)
    assert_as_simulated(rows.iloc[-1], SUGAR.with_values({"product.solids": "50 %"}))


def test_a_region_with_no_roots_takes_its_verdict_from_a_few_points(monkeypatch):
    plant, checked = evapflow.load(EXAMPLES / "multistage-flash.yaml"), []
    check = Verdicts._check
    monkeypatch.setattr(Verdicts, "_check", lambda self, at: checked.append(at) or check(self, at))
    rows = plant.sweep({"feed.temperature": span("22 degC", "50 degC", 113)})
    edge = int((rows["status"] != "solved").argmax())
    assert rows["status"].tolist() == ["solved"] * edge + ["impossible"] * (113 - edge)
    assert len(checked) < (113 - edge) / 2
    for _, row in rows.iloc[[edge - 1, edge]].iterrows():
        assert_as_simulated(
            row, plant.with_values({"feed.temperature": f"{row['feed.temperature']} C"})
        )


def test_any_result_is_a_column_where_the_plant_has_it():
    rows = SUGAR.sweep({"train.effects": [1, 2], "columns": ["effects.area", "body_2.pressure"]})
    names = ["effects.1.area_m2", "effects.2.area_m2", "body_2.pressure_kPa", "warnings"]
    assert list(rows)[-4:] == names
    np.testing.assert_allclose(rows[names[:2]].sum(axis=1), rows["total_area_m2"])
    np.testing.assert_allclose(rows["body_2.pressure_kPa"], [np.nan, 13.4])


def test_each_point_can_be_an_optimization():
    study = {"minimize": "total_area", "vary": {"train.area": "free"}}
    plant = case(changes={"optimize": study})
    sweep = {"steam.pressure": ["10 kPa", "200 kPa"], "optimize": True}
    impossible, row = (row for _, row in plant.sweep(sweep, workers=1).iterrows())
    assert impossible["status"] == "impossible"
    plant = plant.with_values({"steam.pressure": "200 kPa"})
    assert row["total_area_m2"] == pytest.approx(plant.optimize().summary["total_area_m2"])
    assert row["total_area_m2"] < 0.99 * plant.simulate().summary["total_area_m2"]
    assert row["design.train.area"].count(",") == 2
