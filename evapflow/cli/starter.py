"""The cases that `evapflow new` writes: a commented starter, and the shipped examples."""

import os
import shutil
from pathlib import Path

from evapflow.errors import CaseError
from evapflow.files import check_output, replacing
from evapflow.readers.case_files import case_text, read_case_file
from evapflow.readers.examples import data_files_of

STARTER = Path(__file__).with_suffix(".yaml")


def copy_case(source: Path, target: Path) -> list[Path]:
    """Copy a case, with its data files beside it, and return what was written."""
    data = read_case_file(source)[0]
    copies = {
        target.parent / file.relative_to(source.parent): file for file in data_files_of(source)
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


def _same_content(copy: Path, file: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == file.read_bytes()
