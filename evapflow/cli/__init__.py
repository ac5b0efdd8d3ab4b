"""The command line. Each command imports what it needs when it runs, to start quickly."""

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
    app(prog_name="evapflow")
