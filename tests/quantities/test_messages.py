"""A message holds its values until it is shown, in whichever study it arose."""

import pickle

import pytest

import evapflow
from evapflow.quantities import kinds
from evapflow.quantities.messages import Message, from_json, joined, render, to_json
from evapflow.quantities.sigma import read_sigma
from evapflow.readers.yaml_text import write_yaml
from tests.support import case, command

# Its condenser warns that the cooling water would have to be colder than 25 °C, or 77 °F.
DEEP = case("geankoplis-8.4-1", {"train.last_effect": {"saturation_temperature": "24 degC"}})
FLOWS = {"feed.flow": ["2 kg/s", "3 kg/s"]}
BEST = {"minimize": "steam", "vary": {"feed.temperature": {"min": "30 degC", "max": "40 degC"}}}


def test_only_values_are_converted_and_never_a_users_text():
    message = Message("{}: {} and {}", "{tank} at 5 K", kinds.POWER.of(0.7457), kinds.DUTY.of(1))
    assert render(message, "us") == "{tank} at 5 K: 1 hp and 3412 Btu/h"


def test_a_message_survives_being_saved():
    sentences = {"it": joined([Message("{} hot", kinds.TEMPERATURE.of(100)), "{plain}"])}
    assert from_json(to_json(sentences)) == sentences == pickle.loads(pickle.dumps(sentences))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("run", {}),
        ("sweep", {"sweep": FLOWS}),
        ("sweep", {"sweep": FLOWS | {"optimize": True}, "optimize": BEST}),
        ("sensitivity", {"sweep": {"feed.flow": {"sigma": "5 %"}, "samples": 20}}),
        ("optimize", {"optimize": BEST}),
        ("compare", {}),
    ],
)
def test_every_study_warns_in_the_units_asked_for(name, changes, tmp_path):
    path = tmp_path / "case.yaml"
    path.write_text(write_yaml(DEEP.with_values(changes).to_dict()), encoding="utf-8")
    more = {"compare": [path], "sweep": ["--out", tmp_path / "rows.csv"]}.get(name, [])
    shown = " ".join(command(name, path, *more, "--units", "us").stdout.split())
    assert "(68 °F against 77 °F)" in shown and "°C" not in shown


def test_a_failure_is_told_in_the_units_asked_for_and_stays_si_in_python():
    plant = case("geankoplis-8.5-1", {"steam": {"temperature": "50 degC"}})
    with pytest.raises(evapflow.SolveError, match="50 °C") as raised:
        plant.simulate()
    assert "122 °F" in render(raised.value.message, "us")


@pytest.mark.parametrize(
    ("text", "kind", "value", "is_relative"),
    [
        ("± 2 %", kinds.FLOW, 0.02, True),
        ("2 % of reading", kinds.SOLIDS, 0.02, True),
        ("0.5 points", kinds.SOLIDS, 0.005, False),
        ("0.5 %", kinds.SOLIDS, 0.005, False),
        ("9 degF", kinds.TEMPERATURE, 5, False),
        ("0.1 barg", kinds.PRESSURE, 10, False),
    ],
)
def test_a_sigma_is_read_one_way(text, kind, value, is_relative):
    sigma = read_sigma(text, kind)
    assert (sigma.value, sigma.is_relative) == (pytest.approx(value), is_relative)


def test_a_sweep_takes_the_spellings_of_a_fit():
    drawn = DEEP.sweep({"feed.solids": {"sigma": "± 10 % of reading"}, "samples": 400})
    assert drawn["feed.solids"].std() == pytest.approx(0.1 * drawn["feed.solids"].mean(), rel=0.03)
