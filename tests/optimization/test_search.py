"""The search among structures against brute force."""

from itertools import permutations

import pytest
from pytest import approx

from evapflow import CaseError, SolveError
from tests.optimization.support import best, degrees, plant

ANY_ORDER = {"train.liquor_path": "any"}
COLD = {"feed.temperature": "25 degC"}


def test_every_candidate_costs_what_its_simulation_does_and_they_are_ranked():
    found = best(plant(COLD), vary={"train.effects": {"max": 3}} | ANY_ORDER)
    simulated = {}
    for order in (o for n in (1, 2, 3) for o in permutations(range(1, n + 1))):
        changes = {"train.effects": len(order), "train.liquor_path": list(order)}
        simulated[order] = plant(COLD | changes).simulate().summary["annual_cost"]
    costs = {tuple(c["design"]["train.liquor_path"]): c["objective"] for c in found["candidates"]}
    assert costs == approx(simulated, rel=1e-9)
    assert list(costs) == sorted(simulated, key=simulated.get)
    assert found["summary"]["annual_cost"] == approx(min(simulated.values()), rel=1e-9)
    assert found["search"] == {"exhaustive": True, "tried": 9, "possible": 9}


def test_each_order_has_the_optimum_that_it_has_when_built_by_itself():
    vary = {"train.area": "free", "steam.temperature": degrees(100, 140)}
    limits = {"effects.temperature": {"max": "110 degC"}}
    routed = best(plant(), vary=vary | ANY_ORDER, limits=limits)["candidates"]
    orders = {"train.liquor_path": [list(order) for order in permutations((1, 2, 3))]}
    built = best(plant(), vary=vary | orders, limits=limits)["candidates"]
    for one, other in zip(routed, built, strict=True):
        assert one["objective"] == approx(other["objective"], rel=1e-8)
        assert one["design"]["train.area"] == approx(other["design"]["train.area"], rel=1e-4)


def test_the_best_number_of_effects_never_falls_as_steam_gets_dearer():
    vary = {"train.effects": {"min": 1, "max": 4}, "train.area": "free"}
    counts = [
        best(plant({"economics.steam": f"{price} USD/t"}), vary=vary)["design"]["train.effects"]
        for price in (0.5, 6, 20, 80)
    ]
    assert counts == sorted(counts)
    assert len(set(counts)) >= 3


def test_a_bounded_search_says_so_and_here_finds_the_best_order():
    five = plant(COLD | {"train.effects": 5, "steam.temperature": "150 degC"})
    whole, bounded = (best(five, vary=ANY_ORDER, most_orders=most) for most in (120, 50))
    assert whole["search"]["exhaustive"]
    assert bounded["search"] == {"exhaustive": False, "tried": 50, "possible": 120}
    assert any("bounded" in warning for warning in bounded["warnings"])
    assert bounded["design"] == whole["design"]


def test_each_design_that_cannot_work_has_its_reason():
    vary = {"train.effects": [1, 2, 9], "train.bleeds.2": ["0.1 kg/s", "none"]}
    found = best(plant(), vary=vary, limits={"steam": {"max": "3 kg/s"}})
    failures = {
        (c["design"]["train.effects"], c["status"]): c.get("reason") for c in found["candidates"]
    }
    assert found["design"]["train.effects"] == 2
    assert "steam (max 3 kg/s)" in failures[1, "beyond_limits"]
    assert "train.bleeds" in failures[1, "invalid"]
    assert failures[9, "impossible"]
    with pytest.raises(SolveError, match="None of the 2 designs works"):
        best(plant(), vary={"train.effects": [9, 10]})


def test_flash_and_preheaters_save_steam():
    vary = {"train.condensate_flash": "any", "train.preheaters": "any"}
    ranked = [c["design"] for c in best(plant(COLD), minimize="steam", vary=vary)["candidates"]]
    assert ranked[0] == {"train.condensate_flash": True, "train.preheaters": {}}
    assert ranked[-1] == {"train.condensate_flash": False, "train.preheaters": None}


def test_orders_that_change_the_pipework_are_built_one_by_one():
    split = {"train.effects": 2, "train.feed_split": {2: 0.2}}
    first, second = best(plant(split), vary=ANY_ORDER)["candidates"]
    assert first["objective"] == approx(plant(split).simulate().summary["annual_cost"])
    assert (second["design"], second["status"]) == ({"train.liquor_path": [2, 1]}, "invalid")


def test_a_list_of_U_is_stretched_with_a_warning():
    listed = plant({"train.U": ["3000 W/m2/K", "2000 W/m2/K", "1200 W/m2/K"]})
    found = best(listed, vary={"train.effects": [5]})
    assert [e["U_W_m2K"] for e in found["effects"]] == approx([3000, 2500, 2000, 1600, 1200])
    assert any("interpolated" in warning for warning in found["warnings"])


def test_worker_processes_give_the_same_answer():
    study = plant(
        {"optimize": {"vary": {"train.effects": [2, 3], "train.area": "free"} | ANY_ORDER}}
    )
    assert study.optimize(workers=2).to_dict() == study.optimize(workers=1).to_dict()


def test_a_dask_cluster_gives_the_same_answer():
    from distributed import LocalCluster

    study = plant({"optimize": {"vary": {"train.effects": [1, 2]} | ANY_ORDER}})
    with LocalCluster(n_workers=1, processes=False, dashboard_address=None) as cluster:
        shared = study.optimize(scheduler=cluster.scheduler_address).to_dict()
    assert shared == study.optimize(workers=1).to_dict()


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"minimize": "steam"}, "nothing to vary"),
        ({"vary": ANY_ORDER, "minimize": "stem"}, "optimize.minimize: There is no value"),
        ({"vary": ANY_ORDER, "minimize": "effects.area"}, "names several values"),
        ({"vary": ANY_ORDER, "minimize": "steam", "maximize": "economy"}, "Keep one"),
        ({"vary": ANY_ORDER, "limits": {"efects.area": {"max": "9 m2"}}}, "limits.efects.area"),
        ({"vary": ANY_ORDER, "limits": {"steam": {"max": "9 m2"}}}, "not a unit of mass flow"),
        ({"vary": ANY_ORDER, "limits": {"steam": "2 kg/s"}}, "min: ..., max"),
        ({"vary": ANY_ORDER, "pareto": {"minimize": "steam"}}, "Name two results"),
        ({"vary": {"train.liquor_path": ["forward", "bakward"]}}, "Did you mean 'backward'"),
        ({"vary": {"train.effects": "any"}}, "does not suit"),
        ({"vary": {"train.effects": {"min": 2}}}, "needs its `max`"),
        ({"vary": {"train.effects": {"min": 1.5, "max": 3}}}, "train.effects.min"),
        ({"vary": {"steam.temperature": degrees(140, 100)}}, "Swap them"),
        ({"vary": {"steam.temperature": {"min": 100, "max": 140}}}, "has no unit"),
        ({"vary": {"steam.temprature": degrees(100, 140)}}, "Did you mean 'temperature'"),
        ({"vary": {"steam.flow": {"min": "1 kg/s", "max": "2 kg/s"}}}, "too many"),
        ({"vary": {"train.line_loss": "free"}}, "no value to start from"),
    ],
)
def test_a_wrong_study_is_refused(study, message):
    with pytest.raises(CaseError, match=message):
        best(plant(), **study)


def test_a_cost_needs_economics():
    with pytest.raises(CaseError, match="needs an `economics` section"):
        best(plant({"economics": None}), vary=ANY_ORDER)
