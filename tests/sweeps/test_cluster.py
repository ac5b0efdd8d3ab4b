"""Sweeps and the structure search on a Dask cluster, on loopback."""

import logging
import socket

import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import evapflow
from evapflow import parallel
from evapflow.sweeps import plan
from evapflow.sweeps.checkpoints import Checkpoints
from tests.support import ROOT, case, command
from tests.sweeps.support import saved, span

PLANT = case(changes={"train.U": "2000 W/m2/K"})
SWEEP = {"train.effects": [1, 2], "feed.flow": span("5 kg/s", "7 kg/s", 200)}
ANY_PORT = "127.0.0.1:0"


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=ANY_PORT,
            worker_dashboard_address=ANY_PORT,
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            env={"PYTHONPATH": str(ROOT)},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_the_structure_search_finds_the_same_design(client):
    study = {"minimize": "steam", "vary": {"train.effects": {"min": 1, "max": 3}}}
    plant = PLANT.with_values({"optimize": study})
    before = client.cluster.scheduler.n_tasks
    assert plant.optimize(scheduler=client.scheduler.address).design == {"train.effects": 3}
    assert client.cluster.scheduler.n_tasks > before


def test_a_worker_killed_on_the_way_loses_no_row(client, tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "TASK", 20)
    expected = PLANT.sweep(SWEEP, workers=1)
    victim, add = psutil.Process(client.cluster.workers[0].pid), Checkpoints.add

    def add_and_kill(self, number, table):
        add(self, number, table)
        if len(self.schemas) == 3:
            victim.kill()

    monkeypatch.setattr(Checkpoints, "add", add_and_kill)
    path, out = saved(PLANT, SWEEP, tmp_path / "case.yaml"), tmp_path / "rows.parquet"
    done = command("sweep", path, "--out", out, "--scheduler", client.scheduler.address)
    assert done.exit_code == 0, done.stderr
    assert not victim.is_running()
    pd.testing.assert_frame_equal(pd.read_parquet(out), expected, check_exact=True)


def test_an_address_with_no_scheduler_is_an_error(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(evapflow.CaseError, match="No Dask scheduler answers"):
            PLANT.sweep(SWEEP, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
