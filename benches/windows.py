"""DNA as NumPy arrays: the code of each base, and a number for each window of bases."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint8]

BASES = b"ACGT"
NO_BASE = 4
_CODES = bytes(BASES.index(byte) if byte in BASES else NO_BASE for byte in range(256))


def encode(letters: bytes) -> Codes:
    """A, C, G and T become 0 to 3."""
    return np.frombuffer(letters.translate(_CODES), np.uint8)


def window_keys(codes: Codes, length: int) -> NDArray[np.uint64]:
    """The bases of each window of 1 to 32, at 2 bits each. What is no base counts as A."""
    keys, covered = (codes & 3).astype(np.uint64), 1
    while covered < length:
        added = min(covered, length - covered)
        longer = keys[:-added] << np.uint64(2 * added)
        # Where the two windows overlap, their bits are the same.
        longer |= keys[added:]
        keys, covered = longer, covered + added
    return keys


def any_in_window(flags: NDArray[np.bool_], length: int) -> NDArray[np.bool_]:
    """For each window, whether one of its flags is set."""
    covered = 1
    while covered < length:
        added = min(covered, length - covered)
        flags, covered = flags[:-added] | flags[added:], covered + added
    return flags
