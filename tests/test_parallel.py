import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from evapflow import CaseError, parallel
from evapflow.parallel import run_tasks
from tests.support import ROOT

# No `__main__` guard, a function of the script's own, and a unit that it registers.
SCRIPT = """
import os, time
from evapflow.parallel import run_tasks
from evapflow.units import UNITS, Unit

class Mine(Unit): ...
UNITS["mine"] = Mine

def work(task):
    from evapflow.units import UNITS
    time.sleep(600 * task)
    return UNITS["mine"].__name__

try:
    for _, name in run_tasks(work, [0, 1, 1], workers=2):
        print(name, flush=True)
except KeyboardInterrupt:
    pass
"""


def test_short_work_stays_in_this_process():
    assert list(run_tasks(lambda n: (n, os.getpid()), "ab")) == [
        (0, ("a", os.getpid())),
        (1, ("b", os.getpid())),
    ]


def test_long_work_moves_to_other_processes_and_their_errors_come_back(monkeypatch):
    monkeypatch.setattr(parallel, "WORTH_SHARING", 0)
    monkeypatch.setattr(parallel, "cores", lambda: 2)

    def work(task):
        if task == 29:
            raise CaseError("Wrong.", "key")
        return task**2, os.getpid()

    answers = {}
    with pytest.raises(CaseError, match="key: Wrong"):
        for number, answer in run_tasks(work, range(30)):
            answers[number] = answer
    assert len(answers) > 20
    assert all(square == number**2 for number, (square, _) in answers.items())
    assert [n for n, (_, pid) in answers.items() if pid == os.getpid()] == [0]


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_plain_script_can_use_workers_and_leaves_none_behind(ending, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    with psutil.Popen(
        [sys.executable, tmp_path / "script.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        assert script.stdout.readline() == b"Mine\n"
        children = script.children(recursive=True)
        script.send_signal(getattr(signal, ending))
    assert len(children) >= 2
    deadline = time.monotonic() + 30
    while any(map(is_running, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_count_of_workers_is_checked():
    with pytest.raises(CaseError, match="workers: Expected a whole number"):
        list(run_tasks(abs, [1], workers=0))
