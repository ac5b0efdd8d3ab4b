"""The one folder under which the app reads and writes."""

import hashlib
import os
import threading
from contextlib import suppress
from itertools import islice
from pathlib import Path

from evapflow.errors import CaseError
from evapflow.files import cannot_write, replacing
from evapflow.readers.case_files import MOST_BYTES, check_case_path
from evapflow.readers.text_files import (
    confined_to,
    decode,
    encoded_like,
    is_under,
    read_from_disk,
)

OWN = ".evapflow"  # drafts, uploads and the reports of studies
CASES = (".yaml", ".yml", ".json", ".toml")
TABLES = (".csv", ".tsv", ".txt", ".dat", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods")
MOST_LISTED, MOST_SEARCHED = 200, 300  # files; folders


class ConflictError(Exception):
    """A file is not as the page last saw it. `version` is that of what it holds now."""

    def __init__(self, message: str, version: str) -> None:
        super().__init__(message)
        self.version = version


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))
        self._saving = threading.Lock()

    def path(self, name: str) -> Path:
        if not is_under(self.root, path := self.root / name):
            raise CaseError(f"'{name}' is outside {self.root}, where the app was started.")
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def own(self, name: str) -> Path:
        """A folder for the app's own files, which git leaves alone."""
        path = self.path(f"{OWN}/{name}")
        try:
            path.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError), self.path(f"{OWN}/.gitignore").open("x") as ignored:
                ignored.write("*\n")
        except OSError as error:
            raise cannot_write(path, error) from None
        return path

    def listing(self, suffixes: tuple[str, ...]) -> list[str]:
        """The files of some kinds in it and in its own folders, but for hidden ones."""
        found = []
        for parent, folders, files in islice(os.walk(self.root), MOST_SEARCHED):
            folders[:] = sorted(f for f in folders if f[0] != "." and Path(parent) == self.root)
            paths = (Path(parent, name) for name in sorted(files) if name[0] != ".")
            found += [p for p in paths if p.suffix.lower() in suffixes and is_under(self.root, p)]
        return list(map(self.name_of, found[:MOST_LISTED]))

    def open(self, name: str) -> tuple[str, str]:
        """A case's text, and its version."""
        content = self._read(name)
        return decode(content, name), _version(content)

    def save(self, name: str, text: str, version: str | None) -> str:
        """Write a case if the file is absent or still at `version`, and return its new version."""
        with self._saving, confined_to(self.root):
            former = self._read(name) if os.path.exists(path := self.path(name)) else None
            if former is None and path.suffix.lower() not in CASES:
                raise CaseError("End the name in .yaml, .json or .toml.")
            if former is None or _version(former) != version:
                check_case_path(path)
            if former is not None and _version(former) != version:
                what = "has been changed outside this page" if version else "already exists"
                raise ConflictError(f"{name} {what}.", _version(former))
            if former is not None and decode(former, name) == text:
                return _version(former)
            with replacing(path) as draft:
                draft.write_bytes(content := encoded_like(text, former or b""))
        return _version(content)

    def upload(self, name: str, content: bytes) -> str:
        """Keep a table of data apart from any other of the same name, and say where."""
        if "/" in name or "\\" in name or ":" in name or not name.isprintable() or len(name) > 120:
            raise CaseError("That is not a plain file name. Rename the file.")
        if Path(name).suffix.lower() not in TABLES:
            raise CaseError(f"Upload a table of data: {', '.join(TABLES)}.")
        place = self.name_of(self.own(f"uploads/{_version(content)[:12]}") / name)
        with replacing(self.path(place)) as draft:
            draft.write_bytes(content)
        return place

    def uploads(self) -> list[str]:
        """The latest of each name."""
        kept = (p for p in self.root.glob(f"{OWN}/uploads/*/[!.]*") if is_under(self.root, p))
        latest = {path.name: path for path in sorted(kept, key=lambda p: p.lstat().st_mtime)}
        return list(map(self.name_of, latest.values()))[-MOST_LISTED:]

    def _read(self, name: str) -> bytes:
        with confined_to(self.root):
            return read_from_disk(self.path(name), MOST_BYTES)


def _version(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
