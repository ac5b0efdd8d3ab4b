"""Pages as Chromium draws them, in fonts that come with matplotlib and so are on every machine."""

from base64 import b64encode
from datetime import datetime, timedelta
from math import nan
from pathlib import Path

import matplotlib
import pytest

import evapflow
from evapflow.report.content import Bars, HeatMap, Lines, Report, Series, Sheet
from evapflow.report.write import write_report
from tests.report import plants

# Text in a picture that overlaps other text or its edge, and whatever is wider than its place.
FAULTS = """() => {
  const faults = [], box = (element) => element.getBoundingClientRect();
  const across = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = (a, b) => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  for (const svg of document.querySelectorAll("svg")) {
    const edge = box(svg);
    const texts = [...svg.querySelectorAll("text")].map((t) => [t.textContent, box(t)]);
    texts.forEach(([text, a], n) => {
      if (across(a, edge) < a.width - 1 || down(a, edge) < a.height - 1)
        faults.push(`cut off: ${text}`);
      for (const [other, b] of texts.slice(0, n))  // a line's box is taller than its letters
        if (across(a, b) > 0.5 && down(a, b) > 0.2 * Math.min(a.height, b.height))
          faults.push(`${text} over ${other}`);
    });
  }
  for (const part of document.querySelectorAll("html, .table, dl"))
    if (part.scrollWidth > part.clientWidth + 1)
      faults.push(`too wide: ${part.textContent.slice(0, 40)}`);
  return faults;
}"""
# Sets all text in one font, given as base64 for each weight.
SET_FONT = """async ([name, files]) => {
  for (const [weight, file] of Object.entries(files)) {
    const bytes = Uint8Array.from(atob(file), (character) => character.charCodeAt(0));
    document.fonts.add(await new FontFace(name, bytes, { weight }).load());
  }
  for (const part of document.querySelectorAll("*"))
    part.style.setProperty("font-family", name, "important");
}"""
# Each text in a picture, with its width as drawn over its natural width.
STRETCH = """(texts) => texts.map((text) => {
  const drawn = text.getBBox().width;
  text.removeAttribute("textLength");
  return [text.textContent, drawn / text.getBBox().width];
})"""
FONTS = {  # the regular and the bold
    "plain": ("DejaVuSans", "DejaVuSans-Bold"),
    "typewriter": ("DejaVuSansMono", "DejaVuSansMono-Bold"),
    "wide": ("DejaVuSerif-Bold", "DejaVuSerif-Bold"),
}
DAYS = [datetime(2024, 3, 1) + timedelta(hours=6 * n) for n in range(200)]
FALLING = [nan if n % 50 == 7 else 2500.0 - 4 * n for n in range(200)]
LONG = "units.the_second_condensate_exchanger_of_the_north_line.approach"
CHARTS = [
    Lines("Time", "Time", "U", [Series("a", DAYS, FALLING, FALLING, [u + 90 for u in FALLING])]),
    Lines("Many", "Effects", "USD", [Series(f"{n} K", [1, 2], [1e6 * n, 9e7]) for n in range(40)]),
    Lines("Named", "Path", "kg/s", [Series(LONG + n, ["forward", [2, 1]], [1, 2]) for n in "ab"]),
    Lines("No answer", "x", "y", [Series("a", [1.0, 2.0], [nan, nan])]),
    HeatMap("Small", "x", "y", "m²", ["forward", "backward"], [1, 2], [[1e3, nan], [2e3, 9e5]]),
    HeatMap("Large", "x", "y", "kg/s", range(90), range(70), [[*range(90)]] * 70),
    HeatMap("No answer", "x", "y", "z", [1, 2], [1], [[nan, nan]]),
    Bars("Tornado", "USD", [LONG, "feed.flow", "none"], [-1.2e7, 9e6, nan]),
    Bars("Losses", "USD", [LONG, "feed.flow"], [-1.2e7, -9e6]),
    Bars("Gains", "USD", [LONG, "feed.flow"], [1.2e7, 9e6]),
    Sheet("Wide", [f"Column number {n} (kg/s)" for n in range(40)], [[1234.5] * 40]),
]


def set_font(tab, name):
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    regular, bold = (b64encode((folder / f"{f}.ttf").read_bytes()).decode() for f in FONTS[name])
    tab.evaluate(SET_FONT, [name, {"normal": regular, "bold": bold}])


@pytest.fixture(scope="module")
def faults_of(browser):
    """Opens a file, and lists what is wrong with it on screen and on paper, in each font."""
    tab, events = browser.new_page(), []
    tab.on("console", lambda message: events.append(f"console: {message.text}"))
    tab.on("pageerror", lambda error: events.append(f"error: {error}"))
    tab.on("request", lambda request: events.append(request.url))

    def faults(path):
        events.clear()
        tab.goto(path.as_uri())
        assert tab.locator("svg text").count()
        found = []
        for font in FONTS:
            set_font(tab, font)
            for media, width in (("screen", 1280), ("print", 965)):  # US Letter on its side
                tab.set_viewport_size({"width": width, "height": 800})
                tab.emulate_media(media=media)
                found += [f"{font}: {fault}" for fault in tab.evaluate(FAULTS)]
        return found + [e for e in events if e != path.as_uri() and not e.startswith("data:")]

    return faults


@pytest.mark.parametrize("name", ["single", "mixed", "fourteen", "salt", *plants.FILES])
def test_a_plants_page_draws_cleanly(name, faults_of, tmp_path):
    plants.result(name).report(tmp_path / "plant.html")
    assert faults_of(tmp_path / "plant.html") == []


def test_awkward_charts_draw_cleanly(faults_of, tmp_path):
    write_report(Report("Study", tables_and_charts=CHARTS), tmp_path / "study.html")
    assert faults_of(tmp_path / "study.html") == []


@pytest.mark.parametrize("suffix", [".html", ".svg"])
def test_markup_in_a_case_does_nothing(suffix, faults_of, tmp_path):
    plants.marked_up().report(path := tmp_path / f"plant{suffix}")
    assert faults_of(path) == []


def test_the_checks_see_what_they_look_for(faults_of, tmp_path):
    (tmp_path / "bad.html").write_text(
        '<svg><text x="9" y="20">one</text><text x="12" y="24">two</text><text>high</text></svg>'
        '<svg><text y="20">iiiiiiiiii</text><text x="75" y="20">next</text></svg>'
        '<script>console.error("oops")</script><img src="absent.png">'
    )
    expected = {
        "plain: two over one",
        "plain: cut off: high",
        "typewriter: next over iiiiiiiiii",
        "console: oops",
        (tmp_path / "absent.png").as_uri(),
    }
    found = set(faults_of(tmp_path / "bad.html"))
    assert expected <= found and "plain: next over iiiiiiiiii" not in found


def test_fitted_text_keeps_its_proportions(browser, tmp_path):
    """The Cyrillic and Greek names would show a width that is right for ASCII alone."""
    tanks = {name: {"type": "flash_tank", "pressure": "5 kPa"} for name in ("бак", "δοχείο")}
    streams = ["calandria_1.condensate -> бак", "calandria_2.condensate -> δοχείο"]
    result = evapflow.load(plants.train() | {"units": tanks, "streams": streams}).simulate()
    write_report(
        Report("Study", tables_and_charts=CHARTS, plant=result._solution), tmp_path / "all.html"
    )
    tab = browser.new_page()
    tab.goto((tmp_path / "all.html").as_uri())
    set_font(tab, "plain")
    stretches = dict(tab.locator("svg text").evaluate_all(STRETCH))
    assert {"бак", "δοχείο", "feed.flow"} <= set(stretches)
    assert {text: by for text, by in stretches.items() if not 0.85 < by < 1.1} == {}


def test_charts_stay_two_across_in_a_narrow_window(browser, tmp_path):
    write_report(Report("Two", tables_and_charts=CHARTS[:1] * 2), str(tmp_path / "two.html"), "si")
    tab = browser.new_page(viewport={"width": 1100, "height": 800})
    tab.goto((tmp_path / "two.html").as_uri())
    left, right = (figure.bounding_box() for figure in tab.locator("figure").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] <= right["x"]
