"""Runs programs in turn, and takes their times, their peak memory and their output."""

import argparse
import filecmp
import statistics
import subprocess
import sys
import time
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

Row = dict[str, str]


class Runs(NamedTuple):
    """What the rounds of one command gave."""

    seconds: list[float]
    megabytes: list[float]
    output: Path

    def median_seconds(self) -> float:
        return statistics.median(self.seconds)

    def cells(self, name: str = "") -> Row:
        return {
            f"{name} s".strip(): f"{self.median_seconds():.3g}",
            f"{name} MB".strip(): f"{max(self.megabytes):.0f}",
        }

    def times_as_long_as(self, other: "Runs") -> str:
        ratios = [a / b for a, b in zip(self.seconds, other.seconds, strict=True)]
        return f"{statistics.median(ratios):.3g}"

    def matches(self) -> Counter[tuple[int, bytes]]:
        """Each line of the output, with the number of its block."""
        lines: Counter[tuple[int, bytes]] = Counter()
        block = 0
        for line in self.output.read_bytes().splitlines():
            block += line.startswith(b">")
            lines[block, line] += 1
        return lines

    def match_count(self) -> str:
        with self.output.open("rb") as lines:
            return f"{sum(not line.startswith(b'>') for line in lines):,}"


class Bench:
    """The programs, the inputs and the choices of one run of the benchmark."""

    def __init__(
        self, arguments: argparse.Namespace, cases: Path, scratch: Path
    ) -> None:
        self.program = str(arguments.program.resolve())
        self.old = str(arguments.old.resolve())
        self.corpus: Path = arguments.corpus
        self.rounds: int = arguments.rounds
        self.copies: int | None = arguments.copies
        self.only: list[str] = arguments.case or ["*"]
        self.cases = cases
        self.scratch = scratch
        self.all_agree = True

    def wants(self, case: str) -> bool:
        return any(fnmatch(case, pattern) for pattern in self.only)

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

    def once(self, command: list[str]) -> Runs:
        runs = Runs([], [], self.scratch / "output")
        self.run(command, runs)
        return runs

    def in_turn(self, *commands: list[str]) -> list[Runs]:
        results = [
            Runs([], [], self.scratch / f"output{k}") for k in range(len(commands))
        ]
        for _ in range(self.rounds):
            for command, runs in zip(commands, results, strict=True):
                self.run(command, runs)
        return results

    def require(self, holds: bool, complaint: str) -> None:
        if not holds:
            print(complaint, file=sys.stderr)
            self.all_agree = False

    def require_same(
        self, case: str, ours: Runs, theirs: Runs, ordered: bool = True
    ) -> None:
        is_same = filecmp.cmp(ours.output, theirs.output, shallow=False) or (
            not ordered and ours.matches() == theirs.matches()
        )
        self.require(is_same, f"{case}: the outputs differ")
