"""The words of the reference, from `meanings.toml`, to be joined to the keys of the code."""

from collections.abc import Iterable

from evapflow.spec.meanings import FILE, read_meanings


class Meanings:
    """Texts by dotted key. It remembers which were asked for, so that stale ones show."""

    def __init__(self, text: str) -> None:
        self.texts = read_meanings(text)
        self.asked: set[str] = set()

    def of(self, *keys: str) -> str:
        """The text of the first of these keys that has one."""
        key = next((key for key in keys if key in self.texts), "")
        self.asked.add(key)
        return self.texts.get(key, "").strip()

    def has_under(self, key: str) -> bool:
        return any(other.startswith(f"{key}.") for other in self.texts)

    def in_order(self, prefix: str, keys: Iterable[str]) -> list[str]:
        """Keys in the order of their meanings; one with none follows its nearest section's."""
        places = {key: place for place, key in enumerate(self.texts)}

        def path(key: str) -> list[int]:
            parts = key.split(".")
            sections = (".".join([prefix, *parts[: n + 1]]) for n in range(len(parts)))
            return [places.get(section, len(places)) for section in sections]

        return sorted(keys, key=path)

    def check_all_used(self) -> None:
        if stale := [key for key, text in self.texts.items() if text and key not in self.asked]:
            raise LookupError(
                f"{FILE.name} has meanings for keys that were not found: {', '.join(stale)}. "
                "Remove or rename them, or add a sample that has them to samples.yaml."
            )
