"""The command that opens the app."""

from pathlib import Path
from typing import Annotated

import typer


def app(
    path: Annotated[
        Path | None, typer.Argument(metavar="[CASE]", help="A case file to open.")
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="In place of any free port.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address, and open nothing.")
    ] = False,
) -> None:
    """Build, change and study a plant in the browser."""
    from evapflow.app.server import serve

    serve(path, port, opens_browser=not no_browser)
