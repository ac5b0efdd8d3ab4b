"""Listening on loopback, and telling the user where."""

import gc
import os
import secrets
import socket
import threading
import webbrowser
from pathlib import Path

import uvicorn

from evapflow.app.folder import Folder
from evapflow.app.guard import Guard
from evapflow.app.jobs import Jobs
from evapflow.app.routes import Routes
from evapflow.errors import CaseError

HOST = "127.0.0.1"


class App:
    """It listens once it is made, and answers once it is run."""

    def __init__(self, case: Path | None, port: int = 0) -> None:
        case = case and Path(os.path.realpath(case))
        folder = Folder(case.parent if case else Path.cwd())
        if case:
            folder.open(case.name)  # faults in its text are shown on the page
        self._socket, token = _listening(port), secrets.token_urlsafe(24)
        port = self._socket.getsockname()[1]
        self.address = f"http://{HOST}:{port}/{token}/"
        self._jobs = Jobs(folder)
        routes = Routes(folder, self._jobs, case.name if case else None)
        config = uvicorn.Config(
            Guard(routes.application(f"/{token}"), token, port),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_keep_alive=600,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        try:
            self._server.run([self._socket])
        finally:
            self._jobs.close()

    def stop(self) -> None:
        self._server.should_exit = True


def serve(case: Path | None, port: int, opens_browser: bool) -> None:
    app = App(case, port)
    gc.freeze()  # or each full collection walks every library, and a slider stutters
    print(f"{app.address}\nOpen this address in a browser. Ctrl-C stops the app.", flush=True)
    if opens_browser:  # a browser in the terminal would not return
        threading.Thread(target=webbrowser.open, args=[app.address], daemon=True).start()
    app.run()


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        fix = "Choose another, or leave out --port."
        raise CaseError(f"Cannot listen on port {port}: {reason}. {fix}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or a reply may wait 40 ms
    return listener
