"""The best settings of one structure's variables."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, product

import numpy as np

from evapflow.optimization.problem import MET, DesignProblem
from evapflow.solver.cold_start import solve_in_order
from evapflow.solver.ipopt import Optimum
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome
from evapflow.spec.periods import split_period

TRIES = 3  # starts that IPOPT is given before a structure is given up
MOST_CORNERS = 16
# The best design often sits on a corner of the model, as where a compressor just needs no make-up
# steam. Corners are then rounded over each of these fractions in turn.
ROUNDINGS = (1e-2, 4e-3, 1e-3, 1e-4, 1e-5, 1e-7)
SHARP_ENOUGH = 1e-4
YEAR_ROUNDINGS = ROUNDINGS[1:4]  # corners in many periods at once cannot be followed as far
AT_END = 1e-6  # of a variable's size
NUDGES = (1e-8, -1e-8, 1e-7, -1e-7)

Solve = Callable[[Vector, Vector], Optimum]


@dataclass(frozen=True)
class Point:
    """Where a search ended. `optimum` holds the multipliers, if an optimizer converged there."""

    outcome: Outcome
    optimum: Optimum | None = None
    is_unfinished: bool = False  # the plant can work, but no optimum was found

    @property
    def ok(self) -> bool:
        return self.outcome.ok and not self.is_unfinished


def optimize(problem: DesignProblem, p: Vector, near: Vector | None = None) -> Point:
    """By IPOPT, from the best of a few simulated starts."""
    if not problem.variables:
        return Point(problem.simulator.attempt(p))
    tried = [problem.simulator.attempt(p) if near is None else _by_newton(problem, p, near)]
    for settings in _trial_settings(problem):
        near = tried[-1].x if tried[-1].ok else near
        tried.append(_by_newton(problem, problem.with_decisions(p, settings), near))
    tried += [replace(tried[0], x=other) for other in tried[0].others]
    working = sorted((o for o in tried if o.ok), key=lambda o: problem.rank(o.x, o.p))
    # With no working start, IPOPT looks for one: it keeps the plant's requirements as constraints.
    rough = problem.simulator.start(p) if near is None else near
    starts = working[:TRIES] or [replace(tried[0], x=rough)]
    # Of many periods, one is all but sure to end on a corner.
    ways = (True, False) if problem.flowsheet.periods else (False, True)
    for start, on_corner in product(starts, ways if working else (True,)):
        if point := _descend(problem, problem.by_ipopt, start.x, start.p, on_corner):
            return point
    if working:
        return Point(working[0], is_unfinished=True)
    return Point(min(tried, key=lambda o: (not o.broken.any(), o.broken.sum())))


def follow(problem: DesignProblem, p: Vector, near: Vector) -> Point:
    """The optimum of a problem much like one that is solved at `near`, starting from `p`."""
    outcome = problem.square.resolve(near, p)
    if problem.variables:
        x = outcome.x if outcome and outcome.ok else near
        for on_corner in (False, True):
            if point := _descend(problem, problem.by_sqp, x, p, on_corner):
                return point
        return optimize(problem, p, near)
    # A plant that two unlike starts show to fail in the same way needs no slower search.
    if outcome and (outcome.ok or np.allclose(_by_newton(problem, p).x, outcome.x)):
        return Point(outcome)
    return optimize(problem, p)


def _by_newton(problem: DesignProblem, p: Vector, near: Vector | None = None) -> Outcome:
    """By Newton's method alone: from nearby, or else from scratch."""
    if near is not None and (outcome := problem.square.resolve(near, p)):
        return outcome
    x, solved = solve_in_order(problem.square.newton, problem.simulator.start(p), p)
    return problem.square.judge(x, p, solved)


def _trial_settings(problem: DesignProblem) -> Iterator[Vector]:
    """The middle of the ranges, and their corners; with many ranges, each end by itself."""
    ranged: dict[str, list[int]] = {}  # one key moves alike in all periods
    start = problem.p[problem.decisions_at]
    ends = np.array([start, start])
    for at, variable in enumerate(problem.variables):
        if any(variable.given):
            ranged.setdefault(split_period(variable.key)[1], []).append(at)
            ends[:, at] = np.where(variable.given, [variable.low, variable.high], start[at])
    if not ranged:
        return
    yield (middle := ends.mean(axis=0))
    each = list(ranged.values())
    for group in [each] if 2 ** len(each) <= MOST_CORNERS else [[places] for places in each]:
        for corner in product(ends, repeat=len(group)):
            settings = middle.copy()
            for places, end in zip(group, corner, strict=True):
                settings[places] = end[places]
            yield settings


def _descend(
    problem: DesignProblem, solve: Solve, x: Vector, p: Vector, on_corner: bool
) -> Point | None:
    """An optimum that Newton's method confirms as a working plant, or None."""
    p = problem.rounded(x, problem.started(x, p), ROUNDINGS[0] * on_corner)
    found = solve(x, p)
    optimum = _sharpened(problem, found) if on_corner and found.converged else found
    return _nudged_inside(problem, optimum) if optimum and optimum.converged else None


def _nudged_inside(problem: DesignProblem, found: Optimum) -> Point | None:
    """An optimizer may end just past a requirement, as with an area of -1e-7 m². A tiny change in
    one variable mends that."""
    p, points = problem.rounded(found.x, found.p, 0), []
    settings, allowed = p[problem.decisions_at], p[problem.shortfalls_at] * (1 + 1e-3) + MET / 10
    moves = (nudge * variable for nudge in NUDGES for variable in np.diag(settings))
    moved = (_on_bounds(problem, problem.with_decisions(p, settings + move)) for move in moves)
    for settled in chain([_on_bounds(problem, p), p], moved):
        outcome = problem.square.resolve(found.x, settled)
        if outcome and outcome.ok and (problem.shortfalls(outcome.x, settled) <= allowed).all():
            points.append(Point(outcome, replace(found, p=settled)))
            if problem.is_inside(outcome.x, settled):
                return points[-1]
    return points[0] if points else None


def _sharpened(problem: DesignProblem, found: Optimum) -> Optimum | None:
    """Follow an optimum as the corners sharpen. It moves in a line, which predicts each step."""
    before, varied = found, problem.decisions_at + problem.shortfalls_at
    is_year = bool(problem.flowsheet.periods)
    for rounding in YEAR_ROUNDINGS if is_year else ROUNDINGS[1:]:
        earlier, last = before.p[problem.rounding_at], found.p[problem.rounding_at]
        ahead = (rounding - last) / (last - earlier) if last != earlier else 0
        x = problem.system.clip(found.x + ahead * (found.x - before.x))
        p = problem.rounded(x, found.p + ahead * (found.p - before.p), rounding)
        p[varied] = np.clip(p[varied], problem.low, problem.high)
        if not (step := problem.by_next_step(x, p, found)).converged:
            return found if last <= (YEAR_ROUNDINGS[-2] if is_year else SHARP_ENOUGH) else None
        before, found = found, step
    return found


def _on_bounds(problem: DesignProblem, p: Vector) -> Vector:
    """An interior-point method stops just short of the end of a range."""
    settings, count = p[problem.decisions_at], len(problem.variables)
    for end in (problem.low[:count], problem.high[:count]):
        settings = np.where(np.abs(settings - end) <= AT_END * (np.abs(end) + 1e-3), end, settings)
    return problem.with_decisions(p, settings)
