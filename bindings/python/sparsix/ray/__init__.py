"""Removes repeated passages across the shards of a corpus, on a Ray cluster.

It needs the extra `sparsix[ray]`.
"""

try:
    from ._dedup import Summary, dedup
except ModuleNotFoundError as error:
    if error.name not in ("ray", "pyarrow"):
        raise
    raise ImportError("sparsix.ray needs `pip install 'sparsix[ray]'`") from error

__all__ = ["Summary", "dedup"]
