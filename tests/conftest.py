import gc
import os
import shutil
from tempfile import TemporaryDirectory

import pytest

# The workers fill the cores already, and idle BLAS threads spin against them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# IDAES makes its folders as it is first imported, and fails if two workers do so at once.
_idaes_folder = TemporaryDirectory()
os.environ["IDAES_DATA"] = _idaes_folder.name


def pytest_collection_finish():
    """Pyomo makes many small objects, and each full collection would walk every library too."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 50)


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    system = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    with api.sync_playwright() as playwright:
        for program in (*filter(None, system), None):
            try:
                chromium = playwright.chromium.launch(executable_path=program)
            except api.Error:
                continue
            yield chromium
            chromium.close()
            return
    pytest.skip("No Chromium starts here. Run `playwright install chromium`.")
