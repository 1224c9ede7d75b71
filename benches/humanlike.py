"""A synthetic genome whose families of repeats grow with its size, as those of a real one do.

The first record is chrx. Each other keeps the part of it that is covered by 18-mers which occur
four times or more on either strand (27%), with 2% of those bases changed. It has random bases elsewhere.
"""

import random
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from windows import BASES, NO_BASE, Codes, any_in_window, encode, window_keys

WINDOW = 18
LEAST_OCCURRENCES = 4
CHANGE_RATE = 0.02
# A window's position fits beside its bases in one word.
POSITION_BITS = 64 - 2 * WINDOW


def repeated_positions(codes: Codes) -> NDArray[np.intp]:
    """The positions that lie in a window which occurs often enough."""
    assert len(codes) < 1 << POSITION_BITS
    words = window_keys(codes, WINDOW)
    np.minimum(words, window_keys(codes[::-1] ^ np.uint8(3), WINDOW)[::-1], out=words)
    words <<= np.uint64(POSITION_BITS)
    words |= np.arange(len(words), dtype=np.uint64)
    words = words[~any_in_window(codes == NO_BASE, WINDOW)]
    words.sort()
    reach = LEAST_OCCURRENCES - 1
    starts_enough_equals = words[reach:] ^ words[:-reach] < 1 << POSITION_BITS
    is_frequent = any_in_window(np.pad(starts_enough_equals, reach), LEAST_OCCURRENCES)
    starts = np.zeros(len(codes), np.bool_)
    starts[words[is_frequent] & np.uint64((1 << POSITION_BITS) - 1)] = True
    return np.flatnonzero(any_in_window(np.pad(starts, (WINDOW - 1, 0)), WINDOW))


def records(original: bytes, copies: int) -> Iterator[bytes]:
    """`copies` counts the original too. A genome of fewer copies is a prefix of one of more."""
    yield original
    codes = encode(original)
    kept = repeated_positions(codes)
    # NumPy's own generators may change from version to version.
    rng = random.Random(1)
    for _ in range(copies - 1):
        copy = np.frombuffer(rng.randbytes(len(codes)), np.uint8) & 3
        copy[kept] = codes[kept]
        draws = np.frombuffer(rng.randbytes(2 * len(kept)), "<u2")
        is_changed = draws < int(CHANGE_RATE * (1 << 16))
        copy[kept[is_changed]] ^= (1 + draws[is_changed] % 3).astype(np.uint8)
        yield copy.tobytes().translate(BASES * 64)
