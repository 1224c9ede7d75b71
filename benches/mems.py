#!/usr/bin/env python3
"""Checks sparsix-mems against mummer on real genomes, and times it against e-mem.

Every tool gets plain FASTA, both strands and one thread. Prints a Markdown table,
and exits with 1 if any matches differ. Needs Debian's mummer, e-mem and time.
"""

import argparse
import gzip
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

PAIRS = [
    ("MG1655-K12", "DH1"),
    ("MG1655-K12", "mg1655_contigs"),
    ("mg1655_contigs", "DH1"),
    ("G27", "SJM180"),
    ("G27", "SJM180_contigs"),
    ("SJM180_contigs", "G27"),
]
LENGTHS = [20, 100]
COLUMNS = [
    *("Reference", "Query", "Length", "MEMs", "Same as mummer"),
    *("sparsix-mems s", "sparsix-mems MB", "e-mem s", "e-mem MB"),
    *("Times as fast as e-mem", "mummer s"),
]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[str], output: Path) -> Cost:
    """Runs a command in the folder of `output`, where e-mem keeps its scratch files."""
    # A direct child would inherit this process's peak RSS; one of GNU time's does not.
    peak = output.with_suffix(".peak")
    with output.open("wb") as out:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", "-o", str(peak), *command],
            cwd=output.parent,
            stdout=out,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr.decode(errors='replace')}")
    return Cost(seconds, int(peak.read_text()) * 1024 / 1e6)


def summary(costs: list[Cost]) -> Cost:
    return Cost(min(c.seconds for c in costs), max(c.megabytes for c in costs))


def read_matches(output: Path) -> tuple[list[bytes], Counter[tuple[int, bytes]]]:
    """The headers in order, and each match's line with the number of its block."""
    headers: list[bytes] = []
    matches: Counter[tuple[int, bytes]] = Counter()
    for line in output.read_bytes().splitlines(keepends=True):
        if line.startswith(b">"):
            headers.append(line)
        else:
            matches[len(headers), line] += 1
    return headers, matches


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def compare(
    program: str, folder: Path, pair: tuple[str, str], length: int, runs: int
) -> bool:
    """Prints one row, and tells whether the matches are mummer's."""
    common = ["-b", "-l", str(length), *pair]
    found, expected = folder / "sparsix.out", folder / "mummer.out"
    mummer = measure(["mummer", "-maxmatch", "-n", "-F", *common], expected)
    our_runs, e_mem_runs = [], []
    for _ in range(runs):
        our_runs.append(measure([program, *common], found))
        e_mem_runs.append(measure(["e-mem", "-n", "-F", *common], folder / "e-mem.out"))
    ours, e_mem = summary(our_runs), summary(e_mem_runs)
    headers, matches = read_matches(found)
    same = (headers, matches) == read_matches(expected)
    cells = [*pair, str(length), f"{matches.total():,}", "yes" if same else "NO"]
    for cost in ours, e_mem:
        cells += [f"{cost.seconds:.2f}", f"{cost.megabytes:.1f}"]
    print_row([*cells, f"{e_mem.seconds / ours.seconds:.1f}", f"{mummer.seconds:.2f}"])
    return same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of sparsix-mems")
    parser.add_argument("corpus", type=Path, help="the folder with fasta/*.fasta.gz")
    parser.add_argument(
        "--runs", type=int, default=1, help="keep the best time of this many"
    )
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    program = str(Path(arguments.program).resolve())
    for tool in program, "mummer", "e-mem", "time":
        if not shutil.which(tool):
            parser.error(f"cannot find the program {tool}")

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in sorted({name for pair in PAIRS for name in pair}):
            packed = arguments.corpus / "fasta" / f"{name}.fasta.gz"
            if not packed.is_file():
                parser.error(f"cannot find {packed}")
            (folder / name).write_bytes(gzip.decompress(packed.read_bytes()))
        print_row(COLUMNS)
        print_row(["---"] * 2 + ["---:"] * (len(COLUMNS) - 2))
        same = [
            compare(program, folder, pair, length, arguments.runs)
            for pair in PAIRS
            for length in LENGTHS
        ]
    return 0 if all(same) else 1


if __name__ == "__main__":
    sys.exit(main())
