"""Make docs/app.png: the app with a pinned result and a moved slider, as Chromium draws it.

python -m tools.picture_app
"""

import io

from PIL import Image

from benchmarks.app import opened
from benchmarks.common import ROOT

CASE, PICTURE = ROOT / "examples" / "caustic-triple.yaml", ROOT / "docs" / "app.png"


def main() -> None:
    with opened(CASE, scale=1.25) as page:
        page.get_by_role("button", name="Pin this result").click()
        page.get_by_label("feed.temperature slider").press("PageUp")
        page.wait_for_selector("#work[aria-busy=false]")
        shot = page.screenshot()
    Image.open(io.BytesIO(shot)).convert("RGB").quantize(256).save(PICTURE, optimize=True)
    print(f"{PICTURE}: {PICTURE.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
