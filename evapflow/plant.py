"""The plant that users hold: a Pyomo model that can be inspected, extended and solved."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from evapflow.errors import CaseError
from evapflow.flowsheet.flowsheet import Flowsheet
from evapflow.result import Result
from evapflow.simulation.simulator import Simulator
from evapflow.solver.kernel import Vector
from evapflow.units.figures import Figure
from evapflow.units.unit import read_given


class Plant:
    """A Pyomo model whose blocks are units and whose arcs are streams."""

    def __init__(self, model: Any) -> None:
        self._flowsheet = model if isinstance(model, Flowsheet) else Flowsheet(model)
        self.model = self._flowsheet.model

    def solve(self, solver: str | None = None) -> Result:
        """Solve the model as it stands now, and leave the answer in its variables."""
        simulator = Simulator(self._flowsheet)
        solution = simulator.run(solver)
        simulator.system.write(solution.x, solution.p)
        return Result(solution)

    def compile(self) -> "CompiledPlant":
        """The model as it stands now, ready to be solved many times."""
        return CompiledPlant(Simulator(self._flowsheet))


class CompiledPlant:
    """Solves for new values of the inputs without building anything again."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator
        self._inputs: dict[str, tuple[int, Figure]] = {}

    def solve(self, values: Mapping[str, object] | None = None) -> Result:
        """Solve with some given values changed for this call, as `{"feed.flow": "7 kg/s"}`."""
        flowsheet, p = self._simulator.flowsheet, self._simulator.p.copy()
        for key, raw in (values or {}).items():
            if key not in self._inputs:
                self._inputs[key] = self._simulator.input(key)
            at, figure = self._inputs[key]
            p[at] = value = read_given(raw, figure, flowsheet.ambient, key)
            if value.is_free:
                raise CaseError("A compiled plant cannot free a value. Change the case.", key)
        return Result(self._simulator.solve(p, self._base))

    @cached_property
    def _base(self) -> Vector | None:
        """Every call starts from the compiled plant's own answer, so none depends on another."""
        outcome = self._simulator.attempt(self._simulator.p)
        return outcome.x if outcome.ok else None
