#!/usr/bin/env python3
"""Times the suffix array step of STAR against sparsix-star-sa, and compares their files.

Both get sparseness 3 and one thread. STAR's time runs from its message that it starts to
sort to the one that the array is packed in memory. Ours is the whole program's, which
also reads Genome and writes SA. Prints a Markdown table, and exits with 1 if the files
differ. Needs Debian's rna-star and time.
"""

import argparse
import filecmp
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

SPARSENESS = 3
BUDGETS_MB = [1000, 32]
PLAIN_LENGTH = 10_000_000
ARRAY_LENGTH = 300_000
# That of alpha satellite, the tandem array of human centromeres.
ARRAY_PERIOD = 171
COLUMNS = [
    *("Genome", "STAR s", "STAR MB", "Budget MB", "sparsix s", "sparsix MB"),
    *("Times as fast", "Same file"),
]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def genomes(chrx: bytes) -> Iterator[tuple[str, bytes]]:
    yield "chrx", chrx
    plain = chrx.replace(b"N", b"")[:PLAIN_LENGTH]
    middle = PLAIN_LENGTH // 2
    array = plain[middle : middle + ARRAY_PERIOD] * (ARRAY_LENGTH // ARRAY_PERIOD)
    yield "10 Mb of chrx", plain
    yield "the same with a tandem array", plain[:middle] + array + plain[middle:]


def measure(command: list[str], folder: Path, start: str = "", end: str = "") -> Cost:
    """The time between the output lines that hold `start` and `end`, or else all of it."""
    # A direct child would inherit this process's peak RSS; one of GNU time's does not.
    timed = ["time", "-f", "%M", "-o", "peak", *command]
    began = time.perf_counter()
    with subprocess.Popen(timed, cwd=folder, stdout=subprocess.PIPE, text=True) as run:
        lines = [(time.perf_counter(), line) for line in run.stdout or ()]
    ended = time.perf_counter()
    if run.returncode != 0:
        sys.exit(f"{' '.join(command)} failed")
    if start:
        began = next(moment for moment, line in lines if start in line)
        ended = next(moment for moment, line in lines if end in line)
    return Cost(ended - began, int((folder / "peak").read_text()) * 1024 / 1e6)


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def compare(program: str, folder: Path, name: str, letters: bytes) -> bool:
    """Prints a row for each budget, and tells whether all files are STAR's."""
    (folder / "genome.fa").write_bytes(b">genome\n" + letters + b"\n")
    # The table of prefixes is a later step, so a small one only saves memory and waiting.
    command = (
        "STAR --runMode genomeGenerate --genomeDir . --genomeFastaFiles genome.fa"
        f" --genomeSAindexNbases 4 --genomeSAsparseD {SPARSENESS} --runThreadN 1"
    )
    star = measure(
        command.split(), folder, "starting to sort", "finished generating suffix array"
    )
    all_same = True
    for budget in BUDGETS_MB:
        (folder / "ours").unlink(missing_ok=True)
        arguments = ["Genome", "ours", str(SPARSENESS), str(budget), "1"]
        ours = measure([program, *arguments], folder)
        same = filecmp.cmp(folder / "SA", folder / "ours", shallow=False)
        cells = [name, f"{star.seconds:.1f}", f"{star.megabytes:.0f}", str(budget)]
        cells += [f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}"]
        ratio = star.seconds / ours.seconds
        print_row([*cells, f"{ratio:.1f}", "yes" if same else "NO"])
        all_same &= same
    return all_same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of sparsix-star-sa")
    parser.add_argument("corpus", type=Path, help="the folder with chrx.txt")
    arguments = parser.parse_args()
    program = str(Path(arguments.program).resolve())
    for tool in program, "STAR", "time":
        if not shutil.which(tool):
            parser.error(f"cannot find the program {tool}")
    chrx = arguments.corpus / "chrx.txt"
    if not chrx.is_file():
        parser.error(f"cannot find {chrx}")

    print_row(COLUMNS)
    print_row(["---"] + ["---:"] * (len(COLUMNS) - 1))
    with tempfile.TemporaryDirectory() as scratch:
        same = [
            compare(program, Path(scratch), name, letters)
            for name, letters in genomes(chrx.read_bytes())
        ]
    return 0 if all(same) else 1


if __name__ == "__main__":
    sys.exit(main())
