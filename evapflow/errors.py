"""The two errors that users see: the input is wrong, or the plant cannot work."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import inf

MOST_LISTED = 100  # problems in one message

# Other ways to write a word of a name.
_SAME_WORD = {"temp": "temperature", "press": "pressure", "flowrate": "flow", "bpr": "bpe"}
# Names that end in the name of another quantity.
_VOLUME_FLOWS = ("volume_flow", "circulation_volume")


@dataclass(frozen=True)
class InputProblem:
    """One thing wrong with the input. `place` is the file and line, once known."""

    message: str
    key: str = ""
    place: str = ""

    def __str__(self) -> str:
        return ": ".join(_brief(part) for part in (self.place, self.key, self.message) if part)


class CaseError(Exception):
    """The input is wrong. `problems` lists every fault found."""

    def __init__(self, problems: str | Iterable[InputProblem], key: str = "", place: str = ""):
        if isinstance(problems, str):
            problems = [InputProblem(problems, key, place)]
        self.problems = list(problems)
        super().__init__(self.problems)

    @property
    def reason(self) -> str:
        """The faults on one line and without their places, for one of a study's many cases."""
        return " ".join(str(replace(problem, place="")) for problem in self.problems)

    def __str__(self) -> str:
        unlisted = len(self.problems) - MOST_LISTED
        rest = [f"... and {unlisted} more."] if unlisted > 0 else []
        return "\n".join([*map(str, self.problems[:MOST_LISTED]), *rest])


@dataclass(frozen=True)
class Remedy:
    """A change that makes a plant work: in words, and as values for `Case.with_values`."""

    text: str
    values: Mapping[str, object]


class SolveError(Exception):
    """The input is well formed, but there is no answer.

    `status` is "impossible" when the plant is shown not to work, and "failed" when the solver
    gave up without showing that. `message` still holds its values, to be shown in any units.
    `remedies` are those that it offers, and `cause` is the message without them.
    """

    def __init__(
        self,
        message: object,
        status: str = "impossible",
        remedies: Iterable[Remedy] = (),
        cause: object = None,
    ) -> None:
        super().__init__(str(message))
        self.message, self.status = message, status
        self.remedies, self.cause = list(remedies), cause or message


@contextmanager
def at_key(key: str) -> Iterator[None]:
    """Put the faults raised inside at a key."""
    try:
        yield
    except CaseError as error:
        raise CaseError(InputProblem(p.message, key) for p in error.problems) from None


@contextmanager
def under_key(section: object) -> Iterator[None]:
    """Count the keys of the faults raised inside from a section."""
    try:
        yield
    except CaseError as error:
        problems = (replace(p, key=f"{section}.{p.key}".strip(".")) for p in error.problems)
        raise CaseError(problems) from None


def nearest(word: object, choices: Iterable[str]) -> str | None:
    """The choice that a word misspells. A name that only looks alike may mean something else.

    >>> nearest("tube_lenght", ["tube_length"]), nearest("inlet_flow", ["outlet_flow"])
    ('tube_length', None)
    """
    written = _words(str(word)[:100])
    slips = {choice: _slips_in_name(written, _words(str(choice))) for choice in choices}
    return min((c for c in slips if slips[c] <= 2), key=slips.__getitem__, default=None)


def _words(name: str) -> list[str]:
    words = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=flow)[ _-]rate", "", name.casefold()))
    return [_SAME_WORD.get(word, word) for word in words]


def _slips_in_name(written: list[str], meant: list[str]) -> float:
    if "".join(written) == "".join(meant):
        return 0
    if any(word.isdecimal() and len(word) > 1 for word in written):  # a tag, as PIT-101
        short = [[word for word in name if len(word) < 5] for name in (written, meant)]
        if short[0] != short[1]:
            return inf
    if len(written) == len(meant):
        return sum(map(_slips_in_word, written, meant))
    is_prose = all(word.isalpha() and len(word) > 2 for word in written + meant)
    return _slips_in_word("".join(written), "".join(meant)) if is_prose else inf


def _slips_in_word(written: str, meant: str) -> float:
    """The shorter a word, the less it takes to make another: `heat`, `head`; `cp`, `cop`."""
    if written == meant:
        return 0
    if written[:1] != meant[:1] or len(written) < 3 or len(meant) < 4 or not written.isalpha():
        return inf
    if len(written) == len(meant) < 6 and sorted(written) != sorted(meant):
        return inf
    most = 2 if len(meant) > 8 and written[-2:] == meant[-2:] else 1
    written = re.sub("ies?$", "y", written) if meant.endswith("y") else written
    return next((count for count in range(most + 1) if _is_within(written, meant, count)), inf)


def _is_within(a: str, b: str, edits: int) -> bool:
    """Whether so many letters added, dropped, changed or swapped turn one word into the other."""
    if a == b or not edits:
        return a == b
    while a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    edited = [(a[1:], b), (a, b[1:]), (a[1:], b[1:]), (a[1:2] + a[:1] + a[2:], b)]
    return any(_is_within(*pair, edits - 1) for pair in edited)


def suggest(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a mistyped word, or else the choices.

    >>> suggest("cost", ["steam", "capital_cost", "annual_cost"])
    "Did you mean 'capital_cost' or 'annual_cost'?"
    """
    names = list(dict.fromkeys(map(str, choices)))
    endings = tuple(f"{mark}{word}".casefold() for mark in "._")
    longer = [n for n in names if n.casefold().endswith(endings) and not n.endswith(_VOLUME_FLOWS)]
    if near := nearest(word, names) or "' or '".join(longer[:4]):
        return f"Did you mean '{near}'?"
    return choose_from(names)


def choose_from(names: list[str]) -> str:
    return f"Choose from: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."


def _brief(text: str) -> str:
    """A message may quote a value of any length."""
    return text if len(text) < 2000 else f"{text[:500]} ... {text[-500:]}"
