"""The page of commands, from the command line's own definition."""

import inspect
from collections.abc import Iterator

from typer.main import get_command

from evapflow.cli import app
from tools.reference.markdown import code, sentences, table
from tools.reference.meanings import Meanings


def page(meanings: Meanings) -> Iterator[str]:
    program = get_command(app)
    yield "# Commands"
    yield meanings.of("commands")
    yield _flags(program, "evapflow", meanings)
    for name, command in program.commands.items():
        arguments = [p.metavar for p in command.params if p.param_type_name == "argument"]
        yield f"## `{name}`"
        yield f"{code(sentences('evapflow', name, *arguments))}: {inspect.cleandoc(command.help)}"
        yield meanings.of(f"commands.{name}")
        yield _flags(command, name, meanings)


def _flags(command, name: str, meanings: Meanings) -> str:
    rows = []
    for param in command.params:
        flag = param.opts[0] if param.param_type_name == "option" else ""
        more = meanings.of(f"commands.{name}.{flag}", f"commands._any.{flag}")
        default = f"Default {code(param.default)}." if param.default else ""
        rows.append((code(sentences(flag, param.metavar)), sentences(param.help, more, default)))
    return table(("Argument", "Meaning"), rows)
