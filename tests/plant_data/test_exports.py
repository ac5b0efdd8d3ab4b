"""Data as historians and spreadsheets save them, and mistakes in the fit section."""

from datetime import datetime

import pandas as pd
import pytest
from pytest import approx

import evapflow
from tests.plant_data.simulated import U, exact, only, plant, to_fit


@pytest.fixture(scope="module")
def truth():
    return exact(plant().simulate())


@pytest.fixture(scope="module")
def export(truth):
    changes = [
        {},
        {"T2": "Bad", "steam": "I/O Timeout"},
        {"feed": 0.01, "steam": -0.02, "product": 0, "T1": 40},
        dict.fromkeys(truth, "Bad"),
        {"P2": -9999, "feed": None},
        {"steam_T": 40, "product_x": 5, "product": 3 * truth["feed"]},
        {"T1": "Bad", "steam": "Bad"},
        {"Time": "Average"},
    ]
    times = [{"Time": datetime(2024, 3, 13, hour)} for hour in range(len(changes))]
    return pd.DataFrame([time | truth | row for time, row in zip(times, changes, strict=True)])


@pytest.mark.parametrize("form", ["csv", "european", "xlsx", "frame"])
def test_every_row_is_fitted_or_counted_with_its_reason(export, form, tmp_path):
    data = tmp_path / ("data.xlsx" if form == "xlsx" else "data.csv")
    if form == "xlsx":
        export.to_excel(data, index=False, startrow=2)
    elif form == "european":
        text = export.to_csv(index=False, sep=";").replace(".", ",")
        data.write_text(text.replace("2024-03-13", "13.03.2024"), encoding="utf-16")
    else:
        export.to_csv(data, index=False)
    result = to_fit(plant()).fit(export if form == "frame" else data).to_dict()
    reasons = {2: "shutdown", 3: "no readings", 5: "no working plant fits the readings"}
    reasons[7] = "no timestamp"
    rows = result["rows"]
    assert [row.get("message") for row in rows] == list(map(reasons.get, range(8)))
    assert result["skipped"] == dict.fromkeys(reasons.values(), 1) and result["fitted"] == 4
    assert rows[1]["time"] == "2024-03-13T01:00:00"
    assert rows[1]["readings"]["T2"]["reading"] is None
    assert result["instruments"]["P2"]["missing"] == 1
    for row in (rows[0], rows[1], rows[4]):
        assert list(row["estimates"].values()) == approx(U, rel=1e-4)
    assert rows[6]["undetermined"] == ["train.U.1", "train.U.2"]


STANDING = {"feed": -2, "steam": 0.01, "product": 0.02, "T1": 25, "T2": 25, "P2": 101}


@pytest.mark.parametrize(
    ("odd", "count", "skipped", "suspect"),
    [
        (STANDING, 60, {"shutdown": 60}, 0),
        ({"feed": 0, "product": 0}, 1, {"shutdown": 1}, 0),
        ({"feed": 0}, 1, {}, 1),
        ({"feed": 9999}, 1, {}, 1),
    ],
    ids=["mostly standing", "steam alone", "dead meter", "spike"],
)
def test_a_shutdown_is_told_from_a_wild_meter(truth, odd, count, skipped, suspect):
    summary = to_fit(plant()).fit(pd.DataFrame([truth] * 3 + [truth | odd] * count)).summary
    assert summary["skipped"] == skipped
    assert summary["instruments"]["feed"]["suspect"] == suspect


def test_readings_far_from_the_case_raise_doubt_about_their_unit(truth):
    fitted = to_fit(plant()).fit(pd.DataFrame([truth | {"feed_x": 0.12, "product_x": 0.5}]))
    assert "feed_x reads about 0.12 %, but the case has 12 %. Check its unit." in fitted.warnings


def with_meter(**entry):
    return plant({"fit": {"estimate": "train.U.3", "measurements": {"feed": entry}}})


def test_a_header_may_give_the_unit_but_not_contradict_it(truth):
    data = pd.DataFrame({"feed (kg/h)": [1000 * truth["feed"]]})
    row = next(with_meter(of="feed.flow", sigma="100 kg/h").fit(data).rows())
    assert row["estimates"]["train.U.3"] == approx(U[2], rel=1e-4)
    with pytest.raises(evapflow.CaseError, match="in kg/h, not t/h"):
        with_meter(of="feed.flow", unit="t/h", sigma="1 %").fit(data)


@pytest.mark.parametrize(
    ("of", "unit", "sigma", "reading", "expected"),
    [
        ("effects.1.temperature", "degF", "0.5 K", 230, 0.9),
        ("effects.3.pressure", "inHg vacuum", "0.1 inHg", 25.5, 0.1),
        ("steam.pressure", "barg", "0.02 barg", 1.3, 0.02),
        ("product.solids", "%", "±0.5 points", 50, 0.5),
        ("product.solids", "Brix", "2 % of reading", 50, 1),
    ],
)
def test_a_sigma_is_a_difference_in_any_unit(of, unit, sigma, reading, expected):
    fitted = with_meter(of=of, unit=unit, sigma=sigma).fit(pd.DataFrame({"feed": [reading]}))
    shown = next(fitted.rows())["readings"]["feed"]
    assert (shown["sigma"], shown["reconciled"]) == approx((expected, reading), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fit": None}, "Name the data's columns"),
        ({"fit.estimate": ["train.UU"]}, r"fit\.estimate.*train\.U"),
        ({"fit.estimate": ["train.U.4"]}, "names no effect"),
        ({"fit.measurements.feed.of": "feed.flwo"}, r"feed\.of.*feed\.flow"),
        ({"fit.measurements.feed.of": "effects.temperature"}, "names several"),
        ({"fit.measurements.feed.unit": "degC"}, "not a unit of mass flow"),
        ({"fit.measurements.feed.unit": None}, "has no unit"),
        ({"fit.measurements.feed.sigma": "0 %"}, "above zero"),
        ({"fit.measurements.feed.sigma": "2"}, "has no unit"),
        ({"fit.measurements.fede": {"of": "feed.flow", "sigma": "1 %"}}, "no such column.*feed"),
        ({"fit.time_column": "T1"}, "holds no times"),
        ({"fit.cleaning": {"duration": "8 h", "cost": "100 USD"}}, "running_cost"),
    ],
)
def test_a_mistake_is_named(truth, changes, message):
    with pytest.raises(evapflow.CaseError, match=message):
        to_fit(plant(), instruments=only("feed")).with_values(changes).fit(pd.DataFrame([truth]))


def test_a_file_of_shutdowns_has_nothing_to_fit():
    with pytest.raises(evapflow.CaseError, match=r"no row to fit: shutdown \(2\)"):
        to_fit(plant(), instruments=only("feed")).fit(pd.DataFrame({"feed": [0, 0]}))
