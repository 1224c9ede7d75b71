"""Texts, and the patterns that are compared with them."""

import operator
from collections.abc import Iterable
from functools import partial
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native, _symbols
from ._arguments import Integers
from ._calls import abandonable, releasing
from ._symbols import Symbols, Unit


class Buffer(Protocol):
    def __buffer__(self, flags: int, /) -> memoryview: ...


class ArrayExporter(Protocol):
    def __array__(self) -> Any: ...


class ArrowArray(Protocol):
    def __arrow_c_array__(self) -> Any: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> Any: ...


ArrowColumn: TypeAlias = ArrowArray | ArrowStream


class Text:
    """The symbols of some data, borrowed if that is possible.

    Every function takes the data itself too. A `Text` adds the keywords below, locates
    positions in documents, and lets several calls share one conversion.

    ======================================  ==================  ======================
    `data`                                  Positions count     Copied
    ======================================  ==================  ======================
    bytes, mmap, NumPy or another buffer    its integers        if strided or swapped
    str                                     code points         unless it is ASCII
    list of str or of buffers: documents    the same            always
    Arrow column of strings: documents      bytes of UTF-8      if in several chunks
    ======================================  ==================  ======================

    Documents lie end to end, and no suffix, match or repeat runs from one into the next.
    None and null are empty documents.

    separator
        A symbol that cuts the data into documents, none of which is empty.
    copy
        True makes a copy. False raises ValueError if one is needed, and promises that
        the data will not change. An index over a writable buffer needs one of the two.
    """

    _symbols: Symbols
    _native: _native.Text
    _has_documents: bool
    _can_change: bool

    @releasing
    def __init__(
        self,
        data: "TextLike",
        *,
        separator: str | bytes | int | None = None,
        copy: bool | None = None,
    ) -> None:
        if isinstance(data, Text):
            raise TypeError("the data is a Text already")
        symbols = _symbols.read(data)
        if copy and symbols.is_borrowed:
            symbols = symbols.copied_to(symbols.array.copy())
        elif copy is False and not symbols.is_borrowed:
            raise ValueError("the data cannot be borrowed, and copy is False")
        if separator is not None and symbols.bounds is not None:
            raise ValueError("documents take no separator")
        native = symbols.to_native()
        if separator is not None:
            split = partial(native.split, one_symbol(separator, symbols))
            native = abandonable(lambda _: split())
        self._symbols = symbols
        self._native = native
        self._has_documents = separator is not None or symbols.bounds is not None
        self._can_change = symbols.is_writable and copy is None

    def __len__(self) -> int:
        """The number of symbols."""
        return len(self._symbols.array)

    def __repr__(self) -> str:
        count = self._native.record_count()
        documents = f" in {count} documents" if self._has_documents else ""
        dtype = self._symbols.array.dtype
        return f"<sparsix.Text of {len(self)} {dtype} symbols{documents}>"

    def locate(self, positions: ArrayLike) -> tuple[Integers, Integers]:
        """The document of each position, and the offset in that document."""
        array = _arguments.integers(positions)
        documents, offsets = _arguments.empty(array.size), _arguments.empty(array.size)
        self._native.locate(_arguments.words(array), documents, offsets)
        return documents.reshape(array.shape), offsets.reshape(array.shape)


TextLike: TypeAlias = Text | str | Buffer | ArrayExporter | ArrowColumn | Iterable[Any]


def to_text(data: TextLike) -> Text:
    """The text for one call."""
    return data if isinstance(data, Text) else Text(data)


def to_lasting_text(data: TextLike) -> Text:
    """The text for an index, which outlives the call."""
    text = to_text(data)
    if text._can_change:
        raise ValueError(
            "the buffer is writable, and a change would corrupt the index: pass "
            "sparsix.Text(data, copy=True), or copy=False if it will not change"
        )
    return text


def read_beside(data: TextLike, text: Symbols) -> Symbols:
    """The symbols of `data` in the form that those of `text` have."""
    if isinstance(data, Text):
        return _symbols.fit(data._symbols, text)
    as_utf8 = text.unit is Unit.UTF8_BYTE
    return _symbols.fit(_symbols.read(data, as_utf8=as_utf8), text)


def to_other_text(data: TextLike, text: Symbols) -> _native.Text:
    """A text to compare with `text`. It keeps its documents."""
    symbols = read_beside(data, text)
    if not isinstance(data, Text):
        return symbols.to_native()
    if symbols is data._symbols:
        return data._native
    return symbols.to_native().with_records_of(data._native)


def to_pattern(data: TextLike, text: Symbols) -> _native.Text:
    symbols = read_beside(data, text)
    if symbols.bounds is not None and len(symbols.bounds):
        raise TypeError("a pattern must be one str or buffer, not documents")
    return symbols.to_native()


def to_patterns(data: TextLike, text: Symbols) -> _native.Text:
    """A text with a record for each pattern."""
    symbols = read_beside(data, text)
    if symbols.bounds is None:
        raise TypeError("patterns must come in a list or an Arrow column")
    return symbols.to_native()


def one_symbol(symbol: str | bytes | int, text: Symbols) -> int:
    """The value of a number, or of a pattern of length 1."""
    if not isinstance(symbol, str | bytes):
        if not 0 <= operator.index(symbol) <= np.iinfo(np.uint64).max:
            raise ValueError(f"{symbol} is no symbol")
        return operator.index(symbol)
    array = read_beside(symbol, text).array
    if len(array) != 1:
        raise ValueError(f"{symbol!r} is not one symbol")
    return int(array[0])
