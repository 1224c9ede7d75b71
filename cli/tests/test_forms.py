"""Every form of a file gives the output of the plain one."""

import gzip
import random

from forms import COMPRESSIONS, LAYOUTS, STAGES, bgzip_block
from samples import BOM, EXPECTED, QUERY, REFERENCE, dna, fasta
from support import Case

STREAM_BUFFER = 1 << 16
LONGEST_HEADER = 1 << 20


class Forms(Case):
    def test_each_form(self) -> None:
        for stage in STAGES:
            for name, form in stage.items():
                with self.subTest(name):
                    self.write(form(REFERENCE), form(QUERY))
                    self.assertEqual(self.mems("-b -l 6"), EXPECTED)

    def test_mixtures_from_files_and_pipes(self) -> None:
        rng = random.Random(1)
        for _ in range(150):
            names = []
            files = []
            for data in REFERENCE, QUERY:
                for stage in STAGES:
                    names.append(rng.choice(list(stage)))
                    data = stage[names[-1]](data)
                files.append(data)
            self.write(*files)
            paths, piped = rng.choice(
                [("ref query", b""), ("- query", files[0]), ("ref -", files[1])]
            )
            with self.subTest(names, paths=paths):
                self.assertEqual(self.succeed(f"-b -l 6 {paths}", piped), EXPECTED)

    def test_any_byte_can_end_a_buffer(self) -> None:
        for layout in "GenBank numbers", "wrapped FASTQ":
            data = BOM + LAYOUTS[layout](QUERY).replace(b"\n", b"\r\n")
            for offset in range(len(data)):
                self.write(REFERENCE, b" " * (STREAM_BUFFER - offset) + data)
                self.assertEqual(self.mems("-b -l 6"), EXPECTED, (layout, offset))

    def test_files_of_many_buffers(self) -> None:
        data = fasta([("r", dna(random.Random(2), 300_000))])
        expected = "> r\n  r         1         1    300000\n"
        for name in "gzip", "bzip2", "xz", "Zstandard":
            self.write(
                COMPRESSIONS[name](data),
                COMPRESSIONS[name](data.decode().encode("utf-16")),
            )
            self.assertEqual(self.mems("-l 100"), expected, name)

    def test_names_outside_ascii(self) -> None:
        name = "\u00e9\u4e2d\U0001f9ec"
        for encoding in "utf-8", "utf-16", "utf-32":
            self.write(REFERENCE, f">{name}\nA\n".encode(encoding))
            self.assertEqual(self.mems(), f"> {name}\n")

    def test_the_longest_header(self) -> None:
        self.write(REFERENCE, b">q " + b">" * (LONGEST_HEADER - 2) + b"\nA\n")
        self.assertEqual(self.mems(), "> q\n")

    def test_a_header_can_end_the_file(self) -> None:
        self.write(REFERENCE, b">q\nA\n>last")
        self.assertEqual(self.mems(), "> q\n> last\n")

    def test_proteins_match_with_mummers_defaults(self) -> None:
        self.write(b">p\nMKVLAAGIEQ*\n", b"@q\nWkvlaagW\n+\nIIIIIIII\n")
        self.assertEqual(
            self.mems("--mummer -l 4 -s"), "> q\n       2         2         6\nkvlaag\n"
        )


class Warnings(Case):
    def check(self, data: bytes, message: str, flags: str = "") -> None:
        """`data` must give this one warning on either side."""
        for name, files in ("ref", (data, QUERY)), ("query", (REFERENCE, data)):
            self.write(*files)
            status, _, errors = self.attempt(f"{flags} ref query")
            self.assertEqual(
                (status, errors), (0, f"sparsix-mems: warning: {name}{message}\n")
            )

    def test_bytes_after_compressed_data(self) -> None:
        for name in "gzip", "bzip2", "xz", "Zstandard":
            for tail in b">b\nAC\n", bytes(70_000) + b"\1":
                data = COMPRESSIONS[name](QUERY) + tail
                self.check(
                    data, f": ignored the bytes after the end of the {name} data"
                )
                self.assertEqual(self.attempt("-b -l 6 ref query").output, EXPECTED)

    def test_bgzip_without_its_last_block(self) -> None:
        self.check(
            bgzip_block(QUERY),
            ": the bgzip data lacks its empty last block, so it may be truncated",
        )
        self.write(REFERENCE, bgzip_block(QUERY[:9]) + gzip.compress(QUERY[9:]))
        self.assertEqual(self.mems("-b -l 6"), EXPECTED)

    def test_empty_names(self) -> None:
        self.check(b">a\nAC\n>\nAC\n> \t\nAC\n", ":3: a record has no name")

    def test_repeated_names(self) -> None:
        self.check(
            b">a 1\nAC\n>b\nAC\n>a 2\nAC\n>b\nAC\n", ":5: the name 'a' is repeated"
        )

    def test_a_repeated_name_far_into_the_file(self) -> None:
        many = fasta([(f"n{k}", "A") for k in range(20_000)])
        for name in "n0", "n19999":
            self.check(
                many + fasta([(name, "A")]), f":40001: the name '{name}' is repeated"
            )

    def test_only_empty_records(self) -> None:
        self.check(b">a\n>b\n", ": every record is empty")

    def test_proteins_that_cannot_match(self) -> None:
        message = ": most letters are not bases, and match nothing; for proteins use --mummer without -n"
        self.check(b">p\nMKVHHRSWDA\n", message)
        self.check(b">p\nMKVLAAGIEQ\n", message, "--mummer -n")

    def test_rna_with_mummers_rules(self) -> None:
        message = ": this looks like RNA, and as in mummer U is not T; without --mummer it is read as T"
        for flags in "--mummer", "--mummer -n":
            self.check(b">r\nACGUACGGUU\n", message, flags)
