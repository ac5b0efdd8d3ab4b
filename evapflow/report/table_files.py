"""Writing a study's rows, a block at a time, in the form that the file's suffix names."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path

import pyarrow as pa
from numpy.typing import NDArray

from evapflow.errors import CaseError
from evapflow.files import check_output, replacing
from evapflow.report.cells import inert, put

SHEET_ROWS = 1_048_575  # under its header
PIECE = 8192  # rows that a thread turns into text at a time

Blocks = Iterable[pa.Table]


def check_rows_path(path: Path, points: int, inputs: Iterable[Path]) -> None:
    check_output(path, inputs)
    if path.suffix.lower() not in _WRITERS:
        fix = "End its name in .csv, .parquet or .xlsx."
        raise CaseError(f"Cannot tell what kind of table '{path}' is. {fix}")
    if path.suffix.lower() == ".xlsx" and points > SHEET_ROWS:
        fault = f"This sweep has {points:,} points, and a worksheet holds {SHEET_ROWS:,}."
        raise CaseError(f"{fault} Write .csv or .parquet.")


def write_rows(blocks: Iterator[pa.Table], path: Path, threads: int = 1) -> None:
    first, write = next(blocks), _WRITERS[path.suffix.lower()]
    if write is _write_csv:
        write = partial(_write_csv, threads=threads)
    with replacing(path) as draft:
        write(first.schema, chain([first], blocks), draft)


def as_table(columns: Mapping[str, NDArray]) -> pa.Table:
    """NaN and None are empty cells. A column of objects holds text."""
    text = {name: pa.string() for name, column in columns.items() if column.dtype == object}
    return pa.table({n: pa.array(c, text.get(n), from_pandas=True) for n, c in columns.items()})


def _write_csv(schema: pa.Schema, blocks: Blocks, path: Path, threads: int = 1) -> None:
    """Numbers to text is slow enough to hold back a sweep on many cores, so threads share it."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(map(inert, schema.names))
    with path.open("wb") as file, ThreadPoolExecutor(threads) as pool:
        file.write(header.getvalue().encode())
        for block in blocks:
            pieces = (block.slice(start, PIECE) for start in range(0, len(block), PIECE))
            file.writelines(pool.map(_csv_rows, pieces))


def _csv_rows(table: pa.Table) -> pa.Buffer:
    from pyarrow.csv import WriteOptions, write_csv

    columns = [_inert(c) if c.type == pa.string() else c for c in table.columns]
    text = pa.BufferOutputStream()
    write_csv(pa.table(columns, table.column_names), text, WriteOptions(include_header=False))
    return text.getvalue()


def _inert(texts: pa.ChunkedArray) -> pa.Array:
    coded = texts.combine_chunks().dictionary_encode()
    distinct = [inert(text) or None for text in coded.dictionary.to_pylist()]
    return pa.array(distinct, pa.string()).take(coded.indices)


def _write_parquet(schema: pa.Schema, blocks: Blocks, path: Path) -> None:
    from pyarrow.parquet import ParquetWriter

    with path.open("wb") as file, ParquetWriter(file, schema) as writer:
        for block in blocks:
            writer.write_table(block)


def _write_workbook(schema: pa.Schema, blocks: Blocks, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    tab = book.create_sheet("Sweep")
    tab.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        put(text := WriteOnlyCell(tab), value)
        return text if value else None

    tab.append(list(map(cell, schema.names)))
    for block in blocks:
        for batch in block.to_batches(4096):
            for row in batch.to_pylist():
                tab.append(list(map(cell, row.values())))
    book.save(path)


_WRITERS: dict[str, Callable[[pa.Schema, Blocks, Path], None]] = {
    ".csv": _write_csv,
    ".parquet": _write_parquet,
    ".xlsx": _write_workbook,
}
