"""Each impossible plant is told by its cause, and each remedy that is offered is tried."""

import re

import numpy as np
import pyomo.core as pyo
import pytest
import yaml
from pytest import approx

from evapflow import SolveError, load
from evapflow.solver.square import Outcome, SquareSolver
from tests.support import CASES, EXAMPLES, case, command, saturated, solved

CAUSTIC, SUGAR, DAIRY = "caustic-triple", "geankoplis-8.5-1", "dairy-thermocompressor"
RATED = {"train.area": "105 m2"}
HOT_FEED = {"product.solids": "15 %", "feed.temperature": "140 degC"}
BACKWARD = {"train.liquor_path": "backward"}
NINE = {"train.effects": 9, "train.U": "2 kW/m2/K"}
WARM_WATER = {"train.condenser.water_temperature": "45 degC"}


def refusal(plant):
    with pytest.raises(SolveError) as caught:
        plant.simulate()
    assert caught.value.status == "impossible"
    return str(caught.value)


def remedies(message):
    """The changes in each alternative that a message offers."""
    change = r"(?:raise|lower|set) (\S+) to (\[.*?\]|.+?)(?=,| and |$)"
    alternatives = message.partition("The nearest that works: ")[2][:-1].split("; or ")
    found = [dict(re.findall(change, words)) for words in alternatives]
    return [{key: yaml.safe_load(text) for key, text in changes.items()} for changes in found]


def number(text):
    return float(text.split()[0])


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        (
            CAUSTIC,
            NINE | {"product.solids": "50 %"},
            r"elevation takes .* 9 effects, but only 81 K",
        ),
        (SUGAR, {"liquor.bpe": "30 K"}, "elevation takes 90 K across 3 effects"),
        (SUGAR, {"liquor.bpe": "20 K", "train.line_loss": "6 K"}, "60 K .* and losses take 12 K"),
        (SUGAR, {"liquor.bpe": "30 K", "feed.flow": None} | RATED, "elevation takes 90 K"),
        (SUGAR, {"liquor.bpe": "30 K", "product": None} | RATED, "elevation takes 90 K"),
        (CAUSTIC, {"steam.temperature": "30 degC"}, "at 30 °C, is no hotter than .* 39 °C"),
        (CAUSTIC, {"product.solids": "10 %"}, "thinner than the feed: .* 10 % against 14 %"),
        (CAUSTIC, {"product": {"flow": "7 kg/s"}}, "thinner .* 7 kg/s against 6 kg/s"),
        (CAUSTIC, HOT_FEED, "Flashing alone overshoots .* calls for 6.67 %"),
        (CAUSTIC, HOT_FEED | BACKWARD, "Flashing alone overshoots"),
        (CAUSTIC, HOT_FEED | RATED | {"feed.flow": None}, "Flashing alone overshoots"),
        (
            CAUSTIC,
            BACKWARD | {"product.solids": "15 %", "feed.temperature": "5 degC"},
            "A cold feed stops body_3 boiling: heating it from 5 °C",
        ),
        (CAUSTIC, {"train.bleeds": {2: "3 kg/s"}}, "bleed_2 exceeds the vapor from body_2: 3 kg/s"),
        (CAUSTIC, {"train.bleeds": {1: "30 t/h"}}, "bleed_1 exceeds all the vapor .* 3.9 kg/s"),
        (SUGAR, {"product": None, "train.area": "200 m2"}, "dry the liquor out: body_3"),
        (
            CAUSTIC,
            {"liquor": "water", "feed.solids": None, "product": None, "train.area": "500 m2"},
            "dry the liquor out: body_1 would boil off .* and is fed 6 kg/s",
        ),
        (CAUSTIC, {"product": None, "steam.flow": "20 kg/s"}, "would boil all 6 kg/s of feed dry"),
        (CAUSTIC, WARM_WATER, r"too warm for the vacuum \(45 °C against 39 °C\)"),
        (
            CAUSTIC,
            {"feed.temperature": "20 degC", "train.feed_heating.product.temperature": "90 degC"},
            "product_exchanger: its temperatures cross",
        ),
        (DAIRY, {"steam": {"pressure": "25 kPa"}}, "thermocompressor: it cannot make the lift"),
        (DAIRY, {"train.line_loss": "25 K"}, r"losses take .* Check train.line_loss"),
        (DAIRY, {"train.thermocompressor.motive_ratio": 0.02}, "cannot make the lift"),
        ("brine-mvr", {"steam": {"temperature": "100.5 degC"}}, "lift of compressor is too small"),
        (CAUSTIC, {"steam.pressure": "3 bar"}, r"work. steam: it is colder .*\(120 °C against 133"),
        (CAUSTIC, {"steam": None, "train.area": "3 m2"}, "steam: .* would go beyond 250 °C"),
    ],
)
def test_cause_is_named_and_every_remedy_works(name, changes, cause):
    plant = case(name, changes)
    message = refusal(plant)
    assert re.search(cause, message)
    assert all(remedies(message))
    for remedy in remedies(message):
        solved(plant.with_values(remedy))


def test_remedies_are_near_and_leave_a_driving_force():
    """With 30 K of BPE in each effect, the steam must be above 50 + 90 = 140 °C, or 284 °F."""
    plant = case(SUGAR, {"liquor.bpe": "30 K", "steam": {"temperature": "250 degF"}})
    plant = plant.with_values({"train.last_effect.saturation_temperature": "50 degC"})
    fewer, hotter, *_ = offered = remedies(refusal(plant))
    assert fewer == {"train.effects": 2, "train.U": ["3123 W/m²/K", "1136 W/m²/K"]}
    assert hotter["steam.temperature"].endswith(" degF")
    assert 284 + 20 < number(hotter["steam.temperature"]) < 284 + 50
    usual = solved(case(SUGAR))["summary"]["total_area_m2"]
    for remedy in offered:
        assert solved(plant.with_values(remedy))["summary"]["total_area_m2"] < 10 * usual


def test_a_staged_effect_does_not_hide_the_cause():
    plant = case(SUGAR, {"liquor.bpe": "30 K", "train.stages": {3: 3}})
    assert "Boiling point elevation takes 90 K" in refusal(plant)


@pytest.mark.parametrize(
    ("name", "cause", "key"),
    [
        ("bleed-too-large", "The draw by bleed_1 exceeds", "train.bleeds.1"),
        (
            "flash-plant-rejection",
            "stage_12: its temperatures would cross",
            "multistage_flash.rejection.outlet_temperature",
        ),
        ("heat-pump-short-of-heat", r"lacks about 7\d\S* kW of heat", "feed.temperature"),
        ("less-product-than-solids", "The feed holds 2000 kg/h of solids", "product.flow"),
        ("preheaters-reversed", "in reverse order", "train.preheaters.temperature"),
        ("too-little-steam", "The steam, at 0.1 kg/s, is too little", "steam.flow"),
        ("too-much-live-steam", "The live steam through let_down_2", "train.live_steam.2"),
    ],
)
def test_the_value_at_odds_is_named_and_mended_first(name, cause, key):
    plant = case(f"impossible/{name}")
    message = refusal(plant)
    told = message.partition("The nearest")[0]
    assert re.search(cause, told)
    assert re.search(r"[a-z_]+\.[a-z_.\d]*[a-z\d]", told)[0] == key
    assert list(remedies(message)[0]) == [key]
    assert not re.search("cold feed|Flashing|efficiency|\\.area", message)
    for remedy in remedies(message):
        result = solved(plant.with_values(remedy))
        assert all(effect["driving_force_K"] > 0.5 for effect in result["effects"])


FLASH_PLANT = {
    "liquor": "seawater",
    "feed": {"solids": "3.8 %", "temperature": "27 degC"},
    "steam": {"temperature": "105 degC"},
    "multistage_flash": {"stages": 6, "U": "2.6 kW/m2/K", "top_temperature": "92 degC"},
}


@pytest.mark.parametrize(
    ("given", "others", "cause", "key"),
    [
        (
            {"area": "580 m2", "recycle": "550 kg/s", "make_up": "120 t/h"},
            {"feed.flow": "1200 kg/s"},
            "Too little water comes in",
            "make_up",
        ),
        (
            {"distillate": "50 kg/s", "last_stage.boiling_temperature": "42 degC"}
            | {"rejection.outlet_temperature": "25 degC"},
            {"product.solids": "6.5 %"},
            "would cool the liquid",
            "rejection.outlet_temperature",
        ),
    ],
)
def test_a_flash_plants_fault_is_named(given, others, cause, key):
    given = {f"multistage_flash.{k}": v for k, v in (given | {"rejection.stages": 2}).items()}
    plant = load(FLASH_PLANT).with_values(given | others)
    message = refusal(plant)
    assert cause in message
    assert f"Check multistage_flash.{key} " in message
    for remedy in remedies(message):
        summary = solved(plant.with_values(remedy))["summary"]
        assert summary["feed_kg_s"] < 100 * summary["evaporation_kg_s"]


def test_steam_past_the_most_that_any_strength_takes_is_too_much():
    syrup = {"liquor": "sucrose", "steam": {"temperature": "134 degC"}}
    syrup["feed"] = {"flow": "20 t/h", "solids": "9 %", "temperature": "70 degC"}
    syrup["train"] = {"effects": 6, "U": "1.8 kW/m2/K", "liquor_path": [2, 3, 4, 5, 6, 1]}
    plant = load(syrup).with_values({"train.last_effect.pressure": "15 kPa"})
    designs = plant.sweep({"product.solids": {"from": "50 %", "to": "80 %", "points": 31}})
    message = refusal(plant.with_values({"steam.flow": "1.5 kg/s"}))
    most = re.search(r"No steady state has steam.flow so high.* about (\S+) kg/s", message)[1]
    assert float(most) == approx(designs["steam_kg_s"].max(), rel=2e-3)


def test_two_faults_that_leave_no_root_still_have_a_cause():
    feed = {"flow": "150 t/h", "solids": "15 %", "temperature": "110 degC"}
    train = {"effects": 4, "U": "dessin", "area": ["1500 m2", "1100 m2", "500 m2", "400 m2"]}
    train |= {"bleeds": {1: "18 t/h", 2: "60 t/h"}, "last_effect": {"pressure": "20 kPa"}}
    train |= {"condensate_flash": True, "line_loss": "0.5 K"}
    liquor, steam = {"name": "sucrose", "purity": "90 %"}, {"pressure": "0.25 bar"}
    plant = load({"liquor": liquor, "feed": feed, "steam": steam, "train": train})
    assert "cannot work. It would fail even part of the way" in refusal(plant)
    (row,) = plant.sweep({"feed.flow": ["150 t/h"]}).itertuples()
    assert row.status == "impossible" and "nearest" not in row.message


def test_a_chest_colder_than_the_last_vapor_is_not_blamed_on_flashing():
    feed = {"flow": "20 t/h", "solids": "11 %", "temperature": "60 degC"}
    jet = {"suction_effect": 1, "discharge": {"saturation_temperature": "40 degC"}}
    train = {"effects": 3, "evaporator": "falling-film", "U": "computed", "thermocompressor": jet}
    train["last_effect"] = {"saturation_temperature": "45 degC"}
    juice = {"liquor": "juice", "feed": feed, "product": {"solids": "12 %"}, "train": train}
    assert "no hotter than the last vapor" in refusal(
        load(juice | {"steam": {"pressure": "8 bar"}})
    )


def test_a_shallow_fold_is_named_too():
    feed = {"flow": "18 kg/s", "solids": "0.4 %", "temperature": "20 degC"}
    train = {"effects": 9, "liquor_path": "backward", "U": "2 kW/m2/K"}
    train["last_effect"] = {"saturation_temperature": "31 degC"}
    steam = {"temperature": "65 degC"}
    plant = load({"liquor": "seawater", "feed": feed, "steam": steam, "train": train})
    designs = plant.sweep({"product.solids": {"from": "3 %", "to": "25 %", "points": 89}})
    highest = designs["steam_kg_s"].max()
    assert highest > designs["steam_kg_s"].dropna().iloc[-1]
    message = refusal(plant.with_values({"steam.flow": f"{1.1 * highest} kg/s"}))
    most = re.search(r"No steady state has steam.flow so high.* about (\S+) kg/s", message)[1]
    assert float(most) == approx(highest, rel=2e-3)


def test_a_little_make_up_steam_settles_a_compressors_product():
    warmed = {f"train.feed_heating.{by}.approach": "5 K" for by in ("condensate", "product")}
    plant = case("brine-mvr", {"feed.temperature": "30 degC", "train.heat_loss": "1 %"} | warmed)
    rated = solved(plant.with_values({"product": None, "steam.flow": "0.005 kg/s"}))["summary"]
    designed = solved(plant.with_values({"product.solids": rated["product_solids"]}))["summary"]
    assert designed["steam_kg_s"] == approx(0.005)


def test_a_refusal_tells_of_a_value_that_may_be_misread():
    plant = case(DAIRY, {"train.last_effect": {"pressure": "27 inHg"}})
    assert "Write '27 inHg abs' or '27 inHg vacuum'." in refusal(plant)


def test_reversed_preheaters_give_the_plants_distillate_once_turned():
    plant = case("impossible/preheaters-reversed")
    (remedy,) = remedies(refusal(plant))
    distillate = solved(plant.with_values(remedy))["summary"]["evaporation_kg_s"]
    assert 3600 * distillate == approx(2875, abs=1)


def test_a_remedy_keeps_the_users_vacuum_reading():
    plant = case(CAUSTIC, WARM_WATER | {"train.last_effect.pressure": "28.5 inHg vacuum"})
    reading = remedies(refusal(plant))[1]["train.last_effect.pressure"]
    assert reading.endswith(" inHg vacuum")
    deepest = (101.325 - saturated("P", 45, 0)) / 3.38639
    assert deepest - 2 < number(reading) < deepest


def test_a_list_of_areas_is_scaled_as_one():
    areas = [200, 180, 220]
    plant = case(SUGAR, {"product": None, "train.area": [f"{a} m2" for a in areas]})
    changes = next(each for each in remedies(refusal(plant)) if len(each) == len(areas))
    shares = [number(changes[f"train.area.{n}"]) / area for n, area in enumerate(areas, 1)]
    assert shares == approx([shares[0]] * 3, rel=0.01)
    assert 0.7 < solved(plant.with_values(changes))["summary"]["product_solids"] < 0.85


@pytest.mark.parametrize("celsius", [85, 100])
def test_a_plant_with_no_size_is_told_so(celsius):
    changes = {"feed.flow": None, "train.boiling_temperature.2": f"{celsius} degC"}
    assert "Nothing sets its size" in refusal(case("caustic-triple", changes))


def test_a_huge_heat_loss_is_not_blamed_on_the_feed():
    changes = {"train.liquor_path": "backward", "train.heat_loss": "95 %", "feed.solids": "30 %"}
    message = refusal(case("caustic-triple", changes))
    assert "cold feed" not in message
    assert "Check train.heat_loss" in message


def test_a_feed_that_is_too_hot_is_not_called_cold():
    changes = {"feed.temperature": "176 degC", "product.solids": "17.5 %"}
    changes |= {"train.liquor_path": [4, 5, 6, 3, 2, 1], "train.product_flash": None}
    plant = load(EXAMPLES / "black-liquor.yaml").with_values(changes | {"train.feed_flash": None})
    assert "Flashing alone overshoots" in refusal(plant)


def test_a_jets_ratio_is_raised_to_that_of_a_real_jet():
    key = "train.thermocompressor.motive_ratio"
    plant = load(EXAMPLES / "dairy-thermocompressor.yaml").with_values({key: 0.05})
    three = {"train.effects": 3, "train.U": "2000 W/m2/K", "feed.temperature": "70 degC"}
    plant = plant.with_values(three | {"train.preheaters": None, "train.condensate_flash": None})
    offered = remedies(refusal(plant))
    assert list(offered[0]) == [key]
    for changes in offered:
        result = solved(plant.with_values(changes))
        assert result["warnings"] == []
        assert min(effect["driving_force_K"] for effect in result["effects"]) > 1


def test_a_remedy_outside_the_data_comes_last():
    message = refusal(case(SUGAR, {"train.last_effect": {"pressure": "20 bar"}}))
    assert list(remedies(message)[0]) == ["train.last_effect.pressure"]


def test_two_faults_are_relaxed_together():
    plant = case(CAUSTIC, WARM_WATER | {"product.solids": "10 %"})
    (remedy,) = remedies(refusal(plant))
    assert set(remedy) == {"product.solids", "train.condenser.water_temperature"}
    assert number(remedy["train.condenser.water_temperature"]) < 39 - 1.5  # the vapor is at 39 °C
    assert solved(plant.with_values(remedy))["summary"]["evaporation_kg_s"] > 0.1


def test_a_users_own_inequality_is_named():
    plant = case().build()
    plant.model.small_enough = pyo.Constraint(expr=plant.model.calandria_1.area <= 50)
    with pytest.raises(SolveError, match=r"small_enough does not hold .*against 50"):
        plant.solve()


def never_converges(self, start, p, *_, **__):
    return Outcome(start, p, ~self.newton.everything, np.zeros(self.system.g.numel(), dtype=bool))


def test_giving_up_is_not_called_impossible(monkeypatch):
    monkeypatch.setattr(SquareSolver, "solve", never_converges)
    monkeypatch.setattr(SquareSolver, "solve_once", never_converges)
    monkeypatch.setattr(SquareSolver, "resolve", lambda *_: None)
    with pytest.raises(SolveError, match="The solver gave up") as caught:
        case().simulate()
    assert caught.value.status == "failed"


def test_walking_from_a_neighbor_finds_what_a_cold_start_misses(monkeypatch):
    expected = solved(case())["summary"]
    monkeypatch.setattr(SquareSolver, "solve", never_converges)
    assert solved(case())["summary"] == approx(expected, rel=1e-9)


@pytest.mark.parametrize("path", ["forward", "backward"])
def test_a_plant_at_rest_is_no_answer(path):
    """With no feed at all, every balance of a rating holds."""
    changes = HOT_FEED | RATED | {"feed.flow": None, "train.liquor_path": path}
    with pytest.raises(SolveError):
        case(CAUSTIC, changes).simulate()


def test_exit_status():
    done = command("run", CASES / f"{CAUSTIC}.yaml", "--set", "product.solids=10 %")
    assert (done.exit_code, done.stdout) == (3, "")
    assert "thinner than the feed" in done.stderr


@pytest.mark.parametrize("path", ["forward", "backward", "parallel"])
@pytest.mark.parametrize("changes", [{"feed.solids": 0}, {"liquor": "water", "feed.solids": None}])
def test_a_feed_without_solids_makes_no_product(changes, path):
    """Boiling all of it away meets every balance."""
    assert "The feed has no solids" in refusal(case(SUGAR, changes | {"train.liquor_path": path}))
