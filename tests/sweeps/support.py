"""What the tests of sweeps share."""

import pytest

import evapflow
from evapflow.readers.yaml_text import write_yaml


def span(first, last, points):
    return {"from": first, "to": last, "points": points}


def saved(case, sweep, path):
    path.write_text(write_yaml(case.to_dict() | {"sweep": sweep}), encoding="utf-8")
    return path


def assert_as_simulated(row, case):
    """A row says what the same plant says by itself."""
    try:
        result = case.simulate()
    except evapflow.SolveError as error:
        assert row["status"] == error.status
        assert row["message"]
        return
    assert (row["status"], row["message"]) == ("solved", "")
    for name, value in result.summary.items():
        expected = float("nan") if value is None else value
        assert row[name] == pytest.approx(expected, rel=1e-7, abs=1e-12, nan_ok=True), name
    assert row["warnings"] == " ".join(result.warnings)
