"""Checks and conversions of numbers, positions and paths."""

import operator
import os
import sys
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Integers: TypeAlias = NDArray[np.int64]
FilePath: TypeAlias = str | os.PathLike[str]


def count(name: str, value: SupportsIndex, least: int = 0) -> int:
    """The argument `name` as a size for the library, to which all huge ones are alike."""
    try:
        number = operator.index(value)
    except TypeError:
        kind = type(value).__name__
        raise TypeError(f"{name} must be an integer, not {kind}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return min(number, sys.maxsize)


def optional_count(name: str, value: SupportsIndex | None, least: int = 1) -> int:
    """Like `count`, but None becomes the 0 by which the library means its default."""
    return 0 if value is None else count(name, value, least)


def position(value: SupportsIndex) -> int:
    number = operator.index(value)
    if not 0 <= number <= sys.maxsize:
        raise IndexError(f"the position {number} lies outside the text")
    return number


def integers(values: ArrayLike) -> NDArray[Any]:
    """Positions in an array of any shape, and of the integer type that they have."""
    if np.ma.is_masked(values):
        raise ValueError("some positions are masked")
    array = np.asarray(values)
    if array.size == 0:
        return array.astype(np.int64)
    if array.dtype.kind not in "iu":
        raise TypeError(f"positions must be integers, not {array.dtype}")
    return array


def words(array: NDArray[Any]) -> NDArray[Any]:
    """Flat positions of 8 bytes. The library reads a negative one as far too large."""
    dtype = np.uint64 if array.dtype.kind == "u" else np.int64
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)


def chosen(positions: ArrayLike, step: int) -> NDArray[Any]:
    """The argument `positions` of a sort or a tree, which excludes a step."""
    if step != 1:
        raise ValueError("give a step or positions, not both")
    array = integers(positions)
    if array.ndim != 1:
        raise ValueError(f"positions must have one dimension, not {array.ndim}")
    return array


def empty(length: int) -> Integers:
    return np.empty(length, np.int64)
