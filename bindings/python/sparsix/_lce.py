"""The partitioning set, and the LCE index that is built on it."""

from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native
from ._arguments import Integers
from ._calls import Progress, long_call, releasing
from ._index import Index
from ._text import TextLike, to_lasting_text

LEAST_TAU = 4


class Partition(Index[_native.Partition]):
    """Positions that are chosen alike wherever the text is alike.

    Whether a position is in the set depends on the `tau` symbols to each side of it.
    Neighbours lie at most `tau` apart, except in periodic stretches. Ordinary text has
    about `8 * n / tau` positions. `tau` is at least 4.
    """

    _native_type = _native.Partition

    @releasing
    def __init__(
        self,
        data: TextLike,
        tau: int | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        call = long_call(threads, progress)
        tau = _arguments.optional_count("tau", tau, LEAST_TAU)
        text = to_lasting_text(data)
        self._native = _native.Partition(text._native, tau, call)
        self._text = text

    @property
    def tau(self) -> int:
        """The context that decides on a position."""
        return self._native.tau()

    def __len__(self) -> int:
        return self._native.count()

    def __contains__(self, position: int) -> bool:
        return 0 <= position < len(self._text) and self.successor(position) == position

    def positions(self) -> Integers:
        """A new array of all positions, in ascending order."""
        positions = _arguments.empty(len(self))
        self._native.read_positions(positions)
        return positions

    def successor(self, position: int) -> int | None:
        """The first position of the set at or after `position`, in constant time."""
        return self._native.successor(_arguments.position(position))


class Extension(NamedTuple):
    """A kind of query, as the native module reads it."""

    is_left: bool
    mismatches: int


Scalar = int | np.integer[Any]


class LCE(Index[_native.Lce]):
    """An index of longest common extensions: how far the text agrees from two positions.

    It takes O(n / tau) words, and a query O(tau) time at worst. `tau` is at least 4.
    `data` can be a `Partition`, which saves most of the build. The threads also serve
    queries over arrays.

    >>> index = LCE("abracadabra")
    >>> index.query(0, 7)
    4
    >>> index.query(0, [3, 5, 7])
    array([1, 1, 4])
    """

    _native_type = _native.Lce

    @releasing
    def __init__(
        self,
        data: TextLike | Partition,
        tau: int | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        call = long_call(threads, progress)
        tau = _arguments.optional_count("tau", tau, LEAST_TAU)
        if isinstance(data, Partition):
            if tau and tau != data.tau:
                raise ValueError(f"the partition has a tau of {data.tau}, not {tau}")
            text = data.text
            self._native = _native.Lce.from_partition(data._native, call)
        else:
            text = to_lasting_text(data)
            self._native = _native.Lce(text._native, tau, call)
        self._text = text

    @property
    def tau(self) -> int:
        """The balance of time and space."""
        return self._native.tau()

    @overload
    def query(self, i: Scalar, j: Scalar, *, mismatches: int = 0) -> int: ...
    @overload
    def query(self, i: ArrayLike, j: ArrayLike, *, mismatches: int = 0) -> Integers: ...
    def query(
        self, i: ArrayLike, j: ArrayLike, *, mismatches: int = 0
    ) -> int | Integers:
        """How many symbols from `i` on agree with those from `j` on.

        `i` and `j` run from 0 to the length of the text. They are integers, or arrays
        that broadcast. Arrays are many times faster than a loop.

        mismatches
            Go on past this many places that differ.
        """
        mismatches = _arguments.count("mismatches", mismatches)
        return self._extend(i, j, Extension(False, mismatches))

    @overload
    def query_left(self, i: Scalar, j: Scalar) -> int: ...
    @overload
    def query_left(self, i: ArrayLike, j: ArrayLike) -> Integers: ...
    def query_left(self, i: ArrayLike, j: ArrayLike) -> int | Integers:
        """How many symbols before `i` agree with those before `j`."""
        return self._extend(i, j, Extension(True, 0))

    def _extend(
        self, i: ArrayLike, j: ArrayLike, extension: Extension
    ) -> int | Integers:
        if isinstance(i, int | np.integer) and isinstance(j, int | np.integer):
            i, j = _arguments.position(i), _arguments.position(j)
            return self._native.query(i, j, extension)
        i, j = _arguments.integers(i), _arguments.integers(j)
        shape = np.broadcast_shapes(i.shape, j.shape)
        i, j = (_arguments.words(np.broadcast_to(each, shape)) for each in (i, j))
        lengths = _arguments.empty(len(i))
        self._native.query_arrays(i, j, extension, lengths)
        return lengths.reshape(shape)
