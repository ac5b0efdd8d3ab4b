"""Keeping Python's garbage collector out of the way while a model is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """A model is many small objects, none of them garbage yet, and searching them over and over
    takes a quarter of the time. Pyomo's own pause fails when threads overlap."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
