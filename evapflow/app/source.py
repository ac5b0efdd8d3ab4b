"""A case as a page holds it: a text, and the place that it has or will have in the folder."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from evapflow.errors import CaseError
from evapflow.readers.case_files import MOST_BYTES
from evapflow.readers.patches import is_same, patched
from evapflow.readers.text_files import MEGABYTE, reading_with
from evapflow.spec.document import Document
from evapflow.spec.doubts import settled

_ROUNDS = 3


@dataclass(frozen=True)
class Source:
    path: Path
    text: str

    @cached_property
    def document(self) -> Document:
        """Read as `evapflow run` would read it, were it saved."""
        document = _read_once(self.path, self.text)
        return _read(self.path, self.text) if document.data_files else document  # they may change

    def saying(self, data: dict[str, object]) -> "Source":
        """With the least change to its text that gives some data.

        A patch may alter other values, through an anchor or by showing a decimal mark. The next
        round puts those back.
        """
        source, wanted = self, settled(data)[0]
        for _ in range(_ROUNDS + 1):
            try:
                if is_same(source.document.data, wanted):
                    return source
                text = patched(source.text, self.path.suffix, source.document.data, wanted)
            except (CaseError, LookupError, TypeError, ValueError):  # the last three are tomlkit's
                break
            source = replace(source, text=text)
        raise CaseError("This change does not fit the way that the text is written. Make it there.")


def _read(path: Path, text: str) -> Document:
    if len(content := text.encode(errors="replace")) > MOST_BYTES:
        raise CaseError(f"The case is too large: the most is {MOST_BYTES / MEGABYTE:g} MB.")
    with reading_with({path: lambda: content}):
        return Document.read(path)


_read_once = lru_cache(maxsize=16)(_read)
