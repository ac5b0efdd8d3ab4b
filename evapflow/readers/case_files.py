"""Case files by suffix: JSON, TOML, and otherwise YAML."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import cast

from evapflow.errors import CaseError
from evapflow.files import check_output, is_stream
from evapflow.readers import keys
from evapflow.readers.plain import MOST_DEPTH, TOO_DEEP, Lines, plain
from evapflow.readers.text_files import MEGABYTE, decode, read_bytes
from evapflow.readers.yaml_text import parse_yaml, write_yaml

MOST_BYTES = 2 * MEGABYTE
_CASE_SUFFIXES = (".yaml", ".yml", ".json", ".toml")
_OTHER_SUFFIXES = (
    ".csv",
    ".tsv",
    ".xls",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".ods",
    ".parquet",
    ".htm",
    ".html",
    ".svg",
)

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_TOML_KEY = r"""((?:[\w.\- \t]|"[^"\n]*"|'[^'\n]*')++)"""


def read_case_file(path: str | Path) -> tuple[object, Lines]:
    """A file's data, and its lines with any faults that did not stop the reading."""
    lines = Lines(str(path))
    text = decode(read_bytes(path, MOST_BYTES), str(path))
    parse = {".json": _parse_json, ".toml": _parse_toml}.get(Path(path).suffix.lower())
    if parse is None:
        return parse_yaml(text, lines), lines
    try:
        return plain(parse(text.replace("\xa0", " "), lines)), lines
    except RecursionError:
        raise lines.fault(TOO_DEEP, None) from None
    except ValueError:  # Python's own limit on digits
        raise lines.fault("A number in the case is too large.", None) from None


def check_case_path(path: str | Path, inputs: Iterable[Path] = ()) -> None:
    """As `check_output`, and a case takes the place of nothing but a case."""
    check_output(path, inputs)
    if is_stream(path):
        return
    suffix = Path(path).suffix.lower()
    if os.path.isfile(path) and os.path.getsize(path) and not _may_be_case(path):
        fault = "it holds something other than a case, which would be lost."
    elif suffix in _OTHER_SUFFIXES:
        fault = f"a case is not a {suffix} file."
    else:
        return
    fix = "Choose another name that ends in .yaml, .json or .toml."
    raise CaseError(f"Cannot write {path}: {fault} {fix}")


def _may_be_case(path: str | Path) -> bool:
    """Every case has a liquor. One with a slip in it may be past reading."""
    try:
        data = read_case_file(path)[0]
    except CaseError:
        data = None
    if isinstance(data, Mapping | list):
        return isinstance(data, Mapping) and keys.get(data, "liquor") is not None
    if Path(os.path.realpath(path)).suffix.lower() not in _CASE_SUFFIXES:
        return False
    try:
        return "liquor" in decode(read_bytes(path, MOST_BYTES), str(path)).lower()
    except CaseError:
        return False


def case_text(data: object, suffix: str) -> str:
    if suffix.lower() == ".json":
        return json.dumps(typed(data), indent=2, ensure_ascii=False) + "\n"
    if suffix.lower() != ".toml":
        return write_yaml(data)
    import tomli_w

    try:
        return tomli_w.dumps(cast(dict[str, object], typed(data)))
    except TypeError:
        raise CaseError("TOML cannot hold a list with a gap. Save as .yaml or .json.") from None


def typed(node: object) -> object:
    """The data with numbers and truth values as such, wherever that keeps their text."""
    if isinstance(node, Mapping):
        return {str(name): typed(item) for name, item in node.items() if item is not None}
    if isinstance(node, list):
        return [typed(item) for item in node]
    if node is None or isinstance(node, int | float):
        return node
    text = str(node)
    is_literal = re.fullmatch(r"true|false|-?(0|[1-9]\d{0,14})(\.\d+)?", text, re.ASCII)
    return json.loads(text) if is_literal and json.dumps(json.loads(text)) == text else text


def without_comments(text: str) -> str:
    """JSON with spaces in place of its comments."""
    return re.sub(rf"({_STRING})|//.*|/\*(?s:.*?)(?:\*/|\Z)", _blank, text)


def _blank(found: re.Match[str]) -> str:
    return found[1] or re.sub(r".", " ", found[0])


def _parse_json(text: str, lines: Lines) -> object:
    """JSON, with the comments and trailing commas that editors allow."""
    text = re.sub(rf"({_STRING})|,(?=\s*+[\]}}])", _blank, without_comments(text))
    try:
        data = json.loads(text, strict=False) if text.strip() else None
    except json.JSONDecodeError as error:
        fault = f"This is not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
        fix = "Put keys and quantities in double quotes, and commas between items."
        raise lines.fault(f"{fault} {fix}", error.lineno) from None
    _note_json_lines(text, lines)
    return data


def _note_json_lines(text: str, lines: Lines) -> None:
    path: list[int | str] = []  # the position in each open list, the key in each open mapping
    siblings: list[dict[str, int]] = []
    line = 1
    for token in re.finditer(rf"({_STRING})\s*+:|{_STRING}|[\n,\[\]{{}}]", text):
        if token[0] in "[{":
            path.append(1 if token[0] == "[" else "")
            siblings.append({})
            if len(path) > MOST_DEPTH:
                raise lines.fault(TOO_DEEP, line)
        elif token[0] in "]}":
            del path[-1:], siblings[-1:]
        elif token[0] == "," and path and isinstance(path[-1], int):
            path[-1] += 1
        elif token[1] and path:
            path[-1] = token[1][1:-1][: keys.LONGEST]
            lines.note(keys.join(*path), line, siblings[-1])
        elif token[0][0] == '"' and path:
            lines.of.setdefault(keys.fold(keys.join(*path)), line)
        line += token[0].count("\n")


def _parse_toml(text: str, lines: Lines) -> object:
    import tomllib

    _note_toml_lines(text, lines)
    try:
        return _with_decimal_keys(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        twice = re.search("overwrite|twice|Duplicate", cause)
        fix = "Keep one of each duplicate key." if twice else 'Write lines like flow = "6 kg/s".'
        fault = f"This is not valid TOML: {cause}. {fix}"
        raise lines.fault(fault, int(line[1]) if line else text.count("\n") or 1) from None


def _note_toml_lines(text: str, lines: Lines) -> None:
    """tomllib keeps no lines, so find those that start a table or a key."""
    table = ""
    for line, row in enumerate(text.split("\n"), 1):
        if found := re.match(rf"\s*+\[+{_TOML_KEY}\]+\s*+(?:#|$)|{_TOML_KEY}=", row):
            parts = [part.strip(" \t\"'") for part in (found[1] or found[2]).split(".")]
            if len(parts) > MOST_DEPTH:
                raise lines.fault(TOO_DEEP, line)
            outer = "" if found[1] else table
            for length in range(1, len(parts) + 1):
                lines.of.setdefault(keys.fold(keys.join(outer, *parts[:length])), line)
            table = keys.join(*parts)[: keys.LONGEST] if found[1] else table


def _with_decimal_keys(node: object) -> object:
    """TOML reads `0.1 = 2.2` as a key 1 inside a table 0."""
    if not isinstance(node, dict):
        return node
    mended: dict[str, object] = {}
    for name, item in node.items():
        if name.isdecimal() and isinstance(item, dict) and item and all(map(str.isdecimal, item)):
            mended |= {f"{name}.{decimals}": value for decimals, value in item.items()}
        else:
            mended[name] = _with_decimal_keys(item)
    return mended
