"""Saved indexes, and how files are replaced."""

import gzip
import os
import random
import shutil
import struct
from pathlib import Path

from samples import EXPECTED, QUERY, REFERENCE, dna, fasta, related
from support import PROGRAM, Case

FIXTURES = Path(__file__).parent / "fixtures"
HEADER_SIZE = 88


def checksum(data: bytes) -> int:
    """CRC-64/NVME, a bit at a time."""
    ones = (1 << 64) - 1
    value = ones
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0x9A6C9329AC4BC9B5 if value & 1 else 0)
    return value ^ ones


class Index(Case):
    def save(self, flags: str = "-l 6") -> bytes:
        self.assertEqual(self.succeed(f"{flags} --save-index index ref"), "")
        return (self.folder / "index").read_bytes()

    def test_it_gives_the_output_of_a_build(self) -> None:
        for mode, codes in (
            ("", "NUX"),
            ("--mummer -n", "NX"),
            ("--mummer", "NRX"),
            ("--mummer", ""),
        ):
            self.write(*map(fasta, related(1, 20, codes)))
            self.save(f"{mode} -l 12")
            for flags in (
                "-maxmatch -s",
                "-smem --paf",
                "-mumreference -c",
                "-mum -t 2 --no-verify",
            ):
                for least in 12, 30:
                    arguments = f"{mode} {flags} -b -l {least}"
                    expected = self.mems(arguments)
                    self.assertIn("rr", expected)
                    self.assert_same_text(
                        self.succeed(f"{arguments} index query"), expected
                    )

    def test_a_longer_length_for_a_few_reads(self) -> None:
        text = dna(random.Random(2), 10_000)
        self.write(
            fasta([("r", text)]), fasta([("q", text[:29] + "N" + text[100:130])])
        )
        self.save("")
        for kind in "-maxmatch", "-smem", "-mumreference", "-mum":
            self.assertEqual(
                self.succeed(f"{kind} -l 30 index query"),
                "> q\n  r       101        31        30\n",
            )

    def test_its_length_is_the_default(self) -> None:
        self.assertEqual(self.mems("-b -l 6 --save-index index"), EXPECTED)
        (self.folder / "ref").unlink()
        self.assertEqual(self.succeed("-b index query"), EXPECTED)

    def test_a_shorter_length_is_refused_until_another_is_saved(self) -> None:
        self.save("-l 10")
        self.assert_fails(
            "-l 6 index query",
            "index: the index serves lengths from 10 up, not -l 6; save another with -l 6 --save-index",
        )
        self.succeed("-l 6 --save-index index index")
        self.assertEqual(self.succeed("-b -l 6 index query"), EXPECTED)

    def test_other_rules_for_letters(self) -> None:
        message = "index: the index was saved with other rules for which letters match; use it {}, or save another"
        self.save()
        self.assertEqual(self.succeed("--mummer -n -maxmatch -b index query"), EXPECTED)
        self.assert_fails(
            "--mummer index query",
            message.format("without --mummer, or with --mummer -n"),
        )
        self.save("--mummer")
        self.assert_fails("index query", message.format("with --mummer and without -n"))
        self.write(b">r\nACGU\n", QUERY)
        self.save()
        self.assert_fails("--mummer -n index query", message.format("without --mummer"))

    def test_equal_inputs_give_equal_bytes(self) -> None:
        self.write(fasta(related(3, 200)[0]), QUERY)
        self.assertTrue(self.save("-t 1") == self.save("-t 3"))

    def test_the_layout_is_the_documented_one(self) -> None:
        self.write(b">ab\nACGTNT\n>c\nGG\n", QUERY)
        data = self.save()
        magic, *fields, matcher_size, tables_sum, header_sum = struct.unpack_from(
            "<8s10Q", data
        )
        self.assertEqual((magic, fields), (b"\x89SPXMEMS", [1, 0b011, 2, 8, 2, 3, 3]))
        tables = struct.pack("<12Q8s", 0, 6, 8, 0, 2, 3, 0, 5, 6, 4, 6, 8, b"abc")
        self.assertEqual(data[HEADER_SIZE:][: len(tables)], tables)
        self.assertEqual(
            (tables_sum, header_sum),
            (checksum(tables), checksum(data[: HEADER_SIZE - 8])),
        )
        letters = data[HEADER_SIZE + len(tables) :]
        self.assertEqual(
            (letters[0], letters[1] >> 2, letters[2:8]),
            (0b11_10_01_00, 0b10_10_11, bytes(6)),
        )
        self.assertEqual(
            (letters[8:16], len(letters) - 8), (b"\x89SPARSIX", matcher_size)
        )

    def test_files_of_format_1_still_open(self) -> None:
        shutil.copytree(FIXTURES, self.folder, dirs_exist_ok=True)
        self.assertEqual(self.succeed("-b v1-bases.idx query"), EXPECTED)
        expected = "> q\n  p2         3         1         8\nhhkvlaag\n"
        self.assertEqual(
            self.succeed("--mummer -s v1-proteins.idx -", b">q\nHHKVLAAG\n"), expected
        )

    def test_truncated_files(self) -> None:
        data = self.save()
        for size in [*range(8, len(data), len(data) // 40), len(data) - 1]:
            (self.folder / "index").write_bytes(data[:size])
            for flag in "", "--no-verify":
                self.assert_fails(
                    f"{flag} index query", "index: the index is truncated"
                )

    def test_damage_is_noticed_or_harmless(self) -> None:
        data = self.save()
        noticed = 0
        places = random.Random(4).sample(range(16, len(data)), 150)
        for at in places:
            (self.folder / "index").write_bytes(
                data[:at] + bytes([data[at] ^ 0x11]) + data[at + 1 :]
            )
            result = self.attempt("-b index query")
            self.assertIn(result.status, (0, 1), at)
            if result.status == 0:
                self.assertEqual(result.output, EXPECTED, at)
            else:
                self.assertRegex(
                    result.errors,
                    "^sparsix-mems: index: the index (is damaged|needs a newer)",
                )
                noticed += 1
            self.assertIn(
                self.attempt("--no-verify -b -s index query").status, (0, 1), at
            )
        self.assertGreater(noticed, 140)

    def test_forged_sizes(self) -> None:
        data = self.save()
        for offset in range(24, 72, 8):
            for value in 0, 1, 1 << 61, (1 << 64) - 1:
                header = (
                    data[:offset]
                    + struct.pack("<Q", value)
                    + data[offset + 8 : HEADER_SIZE - 8]
                )
                (self.folder / "index").write_bytes(
                    header + struct.pack("<Q", checksum(header)) + data[HEADER_SIZE:]
                )
                status, _, errors = self.attempt("--no-verify index query")
                self.assertEqual(status, 1)
                self.assertRegex(
                    errors, "^sparsix-mems: index: the index is (damaged|truncated)"
                )

    def test_a_newer_format(self) -> None:
        (self.folder / "index").write_bytes(b"\x89SPXMEMS" + struct.pack("<Q", 2))
        self.assert_fails(
            "index query",
            "index: the index has format 2, which needs a newer sparsix",
        )

    def test_an_index_where_it_cannot_be_mapped(self) -> None:
        data = self.save()
        (self.folder / "packed").write_bytes(gzip.compress(data))
        message = (
            "1: this is a saved index, which can only be the reference of a search"
            " for matches, and neither compressed nor piped"
        )
        self.assert_fails("ref index", f"index:{message}")
        self.assert_fails("packed query", f"packed:{message}")
        self.assert_fails("- query", f"standard input:{message}", data)

    def test_an_index_as_standard_input(self) -> None:
        self.save()
        result = self.call("sh", "-c", '"$0" -b - query <index', PROGRAM)
        self.assertEqual(result, (0, EXPECTED, ""))


class SaveAndLoad(Case):
    """MUMmer 4's flags."""

    def test_the_prefix_can_be_the_reference(self) -> None:
        self.assertEqual(self.mems("-b -l 6 -save ref"), EXPECTED)
        self.assertEqual(self.files(), {"ref", "ref.spx", "query"})
        # The reference is not read.
        self.assertEqual(self.succeed("-b -l 6 -load ref - query", b"?"), EXPECTED)

    def test_it_serves_every_length(self) -> None:
        self.mems("-l 10 -save saved")
        for flags in "-l 6", "-l 10", "-l 12", "":
            self.assertEqual(
                self.mems(f"-b {flags} -load saved"), self.mems(f"-b {flags}")
            )

    def assert_reads_the_reference(self, flags: str, cause: str) -> None:
        status, output, errors = self.attempt(f"{flags} -load saved ref query")
        self.assertEqual((status, output), (0, self.mems(flags)))
        self.assertRegex(
            errors,
            rf"\Asparsix-mems: warning: saved.spx: .*{cause}.*; reading the reference instead\n\Z",
        )

    def test_an_index_that_cannot_serve(self) -> None:
        index = self.folder / "saved.spx"
        self.assert_reads_the_reference("-l 6", "No such file")
        self.mems("-save saved")
        self.assert_reads_the_reference("-l 6 --mummer", "other rules")
        index.write_bytes(index.read_bytes()[:-8])
        self.assert_reads_the_reference("-l 6", "truncated")
        self.mems("-save saved")
        os.utime(index, (0, 0))
        self.assert_reads_the_reference("-l 6", "older than the reference")


class Replacing(Case):
    OPTIONS = ("--save-index", "--plot")

    def assert_earlier_file_stays(self, script: str, message: str) -> None:
        (self.folder / "out").write_text("earlier")
        status, _, errors = self.call("sh", "-c", script, PROGRAM)
        self.assertEqual((status, errors), (1, f"sparsix-mems: {message}\n"))
        self.assertEqual((self.folder / "out").read_text(), "earlier")
        self.assertEqual(self.files(), {"ref", "query", "out"})

    def test_bad_input_keeps_the_earlier_file(self) -> None:
        self.write(REFERENCE, QUERY + b"?")
        for arguments in "--save-index out query", "--plot out ref query":
            self.assert_earlier_file_stays(
                f'"$0" {arguments}', "query:6: '?' cannot be part of a sequence"
            )

    def test_a_failed_write_keeps_the_earlier_file(self) -> None:
        self.write(fasta([("r", dna(random.Random(1), 10_000))]), QUERY)
        for option in self.OPTIONS:
            self.assert_earlier_file_stays(
                f'ulimit -f 1; "$0" {option} out ref query',
                "out: cannot write: File too large",
            )

    def test_a_bad_path_fails_before_any_input_is_read(self) -> None:
        self.write(b"?", b"?")
        for option in self.OPTIONS:
            self.assert_fails(
                f"{option} gone/out ref query",
                "gone/out: cannot write: No such file or directory",
            )
            self.assert_fails(
                f"{option} . ref query", ".: cannot write: Is a directory"
            )

    def test_sequences_are_never_replaced(self) -> None:
        self.write(gzip.compress(REFERENCE), QUERY)
        for option in self.OPTIONS:
            self.assert_fails(
                f"{option} ref query query",
                "ref: will not replace a file of sequences; name another output file",
            )

    def test_a_link_is_followed_and_permissions_are_kept(self) -> None:
        target = self.folder / "target"
        target.write_text("earlier")
        target.chmod(0o640)
        (self.folder / "link").symlink_to("target")
        self.succeed("-l 6 --save-index link ref")
        self.assertEqual(self.succeed("-b target query"), EXPECTED)
        self.assertEqual(target.stat().st_mode & 0o777, 0o640)

    def test_a_pipe_is_written_directly(self) -> None:
        self.assertTrue(self.mems("--paf --plot /dev/stdout").startswith("<svg "))
