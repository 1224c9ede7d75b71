"""The sections that time whole runs, from FASTA to the matches."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from mems_cases import SCALES, gzipped
from mems_runs import Bench, Row

# For each row, the case and the flags. A row that ends in -gz reads gzipped files.
AGAINST_OLD = {
    "coli": ("coli", "-b -l 20"),
    "coli-gz": ("coli", "-b -l 20"),
    "reads": ("reads", "-b -l 20"),
    "reads-gz": ("reads", "-b -l 20"),
    "reads-smem": ("reads", "-smem -b -l 19"),
    "halves-50": ("halves", "-b -l 50"),
    "halves-100": ("halves", "-b -l 100"),
    "relative-50": ("relative", "-b -l 50"),
    "relative-100": ("relative", "-b -l 100"),
    "relative-100-gz": ("relative", "-b -l 100"),
    "relative-mum": ("relative", "-mum -b -l 20"),
    "plasmodium": ("plasmodium", "-b -l 100"),
    "poly-a-mum": ("poly-a-10", "-mum -b -l 20"),
}
ON_TWO_THREADS = {
    "reads": ("reads", "-b -l 20"),
    "human-reads": ("human-reads", "-smem -b -l 19"),
    "relative-100": ("relative", "-b -l 100"),
    "relative-mum": ("relative", "-mum -b -l 20"),
    "satellite0": ("satellite0", "-b -l 300"),
}
# The least length, and the kinds of match whose number grows no faster than the input.
HARD_CASES = {
    "satellite5": (300, ["-maxmatch", "-smem", "-mum"]),
    "satellite10": (100, ["-maxmatch", "-smem", "-mum"]),
    "runs": (20, ["-maxmatch", "-smem", "-mum"]),
    "transcripts": (100, ["-maxmatch", "-smem", "-mum"]),
    "tandem": (300, ["-maxmatch", "-smem", "-mum"]),
    "poly-a": (20, ["-mum"]),
}


def mummer(bench: Bench) -> Iterator[Row]:
    def assemblies(*names: str) -> list[str]:
        return [str(bench.cases / f"{name}.fa") for name in names]

    for case, flags, files in [
        ("coli", "-mum -b -c", bench.pair("coli")),
        ("coli", "-maxmatch -n -b", bench.pair("coli")),
        ("coli contigs", "-mumreference -b", assemblies("mg1655_contigs", "DH1")),
        ("pylori", "-mum -b -c", assemblies("G27", "SJM180")),
        ("pylori contigs", "-maxmatch -n -b", assemblies("G27", "SJM180_contigs")),
        ("satellite5-10", "-maxmatch -n -b -l 300", bench.pair("satellite5-10")),
        ("transcripts-10", "-maxmatch -n -b -l 100", bench.pair("transcripts-10")),
    ]:
        if not bench.wants(case):
            continue
        arguments = [*flags.split(), *files]
        ours, theirs = bench.in_turn(
            [bench.program, "--mummer", *arguments], ["mummer", *arguments]
        )
        bench.require_same(case, ours, theirs, ordered="-maxmatch" not in flags)
        yield {
            "Case": case,
            "Flags": f"`{flags}`",
            "Matches": ours.match_count(),
            **ours.cells(),
            **theirs.cells("mummer,"),
            "Times as fast": theirs.times_as_long_as(ours),
        }


def e_mem(bench: Bench) -> Iterator[Row]:
    if not bench.wants("coli"):
        return
    for length in "20", "100":
        arguments = ["-n", "-F", "-b", "-l", length, *bench.pair("coli")]
        ours, theirs = bench.in_turn([bench.program, *arguments], ["e-mem", *arguments])
        yield {
            "Case": "coli",
            "Length": length,
            **ours.cells(),
            **theirs.cells("e-mem,"),
            "Times as fast": theirs.times_as_long_as(ours),
        }


def old(bench: Bench) -> Iterator[Row]:
    for row, (case, flags) in AGAINST_OLD.items():
        if not bench.wants(row):
            continue
        files = bench.pair(case)
        if row.endswith("-gz"):
            files = [gzipped(Path(file)) for file in files]
        arguments = [*flags.split(), *files]
        ours, theirs = bench.in_turn(
            [bench.program, *arguments], [bench.old, *arguments]
        )
        bench.require_same(row, ours, theirs)
        yield {
            "Case": row,
            "Flags": f"`{flags}`",
            "Matches": ours.match_count(),
            **ours.cells(),
            **theirs.cells("Old,"),
            "Times as fast": theirs.times_as_long_as(ours),
            "Share of its memory": f"{max(ours.megabytes) / max(theirs.megabytes):.2f}",
        }


def growth(bench: Bench) -> Iterator[Row]:
    for case, (length, kinds) in HARD_CASES.items():
        for kind in kinds:
            if not bench.wants(case + kind):
                continue
            command = [bench.program, kind, "-b", "-l", str(length)]
            small, large = bench.in_turn(
                *(command + bench.pair(f"{case}-{scale}") for scale in SCALES)
            )
            yield {
                "Case": case + kind,
                "Length": str(length),
                "Matches": f"{small.match_count()}; {large.match_count()}",
                **small.cells("Size 1,"),
                **large.cells("Size 10,"),
                "Times as long": large.times_as_long_as(small),
            }


def threads(bench: Bench) -> Iterator[Row]:
    for row, (case, flags) in ON_TWO_THREADS.items():
        if not bench.wants(row):
            continue
        command = [bench.program, *flags.split(), *bench.pair(case)]
        one, two = bench.in_turn(command, [*command, "-t", "2"])
        bench.require_same(row, two, one)
        yield {
            "Case": row,
            "Flags": f"`{flags}`",
            **one.cells("One thread,"),
            **two.cells("Two threads,"),
            "Times as fast": one.times_as_long_as(two),
        }


def index(bench: Bench) -> Iterator[Row]:
    if not bench.wants("few-human-reads"):
        return
    reference, reads = bench.pair("few-human-reads")
    index = bench.scratch / "index"
    subprocess.run([bench.program, "--save-index", index, reference], check=True)
    command = [bench.program, "-smem", "-b"]
    built, *loaded = bench.in_turn(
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
        bench.require_same("few-human-reads", runs, built)
        yield {
            "Reference": name,
            **runs.cells(),
            "Times as fast": built.times_as_long_as(runs),
        }


def reads(bench: Bench) -> Iterator[Row]:
    cases = list(filter(bench.wants, ["few-reads", "reads"]))
    results = bench.in_turn(
        *([bench.program, "-smem", "-b", *bench.pair(case)] for case in cases)
    )
    for case, runs in zip(cases, results, strict=True):
        yield {"Case": case, "SMEMs": runs.match_count(), **runs.cells()}
