"""The pieces of a shard, against the two rules that make a run exact."""

import random

import numpy as np
import pytest
from sparsix import _native


def pieces_of(text, window, keys):
    data, whole = np.frombuffer(text, np.uint8), np.array([[0, len(text)]])
    pieces = _native.cut_pieces(data, whole, window, keys)
    return np.frombuffer(pieces, np.uint64).reshape(-1, 3).tolist()


@pytest.mark.parametrize("seed", range(40))
def test_each_first_window_lies_in_a_piece_with_its_own_label(seed):
    rng = random.Random(seed)
    window = rng.choice([1, 2, 5, 16, 41])
    keys = rng.randint(1, window)
    parts = [bytes(rng.choices(b"ab\0", k=rng.choice([1, 3, 50]))) for _ in range(4)]
    text = b"".join(rng.choice(parts) * rng.choice([1, 1, 9]) for _ in range(12))
    label_at = {}
    for label, start, end in pieces_of(text, window, keys):
        assert window <= end - start < window + keys
        for at in range(start, end - window + 1):
            assert label_at.setdefault(at, label) == label
    for at in range(len(text) - window + 1):
        passage = text[at : at + window]
        [[alone, _, _]] = pieces_of(passage, window, keys)
        assert label_at[text.index(passage)] == label_at.get(at, alone) == alone


@pytest.mark.parametrize("period", [1, 7, 60])
def test_periodic_text_gives_few_pieces(period):
    text = random.Random(period).randbytes(period) * (100_000 // period)
    assert len(pieces_of(text, 100, 50)) <= period + 2


def test_one_piece_in_25_bytes():
    pieces = pieces_of(random.Random(0).randbytes(100_000), 100, 50)
    assert 3700 < len(pieces) < 4200
