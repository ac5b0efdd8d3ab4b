"""The manual's examples run, its output is real, its links hold and its reference is current.

docs/development/manual.md says what is done with each kind of block.
"""

import contextlib
import importlib.util
import io
import re
import shlex
import shutil
import tomllib
from pathlib import Path
from urllib.parse import unquote

import pytest
from markdown_it import MarkdownIt

import evapflow
from evapflow.properties.liquors import LIQUORS
from evapflow.readers import keys
from evapflow.readers.yaml_text import read_yaml, write_yaml
from evapflow.spec import kinds
from evapflow.units import UNITS, VAPOR, Unit, variable
from tests.support import EXAMPLES, ROOT, command
from tools.reference import units
from tools.reference.meanings import Meanings
from tools.reference.pages import make_pages

MARKDOWN = MarkdownIt().enable("table")
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
# What installs, checks or benchmarks the project cannot be run from inside its tests.
TOOLING = re.compile(
    r"(\.venv/bin/)?(pip|pytest|ruff|mypy|lint-imports|sphinx-build|python3? -m (?P<module>\S+))\b"
)
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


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
    """What the block's commands print."""
    printed = ""
    for line in re.split(r"\n| && ", text.replace("\\\n", " ").strip()):
        if tool := TOOLING.match(line):
            assert not tool["module"] or importlib.util.find_spec(tool["module"]), line
            continue
        assert re.match(r"(\.venv/bin/)?evapflow ", line), f"this line cannot be checked: {line}"
        status = re.search(r"# exit status (\d)", line)
        arguments, _, target = line.partition(" > ")
        arguments += " --help" * line.startswith("evapflow app")  # it would serve until stopped
        done = command(*shlex.split(arguments, comments=True)[1:])
        assert done.exit_code == (int(status[1]) if status else 0), line + "\n" + done.output
        if target:
            Path(target.split()[0]).write_text(done.stdout, encoding="utf-8")
        else:
            printed += done.output
    return printed


def compare(shown, printed):
    """Word for word, since pages wrap long lines. A line of `...` stands for any lines."""
    assert printed, f"nothing was printed just before this output:\n{shown}"
    parts = [part.split() for part in re.split(r"(?m)^\.\.\.$", shown)]
    assert any(parts), "this output shows nothing"
    lines = [r"^[ \t]*" + r"\s+".join(map(re.escape, part)) + r"[ \t]*$" for part in parts if part]
    gap = r"[\s\S]*?"
    pattern = (r"\s*" if parts[0] else gap) + gap.join(lines) + (r"\s*" if parts[-1] else gap)
    assert re.fullmatch(pattern, printed, re.MULTILINE), f"shown:\n{shown}\nprinted:\n{printed}"


def run_page(text):
    names, printed = {"__name__": "manual"}, ""
    for block in MARKDOWN.parse(text):
        if block.type not in ("fence", "code_block"):
            continue
        before, printed = printed, ""
        match block.info:
            case "yaml":
                write_case(block.content)
            case "sh":
                printed = run_commands(block.content)
            case "python":
                with contextlib.redirect_stdout(io.StringIO()) as output:
                    exec(compile(block.content, "the manual", "exec"), names)
                printed = output.getvalue()
            case "text":
                compare(block.content, before)
            case "toml":
                tomllib.loads(block.content)
            case other:
                assert other in ("powershell", "none"), f"nothing checks this:\n{block.content}"


def anchors(page):
    """As GitHub and the site name headings."""
    tokens = MARKDOWN.parse(page.read_text(encoding="utf-8"))
    titles = [tokens[n + 1].content for n, t in enumerate(tokens) if t.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def broken_links(page):
    tokens = MARKDOWN.parse(page.read_text(encoding="utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    links = [unquote(t.attrs.get("href") or t.attrs.get("src") or "") for t in inline]

    def holds(link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        return target.exists() and (not anchor or anchor in anchors(target))

    return [link for link in links if link and not link.startswith("http") and not holds(link)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A reader's folder and terminal. What a page registers must not reach other tests."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    before = [(registry, dict(registry)) for registry in (UNITS, LIQUORS)]
    yield tmp_path
    for registry, content in before:
        registry.clear()
        registry.update(content)


@every_page
def test_examples_run_and_print_what_is_shown(page, folder):
    run_page(page.read_text(encoding="utf-8"))


@every_page
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_the_readme_lists_every_page_and_the_test_command_of_ci():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [p for p in PAGES[1:] if f"({p.relative_to(ROOT).as_posix()})" not in readme] == []
    (tests,) = re.findall(r"(?m)^python3 .*pytest.*$", readme)
    assert f"\n{tests} || exit 1\n" in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


def test_the_reference_is_up_to_date():
    stale = [p.name for p, text in make_pages().items() if p.read_text(encoding="utf-8") != text]
    assert not stale, "Run `python -m tools.reference`, and commit the pages that it writes."


def test_the_reference_names_figures_as_results_do():
    page = (ROOT / "docs" / "reference" / "units.md").read_text(encoding="utf-8")
    result = evapflow.load(EXAMPLES / "brine-concentrator.yaml").simulate().to_dict()
    for unit in result["units"].values():
        entry = page.split(f"## `{unit['type']}`")[1].partition("\n## ")[0]
        assert [key for key in unit if f"| `{key}` |" not in entry] == ["type"]


def test_a_meaning_whose_key_is_gone_is_an_error(folder):
    meanings = Meanings('[units.turbine]\npower = "At the shaft."\nblades = "How many."')
    assert "At the shaft." in "".join(filter(None, units.page(meanings, [])))
    with pytest.raises(LookupError, match=r"found: units\.turbine\.blades\. "):
        meanings.check_all_used()


def test_a_new_unit_enters_the_reference_with_no_other_edit(folder):
    class Silencer(Unit):
        """Quiets a vent."""

        def build(self):
            self.inlet("noisy", VAPOR)
            self.face = variable(kinds.AREA, default=2)

    UNITS["silencer"] = Silencer
    entry = "".join(filter(None, units.page(Meanings(""), []))).partition("## `silencer`")[2]
    for fact in ("Quiets a vent.", "In: `noisy` (vapor)", "`face_m2` | Default 2 m²."):
        assert fact in entry


# The checks above can fail.

PRINTS = "```python\nprint('steam 1.55 kg/s\\narea 352 m2\\ndone')\n```\n"


def shows(text):
    return f"```text\n{text}\n```\n"


@pytest.mark.parametrize(
    "shown", ["steam  1.55\nkg/s area 352 m2\ndone", "...\narea 352 m2\n...", "...\ndone"]
)
def test_true_output_passes(shown):
    run_page(PRINTS + shows(shown))


@pytest.mark.parametrize(
    ("page", "fault"),
    [
        (PRINTS + shows("steam 1.56 kg/s\n..."), "shown:"),
        (PRINTS + shows("steam 1.5\n..."), "shown:"),
        (PRINTS + shows("...\n352 m2\n..."), "shown:"),
        (PRINTS + shows("steam 1.55 kg/s"), "shown:"),
        (PRINTS + shows("area 352 m2\ndone"), "shown:"),
        (PRINTS + shows("steam 1.55 kg/s\ndone"), "shown:"),
        (PRINTS + shows("...\ndone\n...\narea 352 m2\n..."), "shown:"),
        ("```sh\nevapflow --version\n```\n" + shows("evapflow 0"), "shown:"),
        (PRINTS + shows("..."), "shows nothing"),
        (shows("done"), "nothing was printed"),
        (PRINTS + 2 * shows("...\ndone"), "nothing was printed"),
        ("```sh\npip install .\n```\n" + shows("done"), "nothing was printed"),
        (PRINTS + "```\ndone\n```\n", "nothing checks"),
        (PRINTS + "```json\n{}\n```\n", "nothing checks"),
        (PRINTS + "\n    done\n", "nothing checks"),
        ("```sh\nevapflow run absent.yaml\n```\n", "absent.yaml"),
        ("```sh\nevapflw run plant.yaml\n```\n", "cannot be checked"),
        ("```sh\npython -m tools.absent\n```\n", "tools.absent"),
        ("```yaml\nliquor: naoh\n```\n", "must name its file"),
    ],
)
def test_a_false_page_fails(page, fault, folder):
    with pytest.raises(AssertionError, match=fault):
        run_page(page)


def test_broken_links_are_found(tmp_path):
    page = tmp_path / "page.md"
    text = "# The `fit` section\n[a](#the-fit-section) [b](page.md#fit) ![c](absent.png)"
    page.write_text(text, encoding="utf-8")
    assert broken_links(page) == ["page.md#fit", "absent.png"]
