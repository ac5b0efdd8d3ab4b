"""Plants listed as units and streams."""

import pytest
from pytest import approx

import evapflow
from evapflow import CaseError
from tests.support import case, solved

BODY = {"type": "body", "pressure": "20 kPa"}
UNITS = {
    "feed": {"type": "feed", "flow": "2 kg/s", "solids": "10 %", "temperature": "30 degC"},
    "steam": {"type": "steam", "temperature": "110 degC"},
    "chest": {"type": "calandria", "U": "2 kW/m2/K"},
    "body": BODY,
    "product": {"type": "product", "solids": "40 %"},
}
STREAMS = ["feed -> body -> product", "steam -> chest -> body"]


def plant(units=None, streams=STREAMS):
    return {"liquor": "sucrose", "units": UNITS | (units or {}), "streams": streams}


def test_one_effect_is_the_same_as_its_train():
    train = {"effects": 1, "U": "2 kW/m2/K", "last_effect": {"pressure": "20 kPa"}}
    ends = {
        n: {k: v for k, v in UNITS[n].items() if k != "type"} for n in ("feed", "steam", "product")
    }
    expected = solved({"liquor": "sucrose", "train": train} | ends)["summary"]
    assert solved(plant())["summary"] == approx(expected, rel=1e-9)


@pytest.mark.parametrize("share", [0.1, 0.9, 0.999])
def test_a_recycle_around_a_mixed_body_changes_nothing_outside_it(share):
    units = {"join": "mixer", "tee": {"type": "splitter", "back.fraction": share}}
    streams = ["feed -> join -> body -> tee", "tee.back -> join", "tee -> product", STREAMS[1]]
    result = solved(plant(units, streams))
    assert result["summary"] == approx(solved(plant())["summary"], rel=1e-7)
    assert result["streams"]["tee.back"]["flow_kg_s"] == approx(0.5 * share / (1 - share))


def test_a_value_follows_another():
    steam = {"type": "steam", "temperature": "= body.temperature + 27 degF"}
    effect = solved(plant({"steam": steam}))["effects"][0]
    assert effect["driving_force_K"] == approx(15)


def test_units_attach_to_a_train():
    """A heater on a bleed is what `preheaters` lays out."""
    heater = {"type": "heater", "approach": "5 K"}
    attached = {
        "units": {"juice_heater": heater, "tee": "splitter"},
        "streams": [
            "feed -> juice_heater -> body_1",
            "body_1.vapor -> tee -> calandria_2",
            "tee -> juice_heater.steam",
        ],
    }
    built_in = solved(case(changes={"train.preheaters": {"effects": [1]}}))
    assert solved(case(changes=attached))["summary"] == approx(built_in["summary"], rel=1e-9)


@pytest.mark.parametrize(
    ("units", "streams", "message"),
    [
        ({}, ["feed -> bodie -> product", STREAMS[1]], "no unit 'bodie'. Did you mean 'body'"),
        ({}, [STREAMS[0]], "Nothing enters its inlet 'heat'"),
        ({}, [*STREAMS, "body.vapour -> chest"], "chest.steam already has a stream"),
        ({}, ["feed -> body", "body.steam -> product", STREAMS[1]], "no outlet 'steam'"),
        ({"body": BODY | {"presure": "1 bar"}}, STREAMS, "Did you mean 'pressure'"),
        ({"body": {"type": "bdy"}}, STREAMS, "Unknown type 'bdy'"),
        ({"body": {"type": "body", "pressure": "= feed.flow"}}, STREAMS, "cannot follow"),
        ({"v": "valve"}, ["feed -> v -> body -> product", STREAMS[1]], "in a flash_tank"),
    ],
)
def test_faults_in_the_wiring(units, streams, message):
    with pytest.raises(CaseError, match=message):
        evapflow.load(plant(units, streams)).simulate()


def test_heat_led_into_pipework_is_refused():
    changes = {"units.m": {"type": "mixer"}, "streams": ["calandria_1.heat -> m"]}
    with pytest.raises(CaseError, match="only a body takes it"):
        case(changes=changes).check()
