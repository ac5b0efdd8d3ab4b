"""Whatever a reader is given, it returns or raises CaseError, and it does not refuse everything.

The examples are seeded.
"""

import math
import re
from contextlib import suppress
from functools import cache, wraps

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import evapflow
from evapflow import CaseError
from evapflow.quantities import kinds
from evapflow.quantities.measures import SYMBOLS
from evapflow.quantities.values import read_quantity
from evapflow.readers import keys
from evapflow.readers.case_files import case_text
from evapflow.readers.tables import read_table
from evapflow.simulation.building import build_flowsheet
from evapflow.spec.document import Document
from evapflow.spec.schema import case_schema
from evapflow.units import UNITS
from tests.support import CASES, EXAMPLES


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def accepts_at_least(least):
    """Let any example raise CaseError, so long as this many run to the end.

    The draws change with Hypothesis's version, so `least` is far below the usual count.
    """

    def decorate(test):
        one_example, accepted = test.hypothesis.inner_test, []

        @wraps(one_example)
        def counted(*arguments, **named):
            with suppress(CaseError):
                one_example(*arguments, **named)
                accepted.append(True)

        @wraps(test)
        def every_example(**fixtures):
            accepted.clear()
            test(**fixtures)
            assert len(accepted) >= least, "too many inputs were refused"

        test.hypothesis.inner_test = counted
        return every_example

    return decorate


KINDS = st.sampled_from([kind for kind in vars(kinds).values() if isinstance(kind, kinds.Kind)])
MARKS = [*"0159.,+-eE/()^*·²⁻°%$'\"_ \xa0"]
MARKS += ["1e308", "1e-320", "(g)", " vacuum", "deg", "free", "= "]
SYNTAX = [*"{}[]:,#&*!|>?=;\t\n\r\\\0"]
SYNTAX += ["- ", "<<: ", "&a ", "*a", "\n  ", "---\n", "null", "\\ud800"]
PIECES = st.sampled_from(MARKS) | st.sampled_from(list(SYMBOLS)) | st.text(max_size=2)
TEXT = st.lists(PIECES, max_size=6).map("".join)
QUANTITY = st.builds("{} {}".format, st.floats() | st.integers(), TEXT)
SCALAR = st.none() | st.booleans() | st.integers() | st.floats() | TEXT | QUANTITY | st.binary()
VALUE = st.recursive(
    SCALAR, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(SCALAR, inner, max_size=3)
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 6), PIECES | st.sampled_from(SYNTAX)), max_size=4
)
PATHS = sorted([*CASES.glob("*.yaml"), *EXAMPLES.glob("*.yaml")])
SMALL = [
    CASES / f"{name}.yaml" for name in ("caustic-triple", "dairy-thermocompressor", "brine-mvr")
]
ENCODINGS = st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"])


def edited(text, edits):
    for where, length, new in edits:
        at = int(where * len(text))
        text = text[:at] + new + text[at + length :]
    return text


def values_in(node, key=""):
    items = node.items() if isinstance(node, dict) else enumerate(node, 1)
    for name, item in items:
        yield f"{key}{name}", item
        if isinstance(item, dict | list):
            yield from values_in(item, f"{key}{name}.")


def offered_by(schema, key=""):
    """Each key of a JSON Schema, with each value that it suggests."""
    for form in (schema, *schema.get("anyOf", ())):
        own = {"integer": [1, 2], "boolean": [True]}.get(str(form.get("type")), [])
        yield from ((key, value) for value in form.get("examples") or form.get("enum") or own)
        for name, inner in form.get("properties", {}).items():
            yield from offered_by(inner, keys.join(key, name))


def near(value):
    """Values that are likely to pass the schema where this one does."""
    sizes = st.sampled_from(["0", "-1", "1e-300", "1e14"])
    resized = sizes.map(lambda size: re.sub(r"^[\d.]+", size, str(value)))
    return resized | st.sampled_from([value, None, "free", [value], {2: value}, "= feed.flow"])


@cache
def read(path):
    return Document.read(path)


@cache
def as_units(path):
    return Document(evapflow.load(path).expand().to_dict())


def build(document, changes):
    changed = document.with_values(changes)
    evapflow.Case(changed)
    assert build_flowsheet(changed).tables["units"]


OFFERED = st.sampled_from(list(offered_by(case_schema())))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("any")


@accepts_at_least(30)
@seeded(1000)
@given(SCALAR, KINDS, st.none() | st.floats())
def test_quantities(raw, kind, number):
    raw = raw if number is None else f"{number} {kind.si}"
    value = read_quantity(raw, kind)
    assert math.isfinite(value)
    assert kind.low <= value <= kind.high


@seeded(100)
@given(st.floats(1e-3, 0.99), KINDS, st.sampled_from(["si", "us"]))
def test_a_quantity_reads_back_as_it_was_written(value, kind, system):
    unit = kind.unit_in(system)
    text = f"{kind.convert(value, unit):.15e} {unit}"
    for spelled in (text, text.replace(".", ",", 1)):
        assert read_quantity(spelled, kind) == pytest.approx(value, rel=1e-9)


@accepts_at_least(15)
@seeded(200)
@given(st.sampled_from(PATHS), st.sampled_from([".yaml", ".json", ".toml"]), EDITS, ENCODINGS)
def test_edited_files(folder, path, suffix, edits, encoding):
    text = case_text(read(path).data_from(folder), suffix)
    file = folder / f"case{suffix}"
    file.write_bytes(edited(text, edits).encode(encoding, errors="replace"))
    evapflow.load(file)


@accepts_at_least(8)
@seeded(100)
@given(st.sampled_from(PATHS), st.data())
def test_any_value_under_any_key(path, data):
    key, written = data.draw(st.sampled_from(list(values_in(read(path).data))))
    build(read(path), {key: data.draw(VALUE if data.draw(st.booleans()) else near(written))})


@accepts_at_least(5)
@seeded(80)
@given(st.sampled_from(SMALL), st.lists(OFFERED, min_size=1, max_size=2), st.data())
def test_any_keys_of_the_schema_together(path, offered, data):
    build(read(path), {key: data.draw(near(value)) for key, value in offered})


@accepts_at_least(3)
@seeded(80)
@given(st.sampled_from(SMALL), st.data())
def test_any_change_to_units_and_streams(path, data):
    written = dict(values_in(as_units(path).data))
    key = data.draw(st.sampled_from([key for key in written if re.match("units|streams", key)]))
    others = st.sampled_from([*written.values(), *UNITS])
    build(as_units(path), {key: data.draw(others | near(written[key]) | VALUE)})


@accepts_at_least(40)
@seeded(200)
@given(EDITS, st.sampled_from(",;\t"), ENCODINGS, st.sampled_from([(), ["x"]]))
@example([], ",", "utf-8", ["x"])
def test_edited_tables(folder, edits, delimiter, encoding, wanted):
    text = "Title\nx (%)|y\n|K\n1|2.5\n3%|4\n".replace("|", delimiter)
    (folder / "t.csv").write_bytes(edited(text, edits).encode(encoding, errors="replace"))
    table = read_table(folder / "t.csv", wanted)
    assert len(table.rows) == len(table.lines)
    for row in table.rows:
        assert len(row) == len(table.names) == len(table.units)
        assert all(math.isfinite(table.number(cell) or 0) for cell in row)
    if not edits and wanted:
        assert (table.names, table.units) == (["x", "y"], ["%", "K"])
        assert [table.number(row[1]) for row in table.rows] == [2.5, 4]
