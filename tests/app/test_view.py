"""What the page is told of a text, without a browser."""

import re

import pytest

import evapflow
from evapflow.app import plants, requests, study
from evapflow.app.actions import Actions
from evapflow.app.folder import Folder
from evapflow.app.jobs import FOUND, Jobs
from evapflow.app.source import Source
from evapflow.progress import listening
from tests.app.served import PLANT
from tests.support import EXAMPLES


class Page:
    def __init__(self, root):
        self.folder = Folder(root)
        self.jobs = Jobs(self.folder)
        self.actions = Actions(self.folder, self.jobs, None)

    def view(self, text, **more):
        return self.actions.view(requests.Viewing(path="a.yaml", text=text, **more))

    def edit(self, text, **edit):
        return self.actions.edit(requests.Editing(path="a.yaml", text=text, edit=edit))

    def set(self, text, values):
        return self.edit(text, kind="set", values=values)

    def case(self, text):
        (file := self.folder.root / "run.yaml").write_text(text, encoding="utf-8")
        return evapflow.load(file)

    def run(self, text):
        return self.case(text).simulate()


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    return Page(tmp_path_factory.mktemp("view"))


@pytest.mark.parametrize(
    ("values", "is_rebuilt"),
    [
        ({"feed.flow": "90000 lb/h", "train.U.2": "1 kW/m2/K", "liquor.purity": "90 %"}, False),
        ({"product.solids": "82 %"}, False),  # it draws warnings
        ({"feed.flow": "60 m3/h"}, True),
        ({"train.last_effect.pressure": "22 inHg"}, True),  # it may be a vacuum, and draws a note
    ],
)
def test_a_compiled_plant_answers_as_run_does(page, monkeypatch, values, is_rebuilt):
    cache, path, builds = plants.Plants(), page.folder.path("a.yaml"), []
    cache.answer(Source(path, PLANT))
    build = plants.compile_case
    monkeypatch.setattr(plants, "compile_case", lambda case: builds.append(case) or build(case))
    solution = cache.answer(Source(path, text := page.set(PLANT, values))).solution
    expected = page.run(text)
    assert bool(builds) == is_rebuilt
    assert solution.summary() == pytest.approx(expected.summary, rel=1e-9)
    assert list(map(str, solution.warnings)) == expected.warnings


def test_an_edited_data_file_is_read_again(page):
    text, steam = PLANT.replace("purity: 100 %", "bpe: {file: bpe.csv}"), []
    for most in (5, 15):
        (page.folder.root / "bpe.csv").write_text(f"solids (%),bpe (K)\n0,0\n70,{most}\n")
        steam.append(page.view(text)["plant"]["tiles"][0]["number"])
    assert steam[0] != steam[1] == f"{page.run(text).value('steam', 't/h'):.4g}"


def test_a_kept_layout_shows_the_labels_of_a_new_one(page, tmp_path):
    known = page.view(PLANT)["plant"]["diagram"]["id"]
    text = page.set(PLANT, {"feed.flow": "75 t/h", "steam.temperature": "131 degC"})
    kept = page.view(text, diagram=known)["plant"]["diagram"]
    fresh = Page(tmp_path).view(text)["plant"]["diagram"]["svg"]
    live = "".join(re.findall(r'<g class="live">(.*?)</g>', fresh))
    assert kept["svg"] == "" and "75.00 t/h" in live
    assert [label for label, _ in kept["labels"]] == re.findall(r">([^<]+)</text>", live)


@pytest.mark.parametrize(
    "edit",
    [
        {"kind": "effects", "effect": 1},
        {"kind": "bleed", "effect": 2},
        {"kind": "preheater", "effect": 2},
        {"kind": "recompression", "machine": "thermocompressor"},
        {"kind": "recompression", "machine": "compressor"},
    ],
    ids=lambda edit: edit.get("machine", edit["kind"]),
)
def test_a_change_of_structure_leaves_a_plant_that_solves(page, edit):
    extras = {
        "train.liquor_path": "[1, 2]",
        "train.product_flash": "[2]",
        "feed.temperature": "40 C",
    }
    extras |= {"train.preheaters": "{effects: [1], approach: [9 K]}", "train.bleeds.2": "1 t/h"}
    extras |= {"train.bleeds.2": None} if edit["kind"] == "bleed" else {}
    base = page.set(PLANT, {} if "machine" in edit else extras)
    view = page.view(text := page.edit(base, **edit))
    assert view["status"] == "solved" and text != base and text.count("#") == PLANT.count("#")


def test_a_compressor_that_is_tried_and_removed_leaves_the_text_as_it_was(page):
    text = page.set(PLANT, {"steam.temperature": None, "steam.pressure": "10 psig"})
    tried = page.edit(text, kind="recompression", machine="compressor")
    assert tried != text == page.edit(tried, kind="recompression", machine="none")


def test_a_study_s_design_is_put_among_later_edits(page):
    studied = PLANT + "optimize: {minimize: steam, vary: {train.effects: [2, 3]}}\n"
    job = page.jobs.new()
    page.case(studied).optimize(workers=1).save(job.place / FOUND)
    later = studied.replace("60 t/h", "40 t/h").replace(
        "train:\n", "train:\n  line_loss: 1 K  # mine\n"
    )
    text = page.edit(later, kind="adopt", job=job.id, studied=studied)
    assert all(part in text for part in ("effects: 3", "40 t/h", "1 K  # mine", "optimize:"))
    assert len(page.run(text).to_dict()["effects"]) == 3


def test_uploads_are_offered_again_after_a_restart(page):
    place = page.folder.upload("lab.csv", b"T\n70\n")
    assert place in Page(page.folder.root).actions.tables()


def test_a_figure_is_given_in_exchange_for_another(page):
    rows = page.view(PLANT, selected="unit:body_1")["plant"]["selected"]["groups"][1]["rows"]
    area = next(row for row in rows if row["name"] == "calandria_1.area")
    text = page.set(PLANT, {area["key"]: area["text"]})
    assert page.view(text)["count"] == {"given": 10, "needed": 9}
    view = page.view(page.set(text, {"feed.flow": "free"}), former={"feed.flow": "60 t/h"})
    assert view["count"] == {"given": 9, "needed": 9}
    flow = next(field for field in view["form"] if field["key"] == "feed.flow")
    assert (flow["amount"]["number"], flow["amount"]["unit"]) == ("60.00", "t/h")


def test_the_remedy_for_a_period_changes_that_periods_value(page):
    periods = "periods:\n  crop: {hours: 3000 h}\n  off: {hours: 900 h, steam.temperature: 50 C}\n"
    remedy = page.view(PLANT + periods)["remedies"][0]
    assert list(remedy["values"]) == ["periods.off.steam.temperature"]
    view = page.view(page.set(PLANT + periods, remedy["values"]))
    assert view["status"] == "solved" and "shown as it runs in" in view["plant"]["notes"][-1]


def test_a_plant_of_units_and_streams_has_fields_but_no_train(page):
    view = page.view((EXAMPLES / "heat-pump.yaml").read_text(encoding="utf-8"))
    sliders = [field["key"] for field in view["form"] if "slider" in field]
    assert "units.heat_pump.efficiency" in sliders and view["structure"] is None
    assert 'data-part="unit:heat_pump"' in view["plant"]["diagram"]["svg"]


@pytest.mark.parametrize("kind", ["sweep", "sensitivity"])
def test_a_study_tells_its_progress_and_writes_its_reports(page, tmp_path, kind):
    text, told, counts = PLANT + "sweep: {feed.flow: [50 t/h, 70 t/h]}\n", {}, []
    with listening(lambda *count: counts.append(count)):
        asked = requests.Study(path="a.yaml", text=text, kind=kind, results=["steam"])
        study.run(asked, page.folder, tmp_path, told.update)
    assert told["status"] == "done" and {"report.svg", "report.xlsx"} < set(told["files"])
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert counts[-1:] == [("Solving", 2, 2)] * (kind == "sweep")
