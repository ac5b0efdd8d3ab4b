"""Showing that long work goes on. A listener is told, or else a terminal's stderr is written to."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

PATIENCE = 1.0  # seconds

Listener = Callable[[str, int, int], None]  # the label, the items done, and their total or else 0
_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Inside, progress goes to a function and not to the terminal."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


@contextmanager
def progress(label: str, total: int, done: int = 0) -> Iterator[Callable[[int], None]]:
    """Yield a function that counts finished items, which are shown as a bar."""
    if listener := _LISTENER.get():

        def advance(count: int) -> None:
            nonlocal done
            listener(label, done := done + count, total)

        advance(0)
        yield advance
        return
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (label, bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeRemainingColumn())
    console = Console(stderr=True)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        line = bar.add_task(label, total=total, completed=done)
        yield lambda count: bar.advance(line, count)


@contextmanager
def waiting(label: str) -> Iterator[None]:
    """A spinner for work of unknown length, once it proves slow."""
    if listener := _LISTENER.get():
        listener(label, 0, 0)
    if listener or not sys.stderr.isatty():
        yield
        return
    from rich.console import Console

    spinner = Console(stderr=True).status(label)
    timer = threading.Timer(PATIENCE, spinner.start)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        spinner.stop()
