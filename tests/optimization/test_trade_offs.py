"""Pareto fronts and break-even prices."""

from pytest import approx

from tests.optimization.support import best, degrees, plant

TRADED = {"minimize": ["steam", "total_area"], "points": 4}


def test_each_point_of_a_front_is_the_least_steam_for_its_area():
    study = {"vary": {"train.area": "free", "steam.temperature": degrees(100, 140)}}
    found = best(
        plant({"economics": None}), pareto=TRADED, limits={"total_area": {"max": "600 m2"}}, **study
    )
    steam, area = zip(*(point["values"].values() for point in found["pareto"]), strict=True)
    assert len(area) == 4
    assert (sorted(steam), sorted(area, reverse=True)) == (list(steam), list(area))
    assert area[0] == approx(600)
    assert area[-1] == approx(best(plant(), minimize="total_area", **study)["objective"]["value"])
    capped = best(
        plant(), minimize="steam", limits={"total_area": {"max": f"{area[2]} m2"}}, **study
    )
    assert steam[2] == approx(capped["summary"]["steam_kg_s"], rel=1e-7)


def test_a_front_of_structures_holds_those_that_no_other_beats_in_both():
    vary = {"train.effects": [2, 3], "train.liquor_path": "any"}
    found = best(plant({"feed.temperature": "25 degC"}), vary=vary, pareto=TRADED)
    every = [
        (c["summary"]["steam_kg_s"], c["summary"]["total_area_m2"]) for c in found["candidates"]
    ]
    unbeaten = [a for a in every if not any(b[0] < a[0] and b[1] < a[1] for b in every)]
    assert 1 < len(unbeaten) < len(every)
    assert [tuple(point["values"].values()) for point in found["pareto"]] == sorted(unbeaten)


def test_at_a_break_even_price_two_designs_cost_the_same():
    mvr = {"train.effects": 1, "train.compressor.efficiency": 0.75, "steam.temperature": "80 degC"}
    first, second = best(plant(), alternatives={"triple": {}, "MVR": mvr})["candidates"]
    assert first["break_even"] == {"steam_USD_t": None, "electricity_USD_kWh": None}
    steam, power = second["break_even"].values()
    for price in (
        {"economics.steam": f"{steam} USD/t"},
        {"economics.electricity": f"{power} USD/kWh"},
    ):
        costs = [plant(design | price).simulate().summary["annual_cost"] for design in ({}, mvr)]
        assert costs[0] == approx(costs[1], rel=1e-9)
