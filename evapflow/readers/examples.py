"""The example cases that come with the package, and their data files."""

from pathlib import Path

from evapflow.errors import CaseError, suggest
from evapflow.readers import keys
from evapflow.readers.case_files import read_case_file
from evapflow.readers.named_files import named_files

_PACKAGE = Path(__file__).resolve().parent.parent


def examples() -> dict[str, Path]:
    """By name. A wheel holds them inside the package, and a checkout beside it."""
    inside = _PACKAGE / "examples"
    folder = inside if inside.is_dir() else _PACKAGE.parent / "examples"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def example_titles() -> dict[str, str]:
    cases = {name: read_case_file(path)[0] for name, path in examples().items()}
    return {name: str(keys.get(data, "name") or "") for name, data in cases.items()}


def example_named(name: str) -> Path:
    known = examples()
    if (found := keys.match(name.removesuffix(".yaml"), known)) is None:
        raise CaseError(f"There is no example '{name}'. {suggest(name, known)}")
    return known[found]


def data_files_of(case: Path) -> list[Path]:
    """The files that a case names, and those that its comments do, such as data for a fit."""
    words = [word.strip("`'\".,") for word in case.read_text(encoding="utf-8").split()]
    mentioned = [word.removeprefix("examples/") for word in words]
    return named_files([read_case_file(case)[0], mentioned], case.parent)
