"""All that the page shows of a text. It depends on the request alone, never on earlier ones."""

from dataclasses import replace

from evapflow.app.diagram import Diagrams
from evapflow.app.figures import Figures
from evapflow.app.form import form
from evapflow.app.plants import Answer, Plants
from evapflow.app.requests import Viewing
from evapflow.app.source import Source
from evapflow.app.structure import structure_of
from evapflow.errors import MOST_LISTED, InputProblem, SolveError
from evapflow.quantities.kinds import UnitSystem
from evapflow.quantities.messages import render
from evapflow.readers import keys
from evapflow.readers.plain import Json
from evapflow.spec.case_units import case_units
from evapflow.spec.document import Document

MEANS = "The figures at the top are means over the year."


class Views:
    def __init__(self) -> None:
        self.plants, self._diagrams = Plants(), Diagrams()

    def view(self, source: Source, asked: Viewing) -> Json:
        """Where the text has no answer, the figures are those of the last that had one."""
        answer = self.plants.answer(source, asked.afresh)
        shown = self.shown(source, asked.good, answer)
        system = _system(shown.document or answer.document, asked)
        view: Json = _verdict(answer, source, system) | {"count": _count(answer)}
        if answer.document:
            view["form"] = form(answer.document, [answer, shown])
            view["structure"] = structure_of(answer.document)
        if figures := self.figures(source, asked, shown, system):
            for field in view.get("form", ()):
                field["amount"] = figures.found(field["key"]) if field.get("found") else None
            view["plant"] = {
                "name": figures.report.title,
                "notes": [*[MEANS] * bool(figures.report.year), *figures.report.answer],
                "warnings": figures.report.all_warnings(system),
                "tiles": figures.tiles(),
                "parts": figures.parts(),
                "selected": figures.of_part(asked.selected),
                "diagram": self._diagrams.of(figures.network, asked.diagram),
            }
        return view

    def names(self, source: Source, asked: Viewing) -> list[Json]:
        shown = self.shown(source, asked.good, self.plants.answer(source))
        figures = self.figures(source, asked, shown, _system(shown.document, asked))
        return list(figures.names()) if figures else []

    def shown(self, source: Source, good: str | None, answer: Answer) -> Answer:
        if answer.solution or good is None:
            return answer
        return self.plants.settled(replace(source, text=good))

    def figures(
        self, source: Source, asked: Viewing, shown: Answer, system: UnitSystem
    ) -> Figures | None:
        if not (shown.document and shown.solution):
            return None
        pinned = self.plants.settled(replace(source, text=asked.pin)) if asked.pin else Answer()
        return Figures(shown.document, shown.solution, system, pinned.solution)


def _system(document: Document | None, asked: Viewing) -> UnitSystem:
    """A value that is no longer given still shows the unit that is wanted for it."""
    if asked.units != "case":
        return asked.units
    data = document.data if document else {}
    gone = (key for key in asked.former if not _is_a_number(keys.get(data, key)))
    return case_units({**data, **{key: asked.former[key] for key in gone}})


def _is_a_number(raw: object) -> bool:
    return any(map(str.isdigit, str(raw)))


def _verdict(answer: Answer, source: Source, system: UnitSystem) -> Json:
    error = answer.error
    verdict: Json = {"status": "solved", "final": answer.is_final, "problems": [], "remedies": []}
    if isinstance(error, SolveError):
        remedies = [{"text": one.text, "values": one.values} for one in error.remedies]
        cause = render(error.cause, system)
        return verdict | {"status": error.status, "cause": cause, "remedies": remedies}
    if error:
        problems = [_problem(problem, source) for problem in error.problems[:MOST_LISTED]]
        return verdict | {"status": "invalid", "problems": problems}
    return verdict


def _problem(problem: InputProblem, source: Source) -> Json:
    file, _, line = problem.place.rpartition(":")
    is_in_text = file == str(source.path) and line.isdecimal()
    place = "" if problem.place.startswith(str(source.path)) else problem.place  # in a data file
    return {
        "line": int(line) if is_in_text else None,
        "id": keys.fold(problem.key),
        "key": problem.key,
        "message": str(replace(problem, key="", place=place)).replace(str(source.path), "The text"),
    }


def _count(answer: Answer) -> Json | None:
    """The numbers that the text gives the model, and how many would make its equations square."""
    if not (answer.simulator and answer.document):
        return None
    system, data = answer.simulator.system, answer.document.data
    given = sum(keys.get(data, key) is not None for key in answer.simulator.positions)
    return {"given": given, "needed": given - len(system.equations) + len(system.unknowns)}
