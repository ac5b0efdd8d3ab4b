"""The plants and commands of `samples.yaml`, solved and run."""

import contextlib
import json
import shlex
import shutil
import tempfile
from pathlib import Path

import yaml
from typer.testing import CliRunner

import evapflow
from evapflow.cli import app

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SAMPLES = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))


def cases() -> list:
    plants = SAMPLES["plants"].items()
    return [evapflow.load(EXAMPLES / f"{name}.yaml").with_values(values) for name, values in plants]


def printed() -> dict[str, list[dict]]:
    """The JSON that each section's commands print."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
        commands = SAMPLES["commands"].items()
        return {name: [_run(line, name == "failure") for line in lines] for name, lines in commands}


def _run(line: str, should_fail: bool) -> dict:
    done = CliRunner().invoke(app, [*shlex.split(line), "--json"], catch_exceptions=False)
    if bool(done.exit_code) != should_fail:
        raise RuntimeError(f"evapflow {line}\nended with status {done.exit_code}:\n{done.output}")
    return json.loads(done.stdout)
