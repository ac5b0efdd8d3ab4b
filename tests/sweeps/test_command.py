"""`evapflow sweep`: its files, its report, and resuming."""

import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from pyarrow import parquet

import evapflow
from evapflow.report.content import HeatMap, Lines
from evapflow.sweeps import plan
from evapflow.sweeps.solving import Simulating
from evapflow.sweeps.study import SweepStudy
from tests.support import EXAMPLES, ROOT, case, command
from tests.sweeps.support import assert_as_simulated, saved, span

SINGLE = case("geankoplis-8.4-1")
FLOWS = {"feed.flow": span("1 kg/s", "4 kg/s", 40)}
READERS = {
    ".csv": pd.read_csv,
    ".parquet": pd.read_parquet,
    ".xlsx": lambda path: pd.read_excel(path, engine="openpyxl"),
}


def test_effects_can_vary_where_the_case_lists_u_for_three(tmp_path):
    path, out = tmp_path / "case.yaml", tmp_path / "results.csv"
    section = """
sweep:                          # every combination
  feed.flow: {from: 5 kg/s, to: 7 kg/s, points: 50}
  train.effects: [2, 3, 4]
"""
    path.write_bytes((EXAMPLES / "caustic-triple.yaml").read_bytes() + section.encode())
    done = command("sweep", path, "--out", out)
    assert "150 points: 150 solved." in done.stdout
    rows = pd.read_csv(out, keep_default_na=False)
    assert rows["train.effects"].tolist() == [2, 3, 4] * 50
    assert_as_simulated(rows.iloc[1], evapflow.load(path).with_values({"feed.flow": "5 kg/s"}))
    assert "train.U lists 3 values" in rows["warnings"][0]
    assert sorted(os.listdir(tmp_path)) == ["case.yaml", "results.csv"]


@pytest.mark.parametrize("suffix", READERS)
def test_each_kind_of_file_holds_the_rows_and_no_formula(suffix, tmp_path):
    table = pd.DataFrame({"name": ["=1+1", 'a "b", c'], "feed.flow (kg/s)": [2, -1]})
    rows = SINGLE.sweep({"scenarios": table}, out=tmp_path / f"rows{suffix}")
    read = READERS[suffix](tmp_path / f"rows{suffix}")
    assert list(read) == list(rows)
    assert read["name"].tolist() == ["'=1+1" if suffix == ".csv" else "=1+1", 'a "b", c']
    assert read["status"].tolist() == ["solved", "invalid"]
    np.testing.assert_allclose(read["steam_kg_s"], rows["steam_kg_s"], rtol=1e-14)


def test_json_holds_the_rows_with_null_for_no_answer(tmp_path):
    path = saved(SINGLE, {"feed.flow": ["2 kg/s", "0 kg/s"]}, tmp_path / "case.yaml")
    told = json.loads(command("sweep", path, "--json").stdout)
    assert (told["points"], told["counts"]) == (2, {"solved": 1, "invalid": 1})
    assert [row["feed_kg_s"] for row in told["rows"]] == [2, None]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "rows.txt"], "End its name in .csv"),
        (["--out", "nowhere/rows.csv"], "no folder"),
        (["--out", "table.csv"], "is an input"),
        (["--out", "a.xlsx", "--report", "a.xlsx"], "another name"),
        (["--workers", "0"], "whole number"),
        (
            [
                "--out",
                "a.xlsx",
                "--set",
                "sweep.train.U={sigma: 1 %}",
                "--set",
                "sweep.samples=1100000",
            ],
            "worksheet holds",
        ),
    ],
)
def test_a_wrong_option_is_refused_and_nothing_is_written(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").write_text("feed.flow\n2 kg/s\n")
    done = command(
        "sweep", saved(SINGLE, {"scenarios": "table.csv"}, tmp_path / "c.yaml"), *options
    )
    assert done.exit_code == 2
    assert message in done.stderr
    assert sorted(os.listdir()) == ["c.yaml", "table.csv"]


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ("sweep:\n  feed.flwo: [1 kg/s]", "case.yaml:2: sweep.feed.flwo: Unknown key"),
        (
            "sweep: {feed.flow: 5 kg/s, optimize: true}\n"
            "optimize: {minimize: stem, vary: {train.area: free}}",
            "Did you mean 'steam'",
        ),
    ],
)
def test_a_mistake_that_spoils_every_point_is_an_error(study, message, tmp_path):
    path = tmp_path / "case.yaml"
    path.write_bytes(f"{study}\n".encode() + (EXAMPLES / "caustic-triple.yaml").read_bytes())
    done = command("sweep", path, "--out", tmp_path / "rows.csv")
    assert (done.exit_code, os.listdir(tmp_path)) == (2, ["case.yaml"])
    assert message in done.stderr


def test_a_report_draws_curves_or_a_map_in_the_units_asked_for(tmp_path):
    def chart(sweep):
        study = SweepStudy(SINGLE.with_values({"sweep": sweep})._document, None)
        with study.solved(1, None):
            return study.overview()._report("us").tables_and_charts[0], study.table().to_pandas()

    pounds = 3600 / 0.45359237
    curves, rows = chart({"feed.temperature": ["10 degC", "50 degC"]} | FLOWS)
    assert isinstance(curves, Lines)
    assert curves.series[1].name == "feed.temperature 122.0 °F"
    np.testing.assert_allclose(curves.series[1].x, rows["feed.flow"][40:] * pounds)
    np.testing.assert_allclose(curves.series[1].y, rows["steam_kg_s"][40:] * pounds)
    sweep = FLOWS | {"feed.temperature": span("10 degC", "50 degC", 10)}
    heat, rows = chart(sweep)
    assert isinstance(heat, HeatMap)
    np.testing.assert_allclose(np.ravel(heat.values, "F"), rows["steam_kg_s"] * pounds)
    command("sweep", saved(SINGLE, sweep, tmp_path / "case.yaml"), "--report", tmp_path / "r.html")
    assert "<svg" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_an_interrupted_sweep_solves_only_what_is_left(tmp_path, monkeypatch):
    solve, solved = Simulating.__call__, []

    def interrupted_once(self, task):
        solved.append(task.points[0])
        if len(solved) == 4:
            raise KeyboardInterrupt
        return solve(self, task)

    expected = SINGLE.sweep(FLOWS)
    monkeypatch.setattr(plan, "TASK", 8)
    monkeypatch.setattr(Simulating, "__call__", interrupted_once)
    out = tmp_path / "rows.csv"
    out.write_text("earlier")
    arguments = [
        "sweep",
        saved(SINGLE, FLOWS, tmp_path / "case.yaml"),
        "--workers",
        1,
        "--out",
        out,
    ]
    done = command(*arguments)
    assert (done.exit_code, out.read_text()) == (130, "earlier")
    assert "24 of 40 points are kept" in done.stderr
    (folder,) = tmp_path.glob("*.partial-*")
    assert len(pd.read_parquet(folder)) == 24

    assert "different sweep" in command(*arguments, "--set", "train.U=1 kW/m2/K").stderr
    assert solved[4:] == [0, 8, 16, 24, 32]

    torn = sorted(folder.iterdir())[1]
    torn.write_bytes(torn.read_bytes()[:100])
    assert "Resuming: 16 of 40" in command(*arguments).stderr
    assert solved[9:] == [8, 24, 32]
    np.testing.assert_allclose(pd.read_csv(out)["total_area_m2"], expected["total_area_m2"])
    assert not folder.exists()


# With no `__main__` guard.
SCRIPT = """
import sys, evapflow
evapflow.load(sys.argv[1]).sweep(out=sys.argv[2], workers=2)
"""


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_a_script_killed_on_two_cores_resumes_with_no_row_lost_or_doubled(tmp_path):
    path = saved(SINGLE, {"feed.flow": span("1 kg/s", "4 kg/s", 400_000)}, tmp_path / "case.yaml")
    out = tmp_path / "rows.parquet"
    (tmp_path / "script.py").write_text(SCRIPT)
    arguments = [sys.executable, tmp_path / "script.py", path, out]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(arguments, env=environment, stderr=subprocess.DEVNULL) as script:
        while len(list(tmp_path.glob("*.partial-*/*.parquet"))) < 5:
            assert script.poll() is None
            time.sleep(0.005)
        script.send_signal(signal.SIGKILL)
    assert not out.exists()
    assert "Resuming" in command("sweep", path, "--out", out, "--workers", 1).stderr
    pd.testing.assert_frame_equal(
        pd.read_parquet(out), evapflow.load(path).sweep(workers=1), check_exact=True
    )


def test_a_reason_is_shown_in_the_units_asked_for(tmp_path):
    path = saved(SINGLE, {"steam": [{"temperature": "122 degF"}]}, tmp_path / "case.yaml")
    shown = " ".join(command("sweep", path, "--units", "us").stdout.split())
    assert "The first chest, at 122 °F" in shown


def test_the_parts_of_an_unfinished_sweep_share_one_schema(tmp_path, monkeypatch):
    """The first plant has no answer, and each of the others has a column more than the last."""
    plant = case(changes={"train.U": "2 kW/m2/K"})
    study = {"train.effects": [0, 1, 3, 2], "columns": ["effects.area"]}
    path, out = saved(plant, study, tmp_path / "case.yaml"), tmp_path / "rows.parquet"
    with monkeypatch.context() as patch:
        patch.setattr(SweepStudy, "write", lambda *_, **__: signal.raise_signal(signal.SIGTERM))
        assert command("sweep", path, "--out", out, "--workers", 1).exit_code == 143
    (folder,) = tmp_path.glob("*.partial-*")
    first, *others = map(parquet.read_schema, folder.glob("*.parquet"))
    assert others == [first] * 3
    assert pd.read_parquet(folder)["effects.3.area_m2"].count() == 1
    assert command("sweep", path, "--out", out).exit_code == 0
    pd.testing.assert_frame_equal(pd.read_parquet(out), plant.sweep(study), check_exact=True)
