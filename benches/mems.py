#!/usr/bin/env python3
"""Times whole runs of sparsix-mems against its first release, mummer and e-mem, and checks its output.

Prints Markdown tables, and exits with 1 if any output differs from its baseline's.
Needs Debian's mummer, e-mem and time. `scripts/bench mems` builds the programs and runs this.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from mems_cases import SCALES, write_cases

Row = dict[str, str]
HARD_CASES = {"satellite5": 300, "satellite10": 100, "runs": 20, "transcripts": 100}


class Runs(NamedTuple):
    """What the rounds of one command gave."""

    seconds: list[float]
    megabytes: list[float]
    output: Path

    def cells(self, name: str = "") -> Row:
        return {
            f"{name} s".strip(): f"{statistics.median(self.seconds):.3g}",
            f"{name} MB".strip(): f"{max(self.megabytes):.0f}",
        }

    def times_as_long_as(self, other: "Runs") -> str:
        ratios = [a / b for a, b in zip(self.seconds, other.seconds, strict=True)]
        return f"{statistics.median(ratios):.1f}"

    def matches(self) -> Counter[tuple[int, bytes]]:
        """Each line of the output, with the number of its block."""
        lines: Counter[tuple[int, bytes]] = Counter()
        block = 0
        for line in self.output.read_bytes().splitlines():
            block += line.startswith(b">")
            lines[block, line] += 1
        return lines

    def match_count(self) -> str:
        lines = self.output.read_bytes().splitlines()
        return f"{sum(not line.startswith(b'>') for line in lines):,}"


class Bench:
    def __init__(
        self, arguments: argparse.Namespace, cases: Path, scratch: Path
    ) -> None:
        self.program = str(arguments.program.resolve())
        self.first_release = str(arguments.first_release.resolve())
        self.rounds: int = arguments.rounds
        self.only: str | None = arguments.case
        self.cases = cases
        self.scratch = scratch
        self.all_agree = True

    def wants(self, case: str) -> bool:
        return self.only in (None, case)

    def pair(self, case: str) -> list[str]:
        return [str(self.cases / f"{case}.{role}.fa") for role in ("ref", "query")]

    def run(self, command: list[str], runs: Runs) -> None:
        # A direct child would inherit this process's peak RSS; one of GNU time's does not.
        peak = self.scratch / "peak"
        with runs.output.open("wb") as output:
            start = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", "-o", str(peak), *command],
                cwd=self.scratch,  # e-mem keeps its scratch files there.
                stdout=output,
                stderr=subprocess.PIPE,
                check=False,
            )
            runs.seconds.append(time.perf_counter() - start)
        if done.returncode != 0:
            sys.exit(
                f"{' '.join(command)} failed:\n{done.stderr.decode(errors='replace')}"
            )
        runs.megabytes.append(int(peak.read_text()) * 1024 / 1e6)

    def in_turn(self, *commands: list[str]) -> list[Runs]:
        results = [
            Runs([], [], self.scratch / f"output{k}") for k in range(len(commands))
        ]
        for _ in range(self.rounds):
            for command, runs in zip(commands, results, strict=True):
                self.run(command, runs)
        return results

    def require_same(
        self, case: str, ours: Runs, theirs: Runs, ordered: bool = True
    ) -> None:
        if ours.output.read_bytes() == theirs.output.read_bytes():
            return
        if ordered or ours.matches() != theirs.matches():
            print(f"{case}: the outputs differ", file=sys.stderr)
            self.all_agree = False

    def release(self) -> Iterator[Row]:
        lengths = {
            "coli": 20,
            "reads": 20,
            "halves": 100,
            "relative": 100,
            "plasmodium": 100,
        }
        for case in filter(self.wants, lengths):
            arguments = ["-b", "-l", str(lengths[case]), *self.pair(case)]
            ours, old = self.in_turn(
                [self.program, *arguments], [self.first_release, *arguments]
            )
            self.require_same(case, ours, old, ordered=False)
            yield {
                "Case": case,
                "Length": str(lengths[case]),
                "MEMs": ours.match_count(),
                **ours.cells(),
                **old.cells("First release,"),
                "Times as fast": old.times_as_long_as(ours),
            }

    def mummer(self) -> Iterator[Row]:
        def assemblies(*names: str) -> list[str]:
            return [str(self.cases / f"{name}.fa") for name in names]

        for case, flags, files in [
            ("coli", "-mum -b -c", self.pair("coli")),
            ("coli", "-maxmatch -n -b", self.pair("coli")),
            ("coli contigs", "-mumreference -b", assemblies("mg1655_contigs", "DH1")),
            ("pylori", "-mum -b -c", assemblies("G27", "SJM180")),
            ("pylori contigs", "-maxmatch -n -b", assemblies("G27", "SJM180_contigs")),
            ("satellite5-10", "-maxmatch -n -b -l 300", self.pair("satellite5-10")),
            ("transcripts-10", "-maxmatch -n -b -l 100", self.pair("transcripts-10")),
        ]:
            if not self.wants(case):
                continue
            arguments = [*flags.split(), *files]
            ours, theirs = self.in_turn(
                [self.program, "--mummer", *arguments], ["mummer", *arguments]
            )
            self.require_same(case, ours, theirs, ordered="-maxmatch" not in flags)
            yield {
                "Case": case,
                "Flags": f"`{flags}`",
                "Matches": ours.match_count(),
                **ours.cells(),
                **theirs.cells("mummer,"),
                "Times as fast": theirs.times_as_long_as(ours),
            }

    def e_mem(self) -> Iterator[Row]:
        for length in "20", "100":
            arguments = ["-n", "-F", "-b", "-l", length, *self.pair("coli")]
            ours, theirs = self.in_turn(
                [self.program, *arguments], ["e-mem", *arguments]
            )
            yield {
                "Case": "coli",
                "Length": length,
                **ours.cells(),
                **theirs.cells("e-mem,"),
                "Times as fast": theirs.times_as_long_as(ours),
            }

    def growth(self) -> Iterator[Row]:
        for case in filter(self.wants, HARD_CASES):
            command = [self.program, "-b", "-l", str(HARD_CASES[case])]
            small, large = self.in_turn(
                *(command + self.pair(f"{case}-{scale}") for scale in SCALES)
            )
            yield {
                "Case": case,
                "Length": str(HARD_CASES[case]),
                "MEMs": f"{small.match_count()}; {large.match_count()}",
                **small.cells("Size 1,"),
                **large.cells("Size 10,"),
                "Times as long": large.times_as_long_as(small),
            }

    def threads(self) -> Iterator[Row]:
        lengths = {"relative": 100, "reads": 20}
        for case in filter(self.wants, lengths):
            command = [self.program, "-b", "-l", str(lengths[case]), *self.pair(case)]
            one, two = self.in_turn(command, [*command, "-t", "2"])
            self.require_same(case, two, one)
            yield {
                "Case": case,
                "Length": str(lengths[case]),
                **one.cells("One thread,"),
                **two.cells("Two threads,"),
                "Times as fast": one.times_as_long_as(two),
            }

    def index(self) -> Iterator[Row]:
        reference, reads = self.pair("human-reads")
        index = self.scratch / "index"
        subprocess.run([self.program, "--save-index", index, reference], check=True)
        command = [self.program, "-smem", "-b"]
        built, *loaded = self.in_turn(
            [*command, reference, reads],
            [*command, str(index), reads],
            [*command, "--no-verify", str(index), reads],
        )
        names = [
            "FASTA",
            f"Index of {index.stat().st_size / 1e6:.0f} MB",
            "The same, with `--no-verify`",
        ]
        for name, runs in zip(names, [built, *loaded], strict=True):
            self.require_same("human-reads", runs, built)
            yield {
                "Reference": name,
                **runs.cells(),
                "Times as fast": built.times_as_long_as(runs),
            }

    def reads(self) -> Iterator[Row]:
        cases = ["few-reads", "reads"]
        results = self.in_turn(
            *([self.program, "-smem", "-b", *self.pair(case)] for case in cases)
        )
        for case, runs in zip(cases, results, strict=True):
            yield {"Case": case, "SMEMs": runs.match_count(), **runs.cells()}


SECTIONS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "release": Bench.release,
    "mummer": Bench.mummer,
    "e-mem": Bench.e_mem,
    "growth": Bench.growth,
    "threads": Bench.threads,
    "index": Bench.index,
    "reads": Bench.reads,
}


def print_table(title: str, rows: Iterator[Row]) -> None:
    for number, row in enumerate(rows):
        if number == 0:
            print(f"\n### {title}\n\n| {' | '.join(row)} |")
            print("| --- |" + " ---: |" * (len(row) - 1))
        print(f"| {' | '.join(row.values())} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of sparsix-mems")
    parser.add_argument("first_release", type=Path, help="that of its first release")
    parser.add_argument(
        "corpus",
        type=Path,
        help="what scripts/make-corpus wrote; the cases are kept there too",
    )
    parser.add_argument(
        "--section", choices=SECTIONS, action="append", help="run only these"
    )
    parser.add_argument("--case", help="in tables of several cases, run only this one")
    parser.add_argument(
        "--rounds", type=int, default=3, help="a figure is the median of this many"
    )
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for tool in (
        arguments.program.resolve(),
        arguments.first_release.resolve(),
        "mummer",
        "e-mem",
        "time",
    ):
        if not shutil.which(tool):
            parser.error(f"cannot find the program {tool}")

    cases = arguments.corpus.resolve() / "mems"
    if not cases.is_dir():
        unfinished = cases.with_suffix(".unfinished")
        unfinished.mkdir(exist_ok=True)
        write_cases(arguments.corpus, unfinished)
        unfinished.rename(cases)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, cases, Path(scratch))
        for name in arguments.section or SECTIONS:
            print_table(name, SECTIONS[name](bench))
    return 0 if bench.all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
