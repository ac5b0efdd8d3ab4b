"""Classes by the names that case files use: built in, added by a script, or installed."""

from typing import TypeVar

from evapflow.errors import CaseError
from evapflow.readers import keys

T = TypeVar("T")


class Registry(dict[str, type[T]]):
    """Other packages add to it by entry points in `group`, which load only when they are named."""

    def __init__(self, group: str, base: type[T], classes: dict[str, type[T]]) -> None:
        super().__init__(classes)
        self.group, self.base = group, base

    def names(self) -> list[str]:
        from importlib.metadata import entry_points

        return list(dict.fromkeys([*self, *sorted(entry_points(group=self.group).names)]))

    def find(self, written: object) -> str | None:
        """The name that is meant, with its class loaded; None if there is none."""
        name = keys.match(written, self) or keys.match(written, self.names())
        if name is not None and name not in self:
            self[name] = self._load(name)
        return name

    def _load(self, name: str) -> type[T]:
        from importlib.metadata import entry_points

        entry = entry_points(group=self.group)[name]
        try:
            if not issubclass(found := entry.load(), self.base):
                raise TypeError(f"it is not a subclass of {self.base.__name__}")
        except Exception as error:  # another package's module may raise anything
            fix = "Mend or reinstall the package that provides it."
            raise CaseError(f"Cannot load '{name}' from {entry.value}: {error}. {fix}") from None
        return found
