"""The page in Chromium, used as an engineer would use it."""

import json
import re

import psutil
import pytest

import evapflow
from tests.app.served import PLANT, serving
from tests.support import command

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture(scope="module")
def context(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    expect.set_options(timeout=30_000)
    yield context
    context.close()


@pytest.fixture
def new_tab(context):
    """Opens an address. No tab may meet an error, or ask for anything from elsewhere."""
    tabs, faults = [], []

    def open_tab(address):
        tabs.append(tab := context.new_page())
        tab.on("pageerror", faults.append)
        tab.on("request", lambda sent: sent.url.startswith(address) or faults.append(sent.url))
        tab.goto(address)
        return tab

    yield open_tab
    for tab in tabs:
        tab.close()
    assert not faults


def settle(tab):
    tab.wait_for_selector("#work[aria-busy=false]")


def press(tab, name, role="button"):
    tab.get_by_role(role, name=name, exact=True).click()


def field(tab, key):
    return tab.get_by_label(key, exact=True).locator("visible=true")


def enter(tab, key, text):
    field(tab, key).fill(text)
    field(tab, key).press("Enter")
    settle(tab)


def choose(tab, label, value):
    field(tab, label).select_option(value)
    settle(tab)


def open_case(app, new_tab, name, text=None):
    if text:
        (app.folder / name).write_text(text, encoding="utf-8")
    press(tab := new_tab(app.address), name)
    settle(tab)
    return tab


def tiles(tab):
    script = "(tiles) => tiles.map((tile) => [tile.name, tile.querySelector('b').textContent])"
    return dict(tab.locator("#tiles button").evaluate_all(script))


def drawn(tab):
    return tab.locator("#diagram text").all_text_contents()


def assert_agrees_with_run(file, shown, labels):
    """To the last digit that the page shows. Its flows are in t/h."""
    result = json.loads(command("run", file, "--json").stdout)
    summary = result["summary"]
    expected = {name: 3.6 * summary[f"{name}_kg_s"] for name in ("steam", "evaporation", "product")}
    expected |= {"economy": summary["economy"], "product_solids": 100 * summary["product_solids"]}
    expected["total_area"] = summary["total_area_m2"]
    assert len(expected.keys() & shown.keys()) >= 5
    for name in expected.keys() & shown.keys():
        assert shown[name] == f"{expected[name]:.{len(shown[name].partition('.')[2])}f}"
    for effect in result["effects"]:
        assert f"{effect['temperature_C']:.1f} °C" in labels
    return result


def test_a_plant_is_designed_changed_mended_optimized_saved_and_reopened(app, new_tab):
    tab = new_tab(app.address)
    tab.get_by_label("How much feed?").fill("40 t/h")
    tab.get_by_label("How many effects?").fill("2")
    press(tab, "Design it")
    expect(tab.locator("#count")).to_have_text("7 given, 7 needed")

    press(tab, "Pin this result")
    for _ in range(3):  # faster than the server answers
        field(tab, "feed.flow slider").press("PageUp")
    settle(tab)
    assert tiles(tab)["feed"] == "52.00" and "52.00 t/h" in drawn(tab)
    expect(tab.locator("#tiles [name=steam]")).to_contain_text("+30.0 %")
    tab.keyboard.press("Control+z")
    expect(field(tab, "feed.flow")).to_have_value("40 t/h")
    tab.keyboard.press("Control+y")
    expect(field(tab, "feed.flow")).to_have_value("52 t/h")

    press(tab, "train.area is given", "switch")
    press(tab, "Find feed.flow")
    expect(tab.get_by_role("alert")).to_be_hidden()
    assert "52.00 t/h" in drawn(tab)
    for _ in range(2):
        press(tab, "Undo")

    press(tab, "Structure", "tab")
    press(tab, "Add an effect")
    expect(tab.locator("#diagram")).to_contain_text("Effect 3")
    press(tab, "Values", "tab")
    good = drawn(tab)
    enter(tab, "steam.pressure", "14 kPa")
    expect(tab.get_by_role("alert")).to_contain_text("This plant cannot work")
    assert drawn(tab) == good
    expect(tab.locator("#diagram svg")).to_have_css("filter", "grayscale(1)")
    tab.get_by_role("button", name="Raise steam.pressure to").click()
    expect(tab.get_by_role("alert")).to_be_hidden()

    press(tab, "Optimize", "tab")
    choose(tab, "Add a value to vary…", "train.effects")
    press(tab, "Run the optimization")
    expect(tab.locator("#notice")).to_contain_text("Choose a goal first.")
    choose(tab, "Goal", "steam")
    enter(tab, "optimize.vary.train.effects.min", "3")
    enter(tab, "optimize.vary.train.effects.max", "4")
    press(tab, "Run the optimization")
    expect(tab.frame_locator("iframe").locator("main")).to_contain_text("with train.effects 4")
    press(tab, "Use this design")
    expect(tab.locator("#diagram")).to_contain_text("Effect 4")
    enter(tab, "product.solids", "63")  # so that the numbers are those of a compiled plant
    shown, labels = tiles(tab), drawn(tab)

    tab.keyboard.press("Control+s")
    tab.get_by_label("File name").fill("designed")
    tab.keyboard.press("Enter")
    expect(tab.locator("#saved")).to_have_text("Saved")
    result = assert_agrees_with_run(app.folder / "designed.yaml", shown, labels)
    assert len(result["effects"]) == 4 and shown["product_solids"] == "63.00"
    assert tab.locator("#remarks .warning").all_text_contents() == result["warnings"]
    assert tiles(open_case(app, new_tab, "designed.yaml")) == shown


def test_an_upload_is_fitted_and_its_values_are_saved_among_the_comments(app, new_tab):
    tab = open_case(app, new_tab, "rated.yaml", PLANT)
    press(tab, "Fit", "tab")
    press(tab, "Give the present areas, and find the product's solids")
    press(tab, "Save")
    expect(tab.locator("#saved")).to_have_text("Saved")
    fouled = evapflow.load(app.folder / "rated.yaml").with_values({"train.U.2": "1500 W/m2/K"})
    result = fouled.simulate()
    columns = {"F": ("steam.flow", "t/h"), "T": ("effects.1.temperature", "degC")}
    row = ",".join(str(result.value(*figure)) for figure in columns.values())
    readings = f"F (t/h),T (degC)\n{row}\n".encode()

    file = {"name": "shift.csv", "mimeType": "text/csv", "buffer": readings}
    tab.get_by_label("Readings").set_input_files(file)
    for column, (figure, _) in columns.items():
        choose(tab, f"{column} measures…", figure)
    press(tab, "Run the fit")
    expect(tab.frame_locator("iframe").locator("main")).to_contain_text("Read shift.csv")
    press(tab, "Use the fitted values")
    expect(field(tab, "train.U.2")).to_have_value(re.compile(r"(1500|1499\.9+)[.\d]* W/m2/K"))
    settle(tab)
    shown, labels = tiles(tab), drawn(tab)
    press(tab, "Save")
    expect(tab.locator("#saved")).to_have_text("Saved")
    saved = (app.folder / "rated.yaml").read_text(encoding="utf-8")
    assert re.findall("#.*", saved) == re.findall("#.*", PLANT)
    assert_agrees_with_run(app.folder / "rated.yaml", shown, labels)


def test_a_study_leaves_the_sliders_alive_and_cancel_ends_its_process(app, new_tab):
    def studies():
        children = psutil.Process().children()
        return [
            c for c in children if c.status() != "zombie" and "evapflow.app.study" in c.cmdline()
        ]

    tab = open_case(app, new_tab, "swept.yaml", PLANT)
    press(tab, "Sweep", "tab")
    choose(tab, "Add a value to vary…", "feed.flow")
    enter(tab, "sweep.feed.flow.points", "5000000")
    press(tab, "Run the sweep")
    expect(tab.get_by_role("progressbar")).to_be_visible()
    press(tab, "Plant", "tab")
    field(tab, "feed.flow slider").press("ArrowRight")
    expect(tab.locator("#tiles [name=feed]")).to_contain_text("61.00")
    press(tab, "Sweep", "tab")
    running = studies()
    press(tab, "Cancel")
    expect(tab.locator("#results")).to_contain_text("Cancelled.")
    assert running and not psutil.wait_procs(running, timeout=30)[1]


def test_the_text_and_the_form_follow_each_other_and_names_stay_text(app, new_tab):
    name = "<img src=x onerror=alert(1)>"
    text = PLANT.replace("Juice", name) + f"  consumers:\n    {name}: {{from: 1, flow: 1 t/h}}\n"
    tab = open_case(app, new_tab, "named.yaml", text)
    expect(tab.locator("#name")).to_have_text(name)
    expect(tab.locator("#diagram")).to_contain_text("<img src=x")

    tab.locator("#diagram [tabindex='0']").focus()
    while tab.locator(":focus").get_attribute("data-part") != "unit:body_2":
        before = tab.locator(":focus").get_attribute("data-part")
        tab.keyboard.press("ArrowRight")
        assert tab.locator(":focus").get_attribute("data-part") != before
    tab.keyboard.press("Enter")
    enter(tab, "train.U.2", "1.7 kW/m2/K")
    press(tab, "Case text")
    text = text.replace("1900 W/m2/K", "1.7 kW/m2/K")
    expect(tab.locator("#text")).to_have_value(text)
    tab.locator("#text").fill(text.replace("1.7 kW/m2/K", "1.7 kg"))
    expect(tab.locator("#lines .wrong")).to_have_text("9")
    expect(field(tab, "train.U.2")).to_have_value("1.7 kg")
    press(tab, "Undo")

    press(tab, "Report", "tab")
    expect(tab.frame_locator("iframe").locator("h1")).to_have_text(name)
    with tab.expect_download() as download:
        press(tab, "Picture")
    assert "Effect 2" in download.value.path().read_text(encoding="utf-8")
    assert not tab.locator("img").count() and not tab.frame_locator("iframe").locator("img").count()


def test_edits_outlive_a_reload_and_a_restart_and_two_tabs_stay_apart(tmp_path, new_tab):
    (file := tmp_path / "north.yaml").write_text(PLANT)
    with serving(tmp_path, file.name) as app:
        first = new_tab(app.address)
        with first.expect_response(
            lambda reply: (
                "70 t/h" in (reply.request.post_data or "") and reply.url.endswith("draft")
            )
        ):
            enter(first, "feed.flow", "70")
        enter(second := new_tab(app.address), "feed.solids", "16")
        first.reload()
        expect(field(first, "feed.flow")).to_have_value("70 t/h")
        expect(field(first, "feed.solids")).to_have_value("15 %")
        expect(field(second, "feed.flow")).to_have_value("60 t/h")
        with second.expect_response(
            lambda reply: '"draft":null' in (reply.request.post_data or "")
        ):
            press(second, "Save")
        settle(second)
    with serving(tmp_path, file.name, app.parts.port) as app:  # with the first tab still open
        expect(field(third := new_tab(app.address), "feed.flow")).to_have_value("70 t/h")
        press(third, "Save")
        expect(third.get_by_role("dialog")).to_contain_text("has been changed outside")
        assert file.read_text() == PLANT.replace("15 %", "16 %")
