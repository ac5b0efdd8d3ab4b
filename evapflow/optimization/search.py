"""Trying every structure of a study and its liquor orders, and ranking them."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import islice, permutations, product
from math import factorial

from evapflow.errors import CaseError
from evapflow.garbage import collection_paused
from evapflow.optimization.candidate import Candidate, candidate_at, refused
from evapflow.optimization.continuous import Point, follow, optimize
from evapflow.optimization.decision_variables import with_starts
from evapflow.optimization.goals import Aim, figures_at
from evapflow.optimization.problem import DesignProblem
from evapflow.optimization.structures import Choices, Structure, is_count
from evapflow.parallel import Scheduler, cores, run_tasks
from evapflow.progress import progress
from evapflow.readers import keys
from evapflow.simulation.building import build_flowsheet
from evapflow.spec.period_cases import without_periods

Order = tuple[int, ...]
Rank = tuple[float, ...]
MOST_ORDERS = 720  # of one structure: all the orders of six effects
ORDERS_A_TASK = 120


@dataclass(frozen=True)
class Task:
    """`count` candidates of one structure: its orders from `first`, or a search if that is None."""

    number: int
    structure: Structure
    count: int = 1
    first: int | None = 0


@dataclass(frozen=True)
class Search:
    """The candidates, best first, out of `possible`."""

    candidates: list[Candidate]
    possible: int

    @property
    def is_exhaustive(self) -> bool:
        return len(self.candidates) == self.possible


def search(
    structures: list[Structure],
    aim: Aim,
    most_orders: int,
    workers: int | None,
    scheduler: Scheduler,
) -> Search:
    if len(structures) == 1 and not structures[0].any_order:
        aim = replace(aim, needs_all_limits=True)  # which spares building it just for the check
    else:
        _check_limits(structures, aim)
    tasks = [task for n, each in enumerate(structures) for task in _tasks(n, each, most_orders)]
    tasks.reverse()  # the large ones first, so that no core is left with one at the end
    if workers is None and sum(task.first is None for task in tasks) > 1:
        workers = cores()  # bounded searches are too long to time one before sharing them
    found: dict[int, list[Candidate]] = {}
    answers = run_tasks(_Worker(aim), tasks, workers=workers, scheduler=scheduler)
    with progress("Designs", sum(task.count for task in tasks)) as advance, closing(answers):
        for at, some in answers:
            found[at] = some
            advance(tasks[at].count)
    candidates = [each for at in sorted(found, reverse=True) for each in found[at]]
    _check_choices(structures, candidates)
    bounded = (t for at, t in enumerate(tasks) if t.first is None and len(found[at]) > 1)
    possible = len(candidates) + sum(_orders(task.structure) - task.count for task in bounded)
    return Search(sorted(candidates, key=lambda candidate: candidate.rank), possible)


def _orders(structure: Structure) -> int:
    return factorial(structure.effects) if structure.any_order else 1


def _tasks(number: int, structure: Structure, most_orders: int) -> Iterator[Task]:
    if (count := _orders(structure)) > most_orders:
        yield Task(number, structure, most_orders, None)
        return
    for first in range(0, count, ORDERS_A_TASK):
        yield Task(number, structure, min(ORDERS_A_TASK, count - first), first)


class _Worker:
    """Keeps its last structure compiled. Each task starts from that structure's own optimum, so
    no answer depends on how the tasks were shared out."""

    def __init__(self, aim: Aim) -> None:
        self.aim = aim
        self._number: int | None = None

    def __call__(self, task: Task) -> list[Candidate]:
        structure = task.structure
        try:
            if task.number != self._number:
                with collection_paused():  # its derivatives are compiled in the first solve
                    self._problem = problem = DesignProblem(structure, self.aim)
                    self._base, self._number = optimize(problem, problem.p), task.number
        except CaseError as fault:  # one refusal stands for all the orders
            return [] if task.first else [refused(task.number, structure.choices, fault)]
        if not structure.any_order:
            return [candidate_at(self._problem, self._base, task.number, structure.choices)]
        candidates: list[Candidate] = []
        points: dict[Order | None, Point] = {}

        def rank(order: Order, origin: Order | None) -> Rank:
            choices = structure.choices | {str(structure.any_order): list(order)}
            try:
                problem, point = self._in_order(choices, order, points.get(origin, self._base))
            except CaseError as fault:
                candidates.append(refused(task.number, choices, fault))
            else:
                candidates.append(candidate_at(problem, point, task.number, choices))
                if point.ok:
                    points[order] = point
            return candidates[-1].rank

        if task.first is None:
            _search_orders(structure.effects, task.count, rank)
        else:
            last, orders = None, permutations(range(1, structure.effects + 1))
            # In this sequence each order is much like the one before, which is a good start.
            for order in islice(orders, task.first, task.first + task.count):
                rank(order, last)
                last = order if order in points else last
        return candidates

    def _in_order(self, choices: Choices, order: Order, near: Point) -> tuple[DesignProblem, Point]:
        problem = self._problem
        if list(order) == sorted(order):
            return problem, self._base
        if problem.routing is None:
            problem = DesignProblem(problem.structure.chosen(choices), self.aim)
            return problem, optimize(problem, problem.p)
        if not near.ok:
            return problem, optimize(problem, problem.routing.set(problem.p, order))
        return problem, follow(problem, problem.routing.set(near.outcome.p, order), near.outcome.x)


def _check_limits(structures: list[Structure], aim: Aim) -> None:
    """A limit may name what only some structures have, but not what none has."""
    unknown: dict[str, CaseError | None] = dict.fromkeys(aim.limits)
    # One plant is far quicker to build than a year of them, and has most of the year's names.
    ways = (True, False) if keys.get(structures[0].document.data, "periods") else (False,)
    for is_alone, structure in product(ways, reversed(structures)):
        if not unknown:
            return
        try:
            case = with_starts(structure.document, structure.ranges)
            flowsheet = build_flowsheet(without_periods(case) if is_alone else case)
        except CaseError:
            continue
        for key in list(unknown):
            try:
                figures_at(flowsheet, key, f"optimize.limits.{key}")
                del unknown[key]
            except CaseError as error:
                unknown[key] = None if is_alone else unknown[key] or error
    if faults := [problem for error in unknown.values() if error for problem in error.problems]:
        raise CaseError(faults)


def _check_choices(structures: list[Structure], candidates: list[Candidate]) -> None:
    """Choices may clash, as a suction effect that a short train lacks. One that never makes a
    valid case is a mistake in the study."""
    groups: dict[str, list[Candidate]] = {"": candidates}
    for candidate in candidates:
        for key, choice in structures[candidate.structure].choices.items():
            if not is_count(key):
                groups.setdefault(f"{key}={choice}", []).append(candidate)
    for group in groups.values():
        if (fault := group[-1].fault) and all(candidate.fault for candidate in group):
            raise fault


def _search_orders(effects: int, most: int, rank: Callable[[Order, Order | None], Rank]) -> None:
    """A best-first search of `most` orders: forward, backward, then the neighbors of the best.

    `rank` is given an order and the one that it came from. Less is better.

    >>> tried = []
    >>> _search_orders(8, 300, lambda order, _: tried.append(order) or order[::2])
    >>> len(set(tried)), min(tried, key=lambda order: order[::2])[::2]
    (300, (1, 2, 3, 4))
    """
    forward = tuple(range(1, effects + 1))
    seen: set[Order] = set()
    best: list[tuple[Rank, Order]] = []
    origin, orders = None, iter([forward, forward[::-1]])
    while True:
        for order in orders:
            if order not in seen and len(seen) < most:
                seen.add(order)
                heappush(best, (rank(order, origin), order))
        if len(seen) >= most or not best:
            return
        origin = heappop(best)[1]
        orders = _neighbors(origin)


def _neighbors(order: Order) -> Iterator[Order]:
    """With one effect moved to another place, or a stretch of the path turned round."""
    for start, end in permutations(range(len(order)), 2):
        moved = list(order)
        moved.insert(end, moved.pop(start))
        yield tuple(moved)
        if start < end:
            yield (*order[:start], *order[start : end + 1][::-1], *order[end + 1 :])
