"""Each tab's unsaved work, on disk: a browser's own storage is lost when the port changes."""

import json
from contextlib import suppress
from pathlib import Path

from evapflow.app.folder import OWN, Folder
from evapflow.errors import CaseError
from evapflow.files import replacing
from evapflow.readers.plain import Json

MOST_OFFERED = 20


def keep_draft(folder: Folder, name: str, draft: Json | None) -> None:
    """None removes it."""
    path = folder.path(f"{OWN}/drafts/{name}.json")
    if draft is None:
        path.unlink(missing_ok=True)
        return
    folder.own("drafts")
    with replacing(path) as file:
        file.write_text(json.dumps(draft), encoding="ascii")


def drafts_in(folder: Folder) -> list[Json]:
    """The latest first."""
    found = []
    with suppress(CaseError, OSError):
        paths = sorted(folder.path(f"{OWN}/drafts").glob("[!.]*.json"), key=_changed, reverse=True)
        for path in paths[:MOST_OFFERED]:
            with suppress(CaseError, OSError, ValueError, TypeError, KeyError):  # it may be damaged
                draft = json.loads(folder.path(folder.name_of(path)).read_bytes())
                if isinstance(draft["text"], str) and isinstance(draft["path"], str):
                    found.append(draft | {"id": path.stem, "changed": _changed(path)})
    return found


def _changed(path: Path) -> float:
    return path.lstat().st_mtime
