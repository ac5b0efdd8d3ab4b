"""From a text to its answer, building a plant only when its structure has changed."""

from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from evapflow.app.source import Source
from evapflow.errors import CaseError, SolveError
from evapflow.readers import keys
from evapflow.simulation.building import compile_case
from evapflow.simulation.further_faults import checked, listing_all_faults
from evapflow.simulation.quotation import calibrated
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solution import Solution
from evapflow.simulation.solving import accept, solve
from evapflow.solver.kernel import Vector
from evapflow.spec.document import Document
from evapflow.spec.feeds import may_salt
from evapflow.spec.optimize import STUDIES
from evapflow.units.unit import read_given

MOST_BUILT, MOST_ANSWERS = 8, 24


@dataclass(frozen=True)
class Answer:
    """As far as a text got. One that is not `final` has failed, and lacks its remedies."""

    document: Document | None = None
    simulator: Simulator | None = None
    solution: Solution | None = None
    error: CaseError | SolveError | None = None
    is_final: bool = True


class Plants:
    """Only caches, so any number of tabs may share it. Each entry notes the hashes of its data
    files, which may be edited meanwhile."""

    def __init__(self) -> None:
        self._built = deque[tuple[Document, list[int], Simulator]](maxlen=MOST_BUILT)
        self._answers = deque[tuple[object, Answer]](maxlen=MOST_ANSWERS)

    def answer(self, source: Source, afresh: bool = False) -> Answer:
        """`afresh` takes the very steps of `evapflow run`."""
        try:
            document = source.document
            key = source, (files := [hash(f.read()) for f in document.files_in(document.data)])
        except CaseError as error:
            return Answer(error=error)
        known = (answer for own, answer in list(self._answers) if own == key and not afresh)
        answer = next(known, None) or self._solve(document, files, afresh)
        self._answers.appendleft((key, answer))
        return answer

    def settled(self, source: Source) -> Answer:
        """For a text that once had an answer, which only the search for remedies may have found."""
        answer = self.answer(source)
        return answer if answer.is_final else self.answer(source, afresh=True)

    def _solve(self, document: Document, files: list[int], afresh: bool) -> Answer:
        simulator = None
        try:
            case = calibrated(checked(document))
            if not afresh and (answer := self._solve_compiled(case, files)):
                return answer
            with listing_all_faults(case):
                simulator = compile_case(case)
            with case.locating():
                solution = solve(simulator, None, case)
        except (CaseError, SolveError) as error:
            return Answer(document, simulator, error=error)
        self._built.appendleft((case, files, simulator))
        return Answer(document, simulator, solution)

    def _solve_compiled(self, case: Document, files: list[int]) -> Answer | None:
        """From cold, as `run` solves, so that the steady state does not depend on the way there."""
        for built, own_files, simulator in list(self._built):
            if own_files == files and (p := _inputs(built, simulator, case)) is not None:
                try:
                    (solution := accept(simulator, simulator.attempt(p))).check_balances()
                except SolveError as error:
                    return Answer(case, simulator, error=error, is_final=False)
                return Answer(case, simulator, solution)
        return None


def _inputs(built: Document, simulator: Simulator, case: Document) -> Vector | None:
    """The inputs at which one case's compiled plant is that of another, if there are any."""
    before, after = dict(_leaves(built.data)), dict(_leaves(case.data))
    if list(before) != list(after):
        return None
    changed = {key: raw for key, raw in after.items() if raw != before[key]}
    if _is_built_otherwise(built, case, list(changed)):
        return None
    flowsheet, p = simulator.flowsheet, simulator.p.copy()
    with suppress(CaseError):  # a build tells what is wrong, or reads it in another measure
        for key, raw in changed.items():
            if (name := keys.match(key, simulator.positions)) is None:
                return None
            at = simulator.positions[name]
            value = read_given(raw, flowsheet.inputs.figures[name], flowsheet.ambient)
            if value.is_free or (value == 0) != (p[at] == 0):
                return None
            p[at] = value
        return p
    return None


def _is_built_otherwise(built: Document, case: Document, changed: list[str]) -> bool:
    """Whether the building itself, or a warning that it leaves, may differ."""
    old, new = built.spec, case.spec
    return bool(
        new.batch
        or new.periods
        or (old.notes, old.currency) != (new.notes, new.currency)
        or any(keys.match(f"liquor.{name}", changed) for name in new.liquor.curves())
        or may_salt(old) != may_salt(new)
    )


def _leaves(node: object, key: str = "") -> Iterator[tuple[str, object]]:
    if not (isinstance(node, Mapping | list) and node):
        yield key, node
        return
    for name, item in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
        if key or keys.fold(name) not in STUDIES:
            yield from _leaves(item, keys.join(key, name))
