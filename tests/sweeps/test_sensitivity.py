import json
import math

import numpy as np
import pytest
from scipy import stats

import evapflow
from tests.support import EXAMPLES, case, command

SINGLE = case("geankoplis-8.4-1")
LOGNORMAL = {"distribution": "lognormal", "sigma": "20 %"}


@pytest.mark.parametrize("example", ["caustic-triple", "dairy-thermocompressor"])
def test_derivatives_agree_with_central_differences(example):
    # Between the points of a table: at one, the curvature jumps and spoils a central difference.
    plant = evapflow.load(EXAMPLES / f"{example}.yaml").with_values({"product.solids": "42 %"})
    names = ["steam", "total_area", "effects.1.temperature"]
    found = plant.sensitivity(names).to_dict()["results"]
    assert list(found) == ["steam_kg_s", "total_area_m2", "effects.1.temperature_C"]
    compiled = plant.build().compile()
    for name, result in zip(names, found.values(), strict=True):
        assert len(result["inputs"]) > 8
        for entry in filter(lambda entry: entry["value"], result["inputs"]):  # 0 has no other side
            step = 1e-5 * entry["value"]
            above, below = (
                compiled.solve({entry["key"]: f"{value!r} {entry['unit']}"}).value(name)
                for value in (entry["value"] + step, entry["value"] - step)
            )
            noise = 1e-12 * abs(result["value"] / step)
            expected = pytest.approx((above - below) / (2 * step), rel=1e-6, abs=noise)
            assert entry["derivative"] == expected, (name, entry["key"])


def test_elasticities_are_those_of_the_rate_equation_and_ranked():
    area = SINGLE.sensitivity(["total_area"]).to_dict()["results"]["total_area_m2"]
    by_key = {entry["key"]: entry for entry in area["inputs"]}
    assert by_key["feed.flow"]["elasticity"] == pytest.approx(1)
    assert by_key["train.U"]["elasticity"] == pytest.approx(-1)
    feed = by_key["feed.temperature"]
    in_kelvin = feed["derivative"] * (feed["value"] + 273.15) / area["value"]
    assert feed["elasticity"] == pytest.approx(in_kelvin)
    sizes = [round(abs(entry["elasticity"]), 9) for entry in area["inputs"]]
    assert sizes == sorted(sizes, reverse=True)


def test_percentiles_of_area_are_those_of_one_over_u():
    found = SINGLE.sensitivity(["total_area"], {"train.U": LOGNORMAL, "samples": 4000}).to_dict()
    area, variance = found["results"]["total_area_m2"], math.log(1 + 0.2**2)
    exact = stats.lognorm(variance**0.5, 0, area["value"] * math.exp(variance / 2))
    expected = dict(zip(["5", "50", "95"], exact.ppf([0.05, 0.5, 0.95]), strict=True))
    assert area["percentiles"] == pytest.approx(expected, rel=1e-3)
    assert (area["mean"], area["sigma"]) == pytest.approx((exact.mean(), exact.std()), rel=5e-3)
    assert found["samples"] == {"solved": 4000}


def test_sobol_indices_are_those_of_a_product():
    """Area is a constant times feed times 1/U, whose shares follow from their spreads."""
    uncertain = {"train.U": LOGNORMAL, "feed.flow": LOGNORMAL | {"sigma": "40 %"}, "samples": 4096}
    found = SINGLE.sensitivity(["total_area", "product_solids"], uncertain, sobol=True).to_dict()
    shares, parts = found["results"]["total_area_m2"]["sobol"], np.array([0.4, 0.2]) ** 2
    whole = (1 + parts).prod() - 1
    assert [share["key"] for share in shares] == ["feed.flow", "train.U"]
    assert [share["first_order"] for share in shares] == pytest.approx(parts / whole, abs=0.01)
    assert [share["total"] for share in shares] == pytest.approx(1 - parts[::-1] / whole, abs=0.01)
    assert found["results"]["product_solids"]["sobol"] == []


def test_samples_without_an_answer_are_counted_not_hidden():
    uncertain = {"train.U": {"sigma": "100 %"}, "samples": 200}
    found = SINGLE.sensitivity((), uncertain).to_dict()
    assert found["samples"]["invalid"] == pytest.approx(200 * stats.norm.cdf(-1), abs=1)
    assert f"leave out {found['samples']['invalid']} of 200" in found["warnings"][0]
    with pytest.raises(evapflow.SolveError, match="Narrow the distributions"):
        SINGLE.sensitivity((), uncertain, sobol=True)


def test_the_command_answers_in_words_json_and_a_report(tmp_path):
    arguments = ["sensitivity", EXAMPLES / "uncertain-u.yaml", "--set", "sweep.samples=100"]
    arguments += ["--of", "total_area", "--percentile", "90"]
    area = json.loads(command(*arguments, "--json").stdout)["results"]["total_area_m2"]
    told = command(*arguments, "--units", "us", "--report", tmp_path / "report.html").stdout
    enough = area["percentiles"]["90"] / 0.3048**2
    assert f"In 90 % of the samples it is at most {enough:.0f} ft²" in " ".join(told.split())
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--sobol"], 2, "need uncertain inputs"),
        (["--of", "econmy"], 2, "Did you mean 'economy'"),
        (["--percentile", "101"], 2, "from 0 to 100"),
        (["--set", "steam.temperature=50 degC"], 3, ""),
    ],
)
def test_the_command_refuses_what_has_no_answer(options, status, message):
    done = command("sensitivity", EXAMPLES / "caustic-triple.yaml", *options)
    assert (done.exit_code, done.stdout) == (status, "")
    assert message in done.stderr
