"""For mypy --strict, which also fails if an ignored line has no error. It is not run."""

import array
import mmap
from pathlib import Path
from typing import Any, assert_type

import numpy as np
import sparsix
from numpy.typing import NDArray

Words = NDArray[np.integer[Any]]
Integers = NDArray[np.int64]


def texts(mapping: mmap.mmap, tokens: NDArray[np.uint16]) -> None:
    assert_type(sparsix.suffix_array(mapping), Words)
    assert_type(sparsix.suffix_array(tokens, lcp=True), tuple[Words, Words])
    assert_type(sparsix.bwt(array.array("B")).primary, int)
    assert_type(sparsix.repeats("a", 1, progress=lambda stage, _: stage[0]), Integers)
    sparsix.suffix_array(5)  # type: ignore[call-overload]


def documents(strings: list[str], with_gaps: list[bytes | None]) -> None:
    assert_type(sparsix.dedup(strings, 9), list[str])
    assert_type(sparsix.dedup(with_gaps, 9), list[bytes | None])


def indexes(path: Path, starts: Integers) -> None:
    index = sparsix.LCE.load(path, b"text")
    assert_type(index, sparsix.LCE)
    assert_type(index.query(0, 1), int)
    assert_type(index.query(0, starts), Integers)
    assert_type(sparsix.SuffixTree("a").root.parent, sparsix.Node | None)


def genomes(path: Path) -> None:
    genome = sparsix.Genome(path)
    for reads in sparsix.Sequences.batches(path):
        assert_type(genome.find(reads, "smem"), NDArray[np.void])
    genome.find(["ACGT"], "all")  # type: ignore[arg-type]
