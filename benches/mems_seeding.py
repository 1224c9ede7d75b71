"""The sections on seeding reads from a saved index: every place of each SMEM of 19, on both strands."""

import subprocess
from collections.abc import Iterator
from itertools import islice, takewhile
from pathlib import Path

import humanlike
import smems
from mems_cases import READ_COUNT, Generator, read_fasta, write_fasta
from mems_runs import Bench, Row, Runs

MIN_LENGTH = 19
USUAL_COPIES = 10
# These make 3.1 billion bases.
HUMAN_COPIES = 44
HUMAN_READS = 1_000_000
SCANNED_READS = 100


def humanlike_genome(bench: Bench, copies: int) -> Path:
    """It is made on first use."""
    path = bench.cases / f"humanlike-{copies}.ref.fa"
    if not path.exists():
        original = (bench.corpus / "chrx.txt").read_bytes()
        write_fasta(path, "ref", humanlike.records(original, copies))
    return path


def inputs(bench: Bench, case: str) -> list[str]:
    if case != "humanlike":
        return bench.pair(case)
    genome = humanlike_genome(bench, bench.copies or USUAL_COPIES)
    return [str(genome), bench.pair("human-reads")[1]]


def saving(program: str, genome: str, index: Path) -> list[str]:
    return [program, "-l", str(MIN_LENGTH), "--save-index", str(index), genome]


def searching(program: str, index: Path, reads: str) -> list[str]:
    return [program, "-smem", "-b", "--no-verify", str(index), reads]


def pace(runs: Runs, reads: int = READ_COUNT) -> str:
    return f"{runs.median_seconds() / reads * 1e6:.3g}"


def seeding(bench: Bench) -> Iterator[Row]:
    """Each program maps an index of its own. The times include that, and writing the matches."""
    for case in filter(bench.wants, ["reads", "human-reads", "humanlike"]):
        genome, reads = inputs(bench, case)
        commands = []
        for name, program in ("new", bench.program), ("old", bench.old):
            index = bench.scratch / f"{name}.index"
            bench.once(saving(program, genome, index))
            commands.append(searching(program, index, reads))
        ours, old = bench.in_turn(*commands)
        bench.require_same(case, ours, old)
        yield {
            "Case": case,
            "Places": ours.match_count(),
            "µs a read": pace(ours),
            "Old, µs a read": pace(old),
            "Times as fast": old.times_as_long_as(ours),
        }


def bwa_index(genome: str) -> str:
    """Returns the prefix. The index is made on first use, and its suffix array is the last file."""
    if not Path(f"{genome}.sa").exists():
        subprocess.run(["bwa", "index", genome], check=True, capture_output=True)
    return genome


def bwa(bench: Bench) -> Iterator[Row]:
    for case in filter(bench.wants, ["reads", "human-reads"]):
        genome, reads = bench.pair(case)
        index = bench.scratch / "new.index"
        bench.once(saving(bench.program, genome, index))
        every_place = ["-w", str(2**31 - 1)]
        ours, theirs = bench.in_turn(
            [*searching(bench.program, index, reads), "--paf"],
            [
                "bwa",
                "fastmap",
                "-l",
                str(MIN_LENGTH),
                *every_place,
                bwa_index(genome),
                reads,
            ],
        )
        found = smems.by_read(smems.from_paf(ours.output))
        expected = smems.by_read(smems.from_fastmap(theirs.output))
        # bwa puts random bases in place of each N, and finds matches in them.
        letters = list(read_fasta(Path(genome)))
        compared = [
            read
            for read in range(READ_COUNT)
            if not any(
                b"N" in letters[hit.sequence][hit.start : hit.start + hit.length]
                for hit in expected.get(read, [])
            )
        ]
        differing = [read for read in compared if found.get(read) != expected.get(read)]
        bench.require(
            not differing, f"{case}: bwa has other SMEMs for the reads {differing[:10]}"
        )
        yield {
            "Case": case,
            "Reads compared": f"{len(compared):,}",
            "µs a read": pace(ours),
            "bwa fastmap, µs a read": pace(theirs),
            "Times as fast": theirs.times_as_long_as(ours),
        }


def index_cells(runs: Runs, index: Path, bases: int) -> Row:
    return {
        "Index, bytes a base": f"{index.stat().st_size / bases:.2f}",
        "Peak, bytes a base": f"{max(runs.megabytes) * 1e6 / bases:.2f}",
        **runs.cells("Build and save,"),
    }


def size(bench: Bench) -> Iterator[Row]:
    """The file holds the names and the bases too. The peak is that of the whole process."""
    for case in filter(bench.wants, ["human-reads", "humanlike"]):
        genome, _ = inputs(bench, case)
        bases = sum(map(len, read_fasta(Path(genome))))
        index = bench.scratch / "index"
        for name, program in ("new", bench.program), ("old", bench.old):
            runs = bench.once(saving(program, genome, index))
            yield {"Case": case, "Program": name, **index_cells(runs, index, bases)}


def reads_of_all_records(genome: Path, records: int) -> list[bytes]:
    """In random order, so that the first ones are a fair sample."""
    make = Generator(1)
    share = -(-HUMAN_READS // records)
    reads = [
        read
        for letters in read_fasta(genome)
        for read in make.reads(letters.replace(b"N", b""), share)
    ]
    make.rng.shuffle(reads)
    return reads[:HUMAN_READS]


def human(bench: Bench) -> Iterator[Row]:
    """One run on a synthetic genome of human size, with the SMEMs of a sample of the reads checked by a scan."""
    copies = bench.copies or HUMAN_COPIES
    genome = humanlike_genome(bench, copies)
    reads = genome.with_name(f"humanlike-{copies}.query.fa")
    if not reads.exists():
        write_fasta(reads, "query", reads_of_all_records(genome, copies))
    bases = copies * (bench.corpus / "chrx.txt").stat().st_size
    index = bench.scratch / "index"
    built = bench.once(saving(bench.program, str(genome), index))
    seeded = bench.once([*searching(bench.program, index, str(reads)), "--paf"])

    sample = list(islice(read_fasta(reads), SCANNED_READS))
    found = takewhile(lambda hit: hit.read < len(sample), smems.from_paf(seeded.output))
    expected = smems.from_scan(read_fasta(genome), sample, MIN_LENGTH)
    bench.require(smems.by_read(found) == expected, "human: a scan finds other SMEMs")
    yield {
        "Synthetic bases": f"{bases:,}",
        **index_cells(built, index, bases),
        "Places": seeded.match_count(),
        **seeded.cells(f"{HUMAN_READS:,} reads,"),
        "µs a read": pace(seeded, HUMAN_READS),
        "Places checked": f"{sum(map(len, expected.values())):,}",
    }
