"""Named sequences in memory, and their files."""

import operator
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native, _symbols
from ._arguments import FilePath, Integers
from ._calls import Progress, abandonable, long_call

Alphabet: TypeAlias = Literal["nucleotides", "acgt", "letters"]
ByName: TypeAlias = Mapping[str, str | bytes]

# The bytes that any compression yields well within a second.
QUICK = 1 << 22


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called the caller."""
    for message in messages:
        warnings.warn(message, stacklevel=3)


def to_records(strings: object) -> _native.Text:
    """A text of bytes with a record for each string."""
    symbols = _symbols.read(strings, as_utf8=True)
    if symbols.bounds is None or symbols.array.itemsize > 1:
        raise TypeError("sequences must be a list or a column of str or bytes")
    return symbols.to_native()


def open_reader(path: FilePath, alphabet: Alphabet) -> _native.Reader:
    return abandonable(lambda _: _native.Reader(path, alphabet))


class Named:
    """What a `Genome` and `Sequences` tell of their sequences."""

    _native: _native.Batch | _native.Genome

    def __len__(self) -> int:
        """The number of sequences."""
        return self._native.count()

    @cached_property
    def names(self) -> NDArray[np.object_]:
        """The name of each sequence, as an array that a column of hits can index."""
        names = np.array(self._native.names(), object)
        names.flags.writeable = False
        return names

    @cached_property
    def lengths(self) -> Integers:
        """The number of letters of each sequence."""
        lengths = _arguments.empty(len(self))
        self._native.read_lengths(lengths)
        lengths.flags.writeable = False
        return lengths

    def __repr__(self) -> str:
        content = f"{len(self)} sequences with {self.lengths.sum()} letters"
        return f"<sparsix.{type(self).__name__} of {content}>"

    def _number(self, sequence: int) -> int:
        number = operator.index(sequence)
        if not -len(self) <= number < len(self):
            raise IndexError(f"there is no sequence {number} among {len(self)}")
        return number % len(self)


class Sequences(Named):
    """Named sequences in memory: reads, or the contigs of an assembly.

    source
        A file of FASTA or FASTQ, plain or compressed; or a mapping from names to
        letters. `batches` reads a file in pieces.
    alphabet
        The letters that a file may hold, as for a `Genome`.
    """

    _native: _native.Batch

    def __init__(
        self,
        source: FilePath | ByName,
        *,
        alphabet: Alphabet = "nucleotides",
        progress: Progress | None = None,
    ) -> None:
        if isinstance(source, Mapping):
            records = to_records(list(source)), to_records(list(source.values()))
            self._native = _native.Batch(*records)
            return
        call = long_call(progress=progress)
        reader = open_reader(os.fspath(source), alphabet)
        self._native = abandonable(reader.read_all, call)
        warn(reader.warnings())

    @classmethod
    def batches(
        cls, path: FilePath, size: int = 1 << 20, *, alphabet: Alphabet = "nucleotides"
    ) -> Iterator[Self]:
        """The whole sequences of a file or a pipe, about `size` bytes at a time."""
        size = _arguments.count("size", size, 1)
        reader, warned = open_reader(path, alphabet), 0
        # A thread for each batch slows the placing of reads. So there is none where a
        # batch comes at once: in a file, after a batch that had no long sequence.
        is_file, comes_at_once = os.path.isfile(path), False
        while True:
            batch = cls.__new__(cls)
            if comes_at_once:
                batch._native = reader.read_batch(size)
            else:
                batch._native = abandonable(lambda _: reader.read_batch(size))
            messages = reader.warnings()
            warn(messages[warned:])
            warned = len(messages)
            if not batch:
                return
            comes_at_once = is_file and size <= QUICK and batch.lengths.max() <= QUICK
            yield batch

    def __getitem__(self, sequence: int) -> str:
        """The letters of a sequence, as they were given."""
        return self._native.letters(self._number(sequence)).decode(errors="replace")

    def __iter__(self) -> Iterator[str]:
        return map(self.__getitem__, range(len(self)))
