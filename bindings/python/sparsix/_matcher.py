"""The matcher."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native
from ._calls import Progress, long_call, releasing
from ._index import Index
from ._text import TextLike, to_lasting_text, to_pattern

Kind: TypeAlias = Literal["mem", "smem", "mam", "mum"]

MATCH = np.dtype([(name, np.int64) for name in ("query_start", "length", "start")])


class Matcher(Index[_native.Matcher]):
    """An index of the exact matches of at least `min_length` symbols with any query.

    It compares symbols as they are. For DNA, with its strands, use a `Genome`.

    >>> Matcher("abracadabra", 4).find("a cadet").tolist()
    []
    >>> Matcher("abracadabra", 3).find("a cadet").tolist()
    [(2, 3, 4)]
    """

    _native_type = _native.Matcher

    @releasing
    def __init__(
        self,
        data: TextLike,
        min_length: int,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        call = long_call(threads, progress)
        min_length = _arguments.count("min_length", min_length, 1)
        text = to_lasting_text(data)
        self._native = _native.Matcher(text._native, min_length, call)
        self._text = text

    @property
    def min_length(self) -> int:
        """The least length of the matches that it finds."""
        return self._native.min_length()

    @releasing
    def find(
        self,
        query: TextLike,
        kind: Kind = "mem",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> NDArray[np.void]:
        """The matches with `query`, by their start in it and then in the text.

        The array has the fields `query_start`, `length` and `start`.

        kind
            "mem" for those that extend at neither end; "smem" for those of them inside
            no longer one in the query; "mam" for those of them that occur once in the
            text; and "mum" for those of them that occur once in the query.
        """
        call = long_call(threads, progress)
        pattern = to_pattern(query, self._text._symbols)
        return np.frombuffer(self._native.find(pattern, kind, call), MATCH)
