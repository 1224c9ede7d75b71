"""Tests of sparsix-mems. Usage: test_mems.py PATH_TO_SPARSIX_MEMS [CLASS...]"""

import bz2
import gzip
import lzma
import random
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections import defaultdict
from pathlib import Path

Records = list[tuple[str, str]]
Blocks = list[tuple[str, list[str]]]

BOM = b"\xef\xbb\xbf"
USAGE = "usage: sparsix-mems [-l MIN] [-b] [-t THREADS] REFERENCE QUERY\n"
REFERENCE = (
    b">r1 first\nACGTACGGTTCAGGCATTNNACG\n>empty\n>longer_name\tx\nTGCCTGAACCAAAA\n"
)
QUERY = b">q1 second\nTTACGGTTCAGGCAGG\n>none\n>q2\nCATTNNACGTGCCTG\n"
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


def blocks(output: str) -> Blocks:
    """Each header in order, with its lines sorted."""
    parts = [part.splitlines(keepends=True) for part in re.split("(?m)^(?=>)", output)]
    return [(lines[0], sorted(lines[1:])) for lines in parts if lines]


def fasta(records: Records) -> bytes:
    return "".join(f">{name} more\n{bases}\n" for name, bases in records).encode()


def reverse_complement(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGTacgt", "TGCAtgca"))


def line(name: str, start: int, query_start: int, length: int) -> str:
    return f"  {name}  {start + 1:8}  {query_start + 1:8}  {length:8}\n"


def naive_mems(text: str, query: str, least: int) -> list[tuple[int, int, int]]:
    """Extends every pair of places that share `least` bases, unless it extends to the left."""
    text = "<" + re.sub("[^ACGT]", "#", text.upper()) + ">"
    query = "(" + query.upper() + ")"
    places = defaultdict(list)
    for i in range(len(text) - least):
        places[text[i : i + least]].append(i)
    found = []
    for j in range(len(query) - least):
        for i in places.get(query[j : j + least], []):
            if text[i - 1] != query[j - 1]:
                length = least
                while text[i + length] == query[j + length]:
                    length += 1
                found.append((i - 1, j - 1, length))
    return found


def oracle(reference: Records, query: Records, least: int) -> Blocks:
    width = max(len(name) for name, _ in reference)
    expected = []
    for title, forward in query:
        for suffix, strand in ("", forward), (" Reverse", reverse_complement(forward)):
            lines = [
                line(name.ljust(width), *mem)
                for name, text in reference
                for mem in naive_mems(text, strand, least)
            ]
            expected.append((f"> {title}{suffix}\n", sorted(lines)))
    return expected


def dna(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def related(seed: int, parts: int) -> tuple[Records, Records]:
    """A reference and a query with shared stretches, tandem repeats, codes and empty records."""
    rng = random.Random(seed)
    source = dna(rng, 20 * parts + 200)

    def part() -> str:
        start = rng.randrange(len(source))
        shared = source[start : start + rng.randrange(200)]
        tandem = rng.choice(["A", "AT", "CAG"]) * rng.randrange(30)
        codes = rng.choice("NRYKMSWBDHVU") * rng.choice([1, 30])
        return rng.choice(
            [shared, shared.lower(), reverse_complement(shared), tandem, codes]
        )

    def records(letter: str) -> Records:
        sizes = rng.sample([0, 1, parts, parts], k=4)
        return [
            (letter * rng.randrange(12), "".join(part() for _ in range(size)))
            for size in sizes
        ]

    return records("r"), records("q")


class Case(unittest.TestCase):
    program = ""

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.write(REFERENCE, QUERY)

    def write(self, reference: bytes, query: bytes) -> None:
        (self.folder / "ref").write_bytes(reference)
        (self.folder / "query").write_bytes(query)

    def call(self, *command: str) -> tuple[int, str, str]:
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, check=False
        )
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    def mems(self, *flags: str) -> str:
        status, output, errors = self.call(self.program, *flags, "ref", "query")
        self.assertEqual((status, errors), (0, ""))
        return output

    def assert_blocks(self, output: str, expected: Blocks) -> None:
        """Names a few differences; unittest would take minutes to list them all."""
        found = blocks(output)
        self.assertEqual(
            [title for title, _ in found], [title for title, _ in expected]
        )
        for (title, lines), (_, wanted) in zip(found, expected, strict=True):
            self.assertEqual(sorted(set(lines) ^ set(wanted))[:5], [], title)
            self.assertEqual(len(lines), len(wanted), title)


class Oracle(Case):
    def check(self, reference: Records, query: Records, least: int) -> None:
        self.write(fasta(reference), fasta(query))
        output = self.mems("-b", "-l", str(least))
        self.assert_blocks(output, oracle(reference, query, least))
        self.assertTrue(
            output == self.mems("-b", "-l", str(least), "-t", "3"), "threads differ"
        )

    def test_every_short_minimum_and_some_long_ones(self) -> None:
        for least in [*range(1, 26), 37, 50, 100, 150]:
            with self.subTest(least=least):
                self.check(*related(least, 2 + least), least)

    def test_matches_that_start_and_end_around_a_cut(self) -> None:
        rng = random.Random(1)
        query, cut = dna(rng, 70_000), 1 << 16
        starts, lengths = range(cut - 23, cut + 3), [19, 20, 21, 22, 300]
        reference = [
            (f"r{at}_{size}", query[at : at + size])
            for at in starts
            for size in lengths
        ]
        self.write(fasta(reference), fasta([("q", query)]))
        wanted = [
            line(f"r{at}_{size}".ljust(10), 0, at, size)
            for at in starts
            for size in lengths[1:]
        ]
        self.assert_blocks(self.mems(), [("> q\n", sorted(wanted))])

    def test_long_repeats_across_cuts(self) -> None:
        rng = random.Random(2)
        query = dna(rng, 140_000)
        ends = [100_000, 90_000, 140_000, 100_000, 120_000]
        self.check(
            [(f"r{k}", query[60_000 + k : end]) for k, end in enumerate(ends)],
            [("q", query)],
            20,
        )

    def test_a_long_tandem_repeat(self) -> None:
        n, m = 150_000, 200_000
        self.write(fasta([("r", "A" * n)]), fasta([("q", "A" * m)]))
        wanted = [line("r", i, 0, n - i) for i in range(1, n - 19)]
        wanted += [line("r", 0, j, min(n, m - j)) for j in range(m - 19)]
        output = self.mems()
        self.assert_blocks(output, [("> q\n", sorted(wanted))])
        self.assertTrue(output == self.mems("-t", "4"), "threads differ")

    def test_many_short_records(self) -> None:
        rng = random.Random(3)
        text = dna(rng, 100)
        self.check(
            [("r", text)],
            [(f"q{k}", text[k % 90 :][: k % 50]) for k in range(3000)],
            12,
        )

    def test_nothing_to_match(self) -> None:
        self.check([("r", "")], [("q", "ACGT")], 1)
        self.check([("r", "NNNN")], [("q", "NNNN"), ("e", "")], 1)
        self.check([("r", "ACGT")], [("q", "ACGT")], 2 * sys.maxsize + 1)


@unittest.skipUnless(shutil.which("mummer"), "mummer is not installed")
class Mummer(Case):
    def test_same_lines(self) -> None:
        for seed, flags in enumerate(
            ["", "-b", "-l 1", "-b -l 2", "-b -l 7", "-l 13", "-b -l 60"]
        ):
            with self.subTest(flags=flags):
                reference, query = related(seed, 4 + 4 * seed if "-l" in flags else 40)
                self.write(fasta(reference), fasta(query))
                status, output, _ = self.call(
                    "mummer", "-maxmatch", "-n", "-F", *flags.split(), "ref", "query"
                )
                self.assertEqual(status, 0)
                self.assertIn("\n  ", output)
                self.assert_blocks(self.mems(*flags.split()), blocks(output))


class Forms(Case):
    @staticmethod
    def forms(data: bytes) -> dict[str, bytes]:
        def each_sequence(pattern: bytes, replacement: bytes) -> bytes:
            lines = data.splitlines(keepends=True)
            return b"".join(
                x if x.startswith(b">") else re.sub(pattern, replacement, x)
                for x in lines
            )

        return {
            "plain": data,
            "one base a line": each_sequence(rb"(\w)", rb"\1\n"),
            "seven bases a line": each_sequence(rb"(\w{7})", rb"\1\n"),
            "spaces and tabs": each_sequence(rb"(\w{3})", rb" \1\t"),
            "lower case": data.translate(bytes.maketrans(b"ACGTN", b"acgtn")),
            **{
                f"code {x}": data.replace(b"N", x.encode())
                for x in "URYSWKMBDHVuryswkmbdhv"
            },
            "CRLF": data.replace(b"\n", b"\r\n"),
            "BOM": BOM + data,
            "joined files with BOMs": data.replace(b">", BOM + b">"),
            "blank lines": b"\n \r\n" + data.replace(b"\n", b"\n\n"),
            "no final newline": data.rstrip(),
            "long description": data.replace(b" ", b" " + "é>".encode() * 50_000),
            "gzip": gzip.compress(data),
            "gzip members": b"".join(
                gzip.compress(x) for x in (data[:15], b"", data[15:], b"")
            ),
            "all at once": gzip.compress(
                BOM + data.replace(b"\n", b"\r\n\r\n").rstrip()
            ),
        }

    def test_each_form_gives_the_same_output(self) -> None:
        queries = self.forms(QUERY)
        for name, reference in self.forms(REFERENCE).items():
            with self.subTest(name):
                self.write(reference, queries[name])
                self.assertEqual(self.mems("-b", "-l", "6"), EXPECTED)

    def test_any_byte_can_end_a_buffer(self) -> None:
        data = BOM + QUERY.replace(b"\n", b"\r\n")
        for offset in range(len(data)):
            self.write(REFERENCE, b"\n" * ((1 << 16) - offset) + data)
            self.assertEqual(self.mems("-b", "-l6"), EXPECTED, offset)

    def test_a_header_can_end_the_file(self) -> None:
        self.write(REFERENCE, b"> no name\n>last")
        self.assertEqual(self.mems(), "> \n> last\n")

    def test_a_pipe(self) -> None:
        self.write(REFERENCE, gzip.compress(QUERY))
        result = self.call(
            "sh", "-c", 'cat query | "$0" ref -l 6 -t 0 -b -- /dev/stdin', self.program
        )
        self.assertEqual(result, (0, EXPECTED, ""))

    def test_help(self) -> None:
        for flag in "-h", "--help":
            self.assertTrue(self.mems(flag).startswith(USAGE + "\nPrints"))


class Errors(Case):
    def test_bad_files(self) -> None:
        packed = gzip.compress(b">a\nAC\nGT\n")
        wide = "1: this is UTF-16 or UTF-32; save it as UTF-8"
        code = "is not an IUPAC nucleotide code"
        early = "before the first header, which starts with '>'"
        for data, message in [
            (b"", "1: no FASTA record"),
            (gzip.compress(b"\n\n"), "3: no FASTA record"),
            (b"@read\nACGT\n+\nIIII\n", "1: this is FASTQ or SAM; convert it to FASTA"),
            *(
                ("\ufeff>a\nAC\n".encode(f"utf-{x}"), wide)
                for x in ("16le", "16be", "32le", "32be")
            ),
            (
                ">a\nAC\n".encode("utf-16le"),
                "1: NUL byte in a header; if this is UTF-16, save it as UTF-8",
            ),
            (">a\nAC\n".encode("utf-16be"), f"1: byte 0x00 {early}"),
            (b"\nACGT\n>a\nAC\n", f"2: 'A' {early}"),
            (b";comment\n>a\nAC\n", f"1: ';' {early}"),
            (b">a\r\nAC\r\n\r\n61 ACGT\r\n", f"4: '6' {code}"),
            (b">a\n" + b"ACGT\n" * 30_000 + b"AC-GT\n", f"30002: '-' {code}"),
            (b">protein\nMKVL\n", f"2: 'L' {code}"),
            (b">a\nAC\0GT\n", f"2: byte 0x00 {code}"),
            (b">a\nAC" + BOM + b"GT\n", f"2: byte 0xEF {code}"),
            (
                b">a\nAC>b\nGT\n",
                "2: '>' inside a sequence line; a header must start its own line",
            ),
            (b">a\rACGT\r", "1: a line ends with CR alone; use LF or CRLF"),
            (packed[:5], "1: truncated gzip data"),
            (packed[:-1], "4: truncated gzip data"),
            (packed + packed[:1], "4: truncated gzip data"),
            (
                packed[:-8] + bytes(4) + packed[-4:],
                "4: corrupt gzip data: incorrect data check",
            ),
            (
                packed[:10] + b"\x07" + packed[11:],
                "1: corrupt gzip data: invalid block type",
            ),
            (packed + b">b\nAC\n", "4: corrupt gzip data: incorrect header check"),
            (bz2.compress(QUERY), "1: this is bzip2; decompress it first"),
            (lzma.compress(QUERY), "1: this is xz; decompress it first"),
            (b"\x28\xb5\x2f\xfd\0", "1: this is Zstandard; decompress it first"),
            (b"PK\3\4\0", "1: this is a zip archive; extract it first"),
        ]:
            for name, files in ("ref", (data, QUERY)), ("query", (REFERENCE, data)):
                with self.subTest(name, message=message):
                    self.write(*files)
                    result = self.call(self.program, "ref", "query")
                    self.assertEqual(
                        result, (1, "", f"sparsix-mems: {name}:{message}\n")
                    )

    def test_a_late_error_is_the_same_on_any_number_of_threads(self) -> None:
        self.write(REFERENCE, QUERY * 5000 + b"7\n" + QUERY)
        status, output, errors = self.call(self.program, "-l6", "ref", "query")
        self.assertEqual(
            (status, errors),
            (1, "sparsix-mems: query:25001: '7' is not an IUPAC nucleotide code\n"),
        )
        self.assertTrue(output.startswith("> q1\n"))
        self.assertTrue(
            (status, output, errors)
            == self.call(self.program, "-l6", "-t4", "ref", "query")
        )

    def test_bad_paths(self) -> None:
        for files, message in [
            (["gone", "query"], "gone: cannot open: No such file or directory"),
            (["ref", "gone"], "gone: cannot open: No such file or directory"),
            ([".", "query"], ".: cannot read: Is a directory"),
        ]:
            self.assertEqual(
                self.call(self.program, *files), (1, "", f"sparsix-mems: {message}\n")
            )

    def test_bad_arguments(self) -> None:
        for arguments, message in [
            ("", "expected 2 files, not 0"),
            ("ref query ref", "expected 2 files, not 3"),
            ("-maxmatch ref query", "unknown option -maxmatch"),
            ("ref query -l", "-l needs a value"),
            ("-l 0 ref query", "-l needs a whole number from 1 up, not '0'"),
            ("-l 2.5 ref query", "-l needs a whole number from 1 up, not '2.5'"),
            ("-t -1 ref query", "-t needs a whole number from 0 up, not '-1'"),
            (f"-l {10**20} ref query", f"-l {10**20} is too large"),
        ]:
            result = self.call(self.program, *arguments.split())
            self.assertEqual(result, (2, "", f"sparsix-mems: {message}\n{USAGE}"))

    @unittest.skipUnless(Path("/dev/full").exists(), "there is no /dev/full")
    def test_a_failed_write(self) -> None:
        message = (
            "sparsix-mems: standard output: cannot write: No space left on device\n"
        )
        for files in (REFERENCE, QUERY), (fasta([("a", "A" * 200_000)]),) * 2:
            self.write(*files)
            for flag in "-t1", "-t3", "-h":
                result = self.call(
                    "sh", "-c", f'"$0" {flag} ref query >/dev/full', self.program
                )
                self.assertEqual(result, (1, "", message))


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1]).is_file():
        sys.exit(__doc__)
    Case.program = str(Path(sys.argv.pop(1)).resolve())
    unittest.main()
