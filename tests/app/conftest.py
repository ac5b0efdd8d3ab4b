import pytest

from tests.app.served import serving


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    """Its folder has a parent of its own, for files that must stay out of reach."""
    (folder := tmp_path_factory.mktemp("app") / "plants").mkdir()
    with serving(folder) as served:
        yield served
