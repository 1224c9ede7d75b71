"""`sparsix bwa-index` against the aligners' own indexers, and what it does when it cannot finish."""

import bz2
import gzip
import re
import shutil
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

from genomes import FILES, RECORDED, bases, checksum, fasta, genomes, odd_records
from support import SPARSIX, Case, Result

GENOMES = genomes()
ALL = "--for bwa --for bwa-mem2 --for minibwa"
needs_bwa = unittest.skipUnless(shutil.which("bwa"), "bwa is not installed")


class IndexCase(Case):
    def index(self, arguments: str, piped: bytes = b"") -> Result:
        return self.call(SPARSIX, "bwa-index", *arguments.split(), piped=piped)

    def build(self, genome: bytes, flags: str = "") -> str:
        """Indexes the file `ref`, and returns the warnings."""
        (self.folder / "ref").write_bytes(genome)
        status, output, errors = self.index(f"{flags} ref")
        self.assertEqual((status, output), (0, ""), errors)
        return errors

    def contents(self) -> dict[str, bytes]:
        paths = [path for path in self.folder.iterdir() if path.name != "ref"]
        return {path.name: path.read_bytes() for path in paths if path.is_file()}

    def assert_same_index(self, prefix: str, other: str, aligner: str) -> None:
        for suffix in FILES[aligner]:
            files = [self.folder / (name + suffix) for name in (prefix, other)]
            self.assertTrue(files[0].read_bytes() == files[1].read_bytes(), suffix)

    def assert_refused(self, arguments: str, message: str, status: int = 1) -> None:
        """No file may change."""
        before = self.contents()
        result = self.index(arguments)
        self.assertEqual(result.status, status)
        self.assertIn(message, result.errors)
        self.assertTrue(self.contents() == before)


class BytesTest(IndexCase):
    @needs_bwa
    def test_writes_the_files_of_bwa(self) -> None:
        for name, genome in GENOMES.items():
            with self.subTest(name):
                self.build(genome, "-t 2")
                self.assertEqual(self.call("bwa", "index", "-p", "bwa", "ref")[0], 0)
                self.assert_same_index("ref", "bwa", "bwa")

    def test_writes_the_recorded_files_of_the_others(self) -> None:
        lines = (Path(__file__).parent / "fixtures/aligners.txt").read_text()
        rows = [line.split(maxsplit=2) for line in lines.splitlines()]
        self.assertEqual(len(rows), len(GENOMES) * len(RECORDED))
        for expected, name, setting in rows:
            with self.subTest(f"{name} {setting}"):
                self.build(GENOMES[name], f"--for {setting}")
                found = checksum(self.folder / "ref", setting.split()[0])
                self.assertEqual(found, expected)

    def test_several_aligners_get_what_each_gets_alone(self) -> None:
        for name in ["odd", "repeats"]:
            self.build(GENOMES[name], f"{ALL} -p {name}")
            for aligner in FILES:
                self.build(GENOMES[name], f"--for {aligner} -p {name}-{aligner}")
                self.assert_same_index(name, f"{name}-{aligner}", aligner)

    @needs_bwa
    def test_bwa_mem_finds_the_places_of_reads(self) -> None:
        records = {b"a": bases("a", 30_000), b"b": b"N" * 500 + bases("b", 20_000)}
        self.build(fasta(records))
        reads = {}
        for name, letters in records.items():
            for start in range(500, len(letters) - 100, 997):
                read = letters[start : start + 100]
                reverse = read[::-1].translate(bytes.maketrans(b"ACGT", b"TGCA"))
                reads[b"0:%s:%d" % (name, start + 1)] = read
                reads[b"16:%s:%d" % (name, start + 1)] = reverse
        (self.folder / "query").write_bytes(fasta(reads))
        output = self.call("bwa", "mem", "ref", "query").output
        rows = [line.split("\t") for line in output.splitlines() if line[0] != "@"]
        places = [":".join(row[1:4]).encode() for row in rows]
        self.assertEqual(places, list(reads))

    def test_takes_the_flags_of_bwa_and_standard_input(self) -> None:
        self.assertEqual(self.build(GENOMES["odd"]), "")
        for flags in ["-a bwtsw -b 10000000", "-ais -b10m", "-6 -t0 --memory 1.5G"]:
            result = self.index(f"{flags} -p other -", gzip.compress(GENOMES["odd"]))
            self.assertEqual(result, (0, "", ""))
            self.assert_same_index("ref", "other", "bwa")
        self.build(GENOMES["odd"], "-6")
        self.assert_same_index("ref", "ref.64", "bwa")
        self.assertIn("ref.64.bwt: bwa loads this index", self.build(GENOMES["odd"]))

    def test_warns_of_what_the_indexers_misread(self) -> None:
        plain = fasta(odd_records())
        self.build(plain, f"{ALL} -p plain")
        for what, genome in [
            ("a compression other than plain gzip", bz2.compress(plain)),
            ("text in UTF-16", plain.decode().encode("utf-16")),
            ("a carriage return", plain.replace(b"\n", b"\r")),
            ("white space before a name", plain.replace(b">tiny", b"> tiny")),
            ("white space in a sequence", plain.replace(b"tiny\n", b"tiny\n ")),
            ("white space, a number", plain.replace(b"\nG\n", b"\nG 1\n")),
            ("white space, a number", plain.replace(b"\nG\n", b"\nG\n; note\n")),
            ("a header that does not", plain.replace(b"\nG\n", b"\nG")),
            ("a '>' or '@' above", b"# by a@b\n" + plain),
        ]:
            with self.subTest(what):
                warnings = self.build(genome, ALL)
                self.assertRegex(warnings, rf"ref:\d+: .* would misread {what}.*\n$")
                for aligner in FILES:
                    self.assert_same_index("ref", "plain", aligner)
        self.assertIn("most letters are not A, C", self.build(b">r\nUUA\n", ALL))


class FailureTest(IndexCase):
    def test_refuses_a_bad_command_line(self) -> None:
        for arguments, message in [
            ("", "give one genome"),
            ("ref prefix", "give one genome"),
            ("-", "needs -p PREFIX"),
            ("--for bowtie ref", "--for needs one of bwa, bwa-mem2, minibwa"),
            ("-a fast ref", "-a needs one of"),
            ("-u 3 ref", "need --for minibwa"),
            ("--for minibwa -u 31 ref", "-u is at most 30"),
            ("--memory lots ref", "needs a size"),
            ("--meth ref", "unknown option --meth"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(arguments, message, status=2)

    def test_a_bad_genome_leaves_the_earlier_index(self) -> None:
        self.build(GENOMES["odd"], ALL)
        for genome, message in [
            (b"", "no record"),
            (b">a\n>b\n", "every record is empty"),
            (gzip.compress(GENOMES["repeats"])[:-100], "truncated"),
            (b">" + b"long" * 2048 + b"\nA\n", "cannot hold 'longlong"),
        ]:
            with self.subTest(message):
                (self.folder / "ref").write_bytes(genome)
                self.assert_refused(f"{ALL} ref", message)

    def test_refuses_a_sequence_of_two_to_the_31_letters_by_name(self) -> None:
        # The limit on memory has the program drop the letters that it has counted.
        member = gzip.compress(b"A" * 2**24, compresslevel=1)
        genome = gzip.compress(b">short\nACGT\n>giant\n") + member * 2**7
        (self.folder / "ref").write_bytes(genome)
        self.assert_refused("--memory 50M ref", "cannot hold 'giant'")

    def test_refuses_what_it_must_not_replace(self) -> None:
        (self.folder / "x.sa").write_bytes(GENOMES["odd"])
        (self.folder / "y.pac").mkdir()
        self.assert_refused("-p x x.sa", "x.sa: will not replace the genome")
        self.assert_refused("-p y ref", "y.pac: will not replace")
        self.assert_refused("-p missing/z ref", "missing/z.amb: cannot write")

    def test_never_leaves_the_other_aligner_a_mixture(self) -> None:
        self.build(GENOMES["odd"], "--for bwa-mem2")
        self.build(GENOMES["odd"])
        (self.folder / "ref").write_bytes(GENOMES["fastq"])
        self.assert_refused("ref", "ref.bwt.2bit.64: bwa-mem2 would load this")
        self.assert_refused("--for bwa-mem2 ref", "ref.bwt: bwa would load this")
        self.build(GENOMES["fastq"], ALL)

    def test_a_failed_write_leaves_the_earlier_index(self) -> None:
        self.build(GENOMES["odd"])
        before = self.contents()
        (self.folder / "ref").write_bytes(GENOMES["gap"])
        # There is room for .pac, and not for .bwt.
        script = 'ulimit -f 600; exec "$0" bwa-index ref'
        status, _, errors = self.call("bash", "-c", script, SPARSIX)
        message = "sparsix: ref.bwt: cannot write: File too large\n"
        self.assertEqual((status, errors), (1, message))
        self.assertTrue(self.contents() == before)

    def test_a_signal_leaves_the_earlier_index(self) -> None:
        self.build(GENOMES["odd"], ALL)
        before = self.contents()
        command = [SPARSIX, "bwa-index", *ALL.split(), "-p", "ref", "-"]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.PIPE) as run:
            while self.files() == {"ref", *before} and run.poll() is None:
                time.sleep(0.01)
            run.terminate()
            self.assertEqual(run.wait(), -signal.SIGTERM)
        self.assertTrue(self.contents() == before)

    @unittest.skipUnless(sys.platform == "linux", "it reads /proc")
    def test_names_the_least_memory_and_keeps_to_it(self) -> None:
        genome = bases("large", 3_000_000) + b"aN" * 100_000 + b"N" * 600_000
        self.build(fasta({b"s": genome}), f"{ALL} -p ample")
        self.assert_refused(f"{ALL} --memory 1M ref", "needs at least")
        errors = self.index(f"{ALL} --memory 1M ref").errors
        least = int(re.findall(r"at least (\d+)M", errors)[0])
        self.assert_refused(f"{ALL} --memory {least - 1}M ref", f"least {least}M")
        command = [SPARSIX, "bwa-index", *f"{ALL} -t 8 --memory {least}M ref".split()]
        peaks = []
        with subprocess.Popen(command, cwd=self.folder) as run:
            while run.poll() is None:
                status = Path(f"/proc/{run.pid}/status").read_text()
                peaks += re.findall(r"VmHWM:\s*(\d+) kB", status)
                time.sleep(0.01)
        self.assertEqual(run.returncode, 0)
        self.assertLessEqual(int(peaks[-1]) * 1024, least * 10**6)
        for aligner in FILES:
            self.assert_same_index("ref", "ample", aligner)
