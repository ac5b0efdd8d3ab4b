"""`new`, `schema`, `--set`, and how commands stop."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import typer
import yaml
from jsonschema import Draft202012Validator
from pytest import approx

import evapflow
from evapflow.cli.common import open_case, reporting_errors
from evapflow.cli.starter import STARTER, copy_case
from evapflow.readers import keys
from evapflow.spec.document import Document
from tests.support import CASES, EXAMPLES, ROOT, command, solved

CAUSTIC = EXAMPLES / "caustic-triple.yaml"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", [None, "plant.json", "plant.toml"])
def test_the_starter_solves(name):
    assert command("new", *filter(None, [name])).exit_code == 0
    summary = solved(Path(name or "case.yaml"))["summary"]
    assert summary["evaporation_kg_s"] == approx(6 * (1 - 14 / 40))


def test_the_starter_solves_with_its_comments_switched_on():
    text = re.sub(r"(?m)^liquor: .*", "", STARTER.read_text(encoding="utf-8"))
    text = re.sub(r"(?m)^( *)# ( *[a-z_]+:)", r"\1\2", text)
    Path("case.yaml").write_text(text, encoding="utf-8")
    assert evapflow.load("case.yaml").to_dict()["train"]["bleeds"] == {"1": "0.2 kg/s"}
    solved(Path("case.yaml"))


def test_new_never_overwrites():
    Path("case.yaml").write_text("mine")
    done = command("new")
    assert (done.exit_code, Path("case.yaml").read_text()) == (2, "mine")
    assert "already exists" in done.stderr


def test_every_example_is_listed_and_loads_where_it_is_copied():
    listing = command("new", "--list").stdout
    assert max(map(len, listing.splitlines())) <= 80
    for path in EXAMPLES.glob("*.yaml"):
        assert path.stem in listing
        assert command("new", "--example", path.stem).exit_code == 0
        assert len(Document.read(path.name).files) == len(Document.read(path).files)
        evapflow.load(path.name)
    assert "Did you mean 'caustic-triple'" in command("new", "--example", "caustic-tripel").stderr


@pytest.fixture
def case_with_data():
    Path("plant/lab").mkdir(parents=True)
    Path("plant/lab/bpe.csv").write_text("solids (%),bpe (K)\n0,0\n50,5\n")
    Path("plant/log.csv").write_text("a\n1\n")
    text = STARTER.read_text(encoding="utf-8").replace("naoh", "{cp: 4 kJ/kg/K, bpe: lab/bpe.csv}")
    Path("plant/case.yaml").write_text(text + "# Fit it to log.csv.\n", encoding="utf-8")
    Path("out").mkdir()
    return Path("plant/case.yaml")


def test_a_copy_brings_its_data_and_overwrites_none(case_with_data):
    written = copy_case(case_with_data, Path("out/a.yaml"))
    assert written == [Path("out", name) for name in ("a.yaml", "lab/bpe.csv", "log.csv")]
    Path("out/log.csv").write_text("mine")
    with pytest.raises(evapflow.CaseError, match=r"log\.csv already exists"):
        copy_case(case_with_data, Path("out/b.yaml"))
    assert not Path("out/b.yaml").exists()


def test_named_files_are_found_from_wherever_a_case_goes(case_with_data):
    document = Document.read(case_with_data)
    document.save("out/saved.json")
    assert Document.read("out/saved.json").data["liquor"]["bpe"] == "../plant/lab/bpe.csv"
    for moved in (Path("out/saved.json"), evapflow.load(case_with_data).to_dict()):
        assert solved(moved)["effects"][-1]["bpe_K"] == approx(4)
    for name in ("plant/case.yaml", "plant/lab/bpe.csv"):
        with pytest.raises(evapflow.CaseError, match="it is an input"):
            document.save(name)


def test_set_names_a_file_from_the_working_folder(case_with_data):
    Path("new.csv").write_text("solids (%),bpe (K)\n0,0\n50,10\n")
    case = open_case(case_with_data, ["liquor.bpe=new.csv"])
    assert solved(case)["effects"][-1]["bpe_K"] == approx(8)


@pytest.mark.parametrize(
    ("changes", "key", "value"),
    [
        (["Feed.Flow = 1,5 kg/s"], "feed.flow", "1,5 kg/s"),
        (["'feed.flow=7 kg/s'"], "feed.flow", "7 kg/s"),
        (["feed.flow='7 kg/s'"], "feed.flow", "7 kg/s"),
        (["feed.flow=1,234,567 kg/h"], "feed.flow", "1,234,567 kg/h"),
        (["feed.flow=7 kg/s", "feed={}", "feed.flow=8 kg/s"], "feed", {"flow": "8 kg/s"}),
        (["name=[Line 2], 3: #4"], "name", "[Line 2], 3: #4"),
        (["train.liquor_path=2,3,1"], "train.liquor_path", ["2", "3", "1"]),
        (["train.area=9 m2,8,5 m2, 7 m2"], "train.area", ["9 m2", "8,5 m2", "7 m2"]),
        (["train.U[2]=1 kW/m2/K"], "train.U.2", "1 kW/m2/K"),
        (["train.bpe=1 K", "train.bpe.2=2 K"], "train.bpe", {1: "1 K", 2: "2 K", 3: "1 K"}),
        (["train.last_effect.boiling_temperature=60 C"], "train.last_effect.pressure", None),
        (["steam={pressure: 2 barg}"], "steam", {"pressure": "2 barg"}),
        (["feed.flow="], "feed.flow", None),
    ],
)
def test_set(changes, key, value):
    assert keys.get(open_case(CAUSTIC, changes).to_dict(), key) == value


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("feed.flow", "Write --set KEY=VALUE"),
        ("feed.flw=7 kg/s", "(changed value): feed.flw: Unknown key. Did you mean 'flow'?"),
        ("fed.flow=7 kg/s", "(changed value): fed: Unknown key. Did you mean 'feed'?"),
        ("feed.flw=", "no such key to remove. Did you mean 'feed.flow'?"),
        ("feed.flow=7", "(changed value): feed.flow: '7' has no unit"),
        ("train.U.0=1 kW/m2/K", "items 1 to 3"),
        ("train.U=[1 kW/m2/K", "--set: train.U: This is not valid YAML"),
        ("feed..flow=7 kg/s", "is not a key"),
    ],
)
def test_a_wrong_set_gets_status_2(change, message):
    done = command("run", CAUSTIC, "--set", change)
    assert done.exit_code == 2
    assert message in done.stderr


@pytest.fixture(scope="module")
def editor():
    schema = json.loads(command("schema").stdout)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def as_an_editor_reads(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_text(encoding="utf-8"))))


@pytest.mark.parametrize(
    "path",
    [STARTER, *sorted([*CASES.glob("*.yaml"), *EXAMPLES.glob("*.yaml")])],
    ids=lambda p: p.stem,
)
def test_the_schema_accepts_every_case(editor, path):
    editor.validate(as_an_editor_reads(path))


@pytest.mark.parametrize(
    "key", ["trian", "feed.flw", "train.last_effect.presure", "liquor.bpee", "liquor.bpe.tabel"]
)
def test_the_schema_rejects_a_misspelt_key(editor, key):
    assert not editor.is_valid(keys.put(as_an_editor_reads(CAUSTIC), key, "1"))


@pytest.mark.parametrize(("change", "status"), [("feed.flow=6", 2), ("product.solids=10 %", 3)])
def test_a_failed_command_leaves_its_output_file_whole(change, status):
    Path("out.html").write_text("old")
    assert command("run", CAUSTIC, "--set", change, "--report", "out.html").exit_code == status
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out.html": "old"}


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_gives_no_traceback_whatever_it_becomes(number, capsys):
    def solve():
        try:
            signal.raise_signal(number)
        except KeyboardInterrupt:
            raise RuntimeError("as compiled code reports it") from None

    before = signal.signal(number, signal.default_int_handler)  # a background job ignores Ctrl-C
    with pytest.raises(typer.Exit) as stopped:
        reporting_errors(solve)()
    assert signal.signal(number, before) is signal.default_int_handler
    assert (stopped.value.exit_code, capsys.readouterr().err) == (128 + number, "Interrupted.\n")


@pytest.mark.skipif(os.name != "posix", reason="needs pipes")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "evapflow", "new", "--list"]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
