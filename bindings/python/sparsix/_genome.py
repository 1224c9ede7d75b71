"""A genome, and the search in it."""

import os
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native
from ._arguments import FilePath
from ._calls import Progress, abandonable, long_call
from ._matcher import Kind
from ._sequences import Alphabet, ByName, Named, Sequences, to_records, warn
from ._text import ArrowColumn

Strands: TypeAlias = Literal["both", "each", "forward", "reverse"]

NUMBERS = ("query", "query_start", "length", "sequence", "start", "count")
HIT = np.dtype(
    [*((name, np.int64) for name in NUMBERS), ("reverse", np.bool_)], align=True
)


class Settings(NamedTuple):
    """What a search finds, as the native module reads it."""

    kind: Kind
    strands: Strands
    min_length: int
    max_places: int


class Genome(Named):
    """Named sequences, indexed for exact matches on both strands.

    It never changes, so threads can share it.

    source
        A file of FASTA or FASTQ, plain or compressed; a saved index, which is mapped and
        must not be rewritten in place; `Sequences`; or a mapping from names to letters.
    min_length
        The least length of a match. The default is 20, or that of a saved index.
    alphabet
        With "nucleotides", A, C, G and T or U match, the other codes of IUPAC match
        nothing, and any other letter is refused. With "acgt", any other letter matches
        nothing. With "letters", each matches itself. Case never matters.
    verify
        Check the checksums of a saved index, which reads all of it.

    >>> genome = Genome({"chr1": "CCGATTACAGG"}, min_length=7)
    >>> genome.find(["TGTAATC"])[["start", "length", "reverse"]].tolist()
    [(2, 7, True)]
    """

    _native: _native.Genome

    def __init__(
        self,
        source: FilePath | Sequences | ByName,
        min_length: int | None = None,
        *,
        alphabet: Alphabet = "nucleotides",
        verify: bool = True,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        call = long_call(threads, progress)
        least = _arguments.optional_count("min_length", min_length)
        self._alphabet = alphabet
        if isinstance(source, Mapping):
            source = Sequences(source)
        if isinstance(source, Sequences):
            self._native = _native.Genome(source._native, alphabet, least, call)
            return
        path = os.fspath(source)
        opening = partial(_native.Genome.open, path, alphabet, least, bool(verify))
        self._native = abandonable(opening, call)
        warn(self._native.warnings())

    def save(self, path: FilePath) -> None:
        """Writes the index with its names and letters, whole or not at all."""
        abandonable(lambda _: self._native.save(path))

    @property
    def min_length(self) -> int:
        """The least length of the matches that it can find."""
        return self._native.min_length()

    def letters(
        self, sequence: int | str, start: int | None = None, end: int | None = None
    ) -> str:
        """A slice of the sequence with this number or name, as it matches.

        That is in lower case, and with n for each letter that matches nothing.
        """
        if isinstance(sequence, str):
            sequence = self._numbers[sequence]
        number = self._number(sequence)
        span = range(self.lengths[number])[start:end]
        return self._native.letters(number, span.start, len(span)).decode()

    @cached_property
    def _numbers(self) -> dict[str, int]:
        """The first sequence with each name."""
        return {name: at for at, name in reversed(list(enumerate(self.names)))}

    def find(
        self,
        queries: "Sequences | Genome | FilePath | Iterable[str | bytes] | ArrowColumn",
        kind: Kind = "mem",
        *,
        strands: Strands = "both",
        min_length: int | None = None,
        max_places: int | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> NDArray[np.void]:
        """The hits of the queries, in their order, as an array that pandas takes.

        The `length` letters from `query_start` in query number `query` lie at `start` in
        sequence number `sequence`, or their reverse complement does if `reverse` is set.
        Both starts count along the forward strand. `count` is the number of hits of that
        stretch of the query, also if fewer are listed.

        queries
            `Sequences`, another genome, the path of a file, or a list or Arrow column of
            letters. A str on its own is a path.
        kind
            As in `Matcher.find`. Read mappers seed with "smem".
        strands
            With "both", a match on one strand hides shorter ones on the other, as in
            bwa. With "each", the two are searched apart, as in mummer. "forward" and
            "reverse" search one.
        min_length
            At least that of the genome, which is the default.
        max_places
            The most hits to list for one stretch of a query.
        """
        call = long_call(threads, progress)
        least = _arguments.optional_count("min_length", min_length, self.min_length)
        most = _arguments.optional_count("max_places", max_places)
        if isinstance(queries, str | os.PathLike):
            try:
                queries = Sequences(queries, alphabet=self._alphabet, progress=progress)
            except OSError as error:
                if isinstance(queries, str) and queries.isalpha():
                    error.add_note("A str is a path here. Put sequences in a list.")
                raise
        records: _native.Batch | _native.Text
        if isinstance(queries, Sequences):
            records = queries._native
        elif isinstance(queries, Genome):
            records = queries._native.to_batch()
        else:
            records = to_records(queries)
        hits = self._native.find(records, Settings(kind, strands, least, most), call)
        return np.frombuffer(hits, HIT)
