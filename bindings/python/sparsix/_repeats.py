"""Repeated ranges, and documents without them."""

import sys
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np

from . import _arguments, _arrow, _native, _symbols
from ._arguments import Integers
from ._calls import Progress, long_call, releasing
from ._symbols import Symbols, Unit
from ._text import ArrowColumn, TextLike, to_other_text, to_text

Document = TypeVar("Document", str, bytes, str | None, bytes | None)


class Search(NamedTuple):
    """What counts as a repeat, as the native module reads it."""

    min_length: int
    keep_first: bool
    against: _native.Text | None
    budget: int


def search_in(
    text: Symbols,
    min_length: int,
    keep_first: bool,
    against: TextLike | None,
    memory: int | None,
) -> Search:
    return Search(
        _arguments.count("min_length", min_length, 1),
        bool(keep_first),
        None if against is None else to_other_text(against, text),
        _arguments.optional_count("memory", memory),
    )


@releasing
def repeats(
    data: TextLike,
    min_length: int,
    keep_first: bool = False,
    *,
    against: TextLike | None = None,
    memory: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Integers:
    """The ranges that are covered by passages of `min_length` symbols that have a copy.

    Each row is a start and an end, in ascending order. For documents, it is the number
    of a document, and a start and an end in that.

    keep_first
        Count only an earlier copy, so that cutting the ranges out keeps the first.
    against
        Count only a copy in this other text.
    memory
        The most bytes to use beside the texts and the result. The default is half a
        byte a symbol and 24 MiB.

    >>> repeats("abracadabra", 3).tolist()
    [[0, 4], [7, 11]]
    """
    if keep_first and against is not None:
        raise ValueError("give keep_first or against, not both")
    call = long_call(threads, progress)
    text = to_text(data)
    search = search_in(text._symbols, min_length, keep_first, against, memory)
    rows = _native.repeats(text._native, text._has_documents, search, call)
    return np.frombuffer(rows, np.int64).reshape(-1, 3 if text._has_documents else 2)


@overload
def dedup(
    documents: ArrowColumn,
    min_length: int,
    keep_first: bool = True,
    *,
    against: TextLike | None = None,
    memory: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Any: ...
@overload
def dedup(
    documents: Iterable[Document],
    min_length: int,
    keep_first: bool = True,
    *,
    against: TextLike | None = None,
    memory: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> list[Document]: ...
@releasing
def dedup(
    documents: ArrowColumn | Iterable[Any],
    min_length: int,
    keep_first: bool = True,
    *,
    against: TextLike | None = None,
    memory: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Any:
    """The documents without their repeated passages, as `sparsix dedup` cuts them.

    A list of str or bytes gives a list, an Arrow column a column, and a pandas Series
    a Series. Each has as many rows as before: a document that loses all its text is
    empty, and None stays None.

    min_length
        The least length of a passage, in bytes of UTF-8. A letter goes only if all its
        bytes are covered.
    keep_first
        If False, cut the first copy too.
    against
        Cut only the passages that this other text holds. `keep_first` plays no part.
    memory
        As in `repeats`.

    >>> dedup(["to be or not", "that is: to be", "to be"], 5)
    ['to be or not', 'that is: ', '']
    """
    call = long_call(threads, progress)

    def cut(text: Symbols) -> tuple[memoryview, Integers]:
        if text.bounds is None or text.array.itemsize > 1:
            raise TypeError("documents must be a list or a column of str or bytes")
        search = search_in(text, min_length, keep_first, against, memory)
        is_utf8 = text.unit is Unit.UTF8_BYTE
        kept, offsets = _native.cut_repeats(text.to_native(), is_utf8, search, call)
        return kept, np.frombuffer(offsets, np.int64)

    if _arrow.is_column(documents):
        column = _arrow.to_column(documents)
        kept, offsets = cut(_symbols.read(column))
        result = _arrow.with_strings(column, np.frombuffer(kept, np.uint8), offsets)
        return in_form_of(documents, result)
    if isinstance(documents, str | bytes | Mapping) or not isinstance(
        documents, Iterable
    ):
        kind = type(documents).__name__
        raise TypeError(f"documents must be a list or a column, not {kind}")
    items = list(documents)
    kept, offsets = cut(_symbols.read(items, as_utf8=True))
    rows = zip(items, pairwise(offsets.tolist()), strict=True)
    return [like(item, kept[start:end]) for item, (start, end) in rows]


def like(document: object, kept: memoryview) -> str | bytes | None:
    """What is left of a document. One that lost nothing is not held twice."""
    if document is None:
        return None
    if isinstance(document, str):
        rest = str(kept, "utf-8", "surrogatepass")
        return document if len(rest) == len(document) else rest
    if isinstance(document, bytes) and len(kept) == len(document):
        return document
    return bytes(kept)


def in_form_of(original: Any, column: _arrow.Column) -> Any:
    if _arrow.is_a(original, "pyarrow", "Array"):
        return column.chunk(0) if column.num_chunks else column.combine_chunks()
    if not _arrow.is_a(original, "pandas", "Series"):
        return column
    pandas = sys.modules["pandas"]
    # The categories of the original need not hold the new strings.
    dtype = None if original.dtype == "category" else original.dtype
    values = pandas.arrays.ArrowExtensionArray(column)
    if original.dtype == object:
        values = column.to_pylist()
    return pandas.Series(values, original.index, dtype, original.name)
