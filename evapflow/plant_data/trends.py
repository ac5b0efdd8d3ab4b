"""What a history says of fouling: a law for each surface, and the best length of run."""

from functools import cached_property

import numpy as np

from evapflow.plant_data.cleaning import BestRun, Cycle
from evapflow.plant_data.fitted_case import rated_plant
from evapflow.plant_data.fouling import Law, fit_law
from evapflow.plant_data.history import History
from evapflow.plant_data.problem import is_coefficient
from evapflow.plant_data.runs import Runs, find_runs
from evapflow.quantities.values import Value
from evapflow.solver.kernel import Vector
from evapflow.spec.per_effect import of_effect


class Trends:
    """`surfaces` are the keys of the U values estimated. Each with enough timed rows has a law.

    `best` has the best run for "throughput" and for "cost", where the case and the laws allow.
    """

    def __init__(self, history: History) -> None:
        self.history, problem, fit = history, history.problem, history.fit
        self.surfaces = [k for k in problem.estimated if is_coefficient(problem.inputs[k].kind)]
        self.runs: Runs | None = None
        self.laws: dict[str, Law] = {}
        if self.surfaces and (clock := history.readings.clock):
            columns = list(map(history.column, self.surfaces))
            self.runs = runs = find_runs(history, clock, columns)
            for key, column in zip(self.surfaces, columns, strict=True):
                U, sigmas = (
                    t[runs.rows, column] for t in (history.values, history.standard_errors)
                )
                if law := fit_law(fit.fouling_law, runs.ages, runs.opening, U, sigmas):
                    self.laws[key] = law
        self.cycle: Cycle | None = None
        self.best: dict[str, BestRun | None] = {}
        if (cleaning := fit.cleaning) and self.surfaces and len(self.laws) == len(self.surfaces):
            self.cycle = Cycle(rated_plant(history), self.laws)
            penalties: dict[str, float] = {"throughput": cleaning.duration}
            if cleaning.cost and cleaning.running_cost:
                penalties["cost"] = cleaning.cost / cleaning.running_cost
            fouls = any(law.fouls for law in self.laws.values())
            for aim, penalty in penalties.items():
                self.best[aim] = self.cycle.best(cleaning.duration, penalty) if fouls else None

    @cached_property
    def clean(self) -> dict[str, float]:
        """Each surface's U when clean: by its law, or else as the case has it. NaN if neither."""
        return {
            key: self.laws[key].constants[0] if key in self.laws else self._stated(key)
            for key in self.surfaces
        }

    def resistance(self, key: str, U: Vector) -> Vector:
        return 1 / U - 1 / self.clean[key]

    def ages(self, key: str) -> Vector:
        """Running hours since cleaning, for each of `runs.rows`."""
        assert self.runs is not None
        return self.runs.ages + self.runs.opening * self.laws[key].head_start

    def cost_per_tonne(self, run: BestRun) -> float | None:
        """Of water evaporated, from the costs of cleaning and of running alone."""
        cleaning = self.history.fit.cleaning
        if not (cleaning and cleaning.cost and cleaning.running_cost):
            return None
        tonnes = 3.6 * run.mean * (run.hours + cleaning.duration)
        return (cleaning.cost + cleaning.running_cost * run.hours) / tonnes

    def _stated(self, key: str) -> float:
        """A start that the fit supplied is no clean U."""
        train, effect = self.history.case.spec.train, key.removeprefix("train.U.")
        if train is not None and effect.isdecimal():
            stated = of_effect(train.U, int(effect))
            return float(stated) if isinstance(stated, Value) else np.nan
        problem = self.history.problem
        return problem.simulator.p[problem.position[key]] if key in problem.position else np.nan
