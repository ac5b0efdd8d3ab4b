"""The case that users hold."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from evapflow.errors import CaseError
from evapflow.flowsheet.expand import expand
from evapflow.garbage import collection_paused
from evapflow.plant import Plant
from evapflow.readers.named_files import moved
from evapflow.readers.plain import Json, plain
from evapflow.result import Result
from evapflow.simulation.building import compile_case, surfaces_left_blank, with_values
from evapflow.simulation.further_faults import checked, listing_all_faults
from evapflow.simulation.quotation import calibrated
from evapflow.simulation.simulator import Simulator
from evapflow.simulation.solving import solve
from evapflow.spec.document import Document

if TYPE_CHECKING:
    from pandas import DataFrame

    from evapflow.optimization.comparison import Comparison
    from evapflow.optimization.optimum import Optimum
    from evapflow.parallel import Scheduler
    from evapflow.plant_data.predicted import Prediction
    from evapflow.plant_data.result import FitResult
    from evapflow.sweeps.sensitivity import Sensitivity

    Data: TypeAlias = str | os.PathLike[str] | DataFrame


def load(source: str | os.PathLike[str] | Mapping[str, object]) -> "Case":
    """A case from a file, or from a dict of the same shape."""
    if isinstance(source, Mapping):
        return Case(Document.of(source))
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"A case is a file's path or a dict, not a {type(source).__name__}.")
    return Case(Document.read(os.fspath(source)))


class Case:
    """A checked case. It never changes: `with_values` makes another. Get one from `load`."""

    def __init__(self, document: Document) -> None:
        self._document = calibrated(checked(document))
        self.name = document.spec.name

    def __getstate__(self) -> dict[str, object]:
        """A table of scenarios may name more data files."""
        document = self._document
        if sweep := document.spec.sweep:
            from evapflow.sweeps.axes import Axes
            from evapflow.sweeps.scenarios import values_of

            with suppress(CaseError), document.locating():
                document = document.with_files(values_of(Axes(document, sweep).varied))
        return vars(self) | {"_document": document}

    def with_values(self, values: Mapping[str, object]) -> "Case":
        """The case with some keys set, as `{"train.effects": 4}`. None removes a key."""
        return Case(with_values(self._document.with_files(plain(values), anew=True), values))

    @property
    def files(self) -> list[Path]:
        """The case's own file, and the data files that it names."""
        return self._document.files

    def to_dict(self) -> Json:
        """The case as plain data, which `load` takes back."""
        return self._document.data_from(Path())

    def expand(self) -> "Case":
        """The same plant as units and streams."""
        self._require_one_state("be expanded")
        # It is built first, so that faults are reported in the keys that the user wrote.
        document, spec = self._document, self._simulator().flowsheet.spec
        assert spec is not None
        with document.reading():
            return Case(Document(expand(spec), document.path, data_files=document.data_files))

    def build(self) -> Plant:
        """The Pyomo model, with starting values in its variables."""
        self._require_one_state("be built as one plant's model")
        simulator = self._simulator()
        # The user may mean to complete it by hand, as with a U, or to use another solver.
        if blank := surfaces_left_blank(self._document, simulator.flowsheet):
            simulator = compile_case(self._document.with_values(dict.fromkeys(blank, "free")))
        solvable = not simulator.system.unsupported and simulator.system.is_square
        start = simulator.rough_answer() if solvable else simulator.start(simulator.p)
        simulator.system.write(start, simulator.p)
        return Plant(simulator.flowsheet)

    def check(self) -> None:
        """Raise a CaseError if any key is wrong, or too many or too few values are given."""
        simulator = self._simulator()
        with self._document.locating():
            _ = simulator.steady_states

    @collection_paused()
    def simulate(self, solver: str | None = None) -> Result:
        """Solve for all that the case leaves out. `solver` is `idaes` or a Pyomo solver's name."""
        simulator = self._simulator()
        with self._document.locating():
            return Result(solve(simulator, solver, self._document))._made_from(self._document)

    def optimize(self, *, workers: int | None = None, scheduler: "Scheduler" = None) -> "Optimum":
        """The best design that `optimize` allows. A long search uses all cores, or `workers`
        processes, or the Dask cluster of `scheduler`: its address, or a `Client`."""
        from evapflow.optimization.optimum import Optimum, find_optimum

        document = self._document
        return Optimum(*find_optimum(document, workers, scheduler), document)._made_from(document)

    def compare(self, *options: "Case") -> "Comparison":
        """Other cases beside this one: their savings, added capital, payback and present value."""
        from evapflow.optimization.comparison import Comparison

        if not all(isinstance(option, Case) for option in options):
            raise CaseError("Each option is a case. Make one with `evapflow.load`.")
        documents = [case._document for case in (self, *options)]
        return Comparison(documents)._made_from(*documents)

    def sweep(
        self,
        sweep: Mapping[str, object] | None = None,
        *,
        out: str | os.PathLike[str] | None = None,
        workers: int | None = None,
        scheduler: "Scheduler" = None,
    ) -> "DataFrame":
        """A row for each point of the case's `sweep` section, or of one given in its place.

        With `out`, the rows are written there too, and a sweep that was cut short resumes.
        """
        from evapflow.sweeps.study import SweepStudy

        study = SweepStudy(self._with_sweep(sweep), out)
        with study.solved(workers, scheduler):
            if study.out:
                study.write(study.out, workers)
            return study.table().to_pandas()

    def sensitivity(
        self,
        results: Sequence[str] = (),
        uncertain: Mapping[str, object] | None = None,
        *,
        percentiles: Sequence[float] = (5, 50, 95),
        sobol: bool = False,
        workers: int | None = None,
        scheduler: "Scheduler" = None,
    ) -> "Sensitivity":
        """Derivatives of some results to every input, ranked.

        Distributions in the `sweep` section, or in `uncertain` in its place, add percentiles.
        """
        from evapflow.sweeps.sensitivity import Sensitivity

        self._require_one_state("be differentiated", periods_allowed=True)
        document = self._with_sweep(uncertain)
        found = Sensitivity(document, results, percentiles, sobol, workers, scheduler)
        return found._made_from(document)

    def fit(self, data: "Data | Sequence[Data]", *more: "Data") -> "FitResult":
        """Reconcile the readings in CSV files, workbooks or DataFrames, as `fit` asks."""
        from evapflow.plant_data.result import FitResult

        return FitResult(self._document, self._plant_data(data, *more))._made_from(self._document)

    def predict(self, data: "Data | Sequence[Data]", *more: "Data") -> "Prediction":
        """Solve each row of some data for the values that the case gives, and score the rest."""
        from evapflow.plant_data.predicted import Prediction

        return Prediction(self._document, self._plant_data(data, *more))._made_from(self._document)

    def _plant_data(self, data: object, *more: object) -> list[object]:
        self._require_one_state("be fitted to readings")
        is_several = isinstance(data, list | tuple) and len(data) > 0
        return [*(cast(list[object], data) if is_several else [data]), *more]

    def _require_one_state(self, use: str, *, periods_allowed: bool = False) -> None:
        with self._document.locating():
            if self._document.spec.periods and not periods_allowed:
                raise CaseError(f"A case with periods cannot {use}. Remove them.", "periods")
            if self._document.spec.batch:
                raise CaseError(f"A batch cannot {use}. Run it, or sweep it.", "batch")

    def _with_sweep(self, section: Mapping[str, object] | None) -> Document:
        """With another `sweep` section, whose files count from the working folder."""
        if section is None:
            return self._document
        section = moved(plain(section), Path(), self._document.folder)
        return self._document.with_files(section, anew=True).with_values({"sweep": section})

    def _simulator(self) -> Simulator:
        with listing_all_faults(self._document):
            return compile_case(self._document)
