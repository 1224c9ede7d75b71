#!/usr/bin/env python3
"""Times sparsix-mems against that of ab631b4, mummer, e-mem and bwa, and checks its output.

Prints Markdown tables, and exits with 1 if any output differs from its baseline's. The section `human` runs only if it
is named. Needs NumPy, and Debian's mummer, e-mem, bwa and time. `scripts/bench mems` builds the programs and runs this.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import mems_jobs
import mems_seeding
from mems_cases import write_cases
from mems_runs import Bench, Row

SECTIONS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "old": mems_jobs.old,
    "mummer": mems_jobs.mummer,
    "e-mem": mems_jobs.e_mem,
    "growth": mems_jobs.growth,
    "threads": mems_jobs.threads,
    "index": mems_jobs.index,
    "reads": mems_jobs.reads,
    "seeding": mems_seeding.seeding,
    "bwa": mems_seeding.bwa,
    "size": mems_seeding.size,
    "human": mems_seeding.human,
}


def print_table(title: str, rows: Iterator[Row]) -> int:
    """Returns the number of rows."""
    count = 0
    for count, row in enumerate(rows, start=1):
        if count == 1:
            print(f"\n### {title}\n\n| {' | '.join(row)} |")
            print("| --- |" + " ---: |" * (len(row) - 1))
        print(f"| {' | '.join(row.values())} |", flush=True)
    return count


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of sparsix-mems")
    parser.add_argument("old", type=Path, help="that of ab631b4")
    parser.add_argument(
        "corpus",
        type=Path,
        help="what scripts/make-corpus wrote; the cases are kept there too",
    )
    parser.add_argument(
        "--section", choices=SECTIONS, action="append", help="run only these"
    )
    parser.add_argument(
        "--case",
        action="append",
        help="run only the rows of these names, which can hold a *",
    )
    parser.add_argument(
        "--copies",
        type=int,
        help="of chrx in humanlike; 10 by default, and 44 in the section human",
    )
    parser.add_argument(
        "--rounds", type=int, default=3, help="a figure is the median of this many"
    )
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if arguments.copies is not None and arguments.copies < 1:
        parser.error("--copies must be at least 1")

    cases = arguments.corpus.resolve() / "mems"
    write_cases(arguments.corpus, cases)
    # The indexes and the outputs can be too large for a folder that lies in memory.
    with tempfile.TemporaryDirectory(dir=cases) as scratch:
        bench = Bench(arguments, cases, Path(scratch))
        rows = sum(
            print_table(name, SECTIONS[name](bench))
            for name in arguments.section
            or [name for name in SECTIONS if name != "human"]
        )
    if rows == 0:
        parser.error("no row of these sections has such a name")
    return 0 if bench.all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
