"""Suffix arrays and the Burrows-Wheeler transform."""

from typing import Any, Literal, NamedTuple, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments, _native
from ._arguments import Integers
from ._calls import Progress, long_call, releasing
from ._text import TextLike, to_text

Words: TypeAlias = NDArray[np.integer[Any]]


@overload
def suffix_array(
    data: TextLike,
    *,
    step: int = 1,
    positions: ArrayLike | None = None,
    lcp: Literal[False] = False,
    dtype: DTypeLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Words: ...
@overload
def suffix_array(
    data: TextLike,
    *,
    step: int = 1,
    positions: ArrayLike | None = None,
    lcp: Literal[True],
    dtype: DTypeLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> tuple[Words, Words]: ...
@overload
def suffix_array(
    data: TextLike,
    *,
    step: int = 1,
    positions: ArrayLike | None = None,
    lcp: bool,
    dtype: DTypeLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Words | tuple[Words, Words]: ...
@releasing
def suffix_array(
    data: TextLike,
    *,
    step: int = 1,
    positions: ArrayLike | None = None,
    lcp: bool = False,
    dtype: DTypeLike | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Words | tuple[Words, Words]:
    """The positions of the text, in the order of their suffixes.

    step
        Sort only the positions 0, `step`, `2 * step` and so on.
    positions
        Sort only these, which come in any order. Repeated ones count once.
    lcp
        Return a second array, with the length that each suffix shares with the one
        before it. Its first value is 0.
    dtype
        An integer type of 4 or 8 bytes. The default is int32 if that holds the length
        of the text, and else int64.

    >>> suffix_array("banana", lcp=True)
    (array([5, 3, 1, 0, 4, 2], dtype=int32), array([0, 1, 3, 0, 0, 2], dtype=int32))
    """
    call, step = long_call(threads, progress), _arguments.count("step", step, 1)
    text = to_text(data)
    word = word_type(dtype, len(text))
    chosen = None if positions is None else position_words(positions, step)
    most = len(range(0, len(text), step) if chosen is None else chosen)
    suffixes = np.empty(most, word)
    lcps = np.empty(most, word) if lcp else None
    count = _native.sort_suffixes(text._native, step, chosen, suffixes, lcps, call)
    return suffixes[:count] if lcps is None else (suffixes[:count], lcps[:count])


def word_type(dtype: DTypeLike | None, length: int) -> np.dtype[Any]:
    if dtype is None:
        return np.dtype(np.int32 if length <= np.iinfo(np.int32).max else np.int64)
    word: np.dtype[Any] = np.dtype(dtype)
    if word not in (np.int32, np.uint32, np.int64, np.uint64):
        raise TypeError(f"dtype must be an integer type of 4 or 8 bytes, not {word}")
    if length > np.iinfo(word).max:
        raise ValueError(f"the text is too long for {word}")
    return word


def position_words(positions: ArrayLike, step: int) -> NDArray[Any]:
    """The sorter also borrows positions of 4 bytes, if none is negative."""
    array = _arguments.chosen(positions, step)
    if array.dtype in (np.int32, np.uint32) and array.min() >= 0:
        return np.require(array, requirements=["C_CONTIGUOUS", "ALIGNED"])
    return _arguments.words(array)


class BWT(NamedTuple):
    """A Burrows-Wheeler transform.

    A text of `n` symbols has `n + 1` rows: its suffixes in order, the empty one first.

    symbols
        For each row but the primary one, the symbol before its suffix.
    primary
        The row of the whole text, where the end marker would stand.
    samples
        The position of the suffix of each sampled row.
    """

    symbols: NDArray[np.uint8]
    primary: int
    samples: Integers


@releasing
def bwt(
    data: TextLike,
    *,
    sample_step: int | None = None,
    memory: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> BWT:
    """The Burrows-Wheeler transform of one text of bytes, without its suffix array.

    sample_step
        Sample the rows 0, `sample_step`, `2 * sample_step` and so on.
    memory
        The most bytes to use beside the text and the result. The default is half a
        byte a symbol above the least that is possible.

    >>> symbols, primary, _ = bwt(b"banana")
    >>> symbols.tobytes(), primary
    (b'annbaa', 4)
    """
    call = long_call(threads, progress)
    step = _arguments.optional_count("sample_step", sample_step)
    budget = _arguments.optional_count("memory", memory)
    text = to_text(data)
    symbols = np.empty(len(text), np.uint8)
    samples = _arguments.empty(len(text) // step + 1 if step else 0)
    primary = _native.bwt(text._native, step, budget, symbols, samples, call)
    return BWT(symbols, primary, samples)
