"""The sparse suffix tree."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native
from ._arguments import Integers
from ._calls import Progress, long_call, releasing
from ._index import Index
from ._text import TextLike, one_symbol, to_lasting_text, to_pattern, to_patterns


class SuffixTree(Index[_native.Tree]):
    """The compacted trie of the suffixes at every `step`-th position, or at `positions`.

    A suffix's *rank* is its place in their order. The threads also serve `find_many`.

    >>> tree = SuffixTree("abracadabra", positions=[0, 3, 5, 7])
    >>> tree.suffixes(tree.find("abra"))
    array([7, 0])
    """

    _native_type = _native.Tree

    @releasing
    def __init__(
        self,
        data: TextLike,
        *,
        step: int = 1,
        positions: ArrayLike | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        call, step = long_call(threads, progress), _arguments.count("step", step, 1)
        if positions is not None:
            positions = _arguments.words(_arguments.chosen(positions, step))
        text = to_lasting_text(data)
        self._native = _native.Tree(text._native, step, positions, call)
        self._text = text

    def __len__(self) -> int:
        """The number of suffixes."""
        return self._native.count()

    @property
    def step(self) -> int | None:
        """The step, or None for a tree of chosen positions."""
        return self._native.step()

    def suffixes(self, ranks: range | None = None) -> Integers:
        """A new array of the positions of the suffixes with these ranks, or of all."""
        first, positions = self._room_for(ranks)
        self._native.read_suffixes(first, positions)
        return positions

    def lcps(self, ranks: range | None = None) -> Integers:
        """Like `suffixes`, but the length that each shares with the one before it."""
        first, lengths = self._room_for(ranks)
        self._native.read_lcps(first, lengths)
        return lengths

    def _room_for(self, ranks: range | None) -> tuple[int, Integers]:
        ranks = range(len(self)) if ranks is None else ranks
        if not isinstance(ranks, range) or ranks.step != 1:
            raise TypeError("ranks must be a range with a step of 1")
        if not 0 <= ranks.start <= ranks.stop <= len(self):
            raise IndexError(f"{ranks} lies outside the {len(self)} ranks")
        return ranks.start, _arguments.empty(len(ranks))

    def find(self, pattern: TextLike) -> range:
        """The ranks of the suffixes that start with `pattern`."""
        return range(*self._native.find(to_pattern(pattern, self._text._symbols)))

    def find_many(self, patterns: TextLike) -> tuple[Integers, Integers]:
        """The first rank and the number of suffixes that start with each pattern.

        `patterns` is a list or an Arrow column. This is many times faster than a loop.
        """
        records = to_patterns(patterns, self._text._symbols)
        count = records.record_count()
        firsts, counts = _arguments.empty(count), _arguments.empty(count)
        self._native.find_many(records, firsts, counts)
        return firsts, counts

    def longest_prefix(self, pattern: TextLike) -> tuple[int, range]:
        """The most symbols of `pattern` that any suffix starts with, and their ranks."""
        symbols = to_pattern(pattern, self._text._symbols)
        length, ranks = self._native.longest_prefix(symbols)
        return length, range(*ranks)

    def occurrences(self, pattern: TextLike) -> Integers:
        """All positions of `pattern` in ascending order, also those between the steps.

        The tree must have a step, of at most the length of the pattern.
        """
        found = self._native.occurrences(to_pattern(pattern, self._text._symbols))
        positions = np.frombuffer(found, np.int64)
        positions.sort()
        return positions

    @property
    def root(self) -> "Node":
        """The node whose string is empty."""
        return Node(self, self._native.root())

    def leaf(self, position: int) -> "Node":
        """The leaf of the suffix at `position`."""
        return Node(self, self._native.position_leaf(_arguments.position(position)))


@dataclass(frozen=True, slots=True)
class Node:
    """A node of a `SuffixTree`, which it keeps alive.

    Its `id` is at most twice the number of suffixes, and that of a leaf is its rank.
    """

    tree: SuffixTree = field(repr=False)
    id: int

    @property
    def is_leaf(self) -> bool:
        """Whether the node is a suffix."""
        return self.tree._native.is_leaf(self.id)

    @property
    def depth(self) -> int:
        """The length of the node's string."""
        return self.tree._native.depth(self.id)

    @property
    def ranks(self) -> range:
        """The ranks of the leaves at or below the node."""
        return range(*self.tree._native.leaves(self.id))

    @property
    def edge(self) -> slice:
        """A slice of the text that spells the edge from the parent.

        It is empty for the root, and for a suffix that is a prefix of another.
        """
        return slice(*self.tree._native.edge(self.id))

    @property
    def parent(self) -> "Node | None":
        """The parent, or None for the root."""
        return self._relative(self.tree._native.parent(self.id))

    def children(self) -> Iterator["Node"]:
        """The children, in the order of their strings."""
        child = self.tree._native.first_child(self.id)
        while child is not None:
            yield Node(self.tree, child)
            child = self.tree._native.next_sibling(child)

    def child(self, symbol: str | bytes | int) -> "Node | None":
        """The child whose edge starts with `symbol`, if there is one."""
        value = one_symbol(symbol, self.tree.text._symbols)
        return self._relative(self.tree._native.child(self.id, value))

    def lca(self, other: "Node") -> "Node":
        """The lowest common ancestor. A node is its own ancestor."""
        if other.tree is not self.tree:
            raise ValueError("the nodes belong to different trees")
        return Node(self.tree, self.tree._native.lca(self.id, other.id))

    def _relative(self, node: int | None) -> "Node | None":
        return None if node is None else Node(self.tree, node)
