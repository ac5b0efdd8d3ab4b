"""From a move of a control to the redrawn page, against release 1's cold `simulate()`.

python -m benchmarks.app
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

from benchmarks.common import ROOT, cold_simulate, hardware, release_1, verdict

CASE = ROOT / "examples" / "black-liquor.yaml"
SLIDERS = ("feed.flow", "product.solids", "steam.pressure", "train.U.3")
MOVES = 15  # of each slider, every one to a value that the server has not seen
# Each gives a structure that the server has not seen.
CONTROLS = (
    "Add an effect",
    "Vapor bleed at effect 2",
    "Remove an effect",
    "Feed preheater at effect 4",
    "Condensate flash",
    "Product flash at effect 3",
)
# Seconds from a control's event until the frame with the new diagram has been drawn.
TIMED = """async (control) => {
  const work = document.querySelector("#work"), diagram = document.querySelector("#diagram");
  const before = diagram.textContent;
  const settled = new Promise((resolve) => {
    const watch = new MutationObserver(() => {
      if (work.ariaBusy === "false") watch.disconnect(), resolve();
    });
    watch.observe(work, { attributeFilter: ["aria-busy"] });
  });
  const start = performance.now();
  if (control.type === "range") control.stepUp(), control.dispatchEvent(new Event("input"));
  else control.click();
  await settled;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const seconds = (performance.now() - start) / 1000;
  if (work.classList.contains("stale") || diagram.textContent === before)
    throw new Error(`${control.ariaLabel} gave no new answer`);
  return seconds;
}"""


@contextmanager
def opened(case: Path, scale: float = 1) -> Iterator[Page]:
    """A copy of a case in `evapflow app`, in Chromium at a laptop's size, once it is solved."""
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        command = [sys.executable, "-m", "evapflow", "app", shutil.copy(case, folder)]
        with subprocess.Popen([*command, "--no-browser"], stdout=subprocess.PIPE) as server:
            try:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                size = {"width": 1366, "height": 768}
                page = browser.new_page(viewport=size, device_scale_factor=scale)
                page.goto(server.stdout.readline().decode().strip())
                page.wait_for_selector("#work[aria-busy=false] #diagram svg")
                yield page
            finally:
                server.terminate()


def main() -> None:
    print(hardware())
    with release_1() as release:
        cold = [cold_simulate(release, CASE) for _ in range(3)]
        with opened(CASE) as page:

            def timed(label: str) -> float:
                return page.get_by_label(label, exact=True).evaluate(TIMED)

            moves = [timed(f"{key} slider") for key in SLIDERS for _ in range(MOVES)]
            page.get_by_role("tab", name="Structure").click()
            changes = list(map(timed, CONTROLS))
        cold += [cold_simulate(release, CASE) for _ in range(3)]
    unit, slow = median(cold), quantiles(moves, n=10)[-1]
    print(f"Release 1's cold simulate(): {unit:.3f} s ({min(cold):.3f} to {max(cold):.3f})")
    print(f"A slider: median {median(moves):.3f} s, nine in ten within {slow:.3f} s")
    print(f"A new structure: median {median(changes):.2f} s, slowest {max(changes):.2f} s")
    met = [
        verdict("A slider, in cold simulations", median(moves) / unit, most=1 / 3),
        verdict("The slowest new structure, in cold simulations", max(changes) / unit, most=10),
    ]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
