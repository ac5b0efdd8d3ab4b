"""Input files as bytes and as text, in whichever encoding an editor or a spreadsheet chose."""

import codecs
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from evapflow.errors import CaseError, nearest

MEGABYTE = 1_000_000

# UTF-32 comes first: its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f]")
_FENCED = re.compile(r"(\s*+)```\w* *(\n.*\n)``` *\s*", re.DOTALL)  # as copied from Markdown

# Bytes that are not UTF-8, as `surrogateescape` leaves them. Western text has few in a row.
_STRAY = "[\udc80-\udc9f\udca1-\udcff]"
_OTHER_SCRIPT = re.compile(rf"({_STRAY})(?!\1){_STRAY}{{3}}")
_WESTERN_UTF8 = re.compile(r"[\xa0-\xff\u2010-\u2212]")

_READERS: ContextVar[Mapping[Path, Callable[[], bytes]]] = ContextVar("readers")
_FOLDER: ContextVar[Path | None] = ContextVar("folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Inside, only plain files under a folder are read, wherever a link may lead."""
    token = _FOLDER.set(folder)
    try:
        yield
    finally:
        _FOLDER.reset(token)


def is_under(folder: Path, path: str | Path) -> bool:
    """Whether a path stays under a folder, with all links followed."""
    if "\0" in str(path) or not Path(os.path.abspath(path)).is_relative_to(os.path.abspath(folder)):
        return False  # without a look at it, which for a network path would leave the machine
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


@contextmanager
def reading_with(readers: Mapping[Path, Callable[[], bytes]]) -> Iterator[None]:
    """Inside, these files are read by their own functions and not from the disk."""
    token = _READERS.set(readers)
    try:
        yield
    finally:
        _READERS.reset(token)


def read_bytes(path: str | Path, most: int) -> bytes:
    read = _READERS.get({}).get(Path(path))
    return read() if read else read_from_disk(path, most)


def read_from_disk(path: str | Path, most: int) -> bytes:
    """A file's content, if it has no more than `most` bytes."""
    if folder := _FOLDER.get():
        if not is_under(folder, path):
            raise CaseError(f"Cannot read {path}: it is outside {folder}. Copy it there.")
        if os.path.exists(path) and not os.path.isfile(path):
            raise CaseError(f"Cannot read {path}: it is not a plain file.")
    try:
        with open(path, "rb") as file:
            too_large = Path(path).stat().st_size > most
            content = b"" if too_large else file.read(most + 1)  # a pipe states no size
    except FileNotFoundError:
        raise CaseError(f"Cannot read {path}: there is no such file.{_near(Path(path))}") from None
    except (OSError, ValueError) as error:
        raise CaseError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    if too_large or len(content) > most:
        raise CaseError(f"{path} is too large: the most is {most / MEGABYTE:g} MB.")
    return content


def decode(content: bytes, source: str) -> str:
    """Text with plain line ends. What is neither marked nor UTF-8 is Windows-1252."""
    damaged = CaseError(f"{source} is not a text file, or is damaged. Save it as UTF-8 text.")
    encoding = _encoding(content)
    try:
        text = content.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
        text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
        if _NOT_TEXT.search(text, 0, 4096):
            raise damaged
        text = _without_stray_bytes(text, source)
    except UnicodeError:
        raise damaged from None
    fenced = _FENCED.fullmatch(text)
    return fenced[1] + fenced[2] if fenced else text


def encoded_like(text: str, former: bytes) -> bytes:
    """The reverse of `decode`, with the encoding, mark and line ends of a file's former content."""
    mark = next((mark for mark in _MARKS if former.startswith(mark)), b"")
    encoding = _encoding(former)
    if mark and encoding != "utf-8":
        encoding += "-le" if mark.startswith(codecs.BOM_UTF16_LE) else "-be"
    before = former.decode(encoding, "replace")
    ends = re.findall(r"\r\n?|\n", before) or ["\n"]
    text = text.replace("\n", max(set(ends), key=ends.count))
    if encoding == "utf-8" and not mark and "\ufffd" in before:
        with suppress(UnicodeError):
            return text.encode("cp1252")
    return mark + text.encode(encoding, "replace")


def _encoding(content: bytes) -> str:
    if marked := [name for mark, name in _MARKS.items() if content.startswith(mark)]:
        return marked[0]
    # Without a mark, UTF-16 shows by the zero in every other byte.
    start = content[:200]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) / 4 else "utf-8"


def _without_stray_bytes(text: str, source: str) -> str:
    """Read as Windows-1252 all of a file that is not UTF-8, or the stray bytes of one that is."""
    if text.isascii() or not re.search("[\udc80-\udcff]", text):
        return text
    if other := _OTHER_SCRIPT.search(text):
        line = text.count("\n", 0, other.start()) + 1
        fault = "This text is neither UTF-8 nor Windows-1252. Save the file as UTF-8."
        raise CaseError(fault, place=f"{source}:{line}")
    legacy = "[\udc80-\udcff]+" if _WESTERN_UTF8.search(text) else "(?s).+"
    return re.sub(legacy, lambda m: m[0].encode(errors="surrogateescape").decode("cp1252"), text)


def _near(path: Path) -> str:
    try:
        name = nearest(path.name, [file.name for file in path.parent.iterdir()])
    except OSError:
        return ""
    return f" Did you mean '{name}'?" if name else ""
