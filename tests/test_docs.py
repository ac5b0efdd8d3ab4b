"""Every example in the manual runs, page by page, in a folder that holds `examples/`.

A `python` block runs after the page's earlier ones. Each `evapflow` line of an `sh` block must
succeed, or end in `# exit status N`. A `yaml` block starts with the name of its file, as
`# plant.yaml` or `# plant.yaml: add to examples/caustic-triple.yaml`, and must load; one that
adds to an example must also solve.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import evapflow
from evapflow.readers import keys
from evapflow.readers.yaml_text import read_yaml, write_yaml
from evapflow.units import UNITS
from tests.support import EXAMPLES, ROOT, command

BLOCK = re.compile(r"^```(python|sh|yaml)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def write_case(text):
    heading = re.match(r"# (\S+\.yaml)(?:: add to (\S+))?\n", text)
    assert heading, f"a yaml block must name its file:\n{text}"
    name, base = heading.groups()
    if base:
        data = evapflow.load(base).to_dict()
        for section, value in read_yaml(text)[0].items():
            # Keys join the base's section; a study's section is taken whole.
            joins = section in ("train", "feed", "steam", "product", "units") and value
            for key, item in value.items() if joins else [("", value)]:
                data = keys.put(data, keys.join(section, key), item)
        text = write_yaml(data)
    Path(name).write_text(text, encoding="utf-8")
    case = evapflow.load(name)
    if base and not re.search(r"^(optimize|fit):", text, re.MULTILINE):
        case.simulate()


def run_commands(text):
    for line in text.replace("\\\n", " ").splitlines():
        if line.startswith("evapflow "):
            status = re.search(r"# exit status (\d)", line)
            arguments, _, target = line.partition(" > ")
            done = command(*shlex.split(arguments, comments=True)[1:])
            assert done.exit_code == (int(status[1]) if status else 0), line + "\n" + done.output
            if target:
                Path(target.split()[0]).write_text(done.stdout, encoding="utf-8")


@pytest.fixture
def registries():
    """A page may register units and liquors; other tests must not meet them."""
    from evapflow.properties.liquors import LIQUORS

    before = [(registry, dict(registry)) for registry in (UNITS, LIQUORS)]
    yield
    for registry, content in before:
        registry.clear()
        registry.update(content)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch, registries):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for language, block in BLOCK.findall(text):
        if language == "python":
            exec(compile(block, page.name, "exec"), names)
        else:
            {"yaml": write_case, "sh": run_commands}[language](block)
    for link in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", BLOCK.sub("", text)):
        assert (page.parent / link).exists(), link
