"""Solving the points of a plan, or those that an earlier run left."""

from collections.abc import Iterator
from contextlib import closing
from itertools import groupby

import numpy as np
import pyarrow as pa

from evapflow.parallel import progress, run_tasks
from evapflow.sweeps.checkpoints import POINT, Checkpoints
from evapflow.sweeps.plan import Plan
from evapflow.sweeps.points import BLOCK, Indices
from evapflow.sweeps.rows import Rows


def solve_points(
    plan: Plan, checkpoints: Checkpoints, workers: int | None, scheduler: str | None
) -> None:
    left = [number for number in range(len(plan.groups)) if number not in checkpoints.schemas]
    tasks = (plan.points.task(plan.groups[number]) for number in left)
    answers = run_tasks(plan.solver, tasks, workers=workers, scheduler=scheduler, count=len(left))
    with (
        closing(answers),
        progress("Solving", plan.points.count, done(plan, checkpoints)) as advance,
    ):
        for position, rows in answers:
            points = plan.groups[left[position]]
            checkpoints.add(left[position], _table(plan, points, rows))
            advance(len(points))


def done(plan: Plan, checkpoints: Checkpoints) -> int:
    """How many points have their row."""
    return sum(len(group) for n, group in enumerate(plan.groups) if n in checkpoints.schemas)


def blocks(plan: Plan, checkpoints: Checkpoints) -> Iterator[pa.Table]:
    """All the rows in order, a bounded number at a time."""
    numbers = range(len(plan.groups))
    return checkpoints.joined(
        same for _, same in groupby(numbers, lambda n: plan.groups[n][0] // BLOCK)
    )


def _table(plan: Plan, points: Indices, rows: Rows) -> pa.Table:
    if not rows.results:  # the columns are there even if no point is solved
        rows.results = {name: np.full(len(points), np.nan) for name in plan.kinds}
    shown = plan.points.shown(points)
    columns = {POINT: points} | shown | {n: c for n, c in rows.columns().items() if n not in shown}
    return pa.table(
        {
            name: pa.array(
                column, pa.string() if column.dtype == object else None, from_pandas=True
            )
            for name, column in columns.items()
        }
    )
