"""The points that a `sweep` section asks for, and the mistakes in one."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import evapflow
from evapflow.sweeps.axes import Axes
from evapflow.sweeps.points import Points
from evapflow.sweeps.variants import without_sweep
from tests.support import case
from tests.sweeps.support import saved, span

PLANT = case()


def points(sweep, plant=PLANT):
    document = plant.with_values({"sweep": sweep})._document
    found = Points(Axes(without_sweep(document), document.spec.sweep).build())
    return pd.DataFrame(found.shown(np.arange(found.count)))


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        ("feed.temperature", {"from": "50 degF", "to": "70 degF", "step": "9 degF"}, [10, 15, 20]),
        (
            "feed.flow",
            {"from": "100 kg/s", "to": "1 kg/s", "points": 3, "spacing": "log"},
            [100, 10, 1],
        ),
        ("product.solids", span("35 %", 0.45, 3), [0.35, 0.4, 0.45]),
        ("train.effects", {"from": 2, "to": 4}, [2, 3, 4]),
        ("train.condensate_flash", [True, False], [True, False]),
        ("train.liquor_path", ["forward", [2, 3, 1]], ["forward", "[2, 3, 1]"]),
    ],
)
def test_values_are_shown_in_the_units_of_result_keys(key, values, expected):
    assert points({key: values})[key].tolist() == expected


@pytest.mark.parametrize("method", ["latin_hypercube", "sobol"])
def test_even_samples_put_one_point_in_each_slice(method):
    ranges = {
        "feed.flow": {"from": "1 kg/s", "to": "2 kg/s"},
        "feed.solids": {"from": 0, "to": 0.25},
    }
    drawn = points(ranges | {"samples": 64, "method": method})
    assert sorted(((drawn["feed.flow"] - 1) * 64).astype(int)) == list(range(64))
    assert sorted((drawn["feed.solids"] * 4 * 64).astype(int)) == list(range(64))
    assert abs(drawn.corr().iloc[0, 1]) < 0.3


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ({"sigma": "10 %"}, stats.norm(6.3, 0.63)),
        ({"mean": "5 kg/s", "sigma": "3.6 t/h", "from": "4 kg/s"}, stats.truncnorm(-1, 99, 5, 1)),
        (
            {"distribution": "lognormal", "sigma": "75 %"},
            stats.lognorm(np.log(25 / 16) ** 0.5, 0, 5.04),
        ),
        ({"from": "4 kg/s", "mode": "5 kg/s", "to": "8 kg/s"}, stats.triang(0.25, 4, 4)),
        ({"from": "1 kg/s", "to": "9 kg/s", "spacing": "log"}, stats.loguniform(1, 9)),
    ],
)
def test_draws_follow_their_distribution(written, expected):
    drawn = points({"feed.flow": written, "samples": 1000})["feed.flow"]
    assert stats.kstest(drawn, expected.cdf).statistic <= 1.001 / 1000


def test_draws_follow_their_seed_and_a_list_is_drawn_item_by_item():
    sweep = {"train.U": {"sigma": "10 %"}, "method": "random", "samples": 500}
    first = points(sweep)
    assert first.equals(points(sweep))
    assert not first.equals(points(sweep | {"seed": 1}))
    assert list(first) == ["train.U.1", "train.U.2", "train.U.3"]
    np.testing.assert_allclose(first.mean(), [3123, 1987, 1136], rtol=0.02)


@pytest.mark.parametrize("name", ["table.csv", "table.xlsx"])
def test_scenarios_come_from_a_table_and_an_empty_cell_keeps_the_case(name, tmp_path):
    table = pd.DataFrame({"name": ["winter", "summer"], "feed.flow (t/h)": [18, None]})
    table["train.liquor_path"] = [None, "backward"]
    (table.to_csv if name.endswith("csv") else table.to_excel)(tmp_path / name, index=False)
    rows = evapflow.load(saved(PLANT, {"scenarios": name}, tmp_path / "case.yaml")).sweep()
    assert rows["name"].tolist() == ["winter", "summer"]
    assert rows["feed_kg_s"].tolist() == pytest.approx([5, 6.3])
    backward = PLANT.with_values({"train.liquor_path": "backward"}).simulate()
    expected = [PLANT.simulate().summary["economy"], backward.summary["economy"]]
    assert rows["economy"].tolist() == pytest.approx(expected, rel=1e-7)


FLOWS = ["5 kg/s", "6 kg/s"]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({}, "Nothing is varied"),
        ({"feed.flwo": FLOWS}, "Did you mean 'flow'"),
        ({"feed.flwo": span(*FLOWS, 3)}, "Did you mean 'flow'"),
        ({"feed.flow": [5, 6]}, "has no unit"),
        ({"feed.flow": span("5 kg/s", "6 bar", 3)}, "not a unit of mass flow"),
        ({"feed.flow": []}, "list is empty"),
        ({"feed.flow": {"from": "5 kg/s", "to": "6 kg/s"}}, "Add 'points' or 'step'"),
        ({"feed.flow": FLOWS, "samples": 10}, "Nothing is drawn"),
        ({"feed.flow": FLOWS, "columns": ["econmy"]}, "Did you mean 'economy'"),
        ({"feed.flow": FLOWS, "optimize": True}, "Add an `optimize` section"),
        ({"train.area": ["90 m2", "100 m2"]}, "too many|Leave out"),
        ({"feed.temperature": {"sigma": "5 %"}}, "Give sigma in K"),
        ({"train.U": {"distribution": "lognormal", "sigma": "1e-300 %"}}, "more than zero"),
        ({"ambient": ["1 bar", "0.9 bar"], "steam.pressure": ["1 barg"]}, "absolute pressures"),
        (
            {"scenarios": pd.DataFrame({"Feed flow (t/h)": [5, 6]})},
            "Its column 'Feed flow' is no key of a case. Did you mean 'feed.flow'",
        ),
        ("seasons.csv", "goes under 'scenarios'"),
        ({"scenarios": pd.DataFrame({"feed.flow": [5, 6]})}, r"Head it 'feed.flow \(kg/s\)'"),
        ({"feed.flow": span(*FLOWS, 10**9), "train.effects": [2, 3]}, "2,000,000,000 points"),
        ({"ambient": span("1 bar", "2 bar", 100_001)}, "100,001 plants to build"),
    ],
)
def test_a_mistake_is_refused_before_any_work(sweep, message):
    with pytest.raises(evapflow.CaseError, match=message):
        PLANT.sweep(sweep)


def test_a_flow_may_be_swept_from_a_bare_zero():
    rows = PLANT.sweep({"train.bleeds.1": [0, "0.1 kg/s"]})
    assert rows["train.bleeds.1"].tolist() == [0, 0.1]
    assert rows["steam_kg_s"][0] == pytest.approx(PLANT.simulate().summary["steam_kg_s"])
