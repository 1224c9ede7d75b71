"""The driver of a run. It holds references and counts, and never a text."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import ray

from .. import _arguments, _native
from .._arguments import FilePath
from . import _steps
from ._shards import Shard, Stamp
from ._steps import Round
from ._tasks import Cluster, Inbox, Reference

# A judge gets the labels of this many shards, and a resolver about as many times the
# bytes of the largest shard's texts. Smaller tasks would cost more of Ray's objects.
SHARDS_PER_TASK = 2
LEAST_CAPACITY = 1 << 20
# A label is hot if its pieces would take more than this part of a resolver.
HOT_SHARE = 4
# Each round has this many times fewer keys in a window than the one before.
SHRINKAGE = 4


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a run has done. Bytes are those of UTF-8."""

    documents: int
    """The lines and rows that had a text."""
    dropped: int
    """Those of them that lost all of it."""
    text_bytes: int
    cut_bytes: int
    moved_bytes: int
    """What tasks sent to other tasks, beside the files that they read."""


def dedup(
    shards: Iterable[FilePath],
    folder: FilePath,
    min_length: int,
    *,
    field: str = "text",
    task_options: Mapping[str, Any] | None = None,
) -> Summary:
    """Writes each shard to `folder`, without the later copies of passages.

    The result is that of `sparsix dedup` on all shards in their order. Call `ray.init`
    first. Each output has the name of its shard, and appears whole.

    shards
        Files of JSON Lines, compressed or not, or of Parquet. These and `folder` must
        have the same paths on all machines.
    min_length
        The least length of a passage, in bytes of UTF-8.
    field
        The field or the column that holds a document's text.
    task_options
        Ray's options for each task, such as `memory` or `max_retries`.
    """
    window = _arguments.count("min_length", min_length, 1)
    if isinstance(shards, str | bytes | os.PathLike):
        raise TypeError("shards must be a list of paths, not one")
    if not isinstance(field, str):
        raise TypeError(f"field must be a str, not {type(field).__name__}")
    if not ray.is_initialized():
        raise RuntimeError("call ray.init() first")
    sources = prepare(shards, folder, field)

    cluster = Cluster(task_options or {})
    copies = find_copies(cluster, sources, window)
    written = cluster.run(
        _steps.rewrite, [(shard, window) for shard in sources], copies
    )
    totals = map(sum, zip(*written.reports, strict=True))
    documents, dropped, text_bytes, cut_bytes = totals
    return Summary(
        documents=documents,
        dropped=dropped,
        text_bytes=text_bytes,
        cut_bytes=cut_bytes,
        moved_bytes=cluster.moved_bytes,
    )


def prepare(shards: Iterable[FilePath], folder: FilePath, field: str) -> list[Shard]:
    # Workers have other working directories.
    folder, *paths = (os.path.join(os.getcwd(), path) for path in [folder, *shards])
    if not paths:
        raise ValueError("no shard was given")
    stamps = list(map(Stamp.of, paths))
    _native.prepare_shards(paths, folder)
    return [
        Shard(path, os.path.join(folder, os.path.basename(path)), field, stamp)
        for path, stamp in zip(paths, stamps, strict=True)
    ]


def find_copies(cluster: Cluster, shards: list[Shard], window: int) -> list[Inbox]:
    """For each shard, ranges that have an earlier copy: at least those in other shards."""
    count, capacity = len(shards), LEAST_CAPACITY
    judges = -(-count // SHARDS_PER_TASK)
    copies: list[Inbox] = [[] for _ in shards]
    hot: list[Reference | None] = [None] * count
    this = Round(window, keys=(window + 1) // 2)
    # The claims of the first round are about as large as the files.
    claim_bytes = sum(shard.stamp.size for shard in shards)
    while True:
        tasks = [(shard, at, judges, this, hot[at]) for at, shard in enumerate(shards)]
        claimed = cluster.run(_steps.claim, tasks, None, judges, claim_bytes)
        claim_bytes = 0

        # With one key, a label stands for one window, of which a shard ships one copy.
        capacity = max(capacity, SHARDS_PER_TASK * max(claimed.reports))
        most = (
            1 + capacity // HOT_SHARE // this.shipped_bytes if this.keys > 1 else None
        )
        judged = cluster.run(_steps.judge, [(most,)] * judges, claimed.inboxes, count)
        pieces = claimed.kept
        del claimed
        shared, hot_judges = map(sum, zip(*judged.reports, strict=True))
        if not (shared or hot_judges):
            return copies

        piece_bytes = shared * this.shipped_bytes
        resolvers = 1 + piece_bytes // capacity
        tasks = [
            (one, at, resolvers, this, pieces[at]) for at, one in enumerate(shards)
        ]
        shipped = cluster.run(
            _steps.ship, tasks, judged.inboxes, resolvers, piece_bytes
        )
        del tasks, pieces, judged
        found = cluster.run(
            _steps.resolve, [(this,)] * resolvers, shipped.inboxes, count
        )
        for inbox, more in zip(copies, found.inboxes, strict=True):
            inbox += more
        if not hot_judges:
            return copies
        hot, this = shipped.kept, Round(window, max(1, this.keys // SHRINKAGE))
        del shipped
