"""A shard's texts, and its output without some of their ranges."""

import os
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from .. import _arrow, _native
from .._arguments import Integers

PARQUET_MAGIC = b"PAR1"
# Codecs that pyarrow writes under another name than it reports.
CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}


def as_ranges(buffer: memoryview) -> Integers:
    return np.frombuffer(buffer, np.int64).reshape(-1, 2)


class Stamp(NamedTuple):
    """What tells that a file has changed, on any machine."""

    size: int
    changed: int

    @staticmethod
    def of(path: str) -> "Stamp":
        about = os.stat(path)
        return Stamp(about.st_size, about.st_mtime_ns)


class Shard(NamedTuple):
    """Where a shard lies. Each task that needs its texts reads them again."""

    path: str
    output: str
    field: str
    stamp: Stamp

    def read(self, *, to_write: bool = False) -> "JsonLines | Parquet":
        with open(self.path, "rb") as file:
            is_parquet = file.read(len(PARQUET_MAGIC)) == PARQUET_MAGIC
        texts = Parquet(self, to_write) if is_parquet else JsonLines(self)
        if Stamp.of(self.path) != self.stamp:
            raise OSError(f"{self.path}: the file changed during the run")
        return texts


class JsonLines:
    data: NDArray[np.uint8]
    bounds: Integers
    documents: int

    def __init__(self, shard: Shard) -> None:
        self.file = _native.JsonLines(shard.path, shard.field, shard.output)
        data, bounds = self.file.take_texts()
        self.data, self.bounds = np.frombuffer(data, np.uint8), as_ranges(bounds)
        self.documents = len(self.bounds)

    def write(self, cuts: Integers) -> int:
        """Writes the output, and counts the documents that it drops."""
        return self.file.write(cuts)


class Parquet:
    data: NDArray[np.uint8]
    bounds: Integers
    documents: int

    def __init__(self, shard: Shard, to_write: bool) -> None:
        self.shard, field = shard, shard.field
        try:
            with pq.ParquetFile(shard.path) as file:
                self.metadata = file.metadata
                if file.schema_arrow.names.count(field) != 1:
                    raise ValueError(f"it must have one column '{field}'")
                self.table = file.read(None if to_write else [field], use_threads=False)
            self.column = _arrow.to_column(self.table[field])
            if not _arrow.holds_utf8(self.column):
                raise ValueError(f"the column '{field}' holds no strings")
        except (ValueError, TypeError) as error:
            raise ValueError(f"{shard.path}: {error}") from None
        self.data, self.bounds, _ = _arrow.strings(self.column)
        self.documents = len(self.column) - self.column.null_count

    def write(self, cuts: Integers) -> int:
        """Writes the output, and counts the documents that it drops."""
        table = self.without(cuts) if len(cuts) else self.table
        layout = {}
        if self.table.num_rows:
            group = self.metadata.row_group(0)
            codec = group.column(0).compression
            layout = {
                "compression": CODECS.get(codec, codec),
                "row_group_size": group.num_rows or None,
            }
        out = pa.BufferOutputStream()
        pq.write_table(table, out, **layout)
        _native.write_whole(self.shard.output, np.frombuffer(out.getvalue(), np.uint8))
        return int(self.table.num_rows - table.num_rows)

    def without(self, cuts: Integers) -> pa.Table:
        starts, ends = self.bounds.T
        lengths = ends - starts
        rows = np.searchsorted(ends, cuts[:, 0], "right")
        np.subtract.at(lengths, rows, cuts[:, 1] - cuts[:, 0])
        # Each start or end of a text or a cut switches between leaving and keeping.
        switches = np.sort(np.concatenate([self.bounds, cuts]), axis=None)
        spans = np.diff(switches, prepend=0, append=len(self.data))
        kept = self.data[np.repeat(np.arange(len(spans)) % 2 == 1, spans)]
        column = _arrow.with_strings(self.column, kept, np.append(0, lengths.cumsum()))

        # Arrow cannot filter some types of column, so slices take the place of a mask.
        at = self.table.schema.get_field_index(self.shard.field)
        field = self.table.field(at)
        table = self.table.set_column(at, field, column.cast(field.type))
        dropped = np.flatnonzero((lengths == 0) & (ends > starts))
        gaps = zip(
            np.append(0, dropped + 1), np.append(dropped, len(ends)), strict=True
        )
        return pa.concat_tables(table[first:last] for first, last in gaps)
