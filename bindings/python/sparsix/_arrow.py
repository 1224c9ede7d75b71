"""Arrow's columns. pyarrow is imported only once a column has been passed."""

import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import Integers

# A pyarrow.ChunkedArray of integers, or of strings with offsets.
Column: TypeAlias = Any


def is_a(data: object, module: str, name: str) -> bool:
    """Like isinstance, for a class of a package that may be missing."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def is_column(data: object) -> bool:
    """Whether `data` is to be read through Arrow, which numbers in pandas need not."""
    dtype = getattr(data, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind != "O":
        return False
    exports = hasattr(data, "__arrow_c_stream__") or hasattr(data, "__arrow_c_array__")
    # A Series exports itself only from pandas 3 on.
    return exports or is_a(data, "pandas", "Series")


def to_column(data: object) -> Column:
    try:
        import pyarrow as pa
    except ImportError as error:
        kind = type(data).__name__
        raise ImportError(f"a {kind} needs pyarrow; a list does not") from error

    column: Column = data
    if not isinstance(data, pa.Array | pa.ChunkedArray):
        is_stream = hasattr(data, "__arrow_c_stream__")
        column = pa.chunked_array(data) if is_stream else pa.array(data)
    if isinstance(column, pa.Array):
        column = pa.chunked_array([column])
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if column.type in (pa.string_view(), pa.null()):
        return column.cast(pa.large_string())
    if column.type == pa.binary_view():
        return column.cast(pa.large_binary())
    is_binary = column.type in (pa.binary(), pa.large_binary())
    if not (is_binary or holds_utf8(column) or holds_integers(column)):
        raise TypeError(f"a column must hold strings or integers, not {column.type}")
    return column


def holds_utf8(column: Column) -> bool:
    import pyarrow as pa

    return column.type in (pa.string(), pa.large_string())


def holds_integers(column: Column) -> bool:
    import pyarrow as pa

    return bool(pa.types.is_integer(column.type))


def integers(column: Column) -> NDArray[Any]:
    if column.null_count:
        raise ValueError("a column of symbols cannot have nulls")
    return np.asarray(column.to_numpy())


def offset_type(column: Column) -> type[np.int32 | np.int64]:
    import pyarrow as pa

    return np.int32 if column.type in (pa.string(), pa.binary()) else np.int64


def validity(chunk: Any) -> NDArray[np.bool_]:
    return np.asarray(chunk.is_valid())


def strings(column: Column) -> tuple[NDArray[np.uint8], Integers, bool]:
    """The bytes of a column, the bounds of its rows, and whether the bytes are borrowed.

    They are, unless several chunks have any, since a text is one stretch of memory.
    """
    pieces, bounds, taken = [], [np.empty((0, 2), np.int64)], 0
    for chunk in filter(len, column.chunks):
        _, offset_buffer, data = chunk.buffers()
        end = chunk.offset + len(chunk) + 1
        offsets = np.frombuffer(offset_buffer, offset_type(column), end)[chunk.offset :]
        first, last = int(offsets[0]), int(offsets[-1])
        rows = np.stack([offsets[:-1], offsets[1:]], 1, dtype=np.int64)
        rows += taken - first
        if chunk.null_count:
            # The slot of a null can still hold bytes.
            rows[:, 1] = np.where(validity(chunk), rows[:, 1], rows[:, 0])
        bounds.append(rows)
        if last > first:
            pieces.append(np.frombuffer(data, np.uint8, last - first, first))
            taken += last - first
    if len(pieces) > 1:
        return np.concatenate(pieces), np.concatenate(bounds), False
    return pieces[0] if pieces else np.empty(0, np.uint8), np.concatenate(bounds), True


def with_strings(column: Column, data: NDArray[np.uint8], offsets: Integers) -> Column:
    """A column with the type, chunks and nulls of `column`, whose rows lie in `data`."""
    import pyarrow as pa

    chunks, row = [], 0
    for chunk in column.chunks:
        own = offsets[row : row + len(chunk) + 1]
        row += len(chunk)
        bits = np.packbits(validity(chunk), bitorder="little")
        buffers = [
            pa.py_buffer(bits) if chunk.null_count else None,
            pa.py_buffer((own - own[0]).astype(offset_type(column))),
            pa.py_buffer(data[own[0] : own[-1]]),
        ]
        chunks.append(pa.Array.from_buffers(column.type, len(chunk), buffers))
    return pa.chunked_array(chunks, column.type)
