"""The two errors that users see: the input is wrong, or the plant cannot work."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches

MOST_LISTED = 100  # problems in one message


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


class SolveError(Exception):
    """The input is well formed, but there is no answer.

    `status` is "impossible" when the plant is shown not to work, and "failed" when the solver
    gave up without showing that. `message` still holds its values, to be shown in any units.
    """

    def __init__(self, message: object, status: str = "impossible") -> None:
        super().__init__(str(message))
        self.message, self.status = message, status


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
    """The choice that a mistyped word most likely means."""
    spelled = {str(choice).casefold(): choice for choice in choices}
    near = get_close_matches(str(word).casefold()[:100], spelled, n=1)
    return spelled[near[0]] if near else None


def suggest(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a mistyped word, or else the choices.

    >>> suggest("cost", ["steam", "capital_cost", "annual_cost"])
    "Did you mean 'capital_cost' or 'annual_cost'?"
    """
    names = list(dict.fromkeys(map(str, choices)))
    endings = tuple(f"{mark}{word}".casefold() for mark in "._")
    longer = [name for name in names if name.casefold().endswith(endings)]
    if near := nearest(word, names) or "' or '".join(longer[:4]):
        return f"Did you mean '{near}'?"
    return f"Choose from: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."


def _brief(text: str) -> str:
    """A message may quote a value of any length."""
    return text if len(text) < 2000 else f"{text[:500]} ... {text[-500:]}"
