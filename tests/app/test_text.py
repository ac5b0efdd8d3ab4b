"""A control changes its own part of the text, and nothing else."""

import json
from pathlib import Path

import pytest

from evapflow.app.edits import with_set
from evapflow.app.requests import SetValues
from evapflow.app.source import Source
from evapflow.errors import CaseError
from evapflow.readers import keys
from tests.support import EXAMPLES


def edited(text, values, name="case.yaml"):
    source = Source(Path(name), text)
    changed = with_set(source.document, SetValues(kind="set", values=values))
    return source.saying(dict(changed.data)).text


@pytest.mark.parametrize(
    ("before", "values", "after"),
    [
        ("Feed: {Flow: 6 kg/s}  # hot\n", {"feed.flow": "7 t/h"}, "Feed: {Flow: 7 t/h}  # hot\n"),
        ("a: {b: 1, c: 2, d: 3}", {"a.b": None, "a.d": None, "a.e": 5}, "a: {c: 2, e: 5}"),
        ("a:\n  b: 1  # one\n  # two\n  c: 2\n", {"a.b": None}, "a:\n  # two\n  c: 2\n"),
        ("a:\n  b: 1  # one\nz: 2\n", {"a.c.d": "x"}, "a:\n  b: 1  # one\n  c: {d: x}\nz: 2\n"),
        ("a: 1", {"b.c": "5 %"}, "a: 1\nb:\n  c: 5 %"),
        ("a:\nb: 1\n", {"a": "2 K"}, "a: 2 K\nb: 1\n"),
        ("U:\n- 1  # hot\n- 2\n", {"U": "[1, 3, 4]"}, "U:\n- 1  # hot\n- 3\n- 4\n"),
        ("U:\n- 1\n- 2\nb: 1\n", {"U": "5"}, "U: 5\nb: 1\n"),
        ("U: [1,  # hot\n  2, 3]\n", {"U": "[1, 2]"}, "U: [1,  # hot\n  2]\n"),
        ("a: {b: 21,6 t/h, c: 1}", {"a.b": "22 t/h"}, "a: {b: 22 t/h, c: 1}"),
        ("a: {b: 1 t/h}", {"a.b": "1,5 t/h"}, 'a: {b: "1,5 t/h"}'),
        ("a: &x 1\nb: *x\n", {"a": "2"}, "a: &x 2\nb: 1\n"),
        (
            "a: &x {b: 1, d: 1}\nc:\n  <<: *x\n",
            {"c.b": "2"},
            "a: &x {b: 1, d: 1}\nc:\n  <<: *x\n  b: 2\n",
        ),
        ("a:  # hot\n  b: 1\n", {"a": "{c: 2}"}, "a:  # hot\n  c: 2\n"),
        ("name: a\n", {"name": "[b]: #1"}, 'name: "[b]: #1"\n'),
        (
            "a: 1\n",
            {"given.body_1.vapor.flow": "2 t/h"},
            "a: 1\ngiven:\n  body_1.vapor.flow: 2 t/h\n",
        ),
        ("a: {b: 1}\nc: 2\n", {"a.b": None}, "c: 2\n"),
    ],
)
def test_yaml_keeps_its_comments_order_and_style(before, values, after):
    assert edited(before, values) == after


def test_a_new_decimal_point_does_not_change_what_another_number_means():
    text = edited("flow: 21.600 kg/h\nsolids: 14,5 %\n", {"solids": "15.5 %"})
    assert text == "flow: 21600 kg/h\nsolids: 15.5 %\n"


def test_json_and_toml_keep_their_comments():
    values = {
        "feed.flow": "7 t/h",
        "feed.solids": None,
        "train.bleeds.1": "1 t/h",
        "train.effects": 4,
    }
    text = '{\n\t// north\n\t"feed": {"flow": "6 t/h", "solids": 0.1},\n'
    text += '\t"train": {\n\t\t"effects": 3\n\t}\n}'
    assert edited(text, values, "a.json") == (
        '{\n\t// north\n\t"feed": {"flow": "7 t/h"},\n\t"train": {\n\t\t"effects": 4,\n'
        '\t\t"bleeds": {"1": "1 t/h"}\n\t}\n}'
    )
    assert edited('{"a": "\\ud83c\\udf6c", "b": 1}', {"b": 2}, "a.json").endswith('6c", "b": 2}')
    text = '# north\n[feed]\nflow = "6 t/h"  # hot\nsolids = 0.1\n[train]\neffects = 3\n'
    assert edited(text, values, "a.toml") == (
        '# north\n[feed]\nflow = "7 t/h"  # hot\n[train]\neffects = 4\nbleeds = {1 = "1 t/h"}\n'
    )


def test_a_change_that_the_text_cannot_hold_is_refused():
    with pytest.raises(CaseError, match="Make it there"):
        edited("a: &x {b: 1, d: 2}\nc: {<<: *x, e: 3}\n", {"c.b": None})


@pytest.mark.parametrize("name", ["cane-factory", "recompression-choice", "heat-pump"])
def test_each_value_of_an_example_can_be_changed_and_removed(name):
    text = (EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8")
    data = Source(Path("a.yaml"), text).document.data
    for key in keys.flatten(data):
        for value in ("5 t/h", None):
            changed = edited(text, {key: value})
            found = Source(Path("a.yaml"), changed).document.data
            assert json.dumps(found) == json.dumps(keys.put(data, key, value))
            assert value is None or changed.count("#") == text.count("#")
