"""The partitioning set, the LCE index, the tree and the matcher."""

import errno
from itertools import pairwise

import naive
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import sparsix

TEXT = naive.repetitive(7, 600, "abc")


def test_partition():
    partition = sparsix.Partition(TEXT * 2, 16)
    positions = partition.positions().tolist()
    assert (partition.tau, len(partition)) == (16, len(positions))
    assert [at for at in range(-1, 1202) if at in partition] == positions
    inner = [at for at in positions if 16 <= at < len(TEXT) - 17]
    assert len(inner) > 20
    assert all(at + len(TEXT) in partition for at in inner)
    assert all(partition.successor(a + 1) == b for a, b in pairwise(positions))
    assert partition.successor(2 * len(TEXT)) is None


@pytest.mark.parametrize("source", [str, lambda text: sparsix.Partition(text, 8)])
def test_lce(source):
    index = sparsix.LCE(source(TEXT), 8, threads=2)
    i, j = np.random.default_rng(0).integers(0, len(TEXT) + 1, (2, 700))
    pairs = list(zip(i, j))
    right = [naive.shared(TEXT[a:], TEXT[b:]) for a, b in pairs]
    left = [naive.shared(TEXT[:a][::-1], TEXT[:b][::-1]) for a, b in pairs]
    assert index.query(i, j).tolist() == [index.query(*each) for each in pairs] == right
    assert index.query_left(i.astype(">u2"), list(j)).tolist() == left
    assert [index.query_left(*each) for each in pairs] == left
    assert index.tau == 8


def test_lce_with_mismatches():
    index = sparsix.LCE("abcdef-abXdeY")
    assert [index.query(0, 7, mismatches=count) for count in range(3)] == [2, 5, 6]
    assert index.query([0, 1], [7, 8], mismatches=1).tolist() == [5, 4]


def test_lce_broadcasts():
    index, starts = sparsix.LCE("abab"), np.arange(3)
    table = index.query(starts[:, None], starts)
    assert table.tolist() == [[4, 0, 2], [0, 3, 0], [2, 0, 2]]
    assert index.query([], []).shape == (0,)
    assert type(index.query(np.int8(0), 2)) is int


def test_lce_over_several_shares():
    starts = np.arange(1_100_000) % 5
    assert (sparsix.LCE("aaaa").query(starts, 0) == 4 - starts).all()


def test_lce_refusals():
    index = sparsix.LCE("abab")
    for position in (-1, 5, 2**70, [-1], [0, 5], np.array([2**63], np.uint64)):
        for query in (index.query, index.query_left):
            with pytest.raises(IndexError, match="outside the text"):
                query(0, position)
    with pytest.raises(ValueError, match="broadcast"):
        index.query([0, 1], [0, 1, 2])
    with pytest.raises(TypeError, match="must be integers"):
        index.query(0, 1.0)
    with pytest.raises(ValueError, match="tau must be at least 4"):
        sparsix.LCE("abab", 3)
    with pytest.raises(ValueError, match="has a tau of 8, not 16"):
        sparsix.LCE(sparsix.Partition("abab", 8), 16)


@pytest.mark.parametrize("keywords", [{}, {"step": 3}, {"positions": [500, 3, 3, 77]}])
def test_searches_in_a_tree(keywords):
    tree = sparsix.SuffixTree(TEXT, **keywords)
    positions = keywords.get("positions", range(0, len(TEXT), keywords.get("step", 1)))
    suffixes, lcps = naive.suffix_array(TEXT, positions)
    assert (tree.suffixes().tolist(), tree.lcps().tolist()) == (suffixes, lcps)
    assert tree.lcps(range(1, 3)).tolist() == lcps[1:3]
    assert len(tree) == len(suffixes)
    assert tree.step == (None if "positions" in keywords else positions.step)

    patterns = ["", "a", "cab", TEXT[77:99], "abz", "aé", "b€"]
    for pattern, first, count in zip(patterns, *tree.find_many(patterns)):
        ranks = tree.find(pattern)
        assert (first, count) == (ranks.start, len(ranks))
        assert first == sum(TEXT[at:] < pattern for at in suffixes)
        expected = [at for at in suffixes if TEXT.startswith(pattern, at)]
        assert tree.suffixes(ranks).tolist() == expected
    assert tree.longest_prefix(TEXT[3:40] + "z") == (37, tree.find(TEXT[3:40]))


def test_many_patterns():
    tree = sparsix.SuffixTree(b"abracadabra")
    _, counts = tree.find_many(pa.array([b"a", b"bra", b"x"] * 25_000))
    assert counts.tolist() == [5, 2, 0] * 25_000
    assert len(tree.find_many([])[0]) == 0
    with pytest.raises(TypeError, match="in a list"):
        tree.find_many(b"a")


def test_occurrences():
    tree = sparsix.SuffixTree(TEXT, step=3)
    expected = [at for at in range(len(TEXT)) if TEXT.startswith("abc", at)]
    assert tree.occurrences("abc").tolist() == expected != []
    with pytest.raises(ValueError, match="below the tree's step"):
        tree.occurrences("ab")


def test_nodes():
    tree = sparsix.SuffixTree(TEXT, step=5)

    def leaves(node, string):
        assert node.depth == len(string)
        if node.is_leaf:
            (position,) = tree.suffixes(node.ranks)
            assert (TEXT[position:], tree.leaf(position)) == (string, node)
            yield position
        for child in node.children():
            edge = TEXT[child.edge]
            assert child.parent == node == child.lca(node)
            assert not edge or node.child(edge[0]) == child
            yield from leaves(child, string + edge)

    assert list(leaves(tree.root, "")) == tree.suffixes().tolist()
    assert tree.root.parent is tree.root.child("z") is tree.root.child(2**40) is None
    assert tree.leaf(0).lca(tree.leaf(5)).depth == naive.shared(TEXT, TEXT[5:])


def test_tree_refusals():
    tree = sparsix.SuffixTree("abab", step=2)
    with pytest.raises(ValueError, match="no leaf for this position"):
        tree.leaf(1)
    with pytest.raises(ValueError, match="different trees"):
        tree.root.lca(sparsix.SuffixTree("abab", step=2).root)
    with pytest.raises(IndexError, match="outside the 2 ranks"):
        tree.suffixes(range(3))
    with pytest.raises(TypeError, match="a step of 1"):
        tree.suffixes(range(0, 2, 2))


def test_matcher():
    query = TEXT[100:160] + "x" + TEXT[120:200]
    matcher = sparsix.Matcher(TEXT, 7)
    mems = naive.mems(TEXT, query, 7)
    spans = {(start, start + length) for start, length, _ in mems}
    smems = [
        (start, length, at)
        for start, length, at in mems
        if sum(a <= start and start + length <= b for a, b in spans) == 1
    ]
    assert matcher.find(query).tolist() == mems
    assert matcher.find(query, "smem", threads=2).tolist() == smems != mems
    assert matcher.min_length == 7
    assert list(pd.DataFrame(matcher.find(query))) == ["query_start", "length", "start"]


def test_unique_matches():
    matcher, query = sparsix.Matcher("abc-abc+def*ghi", 3), "abc.def.def.ghi"
    assert matcher.find(query, "mam")["query_start"].tolist() == [4, 8, 12]
    assert matcher.find(query, "mum")["query_start"].tolist() == [12]
    with pytest.raises(ValueError, match="kind must be one of 'mem', .* not 'all'"):
        matcher.find(query, "all")


STORED = {
    sparsix.Partition: ((8,), sparsix.Partition.positions),
    sparsix.LCE: ((8,), lambda index: index.query(np.arange(600), 9)),
    sparsix.SuffixTree: ((), sparsix.SuffixTree.suffixes),
    sparsix.Matcher: ((7,), lambda index: index.find(TEXT[:50])),
}


@pytest.mark.parametrize("kind", STORED)
def test_saving_and_loading(kind, tmp_path):
    arguments, answers = STORED[kind]
    built, path = kind(TEXT, *arguments), tmp_path / "index"
    built.save(path)
    loaded = kind.load(str(path), TEXT)
    loaded.save(path)
    assert type(loaded) is kind
    assert answers(loaded).tolist() == answers(built).tolist() != []
    assert f"of {built.nbytes} bytes" in repr(built)

    with pytest.raises(ValueError, match="index: the text is not the one"):
        kind.load(path, TEXT[::-1])
    assert len(kind.load(path, TEXT[::-1], verify=False).text) == len(TEXT)
    with pytest.raises(ValueError, match="the buffer is writable"):
        kind.load(path, bytearray(TEXT.encode()))


def test_failures_with_files(tmp_path):
    index, path = sparsix.LCE(TEXT), tmp_path / "index"
    with pytest.raises(FileNotFoundError) as caught:
        index.save(tmp_path / "missing" / "index")
    assert caught.value.errno == errno.ENOENT
    assert caught.value.filename == str(tmp_path / "missing" / "index")
    with pytest.raises(IsADirectoryError):
        sparsix.LCE.load(tmp_path, TEXT)
    index.save(path)
    with pytest.raises(ValueError, match="another kind of structure"):
        sparsix.Matcher.load(path, TEXT)
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(ValueError, match="truncated"):
        sparsix.LCE.load(path, TEXT)
