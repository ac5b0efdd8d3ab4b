"""The rows that a task gives, and the results that they hold."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import cast

import numpy as np
from numpy.typing import NDArray

from evapflow.errors import CaseError, SolveError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.quantities.messages import Sentence, joined
from evapflow.readers import keys
from evapflow.sweeps.points import Indices
from evapflow.units.figures import Figure


class Rows:
    """Columns by name. A point is solved until it is told otherwise; a result may be absent."""

    def __init__(self, count: int) -> None:
        self.status = np.full(count, "solved", object)
        self.message, self.warnings = np.full(count, "", object), np.full(count, "", object)
        self.results: dict[str, NDArray] = {}
        self._examples: dict[bytes, Sentence] = {}  # the first of each pattern, with its values

    def fail(self, rows: int | Indices, error: CaseError | SolveError) -> None:
        self.status[rows] = getattr(error, "status", "invalid")
        self.message[rows] = text = error.reason if isinstance(error, CaseError) else str(error)
        if isinstance(error, SolveError):
            self._examples.setdefault(wording(text), cast(Sentence, error.message))

    def warn(self, row: int, sentences: Iterable[Sentence]) -> None:
        self.warnings[row] = text = str(whole := joined(sentences))
        self._examples.setdefault(wording(text), whole)

    def put(self, rows: int | Indices, name: str, values: object) -> None:
        if name not in self.results:
            blank = "" if isinstance(values, str) else np.nan
            self.results[name] = np.full(len(self.status), blank, object if blank == "" else float)
        self.results[name][rows] = values

    def rendered(self) -> tuple[dict[str, NDArray], dict[str, Sentence]]:
        """The columns, with their sentences in SI; and by its text the first sentence of each
        pattern, which a report may show in other units."""
        examples = {str(sentence): sentence for sentence in self._examples.values()}
        columns = {"status": self.status, "message": self.message} | self.results
        return columns | {"warnings": self.warnings}, examples


def wording(text: str) -> bytes:
    """What the sentences of one pattern share."""
    return text.encode().translate(None, b"0123456789.-")


def examples_among(texts: Iterable[str]) -> list[int]:
    """The first row of each pattern. These need their values, and not only their text."""
    distinct: dict[str, int] = {}
    for row, text in enumerate(texts):
        distinct.setdefault(text, row)
    patterns = {wording(text): row for text, row in reversed(distinct.items()) if text}
    return list(patterns.values())


def named_results(flowsheet: Flowsheet, key: str) -> dict[str, Figure]:
    """The figures that a key names, each under a name that ends in its unit."""
    named = {}
    for name, figure in flowsheet.figures(key).items():
        suffix = figure.kind.suffix
        stem = name[: -len(suffix)] if suffix and keys.fold(name).endswith(suffix.lower()) else name
        named[stem.removeprefix("summary.") + suffix] = figure
    return named


def result_figures(flowsheet: Flowsheet, asked: Sequence[str]) -> dict[str, Figure]:
    """The summary, then what else was asked for, so far as this plant has it."""
    summary = flowsheet.tables["summary"]
    figures = {name + figure.kind.suffix: figure for name, figure in summary.items()}
    for key in asked:
        with suppress(CaseError):
            figures |= named_results(flowsheet, key)
    return figures
