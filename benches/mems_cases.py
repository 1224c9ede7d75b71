"""The inputs of the benchmark of sparsix-mems: pairs of FASTA files, made from the corpus with fixed seeds."""

import copy
import gzip
import random
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

Records = list[bytes]
# A name, the reference and the query.
Case = tuple[str, Records, Records]

COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
LINE_WIDTH = 80
READ_LENGTH = 150
READ_COUNT = 200_000
SATELLITE_UNIT = 171
TANDEM_UNIT = 20_011
# The hard cases come at both of these sizes.
SCALES = (1, 10)
# Real genomes and contigs, which keep their files' names.
ASSEMBLIES = ("MG1655-K12", "DH1", "mg1655_contigs", "G27", "SJM180", "SJM180_contigs")


class Generator:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)

    def bases(self, length: int) -> bytes:
        return self.rng.randbytes(length).translate(b"ACGT" * 64)

    def changed(self, original: bytes, rate: float) -> bytes:
        """A copy with substitutions at random places, which can coincide."""
        bases = bytearray(original)
        others = {base: b"ACGT".replace(bytes([base]), b"") for base in b"ACGT"}
        for _ in range(int(len(bases) * rate)):
            place = self.rng.randrange(len(bases))
            if bases[place] in others:
                bases[place] = self.rng.choice(others[bases[place]])
        return bytes(bases)

    def reads(self, genome: bytes, count: int) -> Records:
        """From both strands, with 1% errors."""
        starts = [self.rng.randrange(len(genome) - READ_LENGTH) for _ in range(count)]
        exact = b"".join(genome[start : start + READ_LENGTH] for start in starts)
        return [
            read if self.rng.random() < 0.5 else reverse_complement(read)
            for read in cut(self.changed(exact, 0.01), READ_LENGTH)
        ]

    def runs(self, count: int, flank: bytes) -> Records:
        """A run of 19 A in every kilobase. Between different flanks, it just misses a match of 20."""
        run = flank + b"A" * 19 + flank
        return [
            b"".join(
                self.bases(self.rng.randrange(958, 1001)) + run for _ in range(count)
            )
        ]

    def transcripts(self, count: int) -> Records:
        """Unrelated but for their poly-A tails."""
        return [self.bases(500) + b"A" * 30 for _ in range(count)]


def reverse_complement(letters: bytes) -> bytes:
    return letters.translate(COMPLEMENT)[::-1]


def cut(data: bytes, width: int) -> Records:
    return [data[start : start + width] for start in range(0, len(data), width)]


def unpack(corpus: Path, name: str) -> bytes:
    return gzip.decompress((corpus / "fasta" / name).read_bytes())


def sequences(corpus: Path, name: str) -> Records:
    records = unpack(corpus, name).split(b">")[1:]
    return [b"".join(record.splitlines()[1:]).upper() for record in records]


def cases(corpus: Path) -> Iterator[Case]:
    """Each case draws on the random numbers after those of the one before, so new cases go last.

    `write_cases` takes the last one as the sign that all are written.
    """
    make = Generator(1)
    coli = sequences(corpus, "MG1655-K12.fasta.gz")
    human = (corpus / "chrx.txt").read_bytes()
    unit = make.bases(SATELLITE_UNIT)
    reads = make.reads(coli[0], READ_COUNT)
    yield "coli", coli, sequences(corpus, "DH1.fasta.gz")
    yield "reads", coli, reads
    yield "few-reads", coli, reads[: READ_COUNT // 10]
    yield "halves", [human[: len(human) // 2]], [human[len(human) // 2 :]]
    yield "relative", [human], [make.changed(human, 0.012)]
    for scale in SCALES:
        array = unit * 5000 * scale
        for percent in 5, 10:
            reference, query = (make.changed(array, percent / 100) for _ in range(2))
            yield f"satellite{percent}-{scale}", [reference], [query]
        yield (
            f"runs-{scale}",
            make.runs(1000 * scale, b"C"),
            make.runs(1000 * scale, b"G"),
        )
        yield (
            f"transcripts-{scale}",
            make.transcripts(1000 * scale),
            make.transcripts(1000 * scale),
        )
    # Two series of cases go on from the same random numbers.
    fork = copy.deepcopy(make)
    parasite = sequences(corpus, "genome_1.fa.gz")
    yield "plasmodium", parasite, [fork.changed(record, 0.02) for record in parasite]
    yield "few-human-reads", [human], fork.reads(human, 100)

    yield "human-reads", [human], make.reads(human.replace(b"N", b""), READ_COUNT)
    long_unit = make.bases(TANDEM_UNIT)
    for scale in SCALES:
        array = long_unit * 40 * scale
        yield f"tandem-{scale}", [array], [array]
        reference, query = (
            make.changed(b"A" * 1_000_000 * scale, 0.01) for _ in range(2)
        )
        yield f"poly-a-{scale}", [reference], [query]
    yield "satellite0", [unit * 50_000], [unit * 50_000]


def write_fasta(path: Path, prefix: str, records: Iterable[bytes]) -> None:
    """Names the records by `prefix` and their numbers. The file appears only when it is whole."""
    unfinished = path.with_suffix(".unfinished")
    with unfinished.open("wb") as file:
        for number, letters in enumerate(records):
            file.write(f">{prefix}{number}\n".encode())
            file.write(b"\n".join(cut(letters, LINE_WIDTH)) + b"\n")
    unfinished.rename(path)


def read_fasta(path: Path) -> Iterator[bytes]:
    """The records of a file that `write_fasta` wrote, one at a time."""
    with path.open("rb") as file:
        for is_header, lines in groupby(file, lambda line: line.startswith(b">")):
            if not is_header:
                yield b"".join(lines).replace(b"\n", b"")


def gzipped(path: Path) -> str:
    """The path of a gzipped copy, which is made on first use."""
    packed = path.with_name(f"{path.name}.gz")
    if not packed.exists():
        unfinished = packed.with_suffix(".unfinished")
        unfinished.write_bytes(gzip.compress(path.read_bytes(), compresslevel=6))
        unfinished.rename(packed)
    return str(packed)


def write_cases(corpus: Path, folder: Path) -> None:
    """Writes NAME.ref.fa and NAME.query.fa for each case, and NAME.fa for each assembly, unless they are there."""
    if (folder / "satellite0.query.fa").exists():
        return
    folder.mkdir(exist_ok=True)
    for name in ASSEMBLIES:
        (folder / f"{name}.fa").write_bytes(unpack(corpus, f"{name}.fasta.gz"))
    for name, reference, query in cases(corpus):
        for role, records in ("ref", reference), ("query", query):
            write_fasta(folder / f"{name}.{role}.fa", role, records)
