"""Compares the SA file of sparsix-star-sa with STAR's, which is Debian's rna-star.

Usage: test_star.py PROGRAM
"""

import random
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = ""


def genome() -> list[str]:
    """Records with N, a tandem array, copies on both strands, and equal ends."""
    generator = random.Random(1)

    def bases(length: int) -> str:
        return "".join(generator.choices("ACGT", k=length))

    shared = bases(700)
    reverse = shared[::-1].translate(str.maketrans("ACGT", "TGCA"))
    return [
        bases(90_000) + "N" * 300 + shared + "N" + bases(999) + shared,
        "NN" + bases(3000) + bases(171) * 30 + bases(50_000).lower() + shared,
        reverse + "A" * 200 + bases(2001) + shared + "NRN",
        shared,
        shared,
        shared[:-1],
        "CG",
    ]


class StarTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_program(self, *arguments: str) -> tuple[int, str]:
        done = subprocess.run(
            [PROGRAM, *arguments],
            cwd=self.folder,
            capture_output=True,
            text=True,
            check=False,
        )
        return done.returncode, done.stderr

    def run_star(self, sparseness: int, bin_bits: int, flags: str = "") -> None:
        """STAR pads each record to a multiple of 2 ** bin_bits symbols."""
        fasta = "".join(f">{k}\n{record}\n" for k, record in enumerate(genome()))
        (self.folder / "genome.fa").write_text(fasta)
        command = (
            "STAR --runMode genomeGenerate --genomeDir . --genomeFastaFiles genome.fa"
            f" --genomeSAindexNbases 4 --genomeChrBinNbits {bin_bits}"
            f" --genomeSAsparseD {sparseness} {flags}"
        )
        subprocess.run(
            command.split(), cwd=self.folder, stdout=subprocess.DEVNULL, check=True
        )

    def compare(self, sparseness: int, bin_bits: int, flags: str = "") -> None:
        self.run_star(sparseness, bin_bits, flags)
        expected = (self.folder / "SA").read_bytes()
        for settings in [], [str(sparseness), "20", "2"]:
            outcome = self.run_program("Genome", "ours", *settings)
            self.assertEqual(outcome, (0, ""))
            found = (self.folder / "ours").read_bytes()
            self.assertTrue(found == expected, f"the files differ with {settings}")

    @unittest.skipUnless(shutil.which("STAR"), "STAR is not installed")
    def test_every_suffix(self) -> None:
        self.compare(sparseness=1, bin_bits=12)

    @unittest.skipUnless(shutil.which("STAR"), "STAR is not installed")
    def test_every_third_suffix(self) -> None:
        self.compare(sparseness=3, bin_bits=12)

    @unittest.skipUnless(shutil.which("STAR"), "STAR is not installed")
    def test_a_genome_of_odd_length(self) -> None:
        self.compare(sparseness=3, bin_bits=0)
        self.assertEqual((self.folder / "Genome").stat().st_size % 2, 1)

    @unittest.skipUnless(shutil.which("STAR"), "STAR is not installed")
    def test_wider_entries(self) -> None:
        self.compare(sparseness=2, bin_bits=12, flags="--limitSjdbInsertNsj 100000000")
        self.assertIn("Bit 35", (self.folder / "genomeParameters.txt").read_text())

    @unittest.skipUnless(shutil.which("STAR"), "STAR is not installed")
    def test_junctions(self) -> None:
        """Some share a donor or an acceptor, and some reach an end of their record."""
        introns = ["0 1000 2000", "0 1000 3000", "0 1500 3000", "1 9000 9500"]
        introns += ["3 51 650", "4 51 300", "4 200 650"]
        rows = "".join(f"{intron} +\n" for intron in introns)
        (self.folder / "junctions").write_text(rows.replace(" ", "\t"))
        flags = "--sjdbFileChrStartEnd junctions --sjdbOverhang 50"
        self.compare(sparseness=1, bin_bits=12, flags=flags)
        self.run_star(sparseness=3, bin_bits=12, flags=flags)
        status, error = self.run_program("Genome", "refused", "3")
        self.assertEqual(status, 1)
        self.assertIn("splice junctions", error)
        self.assertFalse((self.folder / "refused").exists())

    def test_refuses_parameters_that_it_cannot_follow(self) -> None:
        (self.folder / "Genome").write_bytes(bytes([0, 1, 2, 3, 4, 5]))
        usable = "### GstrandBit 32\ngenomeSAsparseD 1\ngenomeFileSizes 6 40\n"
        for parameters, message in [
            (usable.replace("32", "60"), "lacks a usable GstrandBit"),
            (usable.replace("6", "7"), "that of another genome"),
            ("### STAR --genomeSuffixLengthMax 9\n" + usable, "cannot reproduce"),
        ]:
            (self.folder / "genomeParameters.txt").write_text(parameters)
            status, error = self.run_program("Genome", "SA")
            self.assertEqual(status, 1)
            self.assertIn(message, error)

    def test_names_the_cause_of_a_failure(self) -> None:
        (self.folder / "Genome").write_bytes(bytes([0, 1, 2, 3, 4, 5]))
        (self.folder / "letters").write_text("ACGT")
        for arguments, status, message in [
            ("Genome", 2, "usage"),
            ("Genome SA 0", 2, "usage"),
            ("Genome SA 1 1x", 2, "usage"),
            ("missing SA", 1, "missing"),
            ("letters SA", 1, "letters is not the Genome file"),
            ("Genome missing/SA", 1, "cannot write missing/SA"),
        ]:
            with self.subTest(arguments):
                found, error = self.run_program(*arguments.split())
                self.assertEqual(found, status)
                self.assertIn(message, error)


if __name__ == "__main__":
    PROGRAM = str(Path(sys.argv.pop(1)).resolve())
    unittest.main()
