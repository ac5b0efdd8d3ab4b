"""`optimize` and `compare` as a user runs them."""

import json

import pytest
from openpyxl import load_workbook
from pytest import approx

import evapflow
from tests.optimization.support import plant
from tests.support import EXAMPLES, command, solved

STUDY = """
economics:
  steam: 20 USD/t
  electricity: 0.08 USD/kWh
  cooling_water: 0.05 USD/t
  operating_hours: 8000 h
  annual_charge: 0.2
  correlations: turton
  equipment:
    evaporator: {cost: 900000 USD, size: 100 m2, exponent: 0.65}
optimize:
  minimize: annual_cost
  vary:
    train.effects: {min: 1, max: 3}
    train.liquor_path: any
    train.area: free
    steam.temperature: {min: 100 degC, max: 140 degC}
  limits:
    effects.temperature: {max: 110 degC}
"""


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "study.yaml"
    path.write_text((EXAMPLES / "caustic-triple.yaml").read_text() + STUDY)
    return path


def test_the_saved_design_runs_and_gives_the_reported_cost(study):
    done = command("optimize", study, "--json", "--save", "best.yaml", "--report", "best.xlsx")
    found, again = json.loads(done.stdout), json.loads(command("run", "best.yaml", "--json").stdout)
    assert set(found) >= {*again, "design"}
    assert again["summary"] == approx(found["summary"], rel=1e-9)
    assert again["summary"]["annual_cost"] == approx(found["candidates"][0]["objective"], rel=1e-8)
    assert "Candidates" in load_workbook("best.xlsx").sheetnames

    # Rated with the chosen areas, the plant finds the product that it was designed for.
    design = found["design"]
    design["train.area"] = [f"{area} m2" for area in design["train.area"]]
    design["steam.temperature"] = f"{design['steam.temperature']} degC"
    rated = solved(evapflow.load(study).with_values(design | {"product": None}))["summary"]
    assert rated["product_solids"] == approx(0.4)
    assert rated["annual_cost"] == approx(found["summary"]["annual_cost"])


def test_the_screen_and_the_page_tell_the_answer_in_the_units_asked(study, tmp_path):
    front = "optimize.pareto={minimize: [steam, total_area], points: 3}"
    three = "optimize.vary.train.effects=[3]"
    done = command(
        "optimize", study, "--units", "us", "--set", front, "--set", three, "--report", "a.html"
    )
    for text in (done.stdout, (tmp_path / "a.html").read_text(encoding="utf-8")):
        for words in ("least annual cost", "exhaustive", "max 284 °F", "Pareto front", "ft²"):
            assert words in text


def test_a_limit_that_cannot_be_met_is_named_with_status_3(study, tmp_path):
    limit = "optimize.limits.effects.temperature.max=60 degC"
    done = command("optimize", study, "--set", limit, "--json", "--save", "best.yaml")
    assert done.exit_code == 3
    assert json.loads(done.stdout)["status"] == "impossible"
    # Even a single effect boils at 39 °C and 26 K of BPE.
    assert "effects.temperature (max 60 °C)" in done.stderr
    assert "is 65.1 °C" in done.stderr
    assert not (tmp_path / "best.yaml").exists()


def test_no_output_overwrites_the_case(study):
    before = study.read_text()
    assert command("optimize", study, "--save", study).exit_code == 2
    assert command("optimize", study, "--save", "a.html", "--report", "a.html").exit_code == 2
    with pytest.raises(evapflow.CaseError, match="is an input"):
        evapflow.load(study).with_values({"optimize.vary.train.effects": [1]}).optimize().save(
            study
        )
    assert study.read_text() == before


def test_caustic_is_cheapest_in_three_effects():
    found = evapflow.load(EXAMPLES / "caustic-best-effects.yaml").optimize(workers=1).to_dict()
    least = {c["design"]["train.effects"]: c["objective"] for c in reversed(found["candidates"])}
    assert least[1] > least[2] > least[3] < least[4] < least[5] < least[6]
    assert found["design"]["train.effects"] == 3


def test_with_little_bpe_recompression_beats_more_effects():
    example = evapflow.load(EXAMPLES / "recompression-choice.yaml")
    found = (
        example.with_values({"optimize.vary.train.effects": [2, 3]}).optimize(workers=1).to_dict()
    )
    ranked = dict.fromkeys(c["design"]["alternative"] for c in found["candidates"])
    assert list(ranked) == ["MVR", "thermocompressor", "multiple effect"]
    assert {c["status"] for c in found["candidates"]} == {"solved"}
    # The compressor is a heat pump, at about 78 % of Carnot's.
    (effect,) = found["effects"]
    hot, cold = effect["chest_temperature_C"], effect["saturation_temperature_C"]
    carnot = effect["duty_kW"] * (hot - cold) / (hot + 273.15)
    assert found["summary"]["power_kW"] == approx(carnot / 0.78, rel=0.03)


def test_an_option_is_priced_against_the_plant_as_by_hand():
    loan = {"economics.interest": "8 %", "economics.lifetime": "12 yr", "train.effects": 2}
    old, new = plant(loan), plant(loan | {"train.effects": 3})
    before, after = (solved(each) for each in (old, new))
    saving = 28800 * (
        20 * (before["summary"]["steam_kg_s"] - after["summary"]["steam_kg_s"])
        + 0.05 * before["units"]["condenser"]["water_flow_kg_s"]
        - 0.05 * after["units"]["condenser"]["water_flow_kg_s"]
    )
    quoted = new.with_values({"economics.added_capital": "500000 USD"})
    _, estimate, quote = old.compare(new, quoted).to_dict()["options"]
    difference = after["summary"]["capital_cost"] - before["summary"]["capital_cost"]
    for option, added in ((estimate, difference), (quote, 5e5)):
        assert option["annual_savings"] == approx(saving)
        assert option["added_capital"] == approx(added)
        assert option["payback_yr"] == approx(added / saving)
        present = sum(saving / 1.08**year for year in range(1, 13))
        assert option["net_present_value"] == approx(present - added)
    price = {"economics.steam": f"{quote['break_even_steam_USD_t']} USD/t"}
    level = old.with_values(price).compare(quoted.with_values(price)).to_dict()["options"][1]
    assert level["net_present_value"] == approx(0, abs=1e-3)


def test_compare_lends_the_prices_and_warns_of_unlike_duties(study, tmp_path):
    text = (EXAMPLES / "caustic-triple.yaml").read_text()
    (tmp_path / "more.yaml").write_text(text.replace("6 kg/s", "7 kg/s"))
    (tmp_path / "cold.yaml").write_text(text.replace("120 degC", "60 degC"))
    done = command("compare", study, "more.yaml", "--json", "--report", "options.html")
    found = json.loads(done.stdout)
    assert found["options"][1]["annual_savings"] < 0
    assert found["options"][1]["payback_yr"] is None
    assert "more evaporates 4.55 kg/s" in found["warnings"][0]
    assert "No option has" in command("compare", study, "more.yaml").stdout
    assert "no `economics`" in command("compare", "more.yaml", "more.yaml").stdout
    assert command("compare", study).exit_code == 2
    failed = command("compare", study, "cold.yaml")
    assert (failed.exit_code, failed.stderr[:5]) == (3, "cold:")


def test_the_saved_design_keeps_a_listed_U_round_when_effects_vary(tmp_path):
    listed = [f"{U} Btu/h/ft2/F" for U in (400, 300, 180)]
    study = {"minimize": "total_area", "vary": {"train.effects": [2]}}
    plant = evapflow.load(EXAMPLES / "caustic-triple.yaml")
    plant.with_values({"train.U": listed, "optimize": study}).optimize().save(tmp_path / "a.yaml")
    assert evapflow.load(tmp_path / "a.yaml").to_dict()["train"]["U"] == listed[::2]


def test_the_saved_design_keeps_the_cases_units(tmp_path):
    vary = {"steam.pressure": {"min": "10 psig", "max": "30 psig"}}
    changes = {
        "steam": {"pressure": "15 psig"},
        "optimize": {"minimize": "total_area", "vary": vary},
    }
    plant = evapflow.load(EXAMPLES / "caustic-triple.yaml").with_values(changes)
    plant.optimize().save(tmp_path / "best.yaml")
    number, unit = evapflow.load(tmp_path / "best.yaml").to_dict()["steam"]["pressure"].split()
    assert (float(number), unit) == (approx(30), "psig")
