"""Checkpoints: the rows of each finished task, in memory or in a folder to resume from."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from glob import escape
from pathlib import Path

import numpy as np
import pyarrow as pa

from evapflow.errors import CaseError
from evapflow.quantities.messages import Sentence, from_json

POINT = "point"  # a row's position in the sweep
EXAMPLES = b"examples"  # in a table's metadata: some of its sentences, with their values


class Checkpoints:
    """Checkpoints in memory, by task number. Each is a table with the columns of its own plant."""

    def __init__(self) -> None:
        self.schemas: dict[int, pa.Schema] = {}
        self._tables: dict[int, pa.Table] = {}

    def add(self, number: int, table: pa.Table) -> None:
        self._keep(number, table)
        self.schemas[number] = table.schema

    def _keep(self, number: int, table: pa.Table) -> None:
        self._tables[number] = table

    def _read(self, number: int) -> pa.Table:
        return self._tables[number]

    def remove(self) -> None:
        self.schemas.clear()

    def examples(self) -> dict[str, Sentence]:
        kept = ((schema.metadata or {}).get(EXAMPLES, "{}") for schema in self.schemas.values())
        return {text: sentence for some in kept for text, sentence in from_json(some).items()}

    def tables(self) -> Iterator[pa.Table]:
        return map(self._read, self.schemas)

    def joined(self, blocks: Iterable[Iterable[int]]) -> Iterator[pa.Table]:
        """A table for each block of tasks, with every column, and its rows in order."""
        schema = _union(self.schemas[number] for number in sorted(self.schemas))
        for numbers in blocks:
            table = pa.concat_tables(_widened(self._read(number), schema) for number in numbers)
            yield table.take(np.argsort(table[POINT].to_numpy())).drop_columns(POINT)


class SavedCheckpoints(Checkpoints):
    """Checkpoints on disk: a Parquet file for each task, which is there whole or not at all.

    The folder's name holds the sweep's fingerprint, so rows of two sweeps never mix.
    """

    def __init__(self, out: Path, fingerprint: str) -> None:
        super().__init__()
        self.folder = out.with_name(f"{out.name}.partial-{fingerprint[:12]}")
        self.others = sorted(set(out.parent.glob(f"{escape(out.name)}.partial-*")) - {self.folder})
        for file in self.folder.glob("*.parquet"):
            with suppress(ValueError, OSError):  # torn by a power cut: it is solved again
                self.schemas[int(file.stem)] = self._read(int(file.stem)).schema

    def _file(self, number: int) -> Path:
        return self.folder / f"{number:06}.parquet"

    def _keep(self, number: int, table: pa.Table) -> None:
        from pyarrow import parquet

        draft = self.folder / f".{os.getpid()}"
        texts = [field.name for field in table.schema if field.type == pa.string()]
        try:
            self.folder.mkdir(exist_ok=True)
            with draft.open("wb") as file:
                parquet.write_table(table, file, use_dictionary=texts, write_page_checksum=True)
            draft.replace(self._file(number))
        except OSError as error:
            raise CaseError(f"Cannot write {self.folder}: {error.strerror or error}.") from None

    def _read(self, number: int) -> pa.Table:
        from pyarrow import parquet

        with self._file(number).open("rb") as file:
            checked = parquet.ParquetFile(file, page_checksum_verification=True)
            return checked.read(use_threads=False)

    def remove(self) -> None:
        super().remove()
        shutil.rmtree(self.folder, ignore_errors=True)


def _union(schemas: Iterable[pa.Schema]) -> pa.Schema:
    """A column that only some have goes after the one that it follows there."""
    names: list[str] = []
    types: dict[str, pa.DataType] = {}
    for schema in dict.fromkeys(schemas):
        at = -1
        for field in schema:
            if field.name not in types:
                names.insert(at + 1, field.name)
            at = names.index(field.name)
            if types.setdefault(field.name, field.type) != field.type:
                types[field.name] = pa.string()
    return pa.schema((name, types[name]) for name in names)


def _widened(table: pa.Table, schema: pa.Schema) -> pa.Table:
    if table.schema == schema:
        return table.replace_schema_metadata()
    own = dict(zip(table.column_names, table.columns, strict=True))
    columns = [own.get(name, pa.nulls(len(table))) for name in schema.names]
    return pa.table(columns, names=schema.names).cast(schema)
