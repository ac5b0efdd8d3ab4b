"""The cases that `evapflow new` writes: a commented starter, and the shipped examples."""

import os
import shutil
from pathlib import Path

from evapflow.errors import CaseError, suggest
from evapflow.files import check_output, replacing
from evapflow.readers import keys
from evapflow.readers.case_files import case_text, read_case_file
from evapflow.readers.named_files import named_files

_PACKAGE = Path(__file__).resolve().parent.parent
STARTER = _PACKAGE / "cli" / "starter.yaml"


def examples() -> dict[str, Path]:
    """By name. A wheel holds them inside the package, and a checkout beside it."""
    inside = _PACKAGE / "examples"
    folder = inside if inside.is_dir() else _PACKAGE.parent / "examples"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def example_named(name: str) -> Path:
    known = examples()
    if (found := keys.match(name.removesuffix(".yaml"), known)) is None:
        raise CaseError(f"There is no example '{name}'. {suggest(name, known)}")
    return known[found]


def copy_case(source: Path, target: Path) -> list[Path]:
    """Copy a case, with its data files beside it, and return what was written."""
    data = read_case_file(source)[0]
    copies = {
        target.parent / file.relative_to(source.parent): file for file in _data_of(source, data)
    }
    copies = {to: file for to, file in copies.items() if not _same_content(to, file)}
    check_output(target)
    for path in (target, *copies):
        if os.path.lexists(path):
            raise CaseError(f"{path} already exists, and is left alone. Choose another place.")
    is_yaml = target.suffix.lower() not in (".json", ".toml")
    text = source.read_text(encoding="utf-8") if is_yaml else case_text(data, target.suffix)
    with replacing(target) as draft:
        draft.write_text(text, encoding="utf-8")
        for to, file in copies.items():
            to.parent.mkdir(parents=True, exist_ok=True)
            with replacing(to) as copy:
                shutil.copyfile(file, copy)
    return [target, *copies]


def _data_of(case: Path, data: object) -> list[Path]:
    """The files that a case names, and those that its comments do, such as data for a fit."""
    words = [word.strip("`'\".,") for word in case.read_text(encoding="utf-8").split()]
    mentioned = [word.removeprefix("examples/") for word in words]
    return named_files([data, mentioned], case.parent)


def _same_content(copy: Path, file: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == file.read_bytes()
