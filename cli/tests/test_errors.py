"""A bad file gets its name, the line and the cause, and status 1."""

import gzip
import random
import sys
import unittest
from pathlib import Path

from forms import COMPRESSIONS
from samples import QUERY, REFERENCE, dna, fasta
from support import PROGRAM, Case

FORMATS = ["gzip", "bzip2", "xz", "Zstandard"]
LONGEST_HEADER = 1 << 20


class Errors(Case):
    def check(self, cases: list[tuple[bytes, str]]) -> None:
        for data, message in cases:
            with self.subTest(message, data=data[:40]):
                self.write(data, QUERY)
                self.assert_fails("ref query", f"ref:{message}")
                self.write(REFERENCE, data)
                self.assert_fails("ref query", f"query:{message}")
                self.assert_fails("ref -", f"standard input:{message}", data)

    def test_a_reference_without_records(self) -> None:
        for data, line in (b"", 1), (gzip.compress(b"a title\n\n"), 3):
            self.write(data, QUERY)
            self.assert_fails(
                "ref query", f"ref:{line}: no record: no line starts with '>' or '@'"
            )

    def test_bad_fasta(self) -> None:
        headless = "a sequence without a header; put a line '>NAME' above it"
        number = (
            "inside a sequence; a number can only start a line, or end it after a space"
        )
        self.check(
            [
                (b"\nACGT\n>a\nAC\n", f"2: {headless}"),
                (b"MKVLE" * 12 + b"\n>a\nAC\n", f"1: {headless}"),
                (
                    b">protein\nMKVL\n",
                    "2: 'L' is not a nucleotide code; for proteins use --mummer without -n",
                ),
                (b">a\r\nAC\r\n\r\nAC6GT\r\n", f"4: '6' {number}"),
                (b">a\rAC\rAC 6 GT\r", f"3: '6' {number}"),
                (b">colours\nT0123012\n", f"2: '0' {number}"),
                (b">qualities\n40 30 20\n", f"2: '3' {number}"),
                (
                    b">a\n" + b"ACGT\n" * 30_000 + b"AC?GT\n",
                    "30002: '?' cannot be part of a sequence",
                ),
                (b">a\nAC\0GT\n", "2: byte 0x00 cannot be part of a sequence"),
                (b">a\nAC\xc3\xa9\n", "2: byte 0xC3 cannot be part of a sequence"),
                (b">name\0\nAC\n", "1: byte 0x00 in a header; this is not text"),
                (
                    b"\x7fELF\2\1\1\0",
                    "1: byte 0x00 in a line above the first header; this is not text",
                ),
                (
                    b">a\nAC>b\nGT\n",
                    "2: '>' inside a sequence line; a header must start its own line",
                ),
            ]
        )

    def test_bad_fastq(self) -> None:
        self.check(
            [
                (b"@r\nACGT", "2: truncated FASTQ record: it has no '+' line"),
                (
                    b"@r\nACGT\n+",
                    "3: truncated FASTQ record: 0 qualities for 4 letters",
                ),
                (
                    b"@r\nACGT\n+\nII",
                    "4: truncated FASTQ record: 2 qualities for 4 letters",
                ),
                (
                    b"@r\nACGT\n+\nIIIII\n",
                    "4: the FASTQ record has 5 qualities for 4 letters",
                ),
                (
                    b"@r\nACGT\n+\nII\n@next\nAC\n+\nII\n",
                    "5: the FASTQ record above has 2 qualities for 4 letters",
                ),
                (b"@r\nACGT\n@s\nACGT\n", "3: the FASTQ record above has no '+' line"),
                (b"@r\nACGT\n+\nII II\n", "4: a space among the qualities"),
                (
                    b"@r\nAC\n+\nII\nAC\n",
                    "5: 'A' after a FASTQ record, where a header must start with '@'",
                ),
                (
                    b">r\nAC\n+\nII\n",
                    "3: '+' in a FASTA record; the header of a FASTQ record starts with '@'",
                ),
            ]
        )

    def test_bad_unicode(self) -> None:
        start = ">a\nAC\n".encode("utf-16le")
        self.check(
            [
                (start + b"A", "3: truncated UTF-16 text"),
                (start + b"\x00\xd8", "3: truncated UTF-16 text"),
                (start + b"\x00\xd8A\0", "3: corrupt UTF-16 text"),
                (start + b"\x00\xdcA\0", "3: corrupt UTF-16 text"),
                (">a\n".encode("utf-32be") + b"\0\x11\0\0", "2: corrupt UTF-32 text"),
            ]
        )

    def test_other_formats(self) -> None:
        sam = "1: this is SAM, BAM or CRAM; convert it with `samtools fastq`"
        self.check(
            [
                (b"@HD\tVN:1.6\n", sam),
                (gzip.compress(b"BAM\1\0\0"), sam),
                (b"LOCUS       NC_000913\n", "1: this is GenBank; convert it to FASTA"),
                (
                    b"PK\3\4\0",
                    "1: this is a zip archive or an office document; extract the FASTA text first",
                ),
                (
                    gzip.compress(b"a.fa".ljust(257, b"\0") + b"ustar\0"),
                    "1: this is a tar archive; extract it first",
                ),
            ]
        )

    def test_bad_gzip(self) -> None:
        packed = gzip.compress(b">a\nAC\nGT\n")
        nested = packed
        for _ in range(4):
            nested = gzip.compress(nested)
        self.check(
            [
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
                (nested, "1: too many layers of compression"),
            ]
        )

    def test_compressed_data_that_is_cut_or_changed_anywhere(self) -> None:
        data = fasta([("q", dna(random.Random(1), 3000))])
        for name in FORMATS:
            packed = COMPRESSIONS[name](data)
            for at in [*range(20, len(packed), 97), len(packed) - 2]:
                changed = packed[:at] + bytes([packed[at] ^ 0x55]) + packed[at + 1 :]
                for bad, cause in (
                    (packed[:at], "truncated"),
                    (changed, "(corrupt|truncated)"),
                ):
                    status, _, errors = self.attempt("ref -", bad)
                    self.assertEqual(status, 1)
                    self.assertRegex(
                        errors,
                        rf"sparsix-mems: standard input:\d+: {cause} {name} data",
                    )

    def test_a_name_past_the_limit(self) -> None:
        self.check(
            [
                (
                    b">a\nAC\n>" + b"x" * (LONGEST_HEADER + 1) + b"\nAC\n",
                    "3: a name is longer than 1048576 bytes",
                )
            ]
        )

    def test_endless_input_is_refused(self) -> None:
        for source, message in [
            (
                "printf '>'; yes | tr -d '\\n'",
                "1: a name is longer than 1048576 bytes",
            ),
            ("yes ''", "1048578: no header in the first 1048576 bytes"),
            ("yes title", "174764: no header in the first 1048576 bytes"),
        ]:
            result = self.call(
                "sh", "-c", f'({source}) 2>/dev/null | "$0" - query', PROGRAM
            )
            self.assertEqual(
                result, (1, "", f"sparsix-mems: standard input:{message}\n")
            )

    def test_a_late_error_is_the_same_on_any_number_of_threads(self) -> None:
        self.write(
            REFERENCE,
            fasta([(f"q{k}", "TTACGGTTCAGGCAGG") for k in range(30_000)])
            + b"?\n"
            + QUERY,
        )
        result = self.attempt("-l6 ref query")
        self.assertEqual(
            (result.status, result.errors),
            (1, "sparsix-mems: query:60001: '?' cannot be part of a sequence\n"),
        )
        self.assertTrue(result.output.startswith("> q0\n"))
        self.assertTrue(result == self.attempt("-l6 -t4 ref query"))

    @unittest.skipUnless(sys.platform == "linux", "other systems ignore the limit")
    def test_too_little_memory(self) -> None:
        text = dna(random.Random(2), 1_000_000)
        changed = "N".join(text[at : at + 24] for at in range(0, len(text), 25))
        self.write(fasta([("r", text)]), fasta([("q", changed)]))
        for flags in "--summary --plot out", "-mum -b --save-index out":
            statuses = set()
            for megabytes in *range(1, 12), 16, 20, 100:
                script = f'ulimit -d {megabytes}000; "$0" {flags} ref query >/dev/null'
                status, _, errors = self.call("sh", "-c", script, PROGRAM)
                self.assertRegex(
                    f"{status} {errors}",
                    r"\A(0 |1 sparsix-mems: (\w+(:\d+)?: )?out of memory\n)\Z",
                )
                self.assertLessEqual(self.files(), {"ref", "query", "out"})
                statuses.add(status)
            self.assertEqual(statuses, {0, 1})

    def test_bad_paths(self) -> None:
        for files in "gone query", "ref gone", "ref query gone":
            self.assert_fails(files, "gone: cannot open: No such file or directory")
        self.assert_fails(". query", ".: cannot read: Is a directory")

    @unittest.skipUnless(Path("/dev/full").exists(), "there is no /dev/full")
    def test_a_failed_write(self) -> None:
        message = (
            "sparsix-mems: standard output: cannot write: No space left on device\n"
        )
        for files in (REFERENCE, QUERY), (fasta([("a", "A" * 200_000)]),) * 2:
            self.write(*files)
            for flag in "-t1", "-t3", "-h":
                result = self.call(
                    "sh", "-c", f'"$0" {flag} ref query >/dev/full', PROGRAM
                )
                self.assertEqual(result, (1, "", message))
