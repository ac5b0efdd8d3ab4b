"""What the page may ask for. Each action takes one of `requests`, and returns plain data."""

from evapflow.app import requests
from evapflow.app.drafts import drafts_in, keep_draft
from evapflow.app.edits import adopted, with_added, with_set
from evapflow.app.folder import CASES, TABLES, Folder
from evapflow.app.jobs import FOUND, Jobs
from evapflow.app.questions import first_case
from evapflow.app.schema import addable_keys
from evapflow.app.source import Source
from evapflow.app.structure import restructured
from evapflow.app.view import Views
from evapflow.case import Case
from evapflow.properties.liquors import ALSO_CALLED, LIQUORS
from evapflow.readers.examples import data_files_of, example_named, example_titles
from evapflow.readers.plain import Json
from evapflow.readers.tables import read_table
from evapflow.readers.text_files import confined_to
from evapflow.spec.document import Document


class Actions:
    """`case` is the file that the app was started with."""

    def __init__(self, folder: Folder, jobs: Jobs, case: str | None) -> None:
        self._folder, self._jobs, self._case = folder, jobs, case
        self._views, self._examples = Views(), example_titles()

    def start(self) -> Json:
        """All that a tab can start from."""
        usual = {name: words for words, name in reversed(ALSO_CALLED.items())}
        return {
            "case": self._case,
            "folder": str(self._folder.root),
            "cases": self._folder.listing(CASES),
            "drafts": drafts_in(self._folder),
            "examples": self._examples,
            "liquors": {name: usual.get(name, "") for name in LIQUORS},
        }

    def open(self, asked: requests.Named) -> Json:
        text, version = self._folder.open(asked.name)
        return {"path": asked.name, "text": text, "version": version}

    def example(self, asked: requests.Named) -> Json:
        """Its plant data come as uploads do."""
        with confined_to((path := example_named(asked.name)).parent):
            files = data_files_of(path)
        data = [self._folder.upload(file.name, file.read_bytes()) for file in files]
        return {"path": path.name, "text": path.read_text(encoding="utf-8"), "data": data}

    def design(self, asked: requests.Answers) -> Json:
        return {"path": "plant.yaml", "text": first_case(asked)}

    def save(self, asked: requests.Saving) -> str:
        return self._folder.save(asked.path, asked.text, asked.version)

    def draft(self, asked: requests.Draft) -> None:
        keep_draft(self._folder, asked.id, asked.draft)

    def view(self, asked: requests.Viewing) -> Json:
        return self._views.view(self._source(asked), asked)

    def edit(self, asked: requests.Editing) -> str:
        """The text after a change."""
        source, edit = self._source(asked), asked.edit
        document = source.document
        if isinstance(edit, requests.Adopt):
            found = Document.read(self._jobs[edit.job].place / FOUND)
            studied = Source(source.path, edit.studied).document
            return source.saying(adopted(document, studied, found)).text
        if isinstance(edit, requests.SetValues):
            changed = with_set(document, edit)
        elif isinstance(edit, requests.AddEntry):
            changed = with_added(document, edit)
        else:
            last = self._views.plants.settled(Source(source.path, asked.good or asked.text))
            changed = restructured(document, edit, last)
        return source.saying(dict(changed.data)).text

    def keys(self) -> list[Json]:
        return addable_keys()

    def names(self, asked: requests.Viewing) -> list[Json]:
        return self._views.names(self._source(asked), asked)

    def tables(self) -> list[str]:
        return self._folder.uploads() + self._folder.listing(TABLES)

    def columns(self, asked: requests.Named) -> list[Json]:
        table = read_table(self._folder.path(asked.name))
        pairs = zip(table.names, table.units, strict=True)
        return [{"name": name, "unit": unit} for name, unit in pairs if name]

    def report(self, asked: requests.Reporting) -> str:
        """Write it as `evapflow run --report` does, and say where it is served."""
        result, name = Case(self._source(asked).document).simulate(), f"report.{asked.suffix}"
        result.report((job := self._jobs.new()).place / name, asked.units)
        job.state["files"] = [name]
        return f"reports/{job.id}/{name}"

    def study(self, asked: requests.Study) -> Json:
        for name in (asked.path, *asked.data):
            self._folder.path(name)
        return dict(self._jobs.start(asked).state)

    def job(self, asked: requests.Named) -> Json:
        return dict(self._jobs[asked.name].state)

    def cancel(self, asked: requests.Named) -> None:
        self._jobs[asked.name].cancel()

    def _source(self, asked: requests.Case) -> Source:
        return Source(self._folder.path(asked.path), asked.text)


ACTIONS = [name for name in vars(Actions) if not name.startswith("_")]
