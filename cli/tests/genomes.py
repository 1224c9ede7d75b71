"""The inputs of the tests of `sparsix bwa-index`. The checksums in fixtures/aligners.txt depend on every byte of them.

Run as a program, this prints that file from the indexers `bwa-mem2` and `minibwa` on the PATH.
"""

import hashlib
import subprocess
import tempfile
from pathlib import Path

FILES = {
    "bwa": [".amb", ".ann", ".pac", ".bwt", ".sa"],
    "bwa-mem2": [".amb", ".ann", ".pac", ".0123", ".bwt.2bit.64"],
    "minibwa": [".l2b", ".mbw"],
}
# The aligners that Debian lacks, each with flags that both its indexer and ours take.
RECORDED = ["bwa-mem2", "minibwa", "minibwa -u 0", "minibwa -u 7 -s 5"]


def bases(seed: str, length: int) -> bytes:
    """The same in every version of Python."""
    return hashlib.shake_128(seed.encode()).digest(length).translate(b"ACGT" * 64)


def fasta(records: dict[bytes, bytes], width: int = 60) -> bytes:
    lines = []
    for header, letters in records.items():
        lines.append(b">" + header)
        lines += [letters[at : at + width] for at in range(0, len(letters), width)]
    return b"\n".join(lines) + b"\n"


def satellite(unit: bytes, copies: int) -> bytes:
    """One base in 97 is drawn anew."""
    array = bytearray(unit * copies)
    array[::97] = bases("changes", len(array[::97]))
    return bytes(array)


def odd_records() -> dict[bytes, bytes]:
    return {
        b"empty": b"",
        b"one a comment": bases("a", 301) + b"NNNnnRYKMNN" + bases("b", 70).lower(),
        b"two\t  spaced\tout ": b"nNN" + bases("c", 64) + b"acgUuXx-*.E" + b"ACNN",
        b"three ": b"NNacgt" + bases("d", 200) + b"A" * 150 + b"tgN",
        b"tiny": b"G",
        b"last >empty": b"",
    }


def genomes() -> dict[str, bytes]:
    repeat = bases("repeat", 5000)
    lengths = [1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 33, 63, 64, 65, 96, 97, 128]
    return {
        **{f"{n}-bases": fasta({b"s": bases("tiny", n)}) for n in lengths},
        "odd": fasta(odd_records()),
        "crlf": fasta({b"a b": bases("a", 99), b"c": b"ANC"}).replace(b"\n", b"\r\n"),
        "fastq": b"@r one\nACGTNacg\n+\nIIII@III\n@s\nTTGA\n+s\n>III\n",
        "run": fasta({b"s": b"A" * 70_001}),
        "repeats": fasta(
            {
                b"a": bases("e", 150_000) + repeat + satellite(bases("f", 171), 200),
                b"b": repeat.lower() + satellite(b"GGAAT", 9000) + repeat,
            }
        ),
        # bwa's random bases repeat after 524,288.
        "gap": fasta({b"s": bases("g", 700_001) + b"N" * 600_000 + bases("h", 99)}),
    }


def checksum(prefix: Path, aligner: str) -> str:
    """Of all the files of an index."""
    files = [Path(f"{prefix}{suffix}").read_bytes() for suffix in FILES[aligner]]
    return hashlib.sha256(b"".join(files)).hexdigest()[:32]


def main() -> None:
    for name, content in genomes().items():
        for setting in RECORDED:
            aligner, *flags = setting.split()
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "genome"
                path.write_bytes(content)
                command = [aligner, "index", *flags, str(path)]
                subprocess.run(command, capture_output=True, check=True)
                print(checksum(path, aligner), name, setting)


if __name__ == "__main__":
    main()
