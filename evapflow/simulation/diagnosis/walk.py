"""The plant along one given value: where it works, and how near that comes to the user's value."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from evapflow.simulation.diagnosis.adjustable_inputs import AdjustableInput
from evapflow.simulation.simulator import Simulator
from evapflow.solver.square import Outcome

RESOLUTION = 1e-3  # of a move
FINEST = 1e-6  # to which a fold is followed, to see the state run away
MOST_JUMPS, MOST_STARTS = 8, 3
DISTANCES = 0.01 * 1.4 ** np.arange(19)  # from the limit, as moves
_PROBE = 1e-6


@dataclass(frozen=True)
class Limit:
    """The point nearest to the user's value that works. With no `move`, it is the answer."""

    walk: "Walk"
    move: float
    working: Outcome

    @cached_property
    def inward(self) -> dict[float, Outcome]:
        """Working points by their moves, from the limit away from the user's value."""
        walk, points, last = self.walk, {self.move: self.working}, self.working
        low, high = walk.given.reach(walk.failed.p)
        for move in (self.move + np.sign(self.move) * DISTANCES).tolist():
            if not low < move < high:
                break
            if (outcome := walk.resolve(move, last) or walk.cold(move)).ok:
                points[move] = last = outcome
            elif len(points) > 1:  # the first steps from an endless area may be hard to solve
                break
        return points


class Walk:
    """All other values stay the user's. `failed` is the attempt at the user's own point."""

    def __init__(self, simulator: Simulator, given: AdjustableInput, failed: Outcome) -> None:
        self.simulator, self.given, self.failed = simulator, given, failed

    @cached_property
    def estimate(self) -> float | None:
        """The move that would mend the plant, to first order, if one would."""
        return self._jump(self.failed)

    def limit(self, thorough: bool) -> Limit | None:
        """Follow the margins from the user's point; if `thorough`, from trial values too."""
        return self._limit_from_failed or (self._limit_from_trials if thorough else None)

    @cached_property
    def _limit_from_failed(self) -> Limit | None:
        return self.limit_from(self.failed) if self.estimate else None

    @cached_property
    def _limit_from_trials(self) -> Limit | None:
        followed = 0
        for trial in map(self.cold, self.given.trial_moves(self.failed.p)):
            followed += bool(trial.broken.any())
            if (trial.ok or followed <= MOST_STARTS) and (limit := self.limit_from(trial)):
                return limit
        return None

    def limit_from(self, start: Outcome) -> Limit | None:
        working = self._follow(start)
        return None if working is None else Limit(self, *self._approach(working, must_work=True))

    def last_root(self, working: Outcome) -> tuple[float, Outcome]:
        """As near to the user's value as the equations have a root, working or not."""
        return self._approach(working, must_work=False)

    def closest(self, working: Outcome) -> tuple[float, Outcome]:
        """As `limit_from`, but far more finely."""
        return self._approach(working, must_work=True, resolution=FINEST)

    def resolve(self, move: float, near: Outcome) -> Outcome | None:
        return self.simulator.square.resolve(near.x, self.given.moved(self.failed.p, move))

    def _approach(
        self, outcome: Outcome, must_work: bool, resolution: float = RESOLUTION
    ) -> tuple[float, Outcome]:
        """Continuation toward the user's value, halving the stride at each miss."""
        stride = move = self._move(outcome)
        while move and abs(stride) > resolution / 2:
            aim = move - stride if abs(stride) < abs(move) else 0.0
            reached = self.resolve(aim, outcome)
            if reached and (reached.ok or not must_work):
                move, outcome = aim, reached
            else:
                stride = (move - aim) / 2
        return move, outcome

    def cold(self, move: float) -> Outcome:
        p = self.given.moved(self.failed.p, move)
        return self.simulator.square.solve_once(self.simulator.start(p), p, persist=False)

    def _move(self, outcome: Outcome) -> float:
        return self.given.move_between(self.failed.p, outcome.p)

    def _follow(self, outcome: Outcome) -> Outcome | None:
        """Newton's method on the margins, which lands in a narrow range that trials would miss."""
        for _ in range(MOST_JUMPS):
            if outcome.ok or not (jump := self._jump(outcome)):
                break
            aim = self._move(outcome) + float(np.clip(jump, -1.5, 1.5))
            reached = self.resolve(aim, outcome) if outcome.solved.all() else None
            if reached is None or not reached.ok:
                # Far from a working plant the equations have other roots, which lead nowhere.
                fresh = self.cold(aim)
                reached = min(filter(None, (fresh, reached)), key=_distance)
            outcome = reached
        return outcome if outcome.ok else None

    def _jump(self, outcome: Outcome) -> float | None:
        """To a little inside the range where each margin, taken as linear, is positive."""
        square, here, broken = self.simulator.square, self._move(outcome), outcome.broken
        if not broken.any():
            return None
        probe = _PROBE if here + _PROBE < self.given.reach(self.failed.p)[1] else -_PROBE
        moved = self.given.moved(outcome.p, probe)
        with np.errstate(all="ignore"):
            margins, ahead = (
                square.margins_at(square.newton.predict(outcome.x, p, outcome.solved), p)
                for p in (outcome.p, moved)
            )
            zeros = -margins * probe / (ahead - margins)
            rises = (ahead - margins) * probe > 0
            moves = np.abs(zeros) < 1e3
        if not moves[broken].all():
            return None
        sign = 1 if rises[broken].mean() >= 0.5 else -1
        helped, hurt = rises == (sign > 0), rises != (sign > 0)
        enough = (sign * zeros)[broken & helped].max()
        too_far = (sign * zeros)[moves & hurt & ~broken & ~square.reading(~outcome.solved)]
        room = (too_far.min(initial=np.inf) - enough) / 2
        inside = min(0.2 * enough + 0.01, room) if room > 0 else 0.01
        jump = np.clip(here + sign * (enough + inside), *self.given.reach(self.failed.p)) - here
        return float(jump) if abs(jump) > 1e-9 else None


def _distance(outcome: Outcome) -> tuple[int, int]:
    return int((~outcome.solved).sum()), int(outcome.broken.sum())
