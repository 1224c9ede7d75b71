"""The SMEMs of reads on both strands together, from three sources: PAF, `bwa fastmap`, and a scan of the genome.

Reads and sequences are numbered as `write_fasta` names them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from mems_cases import reverse_complement
from numpy.typing import NDArray
from windows import NO_BASE, Codes, encode, window_keys

Positions = NDArray[np.intp]

# A scan first tries so many bits of each window in a table.
FILTER_BITS = 26


class Hit(NamedTuple):
    """A match, with its ranges on the forward strands of both."""

    read: int
    read_start: int
    length: int
    sequence: int
    start: int
    is_reverse: bool


def number_of(name: bytes) -> int:
    return int(name.removeprefix(b"query").removeprefix(b"ref"))


def from_paf(path: Path) -> Iterator[Hit]:
    with path.open("rb") as lines:
        for line in lines:
            read, _, first, end, strand, sequence, _, start = line.split(b"\t")[:8]
            length = int(end) - int(first)
            yield Hit(
                number_of(read),
                int(first),
                length,
                number_of(sequence),
                int(start),
                strand == b"-",
            )


def from_fastmap(path: Path) -> Iterator[Hit]:
    """A line SQ starts a read. A line EM has a range, a count, and places such as `ref0:-17`, counted from 1."""
    with path.open("rb") as lines:
        for kind, *fields in map(bytes.split, lines):
            if kind == b"SQ":
                read = number_of(fields[0])
            elif kind == b"EM":
                first, end = int(fields[0]), int(fields[1])
                for sequence, _, start in (
                    place.partition(b":") for place in fields[3:]
                ):
                    is_reverse = start.startswith(b"-")
                    yield Hit(
                        read,
                        first,
                        end - first,
                        number_of(sequence),
                        abs(int(start)) - 1,
                        is_reverse,
                    )


def by_read(hits: Iterable[Hit]) -> dict[int, list[Hit]]:
    """The hits come read by read. Each list is sorted."""
    return {read: sorted(own) for read, own in groupby(hits, lambda hit: hit.read)}


def seed_pairs(text: Codes, pool: Codes, length: int) -> tuple[Positions, Positions]:
    """Every pair of a position in `text` and one in `pool` whose windows have the same key."""
    pool_keys = window_keys(pool, length)
    order = np.argsort(pool_keys)
    mask = np.uint64((1 << FILTER_BITS) - 1)
    may_occur = np.zeros(1 << FILTER_BITS, np.bool_)
    may_occur[pool_keys & mask] = True
    keys = window_keys(text, length)
    candidates = np.flatnonzero(may_occur[keys & mask] & (text[: len(keys)] != NO_BASE))
    first = np.searchsorted(pool_keys[order], keys[candidates], "left")
    counts = np.searchsorted(pool_keys[order], keys[candidates], "right") - first
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(candidates, counts), order[np.repeat(first, counts) + within]


def maximal_matches(
    text: Codes, pool: Codes, min_length: int
) -> tuple[Positions, Positions, Positions]:
    """The starts in `text` and in `pool`, and the lengths. Both must start and end with a code that is no base."""

    def agree(in_text: Positions, in_pool: Positions) -> NDArray[np.bool_]:
        return np.asarray((text[in_text] == pool[in_pool]) & (pool[in_pool] != NO_BASE))

    in_text, in_pool = seed_pairs(text, pool, min_length)
    is_start = ~agree(in_text - 1, in_pool - 1)
    in_text, in_pool = in_text[is_start], in_pool[is_start]
    lengths = np.zeros(len(in_text), np.intp)
    growing = np.arange(len(in_text))
    while len(growing) > 0:
        growing = growing[
            agree(
                in_text[growing] + lengths[growing], in_pool[growing] + lengths[growing]
            )
        ]
        lengths[growing] += 1
    is_long = lengths >= min_length
    return in_text[is_long], in_pool[is_long], lengths[is_long]


def super_maximal(hits: list[Hit]) -> list[Hit]:
    """Those hits of one read whose range lies inside no other's."""
    kept, reached = set(), 0
    for start, length in sorted(
        {(hit.read_start, hit.length) for hit in hits},
        key=lambda own: (own[0], -own[1]),
    ):
        if start + length > reached:
            kept.add((start, length))
            reached = start + length
    return sorted(hit for hit in hits if (hit.read_start, hit.length) in kept)


def from_scan(
    genome: Iterable[bytes], reads: list[bytes], min_length: int
) -> dict[int, list[Hit]]:
    """Compares the reads, which have one length, with every window of the genome. It uses no index."""
    size = len(reads[0])
    strands = (strand for read in reads for strand in (read, reverse_complement(read)))
    pool = encode(b"N" + b"N".join(strands) + b"N")
    found: dict[int, list[Hit]] = defaultdict(list)
    for sequence, letters in enumerate(genome):
        matches = maximal_matches(encode(b"N" + letters + b"N"), pool, min_length)
        for in_text, in_pool, length in zip(
            *(array.tolist() for array in matches), strict=True
        ):
            strand, offset = divmod(in_pool - 1, size + 1)
            read, is_reverse = divmod(strand, 2)
            read_start = size - offset - length if is_reverse else offset
            found[read].append(
                Hit(read, read_start, length, sequence, in_text - 1, bool(is_reverse))
            )
        found.update({read: super_maximal(hits) for read, hits in found.items()})
    return found
