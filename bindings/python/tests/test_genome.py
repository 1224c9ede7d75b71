"""Genomes, sequences and their files."""

import gzip
import random
from concurrent.futures import ThreadPoolExecutor

import naive
import pandas as pd
import pyarrow as pa
import pytest
import sparsix

CHROMOSOMES = {f"chr{seed}": naive.repetitive(seed, 300, "ACGT") for seed in (1, 2)}


def sample_reads():
    rng = random.Random(0)
    for number in range(20):
        start = rng.randrange(250)
        read = rng.choice(list(CHROMOSOMES.values()))[start : start + 50]
        read = read[:30] + "A" + read[31:]
        yield f"r{number}", naive.reverse_complement(read) if number % 2 else read


READS = dict(sample_reads())


@pytest.fixture(scope="module")
def genome():
    return sparsix.Genome(CHROMOSOMES, 12)


@pytest.fixture
def fastq(tmp_path):
    lines = (f"@{name} note\n{read}\n+\n{'I' * 50}\n" for name, read in READS.items())
    (tmp_path / "reads.fq.gz").write_bytes(gzip.compress("".join(lines).encode()))
    return tmp_path / "reads.fq.gz"


def naive_hits(min_length):
    for query, read in enumerate(READS.values()):
        for reverse, letters in enumerate((read, naive.reverse_complement(read))):
            for sequence, text in enumerate(CHROMOSOMES.values()):
                for at, length, start in naive.mems(text, letters, min_length):
                    at = len(read) - at - length if reverse else at
                    yield query, at, length, sequence, start, bool(reverse)


@pytest.mark.parametrize("min_length", [None, 20])
def test_hits(genome, min_length):
    frame = pd.DataFrame(genome.find(READS.values(), min_length=min_length))
    assert frame.dtypes.tolist() == [*["int64"] * 6, "bool"]
    found = frame.drop(columns="count").itertuples(index=False, name=None)
    assert sorted(found) == sorted(naive_hits(min_length or 12))


def test_all_forms_of_queries_agree(genome, fastq):
    expected = genome.find(list(READS.values()), "smem").tolist()
    for queries in (
        fastq,
        str(fastq),
        sparsix.Sequences(fastq),
        sparsix.Sequences(READS),
        sparsix.Genome(READS),
        pa.array(["ACGT", *READS.values()])[1:],
        [read.lower().encode() for read in READS.values()],
    ):
        assert genome.find(queries, "smem", threads=2).tolist() == expected
    assert genome.find([]).dtype == sparsix.HIT


def test_strands_and_places():
    genome = sparsix.Genome({"a": "GATTACA", "b": "GATTACA", "c": "TGTAAT"}, 6)

    def places(**keywords):
        return genome.find(["GATTACA"], "smem", **keywords)[
            ["sequence", "count"]
        ].tolist()

    assert places() == places(strands="forward") == [(0, 2), (1, 2)]
    assert places(strands="reverse") == [(2, 1)]
    assert places(strands="each") == [(0, 2), (1, 2), (2, 1)]
    assert [count for _, count in places(max_places=1)] == [2]


def test_threads_share_a_genome(genome):
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(genome.find, [list(READS.values())] * 8)
    assert len({tuple(result.tolist()) for result in results}) == 1


def test_a_genome_from_a_file_and_from_its_index(genome, tmp_path):
    fasta, index = tmp_path / "ref.fa", tmp_path / "ref.idx"
    fasta.write_text(
        "".join(f">{name}\n{text}\n" for name, text in CHROMOSOMES.items())
    )
    sparsix.Genome(fasta, 12).save(index)
    loaded = sparsix.Genome(index)
    assert loaded.find(READS.values()).tolist() == genome.find(READS.values()).tolist()
    assert (loaded.min_length, len(loaded)) == (12, 2)
    assert loaded.names[[1, 1, 0]].tolist() == ["chr2", "chr2", "chr1"]
    assert loaded.lengths.tolist() == [300, 300]
    assert loaded.letters("chr2", 5, -5) == CHROMOSOMES["chr2"][5:-5].lower()
    assert loaded.letters(-2) == CHROMOSOMES["chr1"].lower()
    assert loaded.letters(0, 400) == loaded.letters(0, 9, 2) == ""
    with pytest.raises(
        ValueError, match="ref.idx: the index serves lengths from 12 up"
    ):
        sparsix.Genome(index, 11)


def test_proteins():
    genome = sparsix.Genome({"p": "MKVLEEFQW"}, 4, alphabet="letters")
    assert genome.find(["PPLEEFP"], strands="forward")["start"].tolist() == [3]
    with pytest.raises(ValueError, match="no letter of its alphabet"):
        sparsix.Genome({"p": "MKVLEEFQW"})


def test_sequences(fastq):
    reads = sparsix.Sequences(fastq)
    assert dict(zip(reads.names, reads)) == READS
    assert (reads[-1], reads.lengths.tolist()) == (READS["r19"], [50] * 20)
    assert repr(reads) == "<sparsix.Sequences of 20 sequences with 1000 letters>"
    batches = list(sparsix.Sequences.batches(fastq, 200))
    assert 5 <= len(batches) <= 10
    assert [read for batch in batches for read in batch] == list(reads)


def test_a_name_that_is_no_utf8(tmp_path):
    (tmp_path / "odd.fa").write_bytes(b">caf\xe9\nACGT\n")
    assert sparsix.Sequences(tmp_path / "odd.fa").names.tolist() == ["caf\ufffd"]


@pytest.mark.parametrize(
    "read",
    [
        sparsix.Genome,
        sparsix.Sequences,
        lambda path: list(sparsix.Sequences.batches(path)),
    ],
)
def test_failures_name_the_file_and_the_line(read, tmp_path):
    path = tmp_path / "bad.fa"
    with pytest.raises(FileNotFoundError, match="No such file") as caught:
        read(path)
    assert caught.value.filename == str(path)
    with pytest.raises(IsADirectoryError):
        read(tmp_path)
    path.write_text(">a\nACGT\nAC!T\n")
    with pytest.raises(ValueError, match="bad.fa:3: .*'!'"):
        read(path)


@pytest.mark.parametrize("read", [sparsix.Sequences, sparsix.Sequences.batches])
def test_a_warning_comes_once_and_at_the_callers_line(read, tmp_path):
    (tmp_path / "empty.fa").touch()
    with pytest.warns(UserWarning, match="empty.fa: ") as caught:
        assert list(read(tmp_path / "empty.fa")) == []
    assert [warning.filename for warning in caught] == [__file__]


def test_refusals(genome):
    with pytest.raises(ValueError, match="query 1 has '!' at 2, which is no letter"):
        genome.find(["ACGT", "AC!T", "é"])
    with pytest.raises(FileNotFoundError, match="Put sequences in a list"):
        genome.find("ACGT")
    with pytest.raises(ValueError, match="min_length must be at least 12"):
        genome.find([], min_length=11)
    with pytest.raises(ValueError, match="strands must be one of"):
        genome.find([], strands="+")
    for queries in (b"ACGT", READS):
        with pytest.raises(TypeError):
            genome.find(queries)
    with pytest.raises(KeyError):
        genome.letters("chrM")
    with pytest.raises(IndexError, match="no sequence 2 among 2"):
        genome.letters(2)
