"""Each impossible plant is told by its cause, and each remedy that is offered is tried."""

import re

import numpy as np
import pyomo.core as pyo
import pytest
from pytest import approx

import evapflow
from evapflow import SolveError
from evapflow.solver.square import Outcome, SquareSolver
from evapflow.spec.resize import with_effects
from tests.support import CASES, case, command, saturated, solved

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
    found = []
    for words in message.partition("The nearest that works: ")[2][:-1].split("; or "):
        changes = dict(re.findall(r"(?:raise|lower) (\S+) to (.+?)(?=,| and |$)", words))
        found.append(changes or {"train.effects": int(re.fullmatch(r"use (\d+) .*", words)[1])})
    return found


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
        (CAUSTIC, {"train.bleeds": {1: "30 t/h"}}, "bleed_1 exceeds the vapor from body_1"),
        (SUGAR, {"product": None, "train.area": "200 m2"}, "dry the liquor out: body_3"),
        (
            CAUSTIC,
            {"liquor": "water", "feed.solids": None, "product": None, "train.area": "500 m2"},
            "dry the liquor out: body_1 would boil off .* and is fed 6 kg/s",
        ),
        (CAUSTIC, WARM_WATER, r"too warm for the vacuum \(45 °C against 39 °C\)"),
        (
            CAUSTIC,
            {"feed.temperature": "20 degC", "train.feed_heating.product.temperature": "90 degC"},
            "product_exchanger: its temperatures cross",
        ),
        (DAIRY, {"steam": {"pressure": "25 kPa"}}, "thermocompressor: it cannot make the lift"),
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
    for remedy in remedies(message):
        if "train.effects" in remedy:
            solved(evapflow.Case(with_effects(plant._document, remedy["train.effects"])[0]))
        else:
            solved(plant.with_values(remedy))


def test_remedies_are_the_nearest():
    """With 30 K of BPE in each effect, the limits can be worked out by hand."""
    plant = case(SUGAR, {"liquor.bpe": "30 K", "steam": {"temperature": "250 degF"}})
    last = plant.with_values({"train.last_effect.saturation_temperature": "50 degC"})
    assert remedies(refusal(last)) == [
        {"train.effects": 2},
        {"steam.temperature": "285 degF"},  # above 50 + 90 = 140 °C, or 284 °F
        {"train.last_effect.saturation_temperature": "31.1 degC"},  # below 121.11 − 90
    ]


def test_a_remedy_keeps_the_users_vacuum_reading():
    plant = case(CAUSTIC, WARM_WATER | {"train.last_effect.pressure": "28.5 inHg vacuum"})
    reading = remedies(refusal(plant))[1]["train.last_effect.pressure"]
    assert reading.endswith(" inHg vacuum")
    deepest = (101.325 - saturated("P", 45, 0)) / 3.38639
    assert float(reading.split()[0]) == approx(deepest - 0.05, abs=0.05)


def test_a_list_of_areas_is_scaled_as_one():
    areas = [200, 180, 220]
    plant = case(SUGAR, {"product": None, "train.area": [f"{a} m2" for a in areas]})
    share = float(re.search(r"lower train.area to (\S+) % of its values", refusal(plant))[1]) / 100
    result = solved(plant.with_values({"train.area": [f"{share * a} m2" for a in areas]}))
    assert result["summary"]["product_solids"] > 0.9


def test_two_faults_are_relaxed_together():
    plant = case(CAUSTIC, WARM_WATER | {"product.solids": "10 %"})
    (remedy,) = remedies(refusal(plant))
    assert set(remedy) == {"product.solids", "train.condenser.water_temperature"}
    solved(plant.with_values(remedy))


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
