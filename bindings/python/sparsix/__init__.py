"""Suffix arrays, repeats, exact matches in genomes, and small string indexes.

A text is a `str`, a buffer of integers, or documents: see `Text`. Positions count from
0, ranges exclude their ends, and results are NumPy arrays.

Long calls release the GIL, stop at Ctrl-C, and take two keywords:

threads
    How many to use; 0 is one for each core. No result depends on it.
progress
    A tqdm bar, or a function of a stage's name and the fraction of it that is done.
"""

from ._calls import Progress
from ._genome import HIT, Genome
from ._lce import LCE, Partition
from ._matcher import MATCH, Matcher
from ._native import VERSION as _VERSION
from ._repeats import dedup, repeats
from ._sequences import Sequences
from ._sort import BWT, bwt, suffix_array
from ._text import Text, TextLike
from ._tree import Node, SuffixTree

__version__ = _VERSION
__all__ = [
    "BWT",
    "HIT",
    "LCE",
    "MATCH",
    "Genome",
    "Matcher",
    "Node",
    "Partition",
    "Progress",
    "Sequences",
    "SuffixTree",
    "Text",
    "TextLike",
    "bwt",
    "dedup",
    "repeats",
    "suffix_array",
]
