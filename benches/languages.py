#!/usr/bin/env python3
"""Times the search for the SMEMs of the case `reads` from Go and from Julia against C++.

Each program in benches/languages takes a reference, the reads, and the bytes of a batch.
It indexes the one and reads the other. Then, twice, it collects the hits of each batch,
adds up all their fields, and prints the seconds and the sum. The second pass counts,
since Julia compiles during the first. Prints a Markdown table, and exits with 1 if the
sums differ.
"""

import argparse
import shlex
import subprocess
import sys
from pathlib import Path
from statistics import median

from mems_cases import write_cases

LANGUAGES = ("C++", "Go", "Julia")
BATCHES = {"256 KiB, the default": 1 << 18, "all reads in one": 1 << 30}


def measure(command: list[str]) -> tuple[float, int]:
    """The seconds and the sum of the second pass."""
    seconds, total = subprocess.check_output(command, text=True).split()[-2:]
    return float(seconds), int(total)


def compare(commands: list[list[str]], rounds: int) -> list[str]:
    """The time of the first command, and those of the others as ratios to it."""
    results = [[measure(command) for command in commands] for _ in range(rounds)]
    if len({total for result in results for _, total in result}) != 1:
        sys.exit("the languages found different hits")
    times = [[seconds for seconds, _ in result] for result in results]
    cells = [f"{median(row[0] for row in times):.2f}"]
    for at in range(1, len(commands)):
        cells.append(f"{median(row[at] / row[0] for row in times):.2f}")
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of the texts")
    parser.add_argument("programs", nargs=len(LANGUAGES), help="each one's command")
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()

    cases = arguments.corpus / "mems"
    write_cases(arguments.corpus, cases)
    inputs = [str(cases / f"reads.{role}.fa") for role in ("ref", "query")]

    print("| Batches | C++, s | Go over C++ | Julia over C++ |\n|---|---:|---:|---:|")
    for name, size in BATCHES.items():
        commands = [
            [*shlex.split(program), *inputs, str(size)]
            for program in arguments.programs
        ]
        cells = compare(commands, arguments.rounds)
        print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
