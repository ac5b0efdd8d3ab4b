"""The generated pages, whole."""

from pathlib import Path

from evapflow.spec.meanings import FILE
from tools.reference import case_keys, commands, results, samples, units
from tools.reference.meanings import Meanings

FOLDER = Path(__file__).resolve().parents[2] / "docs" / "reference"
NOTICE = "<!-- Made by `python -m tools.reference`. Edit evapflow/spec/meanings.toml instead. -->"


def make_pages() -> dict[Path, str]:
    meanings = Meanings(FILE.read_text(encoding="utf-8"))
    plants = [case.build() for case in samples.cases()]
    solved = [plant.solve().to_dict() for plant in plants]
    parts = {
        "commands.md": commands.page(meanings),
        "case-file.md": case_keys.page(meanings),
        "units.md": units.page(meanings, [plant.model for plant in plants]),
        "results.md": results.page(meanings, solved, samples.printed()),
    }
    pages = {
        FOLDER / name: "\n\n".join(filter(None, [NOTICE, *page])) + "\n"
        for name, page in parts.items()
    }
    meanings.check_all_used()
    return pages
