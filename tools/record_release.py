"""Record what a release promises:  python -m tools.record_release CHECKOUT tests/release_N

The folder's promises.yaml says what to record, and the release in CHECKOUT is run to write
recorded/ beside it. The tests call the same functions on today's code, and compare.
"""

import csv
import inspect
import json
import pkgutil
import re
import shlex
import shutil
import sys
from collections.abc import Mapping
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from typer.main import get_command
from typer.testing import CliRunner

ANY_TEXT = "<any text>"  # stands for prose, which a later release may reword
PROSE = ("message", "reason", "source", "summary", "verified")


def describe(name):
    """The arguments of `module:function()`, the keys of a registry, or else that a name exists."""
    found = pkgutil.resolve_name(name.removesuffix("()"))
    if name.endswith("()"):
        return [_argument(each) for each in inspect.signature(found).parameters.values()]
    if isinstance(found, Mapping):
        return dict.fromkeys(found, True)
    return "callable" if callable(found) else "value"


def _argument(parameter):
    """Its name, how it is passed and its default. Callers never see the name of *args."""
    if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
        return ["*", parameter.kind.name, "optional"]
    default = "required" if parameter.default is parameter.empty else repr(parameter.default)
    return [parameter.name, parameter.kind.name, default]


def reported_kind(name):
    """The key and number under which a user's unit reports a figure of 0.5 in this kind."""
    from pyomo.core import ConcreteModel

    from evapflow import Plant, units
    from evapflow.spec import kinds

    class Gauge(units.Unit):
        def build(self):
            self.reading = units.figure(0.5, getattr(kinds, name))

    model = ConcreteModel()
    model.steam, model.gauge = units.Steam(pressure="2 bar", flow="1 kg/s"), Gauge()
    return Plant(model).solve().to_dict()["units"]["gauge"]


def command_line():
    """The arguments and flags of each command."""
    from evapflow.cli import app

    group = get_command(app)
    return {name: _usage(each) for name, each in {"evapflow": group, **group.commands}.items()}


def _usage(command):
    usage = {"arguments": [], "flags": {}}
    for each in command.params:
        form = {"required": each.required, "repeats": each.multiple or each.nargs < 0}
        if each.param_type_name == "argument":
            usage["arguments"].append(form)
        else:
            form |= {"takes_value": not each.is_flag, "default": each.default}
            usage["flags"] |= dict.fromkeys(each.opts, form)
    return usage


def _invoke(line):
    from evapflow.cli import app

    return CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)


def outcome(line, recorded):
    """What a command gives in a scratch folder that holds the release's files."""
    with TemporaryDirectory() as scratch, chdir(scratch):
        for name in ("examples", "saved"):
            shutil.copytree(recorded / name, name)
        done = _invoke(line)
        seen = {"exit_status": done.exit_code}
        if "--json" in line:
            printed = json.loads(done.stdout)
            # The list of liquors may grow, so each is found by its name.
            is_list = isinstance(printed, list)
            seen["json"] = {row["name"]: row for row in printed} if is_list else printed
        if "--out rows.csv" in line:
            with open("rows.csv", encoding="utf-8-sig", newline="") as rows:
                seen["columns"] = dict.fromkeys(next(csv.reader(rows)), True)
    return seen


def _abridged(node, key=""):
    """Less to store: twelve digits, no prose, and only some rows of a long table in full."""
    if isinstance(node, dict):
        return {name: _abridged(item, name) for name, item in node.items()}
    if isinstance(node, list):
        if key == "rows" and len(node) > 50:
            node = [_thinned(row, number) for number, row in enumerate(node)]
        return [_abridged(item) for item in node]
    if isinstance(node, float):
        return float(f"{node:.12g}")
    return ANY_TEXT if key in PROSE and isinstance(node, str) and node else node


def _thinned(row, number):
    """Every 27th row is whole. Of the others, a fit's keep their findings, a sweep's nothing."""
    kept = row if number % 27 == 0 else ("line", "estimates", "suspects")
    return {key: row[key] for key in kept if key in row}


def _keep_files(checkout, promises, recorded):
    shutil.copytree(checkout / "examples", recorded / "examples")
    for name in ("saved", "scripts"):
        (recorded / name).mkdir()
    for page in promises["scripts"]:
        text = (checkout / "docs" / page).read_text(encoding="utf-8")
        blocks = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
        _write(recorded / "scripts" / f"{Path(page).stem}.txt", "\n".join(blocks))
    with chdir(recorded):
        for line in promises["saving"]:
            arguments, _, target = line.partition(" > ")
            done = _invoke(arguments)
            if done.exit_code:
                sys.exit(f"{line}\n{done.output}")
            if target:
                _write(Path(target), done.stdout)


def _write(path, text):
    path.write_text(text, encoding="utf-8", newline="\n")


def _write_entries(path, entries):
    """JSON with one entry to a line."""
    lines = (json.dumps({key: item}, separators=(",", ":"))[1:-1] for key, item in entries.items())
    _write(path, "{\n" + ",\n".join(lines) + "\n}\n")


def record(checkout, folder):
    sys.path.insert(0, str(checkout))
    import evapflow

    if Path(evapflow.__file__).parent.parent != checkout:
        sys.exit(f"{checkout} is not a checkout of evapflow.")
    promises = yaml.safe_load((folder / "promises.yaml").read_text(encoding="utf-8"))
    recorded = folder / "recorded"
    if recorded.exists():
        sys.exit(f"{recorded} exists. To record the release again, remove it first.")
    _keep_files(checkout, promises, recorded)

    names = [place + name for place, text in promises["names"].items() for name in text.split()]
    _write_entries(recorded / "names.json", {name: describe(name) for name in names})
    kinds = {name: reported_kind(name) for name in promises["kinds"].split()}
    _write_entries(recorded / "kinds.json", _abridged(kinds))
    _write_entries(recorded / "usage.json", command_line())
    cases = sorted([*recorded.glob("examples/*.yaml"), *recorded.glob("saved/*")])
    lines = [f"run {case.relative_to(recorded).as_posix()} --json" for case in cases]
    outcomes = {line: outcome(line, recorded) for line in lines + promises["commands"]}
    _write_entries(recorded / "outcomes.json", _abridged(outcomes))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
