"""A year of periods compiled as one system, which starts from each period solved by itself."""

from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np
from pyomo.core import Block, NumericValue

from evapflow.flowsheet.year import Year
from evapflow.simulation.first_guess import FirstGuess
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solution import Solution
from evapflow.simulation.steady_states import SteadyStates
from evapflow.solver.components import Contents
from evapflow.solver.kernel import Vector
from evapflow.solver.square import Outcome, SquareSolver
from evapflow.solver.system import System
from evapflow.spec.period_cases import faults_in_period


class Part:
    """One period's own simulator, and where its x and p lie in the year's x and p, end to end."""

    def __init__(self, simulator: Simulator, year: Year, whole: System) -> None:
        def places(leaves: Iterator[NumericValue]) -> list[int]:
            x, p, count = whole.x_index, whole.p_index, len(whole.unknowns)
            return [x[leaf] if leaf in x else count + p[leaf] for leaf in leaves]

        own, self.simulator, self._count = simulator.system, simulator, len(whole.unknowns)
        self.x_at = places(group[0] for group in own.unknowns)
        self.p_at = places(group[0] for group in own.parameters)
        self._stated_at = places(year.sources_of.get(g[0], g[0]) for g in own.parameters)

    def at(self, x: Vector, p: Vector) -> tuple[Vector, Vector]:
        """Its share of a point of the year."""
        both = np.concatenate([x, p])
        return both[self.x_at], both[self.p_at]

    def solution(self, x: Vector, p: Vector) -> Solution:
        """At a point of the year, with any other steady states that it has there."""
        own, (x, p) = self.simulator, self.at(x, p)
        if not own.steady_states.probes:
            return Solution(own, x, p)
        found = own.attempt(p, near=x)
        others = (state for state in (found.x, *found.others) if not np.allclose(state, x))
        return Solution(own, x, p, tuple(others))

    def alone(self, p: Vector) -> Outcome:
        """Solved as the case states it: with an area of its own, and nothing throttled."""
        return self.simulator.attempt(p[np.array(self._stated_at) - self._count])


class YearSimulator(Simulator):
    flowsheet: Year

    def __init__(self, year: Year) -> None:
        simulators, blocks = {}, year.model.component_objects(Block, descend_into=False)
        shared = (Contents(own) for own in blocks if not hasattr(own, "is_period"))
        outer = [parameter for own in shared for parameter in own.parameters]
        with year.apart():
            for name, plant in year.periods.items():
                with faults_in_period(name):
                    simulators[name] = Simulator(plant, outer)
                    _ = simulators[name].steady_states  # refuses too many values, or too few
        self.flowsheet = year
        self.system = System(year.model, inner=[own.system for own in simulators.values()])
        self.p = self.system.read()[1]
        self.parts = {name: Part(own, year, self.system) for name, own in simulators.items()}
        self.start = cast(FirstGuess, _Start(self.system, list(self.parts.values())))
        self.system.scale = self.start.scale(self.p)

    @cached_property
    def square(self) -> SquareSolver:
        return SquareSolver(self.system, [c.constraint for c in self.requirements if c.is_strict])

    @cached_property
    def steady_states(self) -> SteadyStates:
        """Each period has chosen its own, at the start."""
        return SteadyStates(self.flowsheet, self.square, is_sought=False)

    def attempt(self, p: Vector, near: Vector | None = None) -> Outcome:
        outcome = None if near is None else self.square.resolve(near, p)
        return outcome if outcome and outcome.ok else self.square.solve_once(self.start(p), p)


class _Start:
    """What the solvers ask of a FirstGuess."""

    def __init__(self, system: System, parts: list[Part]) -> None:
        self.system, self.parts = system, parts

    def __call__(self, p: Vector) -> Vector:
        outcomes = [part.alone(p) for part in self.parts]
        return self.system.clip(self._gathered([(own.x, own.p) for own in outcomes]))

    def others(self, p: Vector) -> Iterator[Vector]:
        return iter(())

    def scale(self, p: Vector) -> Vector:
        each = (part.simulator for part in self.parts)
        scale = self._gathered([(own.system.scale, np.abs(own.p)) for own in each])
        return np.where(scale > 0, scale, 1)

    def _gathered(self, points: list[tuple[Vector, Vector]]) -> Vector:
        """An unknown that the periods share is an area, and takes the largest."""
        count = len(self.system.unknowns)
        both = np.full(count + len(self.system.parameters), np.nan)
        for part, (x, p) in zip(self.parts, points, strict=True):
            np.fmax.at(both, part.x_at + part.p_at, np.concatenate([x, p]))
        return np.nan_to_num(both[:count])
