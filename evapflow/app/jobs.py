"""Studies, each in a process of its own, so that cancelling stops it and the sliders stay alive."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from evapflow.app.folder import Folder
from evapflow.app.requests import Study
from evapflow.errors import CaseError
from evapflow.readers.plain import Json

MOST_RUNNING, MOST_KEPT = 4, 40
FOUND = "found.yaml"  # the plant that a study found
# Once a study is killed, loky tidies up after its workers, and need not say so.
_QUIET = {"PYTHONWARNINGS": "ignore:resource_tracker"}


class Job:
    """A folder for reports, and what the process that fills it has told so far."""

    def __init__(self, folder: Folder) -> None:
        self.id = secrets.token_hex(8)
        self.place = folder.own(f"reports/{self.id}")
        self.state: Json = {"id": self.id, "status": "done", "files": [], "ended": True}
        self._process: subprocess.Popen[str] | None = None

    def start(self, root: Path, study: Study) -> None:
        self.state |= {"status": "running", "ended": False}
        # With -P, a module in the user's folder cannot stand in for one of ours.
        command = [sys.executable, "-P", "-m", "evapflow.app.study", str(root), str(self.place)]
        self._process = process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
            env=os.environ | _QUIET,
        )
        threading.Thread(target=self._follow, args=[process, study], daemon=True).start()

    def _follow(self, process: subprocess.Popen[str], study: Study) -> None:
        assert process.stdin and process.stdout
        with suppress(OSError), process:
            print(json.dumps(study.model_dump()), file=process.stdin, flush=True)
            for line in process.stdout:
                if self.state["status"] != "cancelled" and line.endswith("\n"):
                    self.state |= json.loads(line)
        if self.state["status"] == "running":
            fault = "The study ended early, perhaps for lack of memory. See the app's terminal."
            self.state |= {"status": "failed", "message": fault}
        self.state["ended"] = True

    def cancel(self) -> None:
        if self._process:
            if self.state["status"] == "running":
                self.state["status"] = "cancelled"
            self._process.kill()
            self._process.wait()

    def remove(self) -> None:
        self.cancel()
        shutil.rmtree(self.place, ignore_errors=True)


class Jobs:
    def __init__(self, folder: Folder) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._jobs: dict[str, Job] = {}

    def new(self) -> Job:
        with self._lock:
            ended = [job for job in self._jobs.values() if job.state["ended"]]
            for old in ended[:-MOST_KEPT]:
                self._jobs.pop(old.id).remove()
            job = Job(self._folder)
            self._jobs[job.id] = job
        return job

    def start(self, study: Study) -> Job:
        if sum(not job.state["ended"] for job in list(self._jobs.values())) >= MOST_RUNNING:
            raise CaseError(f"{MOST_RUNNING} studies are running. Cancel one, or wait for it.")
        (job := self.new()).start(self._folder.root, study)
        return job

    def __getitem__(self, name: str) -> Job:
        if job := self._jobs.get(name):
            return job
        raise CaseError("This result is no longer kept. Run the study again.")

    def close(self) -> None:
        for job in list(self._jobs.values()):
            job.remove()
