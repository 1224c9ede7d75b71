#!/usr/bin/env python3
"""Times the Python package against the same jobs from C and C++, and against pydivsufsort.

Each measurement has a process of its own: this script with --job, or the program of
benches/languages/calls.cpp. That prepares a job, does it once, and prints its seconds,
the bytes by which it raised the peak of resident memory, and a number from its answer.
The two sides take turns, and each counts with its best time.

Prints Markdown tables, and exits with 1 if two answers differ.
"""

import argparse
import importlib
import os
import subprocess
import sys
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import sparsix
from mems_cases import write_cases

# As in calls.cpp.
REPEAT_LENGTH, MATCH_LENGTH, TREE_STEP, QUERIES = 50, 30, 4, 10_000_000
# Each call's text, and the millions of its bytes that are used. Short jobs in many
# rounds are the likeliest to meet a moment without noise.
CALLS = {
    "suffix_array": ("english", 5),
    "bwt": ("english", 3),
    "repeats": ("kernel", 30),
    "Partition": ("english", 39),
    "LCE": ("english", 39),
    "LCE.query": ("english", 20),
    "SuffixTree": ("english", 8),
    "Matcher": ("strains", 20),
    "Matcher.find": ("pangenome", 20),
}
PEER_TEXTS, PEER_LENGTH = ("chrx", "english", "kernel", "pangenome"), 20_000_000


class Result(NamedTuple):
    seconds: float
    added_bytes: int
    answer: int


def memory(field: str) -> int:
    words = Path("/proc/self/status").read_text().split()
    return int(words[words.index(field) + 1]) << 10


def measure(job: Callable[[], Any], answer: Callable[[Any], Any] = int) -> None:
    Path("/proc/self/clear_refs").write_text("5")
    before, began = memory("VmRSS:"), time.perf_counter()
    result = job()
    print(time.perf_counter() - began, memory("VmHWM:") - before, answer(result))


def place_reads(genome: sparsix.Genome, path: str) -> int:
    total = 0
    for reads in sparsix.Sequences.batches(path):
        hits = genome.find(reads, "smem")
        total += int(hits["start"].sum() + hits["length"].sum())
    return total


def sort_with_peer(text: bytes, peer: Any) -> tuple[Any, Any]:
    """Its LCP value is that with the next suffix, and the last is 0."""
    suffixes = peer.divsufsort(text)
    return suffixes, peer.kasai(text, suffixes)


def run_on_text(job: str, text: bytes) -> None:
    half, threads = len(text) // 2, int(os.environ.get("OMP_NUM_THREADS", "1"))
    match job:
        case "suffix_array":
            measure(
                lambda: sparsix.suffix_array(text, lcp=True),
                lambda arrays: sum(int(array[half]) for array in arrays),
            )
        case "ours":
            measure(
                lambda: sparsix.suffix_array(text, lcp=True, threads=threads),
                lambda arrays: zlib.crc32(arrays[1][1:], zlib.crc32(arrays[0])),
            )
        case "peer":
            peer = importlib.import_module("pydivsufsort")
            measure(
                lambda: sort_with_peer(text, peer),
                lambda arrays: zlib.crc32(arrays[1][:-1], zlib.crc32(arrays[0])),
            )
        case "bwt":
            measure(lambda: sparsix.bwt(text).primary)
        case "repeats":
            measure(lambda: len(sparsix.repeats(text, REPEAT_LENGTH)))
        case "Partition":
            measure(lambda: len(sparsix.Partition(text)))
        case "LCE":
            measure(lambda: sparsix.LCE(text).nbytes)
        case "LCE.query":
            index, at = sparsix.LCE(text), np.arange(QUERIES)
            i, j = at * 1_000_003 % len(text), at * at % len(text)
            measure(lambda: index.query(i, j), lambda found: found[0] + found[-1])
        case "SuffixTree":
            measure(lambda: sparsix.SuffixTree(text, step=TREE_STEP).nbytes)
        case "Matcher":
            measure(lambda: sparsix.Matcher(text, MATCH_LENGTH).nbytes)
        case "Matcher.find":
            matcher, query = sparsix.Matcher(text[:half], MATCH_LENGTH), text[half:]
            measure(lambda: matcher.find(query), len)


def run(job: str, path: str, more: str) -> None:
    """`more` is the file of reads, or the length of the text."""
    if job == "reads":
        genome = sparsix.Genome(path)
        measure(lambda: place_reads(genome, more))
    elif job == "Genome":
        measure(lambda: len(sparsix.Genome(path)))
    else:
        with open(path, "rb") as file:
            run_on_text(job, file.read(int(more)))


def in_python(*job: object) -> list[str]:
    return [sys.executable, "-B", __file__, "--job", *map(str, job)]


def compare(label: str, base: list[str], other: list[str], rounds: int) -> None:
    """Prints the seconds of `base`, the ratio of `other` to that, and the MB of each."""

    def result_of(command: list[str]) -> Result:
        seconds, added, answer = subprocess.check_output(command, text=True).split()
        return Result(float(seconds), int(added), int(answer))

    pairs = [(result_of(base), result_of(other)) for _ in range(rounds)]
    if len({result.answer for pair in pairs for result in pair}) != 1:
        sys.exit(f"{label}: the answers differ")
    best = [min(pair[side].seconds for pair in pairs) for side in (0, 1)]
    cells = [
        f"{best[0]:.2f}",
        f"{best[1] / best[0]:.2f}",
        *(
            f"{median(pair[side].added_bytes for pair in pairs) / 1e6:.0f}"
            for side in (0, 1)
        ),
    ]
    print("|", " | ".join([label, *cells]), "|", flush=True)


def heading(*titles: str) -> None:
    print(f"\n| {' | '.join(titles)} |\n|---|{'---:|' * (len(titles) - 1)}")


def against_c(corpus: Path, program: str, only: str, rounds: int) -> None:
    cases = corpus / "mems"
    write_cases(corpus, cases)
    jobs = {
        f"`{call}`, {mb} MB of {text}": [call, f"{corpus}/{text}.txt", str(mb * 10**6)]
        for call, (text, mb) in CALLS.items()
    }
    jobs["`Genome`, *P. falciparum*"] = ["Genome", str(cases / "plasmodium.ref.fa"), ""]
    reads = [str(cases / f"reads.{role}.fa") for role in ("ref", "query")]
    jobs["a file of reads, *E. coli*"] = ["reads", *reads]
    heading("Job", "C++, s", "Python over C++", "C++, MB", "Python, MB")
    for label, job in jobs.items():
        if only in label:
            compare(label, [program, *job], in_python(*job), rounds)


def against_peer(corpus: Path, threads: int, rounds: int) -> None:
    os.environ["OMP_NUM_THREADS"] = str(threads)
    heading(
        f"Text, threads: {threads}",
        "sparsix, s",
        "pydivsufsort over sparsix",
        "sparsix, MB",
        "pydivsufsort, MB",
    )
    for text in PEER_TEXTS:
        ours, peer = (
            in_python(job, corpus / f"{text}.txt", PEER_LENGTH)
            for job in ("ours", "peer")
        )
        compare(text, ours, peer, rounds)


def main() -> None:
    if sys.argv[1:2] == ["--job"]:
        return run(*sys.argv[2:])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of the texts")
    parser.add_argument("program", help="calls.cpp, compiled")
    parser.add_argument("--section", choices=("calls", "pydivsufsort"))
    parser.add_argument("--only", default="", help="the calls whose rows have this")
    parser.add_argument("--threads", type=int, default=1, help="against pydivsufsort")
    parser.add_argument("--rounds", type=int, default=11)
    arguments = parser.parse_args()
    # NumPy's idle threads would spin beside the start of each job.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if arguments.section != "pydivsufsort":
        against_c(arguments.corpus, arguments.program, arguments.only, arguments.rounds)
    if arguments.section != "calls":
        against_peer(arguments.corpus, arguments.threads, arguments.rounds)


if __name__ == "__main__":
    main()
