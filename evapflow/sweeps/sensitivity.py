"""Which inputs matter: exact derivatives, and percentiles and Sobol indices under uncertainty."""

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from evapflow.errors import CaseError
from evapflow.quantities.kinds import UnitSystem
from evapflow.quantities.messages import Sentence
from evapflow.report.content import Report
from evapflow.report.reportable import Reportable
from evapflow.simulation.solving import simulate
from evapflow.solver.kernel import Vector
from evapflow.spec.document import Document
from evapflow.spec.schema import FORMAT
from evapflow.spec.sweep import Settings, Sweep
from evapflow.sweeps.axes import SAMPLES, Axes
from evapflow.sweeps.derivatives import derivatives
from evapflow.sweeps.findings import Finding
from evapflow.sweeps.rows import named_results, result_figures
from evapflow.sweeps.solving import Simulating
from evapflow.sweeps.variants import without_sweep

if TYPE_CHECKING:
    from evapflow.sweeps.uncertainty import Uncertainty

# Unless results are named: those of these that the plant has and the case does not simply give.
USUAL = ("steam_kg_s", "total_area_m2", "feed_kg_s", "product_solids", "power_kW", "annual_cost")


class Sensitivity(Reportable):
    """How a plant's results move with its inputs. Get one from `Case.sensitivity`."""

    def __init__(
        self,
        document: Document,
        results: Sequence[str],
        percentiles: Sequence[float],
        sobol: bool,
        workers: int | None,
        scheduler: str | None,
    ) -> None:
        if not all(isinstance(p, Real) and 0 <= p <= 100 for p in percentiles):
            raise CaseError("Give each as a number from 0 to 100, like 95.", "percentiles")
        sweep = document.spec.sweep or Sweep({}, Settings())
        asked = ([results] if isinstance(results, str) else list(results)) or sweep.settings.columns
        self._warnings: list[Sentence] = []
        with document.locating():
            samples = self._uncertainty(without_sweep(document), sweep, asked, workers, scheduler)
            if sobol and samples is None:
                fix = "Give some a distribution under `sweep`, as 'train.U: {sigma: 15 %}'."
                raise CaseError(f"Sobol indices need uncertain inputs. {fix}")
            self._solution = simulate(document)
            self._findings = self._at_the_answer(asked, sorted(set(percentiles)))
            self._counts = {}
            if samples is not None:
                names = [finding.name for finding in self._findings]
                shares = samples.indices(names) if sobol else {}
                spread: dict[str, Vector] = samples.spread(names)
                self._findings = [
                    replace(f, samples=spread[f.name], shares=shares.get(f.name))
                    for f in self._findings
                ]
                self._counts = dict(samples.counts)
                self._warnings += samples.warnings
        self._warnings += self._solution.warnings

    def _uncertainty(
        self,
        document: Document,
        sweep: Sweep,
        asked: list[str],
        workers: int | None,
        scheduler: str | None,
    ) -> "Uncertainty | None":
        settings = sweep.settings.model_copy(update={"samples": sweep.settings.samples or SAMPLES})
        axes = Axes(document, Sweep(sweep.varied, settings))
        if not axes.uncertain:
            return None
        from evapflow.sweeps.uncertainty import Uncertainty

        if held := [key for key in axes.varied if not axes.is_drawn(key)]:
            kept = ", ".join(held)
            self._warnings.append(f"Only distributions are drawn. The case's own {kept} is kept.")
        return Uncertainty(
            Simulating(document, asked), axes.uncertain, settings, workers, scheduler
        )

    def _at_the_answer(self, asked: list[str], percentiles: list[float]) -> list[Finding]:
        flowsheet = self._solution.simulator.flowsheet
        figures = {n: f for n, f in result_figures(flowsheet, []).items() if n in USUAL}
        if asked:
            figures = {n: f for key in asked for n, f in named_results(flowsheet, key).items()}
        findings = []
        for name, ranked in derivatives(self._solution, figures).items():
            kind, value = figures[name].kind, self._solution.value(figures[name].expr)
            if math.isfinite(value) and any(math.isnan(entry.derivative) for entry in ranked):
                self._warnings.append(f"Some derivatives of {name} do not exist at this answer.")
            if asked or sum(entry.derivative != 0 for entry in ranked) > 1:
                findings.append(Finding(name, kind, kind.result(value), ranked, percentiles))
        return findings

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._warnings))

    def to_dict(self) -> dict[str, Any]:
        told = {"status": "solved", "format": FORMAT, "name": self._title}
        told["results"] = {finding.name: _entry(finding) for finding in self._findings}
        samples = {"samples": dict(self._counts)} if self._counts else {}
        return told | samples | {"warnings": self.warnings}

    @property
    def _title(self) -> str:
        return self._solution.simulator.flowsheet.name

    def _report(self, system: UnitSystem) -> Report:
        answer = [finding.sentence(system) for finding in self._findings]
        exhibits = [exhibit for finding in self._findings for exhibit in finding.exhibits(system)]
        spec = self._solution.simulator.flowsheet.spec
        return Report(self._title, answer, self._warnings, exhibits, spec=spec)


def _entry(finding: Finding) -> dict[str, Any]:
    entry: dict[str, Any] = {"value": _number(finding.value)}
    entry["inputs"] = [
        {"key": s.key, "unit": s.kind.result_unit}
        | {name: _number(getattr(s, name)) for name in ("value", "derivative", "elasticity")}
        for s in finding.derivatives
    ]
    if len(finding.samples):
        entry |= {"mean": float(np.mean(finding.samples)), "sigma": float(np.std(finding.samples))}
        entry["percentiles"] = {f"{p:g}": value for p, value in finding.at_percentiles.items()}
    if finding.shares is not None:
        entry["sobol"] = [dict(share) for share in finding.shares]
    return entry


def _number(value: float) -> float | None:
    return value if math.isfinite(value) else None
