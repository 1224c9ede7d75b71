"""The way from any kind of data to a flat array of unsigned symbols."""

import enum
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrow, _native
from ._arguments import Integers


class Unit(enum.Enum):
    """What a symbol stands for."""

    NUMBER = enum.auto()
    # Of a str. The greatest value of the array's type is none of them, and so can stand
    # for each code point of a pattern that the type cannot hold.
    CODE_POINT = enum.auto()
    UTF8_BYTE = enum.auto()


@dataclass(frozen=True)
class Symbols:
    # Unsigned, contiguous, aligned, and in the machine's byte order.
    array: NDArray[Any]
    unit: Unit
    # Whether the array is the caller's memory, and not a copy.
    is_borrowed: bool = False
    # The start and the end of each document, if the data has documents.
    bounds: Integers | None = None
    # Whether anything can still write to the array.
    is_writable: bool = False
    # Keeps a mapping open that NumPy points into without borrowing it.
    pin: memoryview | None = None

    def to_native(self) -> _native.Text:
        return _native.Text(self.array, self.bounds)

    def copied_to(self, array: NDArray[Any]) -> "Symbols":
        return Symbols(array, self.unit, bounds=self.bounds)


def read(data: object, *, as_utf8: bool = False) -> Symbols:
    """Borrows the symbols of `data` if it can. A str gives code points, or its UTF-8."""
    if isinstance(data, str):
        return of_string(data, as_utf8)
    if isinstance(data, np.ndarray):
        return of_array(data, as_utf8)
    if (view := buffer_of(data)) is not None:
        # Arrow calls the bytes of its buffers signed.
        is_arrows = _arrow.is_a(data, "pyarrow", "Buffer")
        return of_integers(np.asarray(view.cast("B") if is_arrows else view))
    if _arrow.is_column(data):
        column = _arrow.to_column(data)
        if _arrow.holds_integers(column):
            numbers = of_integers(_arrow.integers(column))
            return replace(
                numbers, is_borrowed=column.num_chunks < 2, is_writable=False
            )
        return of_column(column)
    if hasattr(data, "__array__"):
        return of_array(np.asarray(data), as_utf8)
    if isinstance(data, Iterable) and not isinstance(data, Mapping | set | frozenset):
        return of_list(list(data), as_utf8)
    raise TypeError(
        f"a text must be a str, a buffer or documents, not {type(data).__name__}"
    )


def buffer_of(data: Any) -> memoryview | None:
    try:
        return memoryview(data)
    except TypeError:
        return None


def encode(string: str) -> bytes:
    """UTF-8, in which a lone surrogate takes three bytes, as in `sparsix dedup`."""
    return string.encode("utf-8", "surrogatepass")


def of_string(string: str, as_utf8: bool) -> Symbols:
    unit = Unit.UTF8_BYTE if as_utf8 else Unit.CODE_POINT
    if string.isascii():
        array = np.frombuffer(_native.borrow_utf8(string), np.uint8)
        return Symbols(array, unit, is_borrowed=True)
    if as_utf8:
        return Symbols(np.frombuffer(encode(string), np.uint8), unit)
    points = np.frombuffer(string.encode("utf-32-le", "surrogatepass"), np.uint32)
    narrowest = np.min_scalar_type(int(points.max()) + 1)
    return Symbols(points.astype(narrowest, copy=False), unit)


def of_array(array: NDArray[Any], as_utf8: bool) -> Symbols:
    if np.ma.is_masked(array):
        raise ValueError("a text cannot have masked values")
    is_strings = array.dtype.kind in "OUT" or (
        array.dtype.kind == "S" and array.itemsize > 1
    )
    if is_strings and array.ndim == 1:
        return of_list(array.tolist(), as_utf8)
    return of_integers(np.asarray(array))


def of_integers(array: NDArray[Any]) -> Symbols:
    dtype = array.dtype
    if dtype.kind not in "uib" and dtype != "S1":
        raise TypeError(f"symbols must be integers, not {dtype}")
    if array.ndim != 1:
        raise ValueError(f"a text must have one dimension, not {array.ndim}")
    if dtype.kind == "i":
        refuse_negative(array)
    unsigned = np.dtype(f"u{dtype.itemsize}")
    if not (dtype.isnative and array.flags.c_contiguous and array.flags.aligned):
        copy = array.astype(dtype.newbyteorder("="), order="C")
        return Symbols(copy.view(unsigned), Unit.NUMBER)
    holders = list(holders_of(array))
    return Symbols(
        array.view(unsigned),
        Unit.NUMBER,
        is_borrowed=True,
        is_writable=any(map(can_write, holders)),
        pin=None if isinstance(holders[-1], np.ndarray) else buffer_of(holders[-1]),
    )


def refuse_negative(array: NDArray[Any]) -> None:
    # Ctrl-C cannot stop a call of NumPy, and the array may be a huge mapped file.
    piece = 1 << 22
    for start in range(0, len(array), piece):
        if (least := array[start : start + piece].min()) < 0:
            raise ValueError(
                f"symbols must not be negative, and one is {least}: "
                "subtract the least, or view them as unsigned"
            )


def holders_of(view: object) -> Iterator[object]:
    """A view, what it is a view of, and so on to the owner of the memory."""
    while view is not None:
        yield view
        view = view.obj if isinstance(view, memoryview) else getattr(view, "base", None)


def can_write(holder: object) -> bool:
    if isinstance(holder, np.ndarray):
        return holder.flags.writeable
    view = buffer_of(holder)
    return view is not None and not view.readonly


def of_column(column: _arrow.Column) -> Symbols:
    array, bounds, is_borrowed = _arrow.strings(column)
    unit = Unit.UTF8_BYTE if _arrow.holds_utf8(column) else Unit.NUMBER
    return Symbols(array, unit, is_borrowed, bounds)


def of_list(items: list[Any], as_utf8: bool) -> Symbols:
    """Integers as one text, or else documents end to end, in which None is empty."""
    if items and isinstance(items[0], Integral):
        numbers = of_integers(np.array(items))
        return numbers.copied_to(numbers.array)
    kinds = set(map(type, items)) - {type(None)}
    parts: list[Any]
    if all(issubclass(kind, str) for kind in kinds):
        parts = [item or "" for item in items]
        if as_utf8 and not all(map(str.isascii, parts)):
            parts = list(map(encode, parts))
            whole = Symbols(np.frombuffer(b"".join(parts), np.uint8), Unit.UTF8_BYTE)
        else:
            whole = of_string("".join(parts), as_utf8)
    elif kinds <= {bytes, bytearray}:
        parts = [item or b"" for item in items]
        whole = Symbols(np.frombuffer(b"".join(parts), np.uint8), Unit.NUMBER)
    else:
        parts = list(map(numbers_of_document, items))
        whole = Symbols(np.concatenate(parts), Unit.NUMBER)
    lengths = np.fromiter(map(len, parts), np.int64, len(parts))
    ends = np.cumsum(lengths)
    return Symbols(whole.array, whole.unit, bounds=np.stack([ends - lengths, ends], 1))


def numbers_of_document(document: object) -> NDArray[Any]:
    symbols = read(b"" if document is None else document)
    is_numbers = symbols.unit is Unit.NUMBER and symbols.bounds is None
    if isinstance(document, str) or (symbols.array.size and not is_numbers):
        raise TypeError("documents must be all str, or all buffers of integers")
    return symbols.array


def fit(symbols: Symbols, text: Symbols) -> Symbols:
    """A pattern or another text, in the symbols of `text`."""
    is_str = symbols.unit is Unit.CODE_POINT
    is_empty_list = symbols.bounds is not None and not symbols.array.size
    if is_str != (text.unit is Unit.CODE_POINT) and not is_empty_list:
        raise TypeError("a str cannot be compared with bytes or integers")
    array, dtype = symbols.array, text.array.dtype
    if array.dtype == dtype:
        return symbols
    greatest = np.iinfo(dtype).max
    if array.size and (largest := int(array.max())) > greatest:
        if not is_str:
            raise ValueError(f"the symbol {largest} does not fit the text's {dtype}")
        array = np.minimum(array, greatest)
    return symbols.copied_to(array.astype(dtype))
