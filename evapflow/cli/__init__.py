"""The command line. Each command imports what it needs when it runs, to start quickly."""

import gc
from collections.abc import Callable
from typing import Annotated

import typer

from evapflow import __version__
from evapflow.cli import cases, fit, liquors, live, run, studies
from evapflow.cli.common import reporting_errors
from evapflow.cli.encoding import spell_out_missing_characters

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
_COMMANDS: list[Callable[..., None]] = [run.run, run.check, run.expand, cases.new, cases.schema]
_COMMANDS += [studies.optimize, studies.compare, studies.sweep, studies.sensitivity]
_COMMANDS += [fit.fit, fit.predict, liquors.liquors, live.app]
for command in _COMMANDS:
    app.command()(reporting_errors(command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"evapflow {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Simulate and optimize evaporator plants."""


def main() -> None:
    spell_out_missing_characters()
    # Nearly all that a command makes lasts to its end, and searching that for garbage as often
    # as Python would, and again on the way out, takes a fifth of a short run.
    gc.set_threshold(200_000)
    try:
        app(prog_name="evapflow")
    finally:
        gc.freeze()
