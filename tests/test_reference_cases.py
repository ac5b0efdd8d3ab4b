"""The cases against stored independent solutions with closed balances."""

import json

import pytest
from pytest import approx

from tests.support import CASES, case, solved

EXPECTED, PLANTS = (
    json.loads((CASES / name).read_text(encoding="utf-8"))
    for name in ("expected.json", "plants.json")
)


@pytest.mark.parametrize("name", EXPECTED)
def test_meets_reference_figures(name):
    result, expected = solved(case(name)), EXPECTED[name]
    share = 0.005 if name == "mccabe-16.1" else 0.002
    reference = expected["reference"]
    assert len(result["effects"]) == len(reference["effects"])
    rows = zip(result["effects"], reference["effects"], strict=True)
    for ours, theirs in [(result["summary"], reference["summary"]), *rows]:
        for key, value in theirs.items():
            tolerance = {"abs": 0.05} if key.endswith("_C") else {"rel": share}
            assert ours[key] == approx(value, **tolerance), key


@pytest.mark.parametrize("name", EXPECTED)
def test_every_unit_balances_on_coolprops_water(name):
    assert case(name).simulate().audit()["largest_gap"] < 1e-4


@pytest.mark.parametrize("name", EXPECTED)
def test_expanded_case_solves_to_the_same_answer(name):
    expanded = case(name).expand()
    assert "train" not in expanded.to_dict()
    assert solved(expanded)["summary"] == approx(solved(case(name))["summary"], rel=1e-9)


@pytest.mark.parametrize("name", PLANTS)
def test_published_plant_meets_its_balanced_figures(name):
    result = case(name).simulate()
    assert max(result.to_dict()["balance"].values()) < 1e-8
    for row in PLANTS[name]:
        expected = approx(row["balanced"], rel=row["percent"] / 100)
        assert result.value(row["key"], row["unit"]) == expected, row["what"]
