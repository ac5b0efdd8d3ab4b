"""A year of periods, against the same plant run by itself in each."""

import json
import pickle
from itertools import product

import numpy as np
import pytest
from pytest import approx

from benchmarks.periods import PLANT as MILL
from benchmarks.periods import month
from evapflow import CaseError, SolveError, load
from tests.support import EXAMPLES, command, solved

LAW = {"cost": "400000 USD", "size": "100 m2", "exponent": 0.7}
PLANT = load(
    {
        "liquor": "sucrose",
        "feed": {"flow": "30 t/h", "solids": "13 %", "temperature": "80 degC"},
        "product": {"solids": "60 %"},
        "steam": {"temperature": "125 degC"},
        "train": {"effects": 2, "U": "2000 W/m2/K", "last_effect": {"pressure": "20 kPa"}},
        "economics": {
            "steam": "20 USD/t",
            "cooling_water": "0.1 USD/t",
            "correlations": "none",
            "equipment": {"evaporator": LAW},
        },
    }
)
WATER = "train.condenser.water_temperature"
SEASONS = {
    "spring": {"hours": "2000 h", WATER: "18 degC", "train.fouling": "0.0001 m2K/W"},
    "summer": {"hours": "1500 h", WATER: "32 degC", "feed.flow": "26 t/h"},
    "harvest": {"hours": "3000 h", WATER: "22 degC", "feed.flow": "38 t/h"},
    "winter": {"hours": "1000 h", WATER: "8 degC", "economics.steam": "32 USD/t"},
}
YEAR = PLANT.with_values({"periods": SEASONS})
RATED = {"train.area": "130 m2", "steam.temperature": "free"}


def alone(name, changes):
    own = dict(SEASONS[name])
    return PLANT.with_values(changes | {"economics.operating_hours": own.pop("hours")} | own)


def test_run_rates_each_period_and_adds_up_the_year():
    year = solved(YEAR.with_values(RATED))
    each = {name: solved(alone(name, RATED)) for name in SEASONS}
    for name, own in each.items():
        assert year["periods"][name]["effects"] == [approx(row) for row in own["effects"]]
    running = sum(own["costs"]["operating_cost"] for own in each.values())
    capital = 2 * 4e5 * 1.3**0.7
    assert year["summary"]["capital_cost"] == approx(capital)
    assert year["summary"]["annual_cost"] == approx(running + 0.2 * capital)
    steam = sum(own["costs"]["use"]["steam_t_yr"] for own in each.values())
    assert year["summary"]["steam_kg_s"] == approx(steam / 3.6 / 7500)


def test_a_design_takes_the_largest_area_and_the_other_periods_are_rated_on_it():
    year = YEAR.simulate()
    needs = {name: alone(name, {}).simulate().value("effects.1.area") for name in SEASONS}
    assert year.to_dict()["period"] == max(needs, key=needs.get)
    area = max(needs.values())
    for name, own in year.periods.items():
        rated = alone(name, RATED | {"train.area": f"{area} m2"}).simulate()
        assert own.value("effects.2.area") == approx(area)
        assert own.value("steam.temperature") == approx(rated.value("steam.temperature"))
        assert own.value("steam.temperature") <= 125 + 1e-6


def test_the_optimum_of_four_periods_is_the_least_of_a_brute_force_search():
    vacuum = "train.last_effect.pressure"
    study = {
        "vary": {"train.area": {"min": "60 m2", "max": "200 m2"}},
        "limits": {"steam.temperature": {"max": "125 degC"}},
    }
    study["vary"][vacuum] = {"min": "8 kPa", "max": "40 kPa"}
    optimum = YEAR.with_values(RATED | {"optimize": study}).optimize(workers=1)

    areas, pressures = np.linspace(60, 200, 141), np.linspace(8, 40, 65)
    grid = {"train.area": [f"{a} m2" for a in areas], vacuum: [f"{p} kPa" for p in pressures]}
    grid["columns"] = ["costs.operating_cost", "steam.temperature"]
    total = 0.2 * 2 * 4e5 * (areas / 100) ** 0.7
    for name in SEASONS:
        rows = alone(name, RATED).sweep(grid, workers=1)
        works = (rows["status"] == "solved") & (rows["steam.temperature_C"] <= 125)
        costs = rows["costs.operating_cost"].where(works, np.inf).to_numpy(float)
        total += costs.reshape(len(areas), -1).min(axis=1)

    assert total.min() * (1 - 1e-3) < optimum.summary["annual_cost"] <= total.min()
    assert optimum.design["train.area"] == approx(areas[total.argmin()], rel=0.05)
    chosen = {round(optimum.design[f"periods.{name}.{vacuum}"], 1) for name in SEASONS}
    assert len(chosen) > 1  # each period has its own operation


def test_a_limit_holds_in_every_period_and_not_just_on_average():
    periods = {n: {k: v for k, v in own.items() if k != "feed.flow"} for n, own in SEASONS.items()}
    study = {"vary": {"train.area": {"min": "60 m2", "max": "200 m2"}}}
    study["limits"] = {"feed": {"min": "30 t/h"}}
    changes = {"feed.flow": None, "train.area": "100 m2", "periods": periods, "optimize": study}
    optimum = PLANT.with_values(changes).optimize(workers=1)
    feeds = {name: own.value("feed.flow", "t/h") for name, own in optimum.periods.items()}
    assert min(feeds.values()) == feeds["spring"] == approx(30)  # the fouled one


def test_the_saved_optimum_runs_to_the_same_year(tmp_path):
    vary = {"train.effects": [2, 3], "train.area": "free"}
    vary["train.last_effect.pressure"] = {"min": "12 kPa", "max": "40 kPa"}
    two = {name: SEASONS[name] for name in ("summer", "winter")}
    optimum = PLANT.with_values({"periods": two, "optimize.vary": vary}).optimize(workers=1)
    optimum.save(tmp_path / "best.yaml")
    again = json.loads(command("run", tmp_path / "best.yaml", "--json").stdout)
    assert again["summary"] == approx(optimum.summary)
    areas = [[row["area_m2"] for row in own["effects"]] for own in again["periods"].values()]
    assert areas[0] == approx(areas[1])


def test_a_year_is_swept_compared_pickled_and_reported(tmp_path):
    year = YEAR.with_values(RATED)
    axes = {"periods.winter.economics.steam": ["32 USD/t", "40 USD/t"]}
    axes["train.U"] = ["2000 W/m2/K", "2200 W/m2/K"]
    for row, values in zip(
        year.sweep(axes, workers=1).to_dict("records"), product(*axes.values()), strict=True
    ):
        single = year.with_values(dict(zip(axes, values, strict=True))).simulate()
        assert row["annual_cost"] == approx(single.summary["annual_cost"])

    result, flashed = year.simulate(), year.with_values({"train.condensate_flash": True})
    saving = result.value("costs.operating_cost") - flashed.simulate().value("costs.operating_cost")
    assert year.compare(flashed).to_dict()["options"][1]["annual_savings"] == approx(saving)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    for suffix in ("html", "xlsx", "svg"):
        result.report(tmp_path / f"year.{suffix}")
    page = (tmp_path / "year.html").read_text(encoding="utf-8")
    assert all(name in page for name in SEASONS)


def test_periods_that_share_a_warning_share_a_sentence():
    slow = {"train.U": "40 W/m2/K"}
    periods = {name: own | slow if name != "spring" else own for name, own in SEASONS.items()}
    year = PLANT.with_values(RATED | {"train.area": "7000 m2", "periods": periods})
    (warning,) = (text for text in year.simulate().warnings if "40 W" in text)
    assert warning.startswith("In summer, harvest and winter: ")


def test_a_warning_that_differs_by_period_names_the_worst():
    narrow = {"train.evaporator": "rising-film", "train.separator_diameter": "1 m"}
    (warning,) = (w for w in YEAR.with_values(RATED | narrow).simulate().warnings if "rises" in w)
    assert warning.endswith("at its worst, in harvest.")


def test_setting_what_every_period_overrides_is_warned_of():
    warnings = YEAR.with_values({WATER: "20 degC", "feed.flow": "31 t/h"}).simulate().warnings
    assert [w.partition(",")[0] for w in warnings if "Every" in w] == [
        f"Every period has its own {WATER}"
    ]


def test_areas_that_cannot_be_shared_are_warned_of():
    periods = {name: {"hours": "4000 h", "feed.flow": f"{name} t/h"} for name in ("3", "4")}
    result = load(EXAMPLES / "heat-pump.yaml").with_values({"periods": periods}).simulate()
    assert any("need different heating areas" in warning for warning in result.warnings)


def test_an_impossible_period_is_named():
    with pytest.raises(SolveError, match=r"In period summer: .*water"):
        YEAR.with_values({f"periods.summer.{WATER}": "70 degC"}).simulate()


@pytest.mark.parametrize(
    ("period", "message"),
    [
        ({"feed.flow": "20 t/h"}, "periods.one.hours: This key is missing"),
        ({"hours": "9000 h"}, "too high"),
        ({"hours": "1 h", "train.area": "9 m2"}, "share one set of equipment"),
        ({"hours": "1 h", "train.effects": 3}, "share one set of equipment"),
        ({"hours": "1 h", "economics.material": "nickel"}, "only prices"),
        ({"hours": "1 h", "feed.flwo": "20 t/h"}, "flow"),
        ({"hours": "1 h", "feed.flow": "20 degC"}, "periods.one.feed.flow"),
    ],
)
def test_a_wrong_period_is_refused_at_its_own_key(period, message):
    with pytest.raises(CaseError, match=message):
        PLANT.with_values({"periods": {"one": period}}).check()


def test_twelve_periods_that_tie_for_the_equipment_find_their_optimum():
    months = {f"month {n}": month(n) for n in range(12)}
    year = load(MILL).with_values({"train.effects": 2, "train.U": "2000 W/m2/K"})
    year = year.with_values({"periods": months, "optimize.limits": None})
    optimum = year.optimize(workers=1)
    needs = [own.value("condenser.area") for own in optimum.periods.values()]
    assert sum(need == approx(max(needs), rel=1e-5) for need in needs) > 1
    assert optimum.summary["annual_cost"] < year.simulate().summary["annual_cost"]


def test_an_item_that_is_idle_at_the_start_may_grow():
    """A wider lift leaves surplus vapor, and so a condenser, which the start has no need of."""
    heating = {"condensate": {"U": "2500 W/m2/K", "approach": "8 K"}}
    train = {"effects": 1, "U": "2400 W/m2/K", "heat_loss": "2 %", "feed_heating": heating}
    train |= {"compressor": {"efficiency": "75 %"}, "last_effect": {"pressure": "70 kPa"}}
    brine = {"liquor": "nacl", "train": train, "product": {"solids": "20 %"}}
    brine["feed"] = {"flow": "25 t/h", "solids": "5 %", "temperature": "30 degC"}
    brine["steam"] = {"temperature": "100 degC"}
    brine["economics"] = {"steam": "25 USD/t", "electricity": "0.09 USD/kWh"}
    brine["periods"] = {
        name: {"hours": "4000 h", "feed.temperature": f"{celsius} degC"}
        for name, celsius in (("summer", 41), ("winter", 20))
    }
    vary = {"steam.temperature": {"min": "96 degC", "max": "115 degC"}}
    vary["train.feed_heating.condensate.approach"] = {"min": "2 K", "max": "20 K"}
    best = load(brine | {"optimize": {"vary": vary}}).optimize(workers=1).summary["annual_cost"]
    grid = {"steam.temperature": {"from": "98 degC", "to": "108 degC", "points": 21}}
    rows = load(brine).sweep(grid | {"train.feed_heating.condensate.approach": ["2 K"]})
    assert 0.999 < best / rows["annual_cost"].min() <= 1 + 1e-6
