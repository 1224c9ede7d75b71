#!/usr/bin/env python3
"""Times `sparsix bwa-index` beside its baselines, checks its files, and prints Markdown tables.

The sections are `peers`, `settings` and `humanlike`, and if it is named, `human`. minibwa and bwa-mem2 join the
peers if they are on the PATH. Needs Debian's bwa and time.
"""

import argparse
import filecmp
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import humanlike
from mems_cases import READ_LENGTH, Generator, read_fasta, write_fasta
from star import Cost, measure, print_row

SUFFIXES = {
    "bwa": [".amb", ".ann", ".pac", ".bwt", ".sa"],
    "bwa-mem2": [".amb", ".ann", ".pac", ".0123", ".bwt.2bit.64"],
    "minibwa": [".l2b", ".mbw"],
}
USUAL_COPIES = 10
HUMAN_COPIES = 44
READS_PER_RECORD = 250
# bwa mem gives a read with one likely place at least this mapping quality.
CONFIDENT = 30


class Bench:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.program = str(arguments.program.resolve())
        self.libsais = str(arguments.libsais.resolve())
        self.corpus: Path = arguments.corpus.resolve()
        self.rounds: int = arguments.rounds
        self.scratch = scratch
        self.chrx = (self.corpus / "chrx.txt").read_bytes()

    def write(self, name: str, letters: bytes) -> Path:
        write_fasta(self.scratch / name, "ref", [letters])
        return self.scratch / name

    def humanlike(self, copies: int) -> Path:
        path = self.corpus / "mems" / f"humanlike-{copies}.ref.fa"
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            write_fasta(path, "ref", humanlike.records(self.chrx, copies))
        return path

    def ours(self, genome: Path, flags: str = "", prefix: str = "ours") -> list[str]:
        return [self.program, "bwa-index", *flags.split(), "-p", prefix, str(genome)]

    def table(self, title: str, commands: dict[str, list[str]], rounds: int) -> None:
        """Runs the commands in turn. A ratio is the median of those to the first command."""
        costs: dict[str, list[Cost]] = {name: [] for name in commands}
        for _ in range(rounds):
            for name, command in commands.items():
                costs[name].append(measure(command, self.scratch))
        print()
        print_row([title, "s", "MB", "Times as long"])
        print_row(["---", "---:", "---:", "---:"])
        first = next(iter(costs.values()))
        for name, runs in costs.items():
            seconds = statistics.median(run.seconds for run in runs)
            megabytes = max(run.megabytes for run in runs)
            pairs = zip(runs, first, strict=True)
            ratio = statistics.median(a.seconds / b.seconds for a, b in pairs)
            print_row([name, f"{seconds:.3g}", f"{megabytes:.0f}", f"{ratio:.3g}"])

    def against(self, title: str, genome: Path, aligners: list[str]) -> None:
        """One round, since the peers are slow."""
        commands = {"sparsix": self.ours(genome), "libsais": [self.libsais, "ours"]}
        aligners = [aligner for aligner in aligners if shutil.which(aligner)]
        for aligner in aligners:
            if aligner != "bwa":
                ours = self.ours(genome, f"--for {aligner}", f"for-{aligner}")
                commands[f"sparsix --for {aligner}"] = ours
            files = ["-p", aligner, str(genome)]
            if aligner == "minibwa":
                files = ["-t", "1", str(genome), aligner]
            commands[aligner] = [aligner, "index", *files]
        self.table(title, commands, rounds=1)
        subprocess.run([self.libsais, "ours", "check"], cwd=self.scratch, check=True)
        for aligner in aligners:
            for suffix in SUFFIXES[aligner]:
                prefixes = "ours" if aligner == "bwa" else f"for-{aligner}", aligner
                own, theirs = (self.scratch / (name + suffix) for name in prefixes)
                if not filecmp.cmp(own, theirs, shallow=False):
                    sys.exit(f"{title}: {suffix} is not that of {aligner}")


def peers(bench: Bench) -> None:
    bench.against("chrx", bench.write("chrx.fa", bench.chrx), list(SUFFIXES))


def larger(bench: Bench) -> None:
    bench.against("humanlike", bench.humanlike(USUAL_COPIES), ["minibwa"])


def settings(bench: Bench) -> None:
    """All genomes have the length of chrx."""
    make = Generator(1)
    plain = bench.chrx.replace(b"N", b"")
    plain += make.bases(len(bench.chrx) - len(plain))
    part = len(plain) // 20
    alpha = make.changed((make.bases(171) * (part // 171 + 1))[:part], 0.02)
    short = make.changed((b"GGAAT" * (part // 5 + 1))[:part], 0.02)
    gapped = bench.write("gapped.fa", plain[part:] + b"N" * part)
    satellites = bench.write("satellites.fa", plain[2 * part :] + alpha + short)
    genome = bench.write("plain.fa", plain)
    memory = len(plain) + 32_000_000
    commands = {
        "chrx, with random bases for N": bench.ours(genome),
        "two threads": bench.ours(genome, "-t 2"),
        "in 1 byte a base and 32 MB": bench.ours(genome, f"--memory {memory}"),
        "with 5% N": bench.ours(gapped),
        "with 10% satellite arrays": bench.ours(satellites),
    }
    bench.table("Run", commands, bench.rounds)


def simulated_reads(genome: Path) -> Iterator[bytes]:
    """FASTA with 1% errors. Each name is the read's record and position."""
    make, places = Generator(1), random.Random(2)
    for number, letters in enumerate(read_fasta(genome)):
        for start in places.sample(range(len(letters) - READ_LENGTH), READS_PER_RECORD):
            read = letters[start : start + READ_LENGTH]
            if b"N" not in read:
                yield b">ref%d:%d\n%s\n" % (number, start + 1, make.changed(read, 0.01))


def human(bench: Bench) -> None:
    genome = bench.humanlike(HUMAN_COPIES)
    commands = {"sparsix, two threads": bench.ours(genome, "-t 2")}
    bench.table(f"humanlike with {HUMAN_COPIES} copies", commands, rounds=1)
    (bench.scratch / "reads.fa").write_bytes(b"".join(simulated_reads(genome)))
    command = ["bwa", "mem", "-v", "1", "ours", "reads.fa"]
    lines = subprocess.check_output(command, cwd=bench.scratch, text=True).splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("@")]
    confident = [row for row in rows if int(row[4]) >= CONFIDENT]
    right = 0
    for name, _, record, position, *_ in confident:
        origin, start = name.split(":")
        # An error near an end may be clipped.
        right += record == origin and 0 <= int(position) - int(start) < 10
    print(f"\nOf {len(rows)} reads, {len(confident)} are placed, {right} rightly.")
    if len(confident) < 0.9 * len(rows) or right < 0.999 * len(confident):
        sys.exit("too many reads are lost or misplaced")


SECTIONS = {"peers": peers, "settings": settings, "humanlike": larger, "human": human}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of sparsix")
    parser.add_argument("libsais", type=Path, help="the path of libsais-strands")
    parser.add_argument("corpus", type=Path, help="the folder with chrx.txt")
    parser.add_argument("--section", action="append", choices=SECTIONS)
    parser.add_argument("--rounds", type=int, default=3, help="of the settings")
    arguments = parser.parse_args()
    for name in arguments.section or [name for name in SECTIONS if name != "human"]:
        with tempfile.TemporaryDirectory(dir=arguments.corpus) as scratch:
            SECTIONS[name](Bench(arguments, Path(scratch).resolve()))


if __name__ == "__main__":
    main()
