"""Commands on case files."""

import shlex
import textwrap
from pathlib import Path
from typing import Annotated

import typer

from evapflow.cli.common import print_json


def new(
    path: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="Where: case.yaml, or the example's name."),
    ] = None,
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy an example, with its data files.")
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Write a commented starter case, or copy an example. Nothing is overwritten."""
    from evapflow.cli.starter import STARTER, copy_case
    from evapflow.readers.examples import example_named

    if listing:
        _list_examples()
        return
    source = example_named(example) if example else STARTER
    target = path or Path()
    if target.is_dir():
        target /= source.name if example else "case.yaml"
    written = copy_case(source, target)
    print(f"Wrote {', '.join(map(str, written))}.\nNext: evapflow run {shlex.quote(str(target))}")


def _list_examples() -> None:
    from evapflow.readers.examples import example_titles

    titles = example_titles()
    indent = " " * (max(map(len, titles), default=0) + 2)
    for name, title in titles.items():
        print(textwrap.fill(f"{name:{len(indent)}}{title}", 80, subsequent_indent=indent))
    print("\nCopy one with: evapflow new --example NAME")


def schema() -> None:
    """Print the JSON Schema of case files, for editors."""
    from evapflow.spec.schema import case_schema

    print_json(case_schema())
