"""Inputs for the tests of sparsix-mems."""

import random
import subprocess

Records = list[tuple[str, str]]

BOM = b"\xef\xbb\xbf"
REFERENCE = (
    b">r1 first\nACGTACGGTTCAGGCATTNNACG\n>empty\n>longer_name\tx\nTGCCTGAACCAAAA\n"
)
QUERY = b">q1 second\nTTACGGTTCAGGCAGG\n>none\n>q2\nCATTNNACGTGCCTG\n"
# The output for those two with -b -l 6.
EXPECTED = """\
> q1
  r1                  4         2        13
> q1 Reverse
  longer_name         1         3        10
> none
> none Reverse
> q2
  longer_name         1        10         6
> q2 Reverse
  r1                 11         1         6
"""


def fasta(records: Records) -> bytes:
    return "".join(f">{name} more\n{bases}\n" for name, bases in records).encode()


def reverse_complement(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGTUacgtu", "TGCAAtgcaa"))


def dna(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def related(
    seed: int, parts: int, codes: str = "NRYKMSWBDHVX-*"
) -> tuple[Records, Records]:
    """A reference and a query with shared stretches, tandem repeats, codes and empty records."""
    rng = random.Random(seed)
    source = dna(rng, 20 * parts + 200)

    def part() -> str:
        start = rng.randrange(len(source))
        shared = source[start : start + rng.randrange(200)]
        tandem = rng.choice(["A", "AT", "CAG"]) * rng.randrange(30)
        unknown = rng.choice(codes) * rng.choice([1, 1, 12]) if codes else ""
        return rng.choice(
            [shared, shared.lower(), reverse_complement(shared), tandem, unknown]
        )

    def records(letter: str) -> Records:
        sizes = rng.sample([0, 1, parts, parts], k=4)
        return [
            (
                letter * rng.randrange(1, 12) + str(number),
                "".join(part() for _ in range(size)),
            )
            for number, size in enumerate(sizes)
        ]

    return records("r"), records("q")


def zstandard(data: bytes, *flags: str) -> bytes:
    return subprocess.run(
        ["zstd", *flags], input=data, capture_output=True, check=True
    ).stdout
