"""Runs `sparsix.ray.dedup` on 4 and on 40 shards of one size, and prints a table.

The times and the memory are those of all Ray's processes, from Linux's /proc. Each
output is compared with that of `sparsix dedup`.
"""

import argparse
import filecmp
import json
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from local_ray import local_ray

PROGRAM = Path(sys.executable).with_name("sparsix")
LENGTH = 100
DOCUMENT_BYTES = 4000
COUNTS = [4, 40]


def write_shard(path: Path, number: int, size: int, is_hot: bool) -> None:
    """Noise, in which a quarter of each document is also in one other shard.

    So the share of copies is the same for any even number of shards. A notice is in
    the first document of every shard, or if it `is_hot` in every document.
    """
    own, pair = random.Random(f"shard {number}"), random.Random(f"pair {number // 2}")
    notice = random.Random("notice").randbytes(LENGTH).hex()
    eighth = DOCUMENT_BYTES // 8
    with path.open("w") as file:
        for at in range(size // DOCUMENT_BYTES):
            parts = [
                own.randbytes(eighth).hex(),
                notice if is_hot or at == 0 else own.randbytes(LENGTH).hex(),
                own.randbytes(2 * eighth - LENGTH).hex(),
                pair.randbytes(eighth).hex(),
            ]
            print(json.dumps({"id": at, "text": "".join(parts)}), file=file)


def family(pid: int) -> list[int]:
    """A process and its descendants."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for path in lists for child in read(path).split()]
    return [pid, *(member for child in children for member in family(child))]


def read(path: Path) -> str:
    try:
        return path.read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def cpu_seconds() -> float:
    """Of this process and its descendants, with those that have ended."""
    stats = [read(Path(f"/proc/{pid}/stat")) for pid in family(os.getpid())]
    ticks = [
        field for stat in stats for field in stat.rpartition(")")[2].split()[11:15]
    ]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


class Watcher(threading.Thread):
    """Samples the workers' own memory. The usual peak would count Ray's shared store."""

    def __init__(self) -> None:
        super().__init__()
        self.done = threading.Event()
        self.peak_bytes = 0
        self.cpu_seconds = 0.0
        self.workers = [
            Path(f"/proc/{pid}/status")
            for pid in family(os.getpid())
            if read(Path(f"/proc/{pid}/cmdline")).startswith("ray::")
        ]

    def run(self) -> None:
        while not self.done.wait(0.005):
            sizes = re.findall(r"RssAnon:\s*(\d+)", "".join(map(read, self.workers)))
            self.peak_bytes = max(self.peak_bytes, *(int(size) << 10 for size in sizes))
        self.cpu_seconds = time.thread_time()


def measure(paths: list[Path], folder: Path) -> list[float]:
    import sparsix.ray

    watcher, start = Watcher(), cpu_seconds()
    watcher.start()
    try:
        summary = sparsix.ray.dedup(paths, folder / "ray", LENGTH)
    finally:
        watcher.done.set()
        watcher.join()
    seconds = cpu_seconds() - start - watcher.cpu_seconds

    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [PROGRAM, "dedup", "-l", str(LENGTH), "-o", folder / "one", *paths]
    subprocess.run(command, check=True, capture_output=True)
    alone = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start
    for path in paths:
        outputs = folder / "ray" / path.name, folder / "one" / path.name
        assert filecmp.cmp(*outputs, shallow=False), path
    moved = summary.moved_bytes
    return [seconds, watcher.peak_bytes / 1e6, moved / 1e6, alone]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to put temporary shards")
    parser.add_argument("--megabytes", type=int, default=10, help="of each shard")
    parser.add_argument("--hot", action="store_true", help="a notice in each document")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as name:
        folder = Path(name)
        paths = [folder / f"{number}.jsonl" for number in range(max(COUNTS))]
        for number, path in enumerate(paths):
            write_shard(path, number, arguments.megabytes * 10**6, arguments.hot)
        with local_ray(workers=2):
            # The first run has the workers import their modules, and has the system
            # provide the pages of Ray's store.
            measure(paths, folder)
            rows = [measure(paths[:count], folder) for count in COUNTS]
    print("| Shards | CPU, s | A worker's peak, MB | Moved, MB | `sparsix dedup`, s |")
    print("|---" * 5 + "|")
    ratios = [many / few for few, many in zip(*rows, strict=True)]
    for title, row in zip([*COUNTS, "Ratio"], [*rows, ratios], strict=True):
        print("|", " | ".join([str(title), *(f"{cell:.4g}" for cell in row)]), "|")


if __name__ == "__main__":
    main()
