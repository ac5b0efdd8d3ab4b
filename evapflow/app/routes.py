"""The HTTP routes. They serve only this page, and may change with it."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import get_type_hints

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Mount, Route

from evapflow.app.actions import ACTIONS, Actions
from evapflow.app.folder import ConflictError, Folder
from evapflow.app.jobs import Jobs
from evapflow.errors import CaseError, SolveError
from evapflow.readers.text_files import MEGABYTE, confined_to
from evapflow.report import page

MOST_REQUEST, MOST_UPLOAD = 16 * MEGABYTE, 50 * MEGABYTE
STATIC = Path(__file__).with_name("static")
# Windows may have other types registered for these, and a browser runs no script of a wrong type.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_REPORT_POLICY = f"{page.POLICY}; sandbox allow-same-origin; frame-ancestors 'self'"


class Routes:
    def __init__(self, folder: Folder, jobs: Jobs, case: str | None) -> None:
        self._folder, self._jobs = folder, jobs
        self._actions = Actions(folder, jobs, case)
        self._static = {path.name: path for path in STATIC.iterdir()}

    def application(self, prefix: str) -> Starlette:
        routes = [
            Route(f"/api/{name}", partial(self._act, name), methods=["POST"]) for name in ACTIONS
        ]
        routes += [
            Route("/upload", self._upload, methods=["POST"]),
            Route("/reports/{job}/{name}", self._report),
            Route("/", self._file),
            Route("/{name}", self._file),
        ]
        return Starlette(routes=[Mount(prefix, routes=routes)])

    async def _act(self, name: str, request: Request) -> Response:
        action = getattr(self._actions, name)
        body = await _body(request, MOST_REQUEST)
        model = get_type_hints(action).get("asked")
        try:
            arguments = [model.model_validate_json(body)] if model else []
        except ValidationError as error:
            return _json({"message": f"The request is wrong: {error.errors()[0]['msg']}."}, 400)
        return await run_in_threadpool(self._reply, partial(action, *arguments))

    async def _upload(self, request: Request) -> Response:
        name, content = request.query_params.get("name", ""), await _body(request, MOST_UPLOAD)
        return await run_in_threadpool(self._reply, lambda: self._folder.upload(name, content))

    def _reply(self, work: Callable[[], object]) -> Response:
        try:
            with confined_to(self._folder.root):
                return _json(work())
        except ConflictError as error:
            return _json({"message": str(error), "version": error.version}, 409)
        except CaseError as error:
            return _json({"message": error.reason}, 422)
        except SolveError as error:
            return _json({"message": str(error)}, 422)

    async def _report(self, request: Request) -> Response:
        try:
            job, name = self._jobs[request.path_params["job"]], request.path_params["name"]
        except CaseError as error:
            raise HTTPException(404, error.reason) from None
        if name not in job.state["files"]:
            raise HTTPException(404)
        headers = {"Content-Security-Policy": _REPORT_POLICY}
        return FileResponse(path := job.place / name, 200, headers, _TYPES.get(path.suffix))

    async def _file(self, request: Request) -> Response:
        if path := self._static.get(request.path_params.get("name", "index.html")):
            return Response(path.read_bytes(), media_type=_TYPES[path.suffix])
        raise HTTPException(404)


async def _body(request: Request, most: int) -> bytes:
    too_large = HTTPException(413, f"This is too large: the most is {most / MEGABYTE:g} MB.")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():  # it need not state its length
        body += chunk
        if len(body) > most:
            raise too_large
    return bytes(body)


def _json(data: object, status: int = 200) -> Response:
    return Response(json.dumps(data, allow_nan=False), status, media_type="application/json")
