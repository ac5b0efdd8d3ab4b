"""What mypy makes of `Expr`."""

import re
import shutil

import pytest

from evapflow.properties import algebra

SNIPPET = """\
import math
from algebra import Expr, exp, polynomial, smooth_max

def law(a: Expr, b: Expr) -> Expr:
    number: float = exp(polynomial((1, 2), 3.0))
    number = exp(a)  # wrong
    smooth_max(a, "1")  # wrong
    smooth_max(a, None)  # wrong
    math.exp(a)  # wrong
    if a > b:  # wrong
        return a
    return smooth_max(2 * abs(a) ** 0.5 - exp(-b) / number, 0)
"""


def test_mypy_refuses_each_misuse_of_an_expression_and_nothing_else(tmp_path, monkeypatch):
    mypy = pytest.importorskip("mypy.api")
    # A copy stands alone, so mypy need not read the whole package.
    shutil.copy(algebra.__file__, tmp_path)
    (tmp_path / "snippet.py").write_text(SNIPPET)
    monkeypatch.chdir(tmp_path)

    report, _, _ = mypy.run(["--config-file=", "--no-site-packages", "snippet.py"])

    refused = {int(line) for line in re.findall(r"^snippet.py:(\d+): error", report, re.MULTILINE)}
    assert refused == {n for n, line in enumerate(SNIPPET.splitlines(), 1) if "# wrong" in line}
