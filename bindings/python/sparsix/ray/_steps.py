"""The steps of a run, in their order. `docs/ray.md` says why they are exact.

Each is a function of its arguments and of files that do not change, so Ray can repeat it.
"""

from typing import NamedTuple

import numpy as np

from .. import _native
from .._arguments import Integers
from .._calls import long_call
from .._repeats import Search
from ._shards import Shard, as_ranges
from ._tasks import Outcome, Rows

# As the native module gives them.
PIECE = np.dtype([("label", "u8"), ("start", "i8"), ("end", "i8")])
# A shard has `count` pieces with this label.
CLAIM = np.dtype([("label", "u8"), ("to", "u4"), ("shard", "u4"), ("count", "u4")])
# Several shards have this label. If it is hot, one task could not hold its pieces.
VERDICT = np.dtype([("label", "u8"), ("to", "u4"), ("is_hot", "?")])
# A range of a shard has an earlier copy.
COPY = np.dtype([("start", "i8"), ("end", "i8"), ("to", "u4")])
# The fields of a shipped piece before its bytes.
HEAD = [("start", "i8"), ("length", "u4"), ("to", "u4"), ("shard", "u4")]


class Round(NamedTuple):
    """The pieces of one round: a window holds this many keys."""

    window: int
    keys: int

    @property
    def longest(self) -> int:
        return self.window + self.keys - 1

    @property
    def shipped_bytes(self) -> int:
        return np.dtype(HEAD).itemsize + self.longest


def owners(labels: Rows, count: int) -> Rows:
    """The task, of `count`, for each label. A label's high bits are its best."""
    return np.asarray((labels >> 32) * np.uint64(count) >> 32, np.uint32)


def claim(
    _: None, shard: Shard, number: int, judges: int, this: Round, hot: Integers | None
) -> Outcome:
    """Cuts the shard's texts, or only its `hot` stretches, and sends the labels.

    It keeps the pieces, and reports the size of the texts.
    """
    if hot is not None and not len(hot):
        return Outcome(report=0, kept=np.empty(0, PIECE))
    texts = shard.read()
    stretches = texts.bounds if hot is None else np.array(hot)
    pieces = np.frombuffer(_native.cut_pieces(texts.data, stretches, *this), PIECE)
    labels, counts = np.unique(pieces["label"], return_counts=True)
    claims = np.empty(len(labels), CLAIM)
    claims["label"], claims["to"] = labels, owners(labels, judges)
    claims["shard"], claims["count"] = number, counts.clip(max=np.iinfo("u4").max)
    return Outcome(claims, len(texts.data), pieces)


def judge(claims: Rows | None, most: int | None) -> Outcome:
    """Tells each shard which of its labels others have too.

    A label with more than `most` pieces is hot. It reports how many pieces are to be
    shipped, and whether any are hot.
    """
    if claims is None:
        return Outcome(report=(0, False))
    _, label_of, shards = np.unique(
        claims["label"], return_inverse=True, return_counts=True
    )
    is_shared = shards[label_of] > 1
    shared, label_of = claims[is_shared], label_of[is_shared]
    is_hot = np.bincount(label_of, shared["count"])[label_of] > (most or np.inf)
    verdicts = np.empty(len(shared), VERDICT)
    verdicts["label"], verdicts["to"] = shared["label"], shared["shard"]
    verdicts["is_hot"] = is_hot
    return Outcome(verdicts, (int(shared["count"][~is_hot].sum()), bool(is_hot.any())))


def ship(
    verdicts: Rows | None,
    shard: Shard,
    number: int,
    resolvers: int,
    this: Round,
    pieces: Rows,
) -> Outcome:
    """Sends the pieces whose labels are shared, and keeps the stretches that are hot."""
    if verdicts is None or not len(verdicts):
        return Outcome(kept=np.empty((0, 2), np.int64))
    verdicts = verdicts.take(np.argsort(verdicts["label"]))
    at = np.searchsorted(verdicts["label"], pieces["label"]).clip(max=len(verdicts) - 1)
    is_shared, is_hot = verdicts["label"][at] == pieces["label"], verdicts["is_hot"][at]
    hot = pieces[is_shared & is_hot]
    pieces = pieces[is_shared & ~is_hot]
    pieces = pieces.take(np.argsort(pieces["start"]))

    rows = np.empty(len(pieces), [*HEAD, ("bytes", "u1", (this.longest,))])
    rows["start"], rows["length"] = pieces["start"], pieces["end"] - pieces["start"]
    rows["to"], rows["shard"] = owners(pieces["label"], resolvers), number
    if len(pieces):
        data = np.pad(shard.read().data, (0, this.longest))
        from_each = np.lib.stride_tricks.sliding_window_view(data, this.longest)
        rows["bytes"] = from_each[pieces["start"]]
    return Outcome(rows, kept=np.stack([hot["start"], hot["end"]], 1))


def later_copies(data: Rows, bounds: Integers, window: int) -> Integers:
    text, search = _native.Text(data, bounds), Search(window, True, None, 0)
    return as_ranges(_native.repeats(text, False, search, long_call()))


def resolve(pieces: Rows | None, this: Round) -> Outcome:
    """Finds the later copies among pieces, which come in the order of the corpus."""
    if pieces is None or not len(pieces):
        return Outcome()
    starts = np.arange(len(pieces)) * this.shipped_bytes + np.dtype(HEAD).itemsize
    bounds = np.stack([starts, starts + pieces["length"]], 1)
    ranges = later_copies(pieces.view(np.uint8), bounds, this.window)
    at = ranges[:, 0] // this.shipped_bytes
    copies = np.empty(len(ranges), COPY)
    copies["start"], copies["end"] = ranges.T + (pieces["start"] - starts)[at]
    copies["to"] = pieces["shard"][at]
    return Outcome(copies)


def union(ranges: Integers, bounds: Integers) -> Integers:
    """Joins the ranges that meet within a text."""
    starts, ends = np.sort(ranges, axis=0).T
    is_first = np.ones(len(starts), bool)
    is_first[1:] = starts[1:] > ends[:-1]
    is_first[1:] |= (starts[1:] == ends[:-1]) & np.isin(starts[1:], bounds[:, 0])
    return np.stack([starts[is_first], ends[np.roll(is_first, -1)]], 1)


def rewrite(copies: Rows | None, shard: Shard, window: int) -> Outcome:
    """Writes the shard without `copies`, and without the copies of its own passages."""
    texts = shard.read(to_write=True)
    ranges = later_copies(texts.data, texts.bounds, window)
    if copies is not None:
        others = np.stack([copies["start"], copies["end"]], 1)
        ranges = union(np.concatenate([ranges, others]), texts.bounds)
    cuts = as_ranges(_native.whole_letters(texts.data, ranges))
    dropped, cut_bytes = texts.write(cuts), int(np.diff(cuts).sum())
    return Outcome(report=(texts.documents, dropped, len(texts.data), cut_bytes))
